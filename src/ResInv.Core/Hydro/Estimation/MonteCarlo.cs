using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>
/// Realisations of an image's water. Eight cells go through all realisations before the next eight start,
/// so that cells get exact percentiles while memory stays independent of cells × draws.
/// </summary>
internal sealed class MonteCarlo
{
    private readonly StorageSetup _setup;
    private readonly InputDraws _inputs;
    private readonly int _draws;

    /// <summary>The inversion's draws are few, so each realisation mixes two of them; cos² + sin² = 1 keeps their covariance.</summary>
    private readonly (int First, int Second, double Cos, double Sin)[] _mixes = [];

    public MonteCarlo(StorageSetup setup, InputDraws inputs)
    {
        (_setup, _inputs, _draws) = (setup, inputs, inputs.Count);
        if (setup.Uncertainty == InversionUncertainty.Realisations)
        {
            int count = setup.Model.Realisations.Count;
            _mixes =
            [
                .. inputs
                    .Stratified()
                    .Zip(inputs.Stratified())
                    .Select(
                        (shares, d) =>
                            (
                                d % count,
                                (d + 1 + (int)(shares.First * (count - 1))) % count,
                                double.CosPi(2 * shares.Second),
                                double.SinPi(2 * shares.Second)
                            )
                    ),
            ];
        }
    }

    /// <summary>Sets the cells' percentiles, and returns each unit's totals.</summary>
    public DrawTotals[] Run(CellStorage[] cells)
    {
        using var scratch = new ThreadLocal<CellDraws>(() => new CellDraws(_draws));
        (int Unit, (int, DrawTotals Totals) State)[] runs = _setup.ForEachPack(
            u => (u, new DrawTotals(_draws)),
            (pack, run) =>
            {
                CellDraws own = scratch.Value!;
                Draw(pack, run.u, own, run.Item2);
                bool same = own.Pores.AsSpan().SequenceEqual(own.Water);
                for (int lane = 0; lane < pack.Count; lane++)
                {
                    ref CellStorage cell = ref cells[pack.Cells[lane]];
                    Estimate porosity = WithPercentiles(cell.Porosity, own.Lane(own.Pores, lane));
                    cell = cell with
                    {
                        Porosity = porosity,
                        WaterContent = same
                            ? cell.WaterContent with
                            {
                                P10 = porosity.P10,
                                P50 = porosity.P50,
                                P90 = porosity.P90,
                            }
                            : WithPercentiles(cell.WaterContent, own.Lane(own.Water, lane)),
                    };
                }
            }
        );
        return [.. _setup.Units.Select((_, u) => DrawTotals.Sum(runs.Where(run => run.Unit == u).Select(run => run.State.Totals), _draws))];
    }

    /// <summary>Adds the percentiles of some draws, which it reorders. An estimate without a best value gets none.</summary>
    public static Estimate WithPercentiles(Estimate estimate, Span<double> draws)
    {
        if (draws.IsEmpty || double.IsNaN(estimate.Best))
        {
            return estimate with { P10 = double.NaN, P50 = double.NaN, P90 = double.NaN };
        }

        // The median splits the draws, so that each other percentile searches only its half.
        int last = draws.Length - 1,
            middle = last / 2,
            low = (int)Math.Round(0.1 * last);
        double median = Selection.Select(draws, middle);
        return estimate with
        {
            P10 = Selection.Select(draws[..(middle + 1)], low),
            P50 = median,
            P90 = Selection.Select(draws[middle..], last - low - middle),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(CellPack pack, int unit, CellDraws scratch, DrawTotals totals)
    {
        const double Nudge = 1e-3;
        Lanes size = pack.CountedSize,
            logBest = pack[SiteParameters.LogResistivity],
            lost = Lanes.Zero;
        pack[SiteParameters.LogResistivity] = logBest + Vector512.Create(Nudge);
        Lanes response = Laws.OrZero(pack.Best.WaterContent - pack.Solve().WaterContent) * size / Nudge;
        pack.Reset();
        Lanes[] departures =
        [
            .. _setup.Model.Realisations.Select(all => Vector512.Create(Array.ConvertAll(pack.Cells, cell => (double)all[cell]))),
        ];
        for (int d = 0; d < _draws; d++)
        {
            _inputs.Apply(pack, unit, d);
            if (_mixes.Length > 0)
            {
                (int first, int second, double cos, double sin) = _mixes[d];
                pack[SiteParameters.LogResistivity] = logBest + (cos * departures[first]) + (sin * departures[second]);
            }

            PackState state = pack.Solve();
            Lanes water = state.WaterContent,
                solved = Vector512.Equals(water, water);
            (scratch.Pores[d], scratch.Water[d]) = (state.Porosity, water);

            // A cell that loses its solution keeps its best estimate: dropping it would empty the wettest realisations.
            totals.Water[d] += Vector512.Dot(Laws.OrZero(Vector512.ConditionalSelect(solved, water, pack.Best.WaterContent)), size);
            state = Vector512.AllWhereAllBitsSet(solved)
                ? state
                : new PackState(
                    Vector512.ConditionalSelect(solved, state.Porosity, pack.Best.Porosity),
                    Vector512.ConditionalSelect(solved, state.Saturation, pack.Best.Saturation),
                    state.Submerged
                );
            totals.Volume[d] += Vector512.Sum(size);
            totals.Pores[d] += Vector512.Dot(Laws.OrZero(state.Porosity), size);
            totals.Drainable[d] += Vector512.Dot(Laws.OrZero(pack.SpecificYield(state) * state.Submerged), size);
            totals.Resistivity[d] += Vector512.Dot(Laws.OrZero(pack[SiteParameters.LogResistivity] - logBest), response);
            lost += size & ~solved;
        }

        totals.Lost += Vector512.Sum(lost);
    }
}
