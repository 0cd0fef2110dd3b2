using ResInv.Core.Ensembles;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>A site's horizons and water table as boundaries of an ensemble's earths, and the unit of any point in such an earth.</summary>
internal sealed class SiteGround
{
    public const string WaterTable = "the water table";

    /// <summary>
    /// Without a stated uncertainty, a pick is sure to this share of its depth, and a single number for the whole site to the second.
    /// </summary>
    private const double PickShare = 0.02,
        NumberShare = 0.04;

    /// <summary>No depth is surer than this, in metres.</summary>
    private const double LeastUncertainty = 0.03;

    /// <summary>A water table is far smoother than a weathering front.</summary>
    private const double WaterTableRelief = 0.08;

    /// <summary>A log sees decimetres around its hole, and differs from the ground that a survey sees by about this much in ln ρ.</summary>
    private const double LogDeviation = 0.3;

    /// <summary>
    /// A unit's known resistivity is asked for in this many columns, and is never surer at one place than the second, in ln ρ.
    /// </summary>
    private const int KnownColumns = 5;
    private const double LeastKnownDeviation = 0.05;

    /// <summary>It is asked for at these shares of the unit's thickness, clear of the zones that its boundaries cut.</summary>
    private static readonly double[] KnownShares = [0.25, 0.5, 0.75];

    /// <summary>Drained ground is some three times more resistive than wet ground, where the site does not say how drained it is.</summary>
    private static readonly Belief UsualDrying = new(1, 0.8);

    /// <summary>Where it does, the step of ln ρ is sure to this much, and to this share of itself besides.</summary>
    private const double DryingDeviation = 0.1;

    private readonly Site _site;
    private readonly Columns _columns;
    private readonly List<Boundary> _boundaries = [];

    /// <summary>The index of each horizon's boundary. A horizon that lies wholly above the ground or below the grid has none.</summary>
    private readonly Dictionary<Horizon, int> _indices = [];

    public SiteGround(Site site, Columns columns)
    {
        (_site, _columns) = (site, columns);
        HydroUnit[] layers = [.. site.Units.Where(unit => !IsBlock(unit))];
        foreach (HydroUnit unit in layers.Concat(site.Units.Where(IsBlock)))
        {
            Add(unit.Top, $"the top of '{unit.Name}'", unit.TopUncertainty, unit);
            Add(unit.Bottom, $"the bottom of '{unit.Name}'", unit.BottomUncertainty, unit);
        }

        AddWaterTable();
        Known = new KnownGround(_boundaries, [.. site.Units.Where(IsBlock).Select(BlockOf)])
        {
            Sightings = [.. site.Boreholes.SelectMany(Logged), .. site.Units.SelectMany(KnownIn)],
        };
    }

    public KnownGround Known { get; }

    /// <summary>The depth in metres of a horizon under a cell, in the earth that a profile is from.</summary>
    public double DepthOf(Horizon horizon, Profile profile, ModelCell cell) =>
        _indices.TryGetValue(horizon, out int index) ? profile.DepthOf(index) : horizon.DepthAt(cell.X, cell.Y, cell.Z + cell.Depth);

    /// <summary>The last unit that holds a point under a cell, or the count of units if none does.</summary>
    public int UnitAt(Profile profile, ModelCell cell, double depth, double resistivity)
    {
        for (int u = _site.Units.Count - 1; u >= 0; u--)
        {
            HydroUnit unit = _site.Units[u];
            if (
                unit.Admits(cell.X, cell.Y, resistivity)
                && (unit.Top is null || depth >= DepthOf(unit.Top, profile, cell))
                && (unit.Bottom is null || depth < DepthOf(unit.Bottom, profile, cell))
            )
            {
                return u;
            }
        }

        return _site.Units.Count;
    }

    private static bool IsBlock(HydroUnit unit) => unit.X != Interval.Unbounded || unit.Y != Interval.Unbounded;

