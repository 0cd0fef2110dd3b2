using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ResInv.Compute.Cpu;

/// <summary>Sums cell matrices into stencils.</summary>
internal static unsafe class CpuAssembly
{
    private const int PlanesPerTask = 8;

    public static void Run(
        Workers workers,
        DeviceGrid grid,
        DeviceSystems systems,
        DeviceSpan<Tensor> conductivity,
        DeviceSpan<double> stencil
    )
    {
        int planes = grid.Shape.Nx;
        workers.For((planes + PlanesPerTask - 1) / PlanesPerTask, (task, worker) =>
            Planes(
                grid,
                systems,
                conductivity.Pointer(),
                stencil.Pointer(),
                task * PlanesPerTask,
                Math.Min(planes, (task + 1) * PlanesPerTask),
                workers[worker]
            )
        );
    }

    /// <summary>Builds the rows of the nodes with i in [first, end), which no other task writes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Planes(
        DeviceGrid grid,
        DeviceSystems systems,
        Tensor* conductivity,
        double* stencil,
        int first,
        int end,
        Scratch scratch
    )
    {
        var cells = new HostGrid(grid);
        GridShape shape = grid.Shape;
        int corners = cells.Corners,
            slots = shape.Slots,
            firstNode = shape.Node(first, 0, 0),
            nodes = shape.Node(end, 0, 0) - firstNode;
        long entries = (long)nodes * slots;
        double* stiffness = scratch.Get<double>(Scratch.Slot.Rows, (2 * entries) + nodes),
            mass = stiffness + entries,
            adjoining = mass + entries;
        NativeMemory.Clear(stiffness, (nuint)(((2 * entries) + nodes) * sizeof(double)));

        double* cellStiffness = stackalloc double[64],
            cellMass = stackalloc double[64];
        int* slotOf = stackalloc int[64];
        for (int pair = 0; pair < corners * corners; pair++)
        {
            (int I, int J, int K) a = cells.Corner(pair / corners),
                b = cells.Corner(pair % corners);
            slotOf[pair] = shape.Slot(b.I - a.I, b.J - a.J, b.K - a.K);
        }

        int* zoneX = grid.X.ZoneOfCell.Pointer(),
            zoneY = grid.Y.ZoneOfCell.Pointer(),
            zoneZ = grid.Z.ZoneOfCell.Pointer();
        for (int i = Math.Max(first - 1, 0); i < Math.Min(end, shape.Nx - 1); i++)
        {
            for (int j = 0; j < shape.CellsY; j++)
            {
                Tensor* column = conductivity + (((zoneX[i] * grid.Y.Zones) + zoneY[j]) * grid.Z.Zones);
                for (int k = 0; k < shape.Nz - 1; k++)
                {
                    double mean = cells.Cell(i, j, k, column[zoneZ[k]], cellStiffness, cellMass);
                    for (int a = 0; a < corners; a++)
                    {
                        (int di, int dj, int dk) = cells.Corner(a);
                        long node = shape.Node(i + di, j + dj, k + dk) - firstNode;
                        if (node < 0 || node >= nodes)
                        {
                            continue;
                        }

                        adjoining[node] += mean;
                        for (int pair = a * corners; pair < (a + 1) * corners; pair++)
                        {
                            stiffness[(node * slots) + slotOf[pair]] += cellStiffness[pair];
                            mass[(node * slots) + slotOf[pair]] += cellMass[pair];
                        }
                    }
                }
            }
        }

        for (int s = 0; s < systems.Count; s++)
        {
            // A = K + k² M + boundary leak
            double squared = systems.SquaredWavenumbers.Pointer()[s];
            double* target = stencil + ((((long)s * shape.Nodes) + firstNode) * slots),
                leak = systems.Leak.Pointer() + ((long)s * shape.Nodes) + firstNode;
            for (long e = 0; e < entries; e++)
            {
                target[e] = stiffness[e] + (squared * mass[e]);
            }

            for (long node = 0; node < nodes; node++)
            {
                target[(node * slots) + (slots / 2)] += leak[node] * adjoining[node];
            }
        }
    }
}
