using MathNet.Numerics.Distributions;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;

namespace ResInv.Core.Inversion;

/// <summary>A site's regions on the zones of one grid. Depths are metres.</summary>
internal sealed class SiteZones
{
    /// <summary>The surfaces are tried at this many equally likely depths, which is odd so that one is as drawn.</summary>
    private const int Trials = 31;

    /// <summary>No zone is squeezed further than this, which would only spoil the solver's conditioning.</summary>
    private const double LeastStretch = 0.05;

    private readonly InverseProblem _problem;
    private readonly (double X, double Y, double Depth)[] _centres;
    private readonly double[] _edges;

    // The region of each zone in each trial
    private readonly int[][] _trials;

    public SiteZones(InverseProblem problem, SiteRegions regions)
    {
        (_problem, Regions, Shape) = (problem, regions, problem.Grid.Zones);
        (_centres, _edges) = (problem.ZoneCentres(), problem.Grid.Depth.ZoneEdges());
        Columns = new SiteColumn[Shape.Nx * Shape.Ny];
        for (int c = 0; c < Columns.Length; c++)
        {
            (double u, double v) = PlaceOf(c);
            Columns[c] = regions.ColumnAt(problem.Layout, u, v);
        }

        _trials = [.. Enumerable.Range(0, Trials).Select(trial => RegionsAt(Normal.InvCDF(0, 1, (trial + 0.5) / Trials)))];
        Drawn = RegionsAt(0);
    }

    public SiteRegions Regions { get; }

    public GridShape Shape { get; }

    public SiteColumn[] Columns { get; }

    /// <summary>The region that holds each zone's centre.</summary>
    public int[] Drawn { get; }

    public double DepthOf(int zone) => _centres[zone].Depth;

    /// <summary>Whether a zone is a cell of the model, and not part of the ring of padding.</summary>
    public bool IsCell(int zone)
    {
        (int i, int j, int k) = (zone / Shape.Nz / Shape.Ny, zone / Shape.Nz % Shape.Ny, zone % Shape.Nz);
        return i > 0 && i < Shape.Nx - 1 && k < Shape.Nz - 1 && (!Shape.Is3D || (j > 0 && j < Shape.Ny - 1));
    }

    /// <summary>The zone at a place in the survey's coordinates.</summary>
    public int ZoneAt(double x, double y, double depth)
    {
        (double u, double v) = _problem.Layout.Frame.ToLocal(x, y);
        return Shape.Node(ZoneOn(_problem.Grid.U, u), Shape.Is3D ? ZoneOn(_problem.Grid.V, v) : 0, ZoneOn(_problem.Grid.Depth, depth));
    }

    /// <summary>The area of a zone's column in plan, in m²; in 2D, its width.</summary>
    public double PlanSize(int zone) =>
        Width(_problem.Grid.U, zone / Shape.Nz / Shape.Ny) * (Shape.Is3D ? Width(_problem.Grid.V, zone / Shape.Nz % Shape.Ny) : 1);

    /// <summary>The chance that a boundary passes between two zones' centres.</summary>
    public double ChanceBetween(int zone, int other) => (double)_trials.Count(trial => trial[zone] != trial[other]) / Trials;

    /// <summary>For each zone, the mean of a value that depends on the region, over the depths at which the surfaces may lie.</summary>
    public double[] Expected(Func<int, double> ofRegion)
    {
        double[] values = [.. Enumerable.Range(0, Regions.Water + 1).Select(ofRegion)],
            mean = new double[Drawn.Length];
        foreach (int[] trial in _trials)
        {
            for (int zone = 0; zone < mean.Length; zone++)
            {
                mean[zone] += values[trial[zone]] / Trials;
            }
        }

        return mean;
    }

    /// <summary>The depths between a column's zones, once each edge that parts two regions is moved to their boundary.</summary>
    public double[] TrueEdges(int column)
    {
        double[] edges = [.. _edges],
            surfaces = [Columns[column].Water, .. Columns[column].Depths];
        for (int k = 1, zone = (column * Shape.Nz) + 1; k < Shape.Nz - 1; k++, zone++)
        {
            // Of several between the two centres, the water's bed is the first, and has the greatest contrast.
            int between = Array.FindIndex(surfaces, depth => depth > DepthOf(zone - 1) && depth <= DepthOf(zone));
            edges[k] = Drawn[zone - 1] != Drawn[zone] && between >= 0 ? surfaces[between] : edges[k];
        }

        return edges;
    }

    /// <summary>Makes the zones beside each boundary conduct as if their edge lay on it.</summary>
    public void Stretch()
    {
        for (int c = 0; c < Columns.Length; c++)
        {
            double[] edges = TrueEdges(c);
            for (int k = 0; k < Shape.Nz - 1; k++)
            {
                double stretch = Math.Max(LeastStretch, (edges[k + 1] - edges[k]) / (_edges[k + 1] - _edges[k]));
                int zone = (c * Shape.Nz) + k;
                if (Math.Abs(stretch - 1) > 1e-9)
                {
                    _problem.Redefine(zone, new StretchedParameters(_problem.ParametersOf(zone), stretch, SlopeOf(c)));
                }
            }
        }
    }

    /// <summary>An earth with one ln ρ per zone.</summary>
    public IEarth EarthOf(double[] logResistivity) => new ZonedEarth(this, logResistivity);

    private static double Width(Axis axis, int zone) => axis.Nodes[axis.ZoneStarts[zone + 1]] - axis.Nodes[axis.ZoneStarts[zone]];

    private static int ZoneOn(Axis axis, double place)
    {
        int node = Array.BinarySearch(axis.Nodes, place),
            zone = Array.BinarySearch(axis.ZoneStarts, node >= 0 ? node : ~node - 1);
        return Math.Clamp(zone >= 0 ? zone : ~zone - 1, 0, axis.Zones - 1);
    }

    private (double U, double V) PlaceOf(int column)
    {
        (double u, double v) = _problem.Layout.Frame.ToLocal(_centres[column * Shape.Nz].X, _centres[column * Shape.Nz].Y);
        return (u, Shape.Is3D ? v : 0);
    }

    private (double U, double V) SlopeOf(int column)
    {
        (double u, double v) = PlaceOf(column);
        GroundSurface ground = _problem.Layout.Ground;
        double step = _problem.Layout.Spacing / 4;
        return (
            (ground.ElevationAt(u + step, v) - ground.ElevationAt(u - step, v)) / (2 * step),
            (ground.ElevationAt(u, v + step) - ground.ElevationAt(u, v - step)) / (2 * step)
        );
    }

    private int[] RegionsAt(double deviations)
    {
        int[] regions = new int[Shape.Nodes];
        for (int zone = 0; zone < regions.Length; zone++)
        {
            regions[zone] = Regions.At(Columns[zone / Shape.Nz], DepthOf(zone), deviations);
        }

        return regions;
    }

    private sealed record ZonedEarth(SiteZones Zones, double[] LogResistivity) : IEarth
    {
        public Resistivity ResistivityAt(double x, double y, double depth) => Math.Exp(LogResistivity[Zones.ZoneAt(x, y, depth)]);
    }
}