    private void Add(Horizon? horizon, string name, double? uncertainty, HydroUnit unit)
    {
        if (horizon is null || _indices.ContainsKey(horizon) || DepthsOf(horizon) is not { } depths)
        {
            return;
        }

        // One unit's bottom may be written again as the next one's top.
        int twin = _boundaries.FindIndex(boundary => boundary.Depths.AsSpan().SequenceEqual(depths));
        _indices[horizon] = twin >= 0 ? twin : _boundaries.Count;
        if (twin < 0)
        {
            // A block's face is no step outside the block.
            Boundary boundary = Placed(name, horizon, depths, uncertainty, GroundIdeas.UsualRelief, step: default);
            _boundaries.Add(
                IsBlock(unit) ? boundary : boundary with { IsHorizon = true, Transition = unit.Sharp ? 0 : GroundIdeas.Blurred }
            );
        }
    }

    private void AddWaterTable()
    {
        if (_site.WaterTable is not { } table || DepthsOf(table) is not { } given)
        {
            return;
        }

        // The shift is uniform over its range, and moves the whole table.
        RangedValue shift = _site.WaterTableShift;
        double[] depths = [.. given.Select((depth, c) => _columns.Water[c] > 0 ? -_columns.Spacing : depth + shift.Value)];
        Boundary boundary = Placed(WaterTable, table, depths, null, WaterTableRelief, DryingStep());
        _indices[table] = _boundaries.Count;
        _boundaries.Add(boundary with { Shift = double.Hypot(boundary.Shift, (shift.Max - shift.Min) / Math.Sqrt(12) / Reach(depths)) });
    }

    /// <summary>ρ goes as Sw⁻ⁿ in clean rock, as Sw^(1 − n) where clay conducts it all, and as 1/Sw in fissures.</summary>
    private Belief DryingStep()
    {
        SiteParameter[] inputs = [SiteParameter.VadoseSaturation, SiteParameter.VanGenuchtenAlpha, SiteParameter.N, SiteParameter.Porosity];
        if (
            !_site.Defaults.TryGetValue(SiteParameter.VadoseSaturation, out RangedValue dry)
            || _site.Units.Any(unit => inputs.Any(unit.Parameters.ContainsKey))
        )
        {
            return UsualDrying;
        }

        double n = _site.Defaults.GetValueOrDefault(SiteParameter.N, 2).Value,
            wet = _site.Defaults.GetValueOrDefault(SiteParameter.Saturation, 1).Value;
        double exponent = _site.Law switch
        {
            PetrophysicalLaw.Archie => n,
            PetrophysicalLaw.WaxmanSmits => n - 0.5,
            _ => 1,
        };
        double step = exponent * Math.Log(wet / dry.Value);

        // The saturation is uniform over its range, and with clay the exponent is uniform over one of 1.
        double ranges = double.Hypot(
            exponent * Math.Log(dry.Max / dry.Min),
            _site.Law == PetrophysicalLaw.WaxmanSmits ? step / exponent : 0
        );
        return new Belief(step, double.Hypot(DryingDeviation * (1 + Math.Abs(step)), ranges / Math.Sqrt(12)));
    }

    private Boundary Placed(string name, Horizon horizon, double[] depths, double? uncertainty, double relief, Belief step)
    {
        double reach = Reach(depths);
        if (horizon.IsPicked)
        {
            double metres = Math.Max(LeastUncertainty, uncertainty ?? (PickShare * reach));
            return new Boundary(name, depths)
            {
                Shift = 0,
                Relief = relief,
                Step = step,
                Picks = [.. horizon.Picks.Select(pick => new Pick(pick.X, pick.Y, metres))],
            };
        }

        // ln(1 + u/d) is near u/d for a small uncertainty, and keeps a large one below the ground.
        double share = Math.Asinh(Math.Max(LeastUncertainty, uncertainty ?? (NumberShare * reach)) / reach);
        return new Boundary(name, depths)
        {
            Shift = share,
            Relief = Math.Min(share, relief),
            Step = step,
        };
    }

