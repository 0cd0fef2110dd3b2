using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>An uncertain input, in one unit or (null) in all, and its rank correlation with the stored water.</summary>
internal sealed record SpreadDriver(string Input, string? Unit, double Correlation)
{
    /// <summary>The share of the variance of the ranks that it explains.</summary>
    public double Share => Correlation * Correlation;

    public string Label => Unit is null ? Input : $"{Input} ({Unit})";
}

/// <summary>Totals per realisation. <c>Resistivity</c> is the linearised effect on the water of the resistivities alone.</summary>
internal sealed class DrawTotals(int draws)
{
    public double[] Water { get; } = new double[draws];

    public double[] Pores { get; } = new double[draws];

    public double[] Drainable { get; } = new double[draws];

    public double[] Resistivity { get; } = new double[draws];

    /// <summary>The counted volume without a solution, summed over the realisations.</summary>
    public double Lost { get; set; }

    public static DrawTotals Sum(IEnumerable<DrawTotals> parts, int draws)
    {
        var sum = new DrawTotals(draws);
        foreach (DrawTotals part in parts)
        {
            sum.Lost += part.Lost;
            for (int d = 0; d < draws; d++)
            {
                sum.Water[d] += part.Water[d];
                sum.Pores[d] += part.Pores[d];
                sum.Drainable[d] += part.Drainable[d];
                sum.Resistivity[d] += part.Resistivity[d];
            }
        }

        return sum;
    }
}

/// <summary>
/// Latin hypercube realisations, each with one value per unit and parameter. Eight cells go through all realisations before
/// the next eight start, so that cells get exact percentiles while memory stays independent of cells × draws.
/// </summary>
internal sealed class MonteCarlo
{
    private readonly StorageSetup _setup;
    private readonly int _draws;

    /// <summary>Per unit, each uncertain input's position in its range in each realisation.</summary>
    private readonly (SiteParameter Input, double[] Positions)[][] _positions;

    /// <summary>The inversion's draws are few, so each realisation mixes two of them; cos² + sin² = 1 keeps their covariance.</summary>
    private readonly (int First, int Second, double Cos, double Sin)[] _mixes = [];

    public MonteCarlo(StorageSetup setup)
    {
        (_setup, _draws) = (setup, setup.Site.Draws);
        var random = new Random(setup.Site.Seed);
        RangedValue shift = setup.Site.WaterTableShift;
        double[] waterTable = Stratified(random, share => shift.Position(shift.Quantile(share)));
        _positions = [.. setup.Units.Select(unit => unit.Inputs.Where(unit.IsUncertain)
            .Where(input => input != SiteParameters.LogResistivity || setup.Uncertainty == InversionUncertainty.Deviations)
            .Select(input => (input, input switch
            {
                SiteParameters.WaterTable => waterTable,
                SiteParameters.LogResistivity => Stratified(random, share => Normal.InvCDF(0, 1, share) / StorageSetup.Deviations),
                _ => Stratified(random, share => unit.Fields[(int)input]!.Typical.Position(unit.Fields[(int)input]!.Typical.Quantile(share))),
            })).ToArray())];
        if (setup.Uncertainty == InversionUncertainty.Realisations)
        {
            int count = setup.Model.Realisations.Count;
            _mixes = [.. Stratified(random, share => 2 * Math.PI * share).Select((angle, d) => (d % count, (d + random.Next(1, count)) % count, Math.Cos(angle), Math.Sin(angle)))];
        }
    }

    /// <summary>Sets the cells' percentiles, and returns each unit's totals.</summary>
    public DrawTotals[] Run(CellStorage[] cells)
    {
        using var scratch = new ThreadLocal<Scratch>(() => new Scratch(_draws, _setup.Model.Realisations.Count));
        (int Unit, (int, DrawTotals Totals) State)[] runs = _setup.ForEachPack(u => (u, new DrawTotals(_draws)), (pack, run) =>
        {
            Scratch own = scratch.Value!;
            Draw(pack, _positions[run.u], own, run.Item2);
            bool same = own.Pores.AsSpan().SequenceEqual(own.Water);
            for (int lane = 0; lane < pack.Count; lane++)
            {
                ref CellStorage cell = ref cells[pack.Cells[lane]];
                Estimate porosity = WithPercentiles(cell.Porosity, own.Lane(own.Pores, lane));
                cell = cell with
                {
                    Porosity = porosity,
                    WaterContent = same ? cell.WaterContent with { P10 = porosity.P10, P50 = porosity.P50, P90 = porosity.P90 } : WithPercentiles(cell.WaterContent, own.Lane(own.Water, lane)),
                };
            }
        });
        return [.. _setup.Units.Select((_, u) => DrawTotals.Sum(runs.Where(run => run.Unit == u).Select(run => run.State.Totals), _draws))];
    }

