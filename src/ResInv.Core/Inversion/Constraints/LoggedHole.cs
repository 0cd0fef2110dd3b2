using ResInv.Core.Hydro;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>A borehole's resistivity log on the zones of a grid. Lengths are metres.</summary>
internal sealed class LoggedHole
{
    /// <summary>A log speaks for the ground one electrode spacing around it, and this much further per metre of depth.</summary>
    private const double Widening = 0.15;

    /// <summary>At the hole the model returns to the log within this share of that reach, against the smoothing.</summary>
    private const double Firmness = 0.25;

    /// <summary>A zone that is pulled less than this share of the most is left alone.</summary>
    private const double LeastShare = 0.01;

    /// <summary>A gap of this many usual steps between samples is a stretch that was not logged.</summary>
    private const double GapSteps = 4;

    private readonly SiteZones _zones;
    private readonly Borehole _hole;
    private readonly double _spacing;

    public LoggedHole(Borehole hole, SiteZones zones, double spacing)
    {
        (_hole, _zones, _spacing) = (hole, zones, spacing);
        int column = Enumerable.Range(0, zones.Columns.Length).MinBy(DistanceTo),
            first = column * zones.Shape.Nz;
        double[] edges = Array.ConvertAll(zones.TrueEdges(column), edge => edge - zones.Columns[column].Water);
        double[] depths = hole.Resistivity!.Depths;
        double step = Sample.Median(depths.Zip(depths.Skip(1), (above, below) => below - above));
        Cells =
        [
            .. Enumerable
                .Range(0, zones.Shape.Nz)
                .Where(k => zones.IsCell(first + k) && zones.Drawn[first + k] != zones.Regions.Water && ShareAt(first + k) >= LeastShare)
                .Select(k => (Zone: first + k, Thickness: edges[k + 1] - edges[k], LogResistivity: Between(edges[k], edges[k + 1], step)))
                .Where(cell => !double.IsNaN(cell.LogResistivity)),
        ];
    }

    public string Name => _hole.Name;

    /// <summary>The zones of the nearest column that the log passes, with its mean ln ρ in each.</summary>
    public (int Zone, double Thickness, double LogResistivity)[] Cells { get; }

    /// <summary>Pulls the zones around the hole towards the log, but not across a boundary.</summary>
    public void Pull(Roughness roughness, InversionRun run)
    {
        foreach ((int own, double thickness, double logResistivity) in Cells)
        {
            for (int zone = own % _zones.Shape.Nz; zone < _zones.Shape.Nodes; zone += _zones.Shape.Nz)
            {
                if (_zones.Drawn[zone] == _zones.Drawn[own] && _zones.IsCell(zone) && ShareAt(zone) is >= LeastShare and double share)
                {
                    // ∫ (x − log)² / length², scaled as the roughness is
                    double size = _zones.PlanSize(zone) * thickness,
                        length = Firmness * ReachAt(zone);
                    double weight = share * (_zones.Shape.Is3D ? size / Math.Cbrt(size) : size) / (length * length);
                    double target = run.Problem.ParametersOf(zone).Bounds.Encode(Math.Exp(logResistivity));
                    roughness.PullTowards(zone, target - run.Reference[zone], weight);
                }
            }
        }
    }

    private double DistanceTo(int column) =>
        double.Hypot(_zones.Columns[column].X - _hole.X, double.IsNaN(_hole.Y) ? 0 : _zones.Columns[column].Y - _hole.Y);

    private double ReachAt(int zone) => _spacing + (Widening * _zones.DepthOf(zone));

    private double ShareAt(int zone) => Math.Exp(-Math.Pow(DistanceTo(zone / _zones.Shape.Nz) / ReachAt(zone), 2));

    /// <summary>The mean ln ρ of the samples between two depths, or else that of the nearest; NaN where nothing was logged.</summary>
    private double Between(double top, double bottom, double step)
    {
        (double[] depths, double[] resistivities) = _hole.Resistivity!;
        int[] inside = [.. Enumerable.Range(0, depths.Length).Where(n => depths[n] >= top && depths[n] < bottom)];
        if (inside.Length > 0)
        {
            return inside.Average(n => Math.Log(resistivities[n]));
        }

        int next = Array.FindIndex(depths, depth => depth >= bottom);
        return next <= 0 || depths[next] - depths[next - 1] > GapSteps * step
            ? double.NaN
            : Math.Log(resistivities[depths[next] - bottom < top - depths[next - 1] ? next : next - 1]);
    }
}