    private double Reach(double[] depths) => Math.Max(0, _columns.Surveyed.Average(c => depths[c])) + Profile.DepthOffset(_columns);

    private double[]? DepthsOf(Horizon horizon)
    {
        double[] depths =
        [
            .. Enumerable
                .Range(0, _columns.Count)
                .Select(c => horizon.DepthAt(_columns.UserPlace(c).X, _columns.UserPlace(c).Y, _columns.Ground[c])),
        ];
        return depths.Max() <= 0 || depths.Min() >= _columns.Depth ? null : depths;
    }

    /// <summary>A borehole's log, as its mean in each zone that it passes.</summary>
    private IEnumerable<Sighting> Logged(Borehole hole)
    {
        if (hole.Resistivity is not { } log)
        {
            return [];
        }

        return from column in _columns.Near(hole.X, hole.Y, _columns.Spacing).Take(1)
               from sample in log.Depths.Zip(log.Resistivities)
               where sample.First < _columns.Depth
               group sample by (Column: column, Row: _columns.RowAt(column, sample.First)) into zone
               let mean = zone.Average(sample => Math.Log(sample.Second))
               select new Sighting(zone.Key.Column, _columns.MiddleOf(zone.Key.Column, zone.Key.Row), new Belief(mean, LogDeviation));
    }

    /// <summary>
    /// A unit's known resistivity, at places spread along and down it. Together they are as sure as a uniform draw from its range.
    /// </summary>
    private IEnumerable<Sighting> KnownIn(HydroUnit unit)
    {
        if (unit.KnownResistivity is not { Low: > 0, High: < double.PositiveInfinity } range || unit.Resistivity != Interval.Unbounded)
        {
            return [];
        }

        double deviation = Math.Max(
            LeastKnownDeviation,
            Math.Log(range.High / range.Low) * Math.Sqrt(KnownColumns * KnownShares.Length / 12.0)
        );
        var belief = new Belief(Math.Log(range.Low * range.High) / 2, deviation);
        Sighting[][] all =
        [
            .. _columns
                .Surveyed.Select(column => DepthsIn(unit, column).Select(depth => new Sighting(column, depth, belief)).ToArray())
                .Where(inColumn => inColumn.Length > 0),
        ];
        return all.Length == 0
            ? []
            : Enumerable.Range(0, KnownColumns).SelectMany(p => all[((2 * p) + 1) * all.Length / (2 * KnownColumns)]);
    }

    private IEnumerable<double> DepthsIn(HydroUnit unit, int column)
    {
        ((double x, double y), double ground) = (_columns.UserPlace(column), _columns.Ground[column]);
        double top = Math.Max(0, unit.Top?.DepthAt(x, y, ground) ?? 0),
            bottom = Math.Min(_columns.SeenDepth, unit.Bottom?.DepthAt(x, y, ground) ?? double.MaxValue);
        return KnownShares
            .Select(share => double.Lerp(top, bottom, share))
            .Where(depth =>
                bottom > top && ReferenceEquals(_site.Units.ElementAtOrDefault(_site.UnitAt(x, y, depth, ground, double.NaN)), unit)
            );
    }

    private Block BlockOf(HydroUnit unit)
    {
        bool below =
            unit.Top is not null
            && !_indices.ContainsKey(unit.Top)
            && unit.Top.DepthAt(_columns.UserPlace(0).X, _columns.UserPlace(0).Y, _columns.Ground[0]) > 0;
        bool[] inside =
        [
            .. Enumerable
                .Range(0, _columns.Count)
                .Select(_columns.UserPlace)
                .Select(place => !below && unit.X.Contains(place.X) && unit.Y.Contains(place.Y)),
        ];
        return new Block($"unit '{unit.Name}'", inside, IndexOf(unit.Top), IndexOf(unit.Bottom));

        int IndexOf(Horizon? horizon) => horizon is null ? -1 : _indices.GetValueOrDefault(horizon, -1);
    }
}