    /// <summary>The inputs by the strength of their rank correlation with the stored water. Parameters within three standard errors of none are left out.</summary>
    public SpreadDriver[] Drivers(DrawTotals total)
    {
        double chance = 3 / Math.Sqrt(_draws);
        bool named = _setup.Units.Count > 1;
        IEnumerable<(SiteParameter Input, string? Unit, double[] Values)> drawn = _positions
            .SelectMany((inputs, u) => inputs.Where(p => p.Input != SiteParameters.LogResistivity && _setup.Units[u].LawInputs.Contains(p.Input))
                .Select(p => (p.Input, named && p.Input != SiteParameters.WaterTable ? _setup.Units[u].Name : null, p.Positions)))
            .DistinctBy(input => input.Positions)
            .Concat(_setup.Uncertainty == InversionUncertainty.None ? [] : [(SiteParameters.LogResistivity, null, total.Resistivity)]);
        return total.Water.Max() - total.Water.Min() <= 1e-9 * total.Water.Max() ? [] : [.. drawn
            .Select(input => new SpreadDriver(input.Input.Key(), input.Unit, Correlation.Spearman(input.Values, total.Water)))
            .Where(driver => Math.Abs(driver.Correlation) >= chance || (driver.Input == SiteParameters.LogResistivity.Key() && double.IsFinite(driver.Correlation)))
            .OrderByDescending(driver => driver.Share)];
    }

    /// <summary>Adds the percentiles of some draws, which it reorders. An estimate without a best value gets none.</summary>
    public static Estimate WithPercentiles(Estimate estimate, Span<double> draws)
    {
        if (draws.IsEmpty || double.IsNaN(estimate.Best))
        {
            return estimate with { P10 = double.NaN, P50 = double.NaN, P90 = double.NaN };
        }

        // The median splits the draws, so that each other percentile searches only its half.
        int last = draws.Length - 1, middle = last / 2, low = (int)Math.Round(0.1 * last);
        double median = Selection.Select(draws, middle);
        return estimate with { P10 = Selection.Select(draws[..(middle + 1)], low), P50 = median, P90 = Selection.Select(draws[middle..], last - low - middle) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(CellPack pack, (SiteParameter Input, double[] Positions)[] inputs, Scratch scratch, DrawTotals totals)
    {
        const double Nudge = 1e-3;
        Lanes size = pack.CountedSize, logBest = pack[SiteParameters.LogResistivity], lost = Lanes.Zero;
        pack[SiteParameters.LogResistivity] = logBest + Vector512.Create(Nudge);
        Lanes response = Laws.OrZero(pack.Best.WaterContent - pack.Solve().WaterContent) * size / Nudge;
        pack.Reset();
        scratch.Gather(_setup.Model.Realisations, pack.Cells);
        for (int d = 0; d < _draws; d++)
        {
            foreach ((SiteParameter input, double[] positions) in inputs)
            {
                pack[input] = pack.At(input, positions[d]);
            }

            if (_mixes.Length > 0)
            {
                (int first, int second, double cos, double sin) = _mixes[d];
                pack[SiteParameters.LogResistivity] = logBest + (cos * scratch.Departures[first]) + (sin * scratch.Departures[second]);
            }

            PackState state = pack.Solve();
            Lanes water = state.WaterContent, solved = Vector512.Equals(water, water);
            (scratch.Pores[d], scratch.Water[d]) = (state.Porosity, water);

            // A cell that loses its solution keeps its best estimate: dropping it would empty the wettest realisations.
            totals.Water[d] += Vector512.Dot(Laws.OrZero(Vector512.ConditionalSelect(solved, water, pack.Best.WaterContent)), size);
            state = Vector512.AllWhereAllBitsSet(solved) ? state
                : new PackState(Vector512.ConditionalSelect(solved, state.Porosity, pack.Best.Porosity), Vector512.ConditionalSelect(solved, state.Saturation, pack.Best.Saturation), state.Submerged);
            totals.Pores[d] += Vector512.Dot(Laws.OrZero(state.Porosity), size);
            totals.Drainable[d] += Vector512.Dot(Laws.OrZero(pack.SpecificYield(state) * state.Submerged), size);
            totals.Resistivity[d] += Vector512.Dot(Laws.OrZero(pack[SiteParameters.LogResistivity] - logBest), response);
            lost += size & ~solved;
        }

        totals.Lost += Vector512.Sum(lost);
    }

    /// <summary>One value from each equally likely stratum, in random order.</summary>
    private double[] Stratified(Random random, Func<double, double> quantile)
    {
        double[] values = [.. Enumerable.Range(0, _draws).Select(stratum => quantile((stratum + 0.5) / _draws))];
        random.Shuffle(values);
        return values;
    }

    private sealed class Scratch(int draws, int realisations)
    {
        private readonly double[] _lane = new double[draws];

        public Lanes[] Pores { get; } = new Lanes[draws];

        public Lanes[] Water { get; } = new Lanes[draws];

        public Lanes[] Departures { get; } = new Lanes[realisations];

        public void Gather(IReadOnlyList<float[]> departures, int[] cells)
        {
            for (int r = 0; r < Departures.Length; r++)
            {
                float[] all = departures[r];
                Departures[r] = Vector512.Create((double)all[cells[0]], all[cells[1]], all[cells[2]], all[cells[3]], all[cells[4]], all[cells[5]], all[cells[6]], all[cells[7]]);
            }
        }

        /// <summary>One cell's draws that have a solution.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<double> Lane(Lanes[] values, int lane)
        {
            ReadOnlySpan<double> flat = System.Runtime.InteropServices.MemoryMarshal.Cast<Lanes, double>(values);
            int count = 0;
            for (int at = lane; at < flat.Length; at += CellPack.Width)
            {
                _lane[count] = flat[at];
                count += double.IsNaN(flat[at]) ? 0 : 1;
            }

            return _lane.AsSpan(0, count);
        }
    }
}
