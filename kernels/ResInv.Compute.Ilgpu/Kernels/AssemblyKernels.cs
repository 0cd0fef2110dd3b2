using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

/// <summary>A <see cref="DeviceAxis"/>, as a kernel sees it.</summary>
internal readonly struct AxisCells(ArrayView<double> widths, ArrayView<int> zoneOfCell, int zones)
{
    public int Zones => zones;

    public double Width(int cell) => widths[cell];

    public int Zone(int cell) => zoneOfCell[cell];
}

/// <summary>The cells of a grid, with one tensor per zone, and the systems assembled from them.</summary>
internal readonly struct Medium(
    GridShape shape,
    AxisCells x,
    AxisCells y,
    AxisCells z,
    ArrayView<double> slopeX,
    ArrayView<double> slopeY,
    ArrayView<double> tensors,
    int systems,
    ArrayView<double> squaredWavenumbers,
    ArrayView<double> leak
)
{
    private readonly int _nodes = shape.Nodes;

    public GridShape Shape => shape;

    public int Nodes => _nodes;

    /// <summary>
    /// Sums one slot of one node's stencil over the cells from <paramref name="low"/> up to <paramref name="high"/>,
    /// and writes it for each system, <paramref name="systemRows"/> rows apart.
    /// </summary>
    public void Assemble(Point node, int slot, Point low, Point high, Rows<double> stencil, int row, int systemRows)
    {
        int flat = shape.Is3D ? 0 : 1;
        Point step = Point.Of(slot, 3 - (2 * flat), 3),
            other = new(node.I + step.I - 1, node.J + step.J - 1 + flat, node.K + step.K - 1);
        double stiffness = 0,
            mass = 0,
            adjoining = 0;
        for (int i = Math.Max(Math.Max(node.I, other.I) - 1, low.I); i < Math.Min(Math.Min(node.I, other.I) + 1, high.I); i++)
        {
            for (int j = Math.Max(Math.Max(node.J, other.J) - 1, low.J); j < Math.Min(Math.Min(node.J, other.J) + 1, high.J); j++)
            {
                for (int k = Math.Max(Math.Max(node.K, other.K) - 1, low.K); k < Math.Min(Math.Min(node.K, other.K) + 1, high.K); k++)
                {
                    CellMatrix cell = Cell(i, j, k);
                    int a = Corner(node, i, j, k),
                        b = Corner(other, i, j, k);
                    adjoining += cell.MeanConductivity;
                    if (flat == 0)
                    {
                        stiffness += cell.Stiffness3D(a, b);
                    }
                    else
                    {
                        stiffness += cell.Stiffness2D(a, b);
                        mass += cell.Mass2D(a, b);
                    }
                }
            }
        }

        // A = K + k² M + boundary leak
        int number = shape.Node(node.I, node.J, node.K);
        adjoining = slot == shape.Slots >> 1 ? adjoining : 0;
        for (int system = 0; system < systems; system++)
        {
            stencil[row + (system * systemRows), slot] =
                stiffness + (squaredWavenumbers[system] * mass) + (leak[(system * _nodes) + number] * adjoining);
        }
    }

    private int Corner(Point node, int i, int j, int k) => ((node.I - i) * (shape.Is3D ? 4 : 2)) + (2 * (node.J - j)) + node.K - k;

    private CellMatrix Cell(int i, int j, int k)
    {
        int at = 6 * ((((x.Zone(i) * y.Zones) + y.Zone(j)) * z.Zones) + z.Zone(k)),
            column = (i * shape.CellsY) + j;
        var sigma = new Tensor(tensors[at], tensors[at + 1], tensors[at + 2], tensors[at + 3], tensors[at + 4], tensors[at + 5]);
        return new CellMatrix(sigma, x.Width(i), y.Width(j), z.Width(k), slopeX[column], slopeY[column]);
    }
}

/// <summary>One thread per node and slot gathers from the cells that the two nodes share, so no two threads write one entry.</summary>
internal readonly struct AssembleKernel(Medium medium, Rows<double> stencil) : IItemKernel
{
    public void Run(int item)
    {
        GridShape shape = medium.Shape;
        int node = item / shape.Slots;
        medium.Assemble(
            Point.Of(node, shape.Ny, shape.Nz),
            item - (node * shape.Slots),
            default,
            new Point(shape.Nx - 1, shape.CellsY, shape.Nz - 1),
            stencil,
            node,
            medium.Nodes
        );
    }
}
