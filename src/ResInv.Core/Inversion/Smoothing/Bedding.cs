using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>
/// What the smoothing assumes before it has seen a model. Layers follow the broad shape of the ground, but not its every
/// step; and where the electrodes leave off, beyond a line's ends or between parallel lines, they carry on as they were.
/// </summary>
internal sealed class Bedding
{
    /// <summary>A layer follows the ground as averaged over this many times its depth, to either side.</summary>
    private const double Averaging = 2;

    /// <summary>
    /// Where no electrode is near, sideways change costs this many times more and vertical change as many times less,
    /// so that ending a layer saves no roughness.
    /// </summary>
    private const double Stiffness = 20;

    /// <summary>Each end takes at most this share of a survey, so that the middle of a short one stays free.</summary>
    private const double EndShare = 0.25;

    private readonly Zone[] _zones;

    public Bedding(Layout layout, Grid grid, double verticalWeight)
    {
        GridShape shape = grid.Zones;
        _zones = new Zone[shape.Nodes];
        double[] depths = grid.Depth.ZoneEdges();
        ModelGrid? ground = layout.IsFlat ? null : ModelGrid.Inside(grid, layout.Frame);
        bool onSurface = layout.DeepestElectrode <= layout.Spacing;
        for (int column = 0; column < shape.Nx * shape.Ny; column++)
        {
            int i = column / shape.Ny,
                j = column % shape.Ny,
                cellU = i - 1,
                cellV = shape.Is3D ? j - 1 : 0;
            (double u, double v) = (grid.U.ZoneCentre(i), grid.V.ZoneCentre(j));
            (double insideU, double insideV) = (Math.Min(u - layout.LowU, layout.HighU - u), Math.Min(v - layout.LowV, layout.HighV - v));
            (double gapU, double gapV) = onSurface ? Gap(layout, u, v) : (0, 0);
            for (int k = 0; k < shape.Nz; k++)
            {
                double depth = k + 1 < shape.Nz ? (depths[k] + depths[k + 1]) / 2 : depths[k],
                    reach = onSurface ? depth : 0;
                double alongU = Sideways(insideU, layout.HighU - layout.LowU, gapU, reach);
                double alongV = shape.Is3D ? Sideways(insideV, layout.HighV - layout.LowV, gapV, reach) : 1;

                // The top spacing keeps its vertical smoothing, or a thin sheet beside the last electrode would absorb that one's noise.
                double below = Math.Clamp((reach / layout.Spacing) - 1, 0, 1);
                var zone = new Zone(alongU, alongV, Math.Pow(Math.Max(alongU, alongV), -below), 0, 0);

                // The roughness has weighted vertical gradients already.
                _zones[shape.Node(i, j, k)] =
                    ground is null || insideU <= 0 || insideV < 0
                        ? zone
                        : zone with
                        {
                            TiltU = Tilt(ground.U, AlongU, cellU, depth, layout.LowU, layout.HighU) / verticalWeight,
                            TiltV = Tilt(ground.V, AlongV, cellV, depth, layout.LowV, layout.HighV) / verticalWeight,
                        };
            }

            double AlongU(int edge) => (ground!.GroundAt(edge, cellV) + ground.GroundAt(edge, cellV + 1)) / 2;

            double AlongV(int edge) => (ground!.GroundAt(cellU, edge) + ground.GroundAt(cellU + 1, edge)) / 2;
        }

        // Surface arrays see down at about 45°: inwards from the last electrode but one, and across the gaps between the others.
        double Sideways(double inside, double extent, double gap, double reach)
        {
            double unseen = Math.Max(Math.Min(reach + Math.Min(reach, layout.Spacing), EndShare * extent) - inside, gap - reach);
            return Math.Pow(Stiffness, Math.Clamp(unseen / (layout.Spacing + reach), 0, 1) / 2);
        }
    }

    /// <summary>
    /// With T turning a gradient in the grid's axes into the weighted one along and across the layers, replaces each zone's
    /// tensor M by T M Tᵀ, or on the way back by Tᵀ M T.
    /// </summary>
    public void Transform(double[] tensors, bool back)
    {
        for (int zone = 0; zone < _zones.Length; zone++)
        {
            (double u, double v, double down, double tiltU, double tiltV) = _zones[zone];
            if (u != 1 || v != 1 || tiltU != 0 || tiltV != 0)
            {
                SymmetricMatrix.Transform(tensors.AsSpan(9 * zone, 9), [u, 0, u * tiltU, 0, v, v * tiltV, 0, 0, down], back);
            }
        }
    }

    // The slope of the ground over one cell, less its mean slope around there. Beyond the electrodes it is not known.
    private static double Tilt(double[] edges, Func<int, double> ground, int cell, double depth, double low, double high)
    {
        double middle = (edges[cell] + edges[cell + 1]) / 2;
        (int first, int last) = (cell, cell + 1);
        while (first > 0 && edges[first - 1] >= Math.Max(low, middle - (Averaging * depth)))
        {
            first--;
        }

        while (last + 1 < edges.Length && edges[last + 1] <= Math.Min(high, middle + (Averaging * depth)))
        {
            last++;
        }

        return Slope(cell, cell + 1) - Slope(first, last);

        double Slope(int from, int to) => (ground(to) - ground(from)) / (edges[to] - edges[from]);
    }

    // How far a place lies, along each axis, beyond the half spacing that the nearest electrode covers
    private static (double U, double V) Gap(Layout layout, double u, double v)
    {
        (Station nearest, double least) = (default, double.PositiveInfinity);
        foreach (Station station in layout.Stations)
        {
            double squared = ((station.U - u) * (station.U - u)) + ((station.V - v) * (station.V - v));
            (nearest, least) = squared < least && !station.IsFar ? (station, squared) : (nearest, least);
        }

        return (Math.Abs(nearest.U - u) - (nearest.Spacing / 2), Math.Abs(nearest.V - v) - (nearest.Spacing / 2));
    }

    /// <summary>The factors on gradients along u, v and depth, and the depth that a layer gains per metre along u and v.</summary>
    private readonly record struct Zone(double AlongU, double AlongV, double Down, double TiltU, double TiltV);
}
