using MathNet.Numerics;
using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>
/// The mixed condition on the grid's sides and bottom (Dey and Morrison 1979): there the potential decays as that of
/// a point source at the survey's centre. One centre for all sources keeps the matrix the same for them all.
/// </summary>
internal static class OuterBoundary
{
    public static (double U, double V) CentreOf(Layout layout) => ((layout.LowU + layout.HighU) / 2, (layout.LowV + layout.HighV) / 2);

    public static DeviceSystems Systems(ComputeDevice device, (double U, double V) centre, Grid grid, Wavenumbers wavenumbers)
    {
        GridShape shape = grid.Shape;
        double[] leak = new double[(long)wavenumbers.Values.Length * shape.Nodes];
        (double centreU, double centreV) = centre;
        for (int i = 0; i < shape.Nx; i++)
        {
            for (int j = 0; j < shape.Ny; j++)
            {
                bool sideU = i == 0 || i == shape.Nx - 1,
                    sideV = shape.Is3D && (j == 0 || j == shape.Ny - 1);
                for (int k = sideU || sideV ? 0 : shape.Nz - 1; k < shape.Nz; k++)
                {
                    double u = grid.U.Nodes[i] - centreU,
                        v = grid.V.Nodes[j] - centreV,
                        d = grid.Depth.Nodes[k],
                        r = Math.Sqrt((u * u) + (v * v) + (d * d));
                    double du = Share(grid.U, i),
                        dv = Share(grid.V, j),
                        dd = Share(grid.Depth, k);

                    // area · cos θ, over the node's outer faces
                    double facing =
                        ((sideU ? Math.Abs(u) * dv * dd : 0) + (sideV ? Math.Abs(v) * du * dd : 0) + (k == shape.Nz - 1 ? d * du * dv : 0))
                        / r;
                    int cells = (sideU ? 1 : 2) * (sideV || !shape.Is3D ? 1 : 2) * (k == 0 || k == shape.Nz - 1 ? 1 : 2);
                    for (int s = 0; s < wavenumbers.Values.Length; s++)
                    {
                        double wavenumber = wavenumbers.Values[s];
                        double decay = shape.Is3D
                            ? 1 / r
                            : wavenumber * SpecialFunctions.BesselK1e(wavenumber * r) / SpecialFunctions.BesselK0e(wavenumber * r);
                        leak[((long)s * shape.Nodes) + shape.Node(i, j, k)] = decay * facing / cells;
                    }
                }
            }
        }

        return new DeviceSystems(
            device.Upload(Array.ConvertAll(wavenumbers.Values, k => k * k)),
            device.Upload(wavenumbers.Weights),
            device.Upload(leak)
        );
    }

    private static double Share(Axis axis, int node) =>
        axis.Nodes.Length == 1 ? 1 : (axis.Nodes[Math.Min(node + 1, axis.Nodes.Length - 1)] - axis.Nodes[Math.Max(node - 1, 0)]) / 2;
}
