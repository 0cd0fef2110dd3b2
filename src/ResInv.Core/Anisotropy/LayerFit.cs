using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Soundings;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>What is expected of a column before the readings are seen.</summary>
/// <param name="Centre">The likeliest column.</param>
/// <param name="Deviations">One standard deviation of each unknown; 0 holds it.</param>
internal sealed record ColumnPrior(FabricColumn Centre, double[] Deviations)
{
    /// <summary>The same deviations for every layer.</summary>
    public static ColumnPrior About(FabricColumn centre, double resistivity, double thickness, double logN = 0, double strike = 0) =>
        new(
            centre,
            [
                .. Enumerable.Repeat(resistivity, centre.Count),
                .. Enumerable.Repeat(thickness, centre.Count - 1),
                .. Enumerable.Repeat(logN, centre.Count),
                strike,
            ]
        );
}

/// <summary>Level anisotropic layers fitted to any readings at the surface.</summary>
internal sealed class LayerFit
{
    /// <summary>What layers leave unfitted is mostly geology, which neighbouring readings share. So many count as independent.</summary>
    private const double IndependentReadings = 40;

    /// <summary>
    /// Misfits beyond this many times the scatter count by their size, not their square, so that a bad reading does little.
    /// </summary>
    private const double FarMisfit = 2.5;

    /// <summary>
    /// An unknown stays within this many deviations of its prior, and ln n within what <see cref="FabricLayers"/> can sum.
    /// </summary>
    private const double Reach = 6,
        MostLogN = 1.6;

    /// <summary>Loose priors on the logarithms, for a search that knows nothing beforehand.</summary>
    private const double AnyResistivity = 2.5,
        AnyThickness = 1.5,
        AnyLogN = 0.7;

    private readonly SurfaceReadings _readings;
    private readonly ColumnPrior _prior;
    private readonly double[] _weights,
        _best;
    private readonly double _scatter;
    private readonly int[] _free;

    /// <param name="readings">The readings.</param>
    /// <param name="prior">Which unknowns are sought, and near what.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="scatter">The misfit to expect, in units of the errors.</param>
    /// <param name="shares">How much each reading counts, up to 1; by default all count fully.</param>
    public LayerFit(SurfaceReadings readings, ColumnPrior prior, FabricColumn start, double scatter, double[]? shares = null)
    {
        (_readings, _prior, _scatter) = (readings, prior, scatter);
        shares ??= [.. Enumerable.Repeat(1.0, readings.Count)];
        double total = shares.Sum(),
            thinning = Math.Min(1, IndependentReadings / total);
        _weights = Array.ConvertAll(shares, share => Math.Sqrt(share * thinning));
        _free = [.. Enumerable.Range(0, prior.Deviations.Length).Where(p => prior.Deviations[p] > 0)];
        _best = LeastSquares.Minimise(
            x => Differences.Linearise(Residuals, x),
            Array.ConvertAll(_free, p => start.Unknowns[p]),
            Bounds(-1),
            Bounds(1),
            1e-3,
            40
        );
        Column = ColumnOf(_best);
        Cost = Residuals(_best).Sum(r => r * r);
        Chi2 = readings.Misfits(readings.Over(Column)).Zip(shares, (misfit, share) => share * misfit * misfit).Sum() / total;
    }

    public FabricColumn Column { get; }

    /// <summary>−2 ln of the posterior, but for a constant. Fits compare by it only if they expected the same scatter.</summary>
    public double Cost { get; }

    /// <summary>The mean squared misfit, in units of the errors.</summary>
    public double Chi2 { get; }

    /// <summary>The misfit, in units of the errors, that a second fit should expect.</summary>
    public double Scatter => Math.Sqrt(Math.Max(1, Chi2));

    /// <summary>As many layers as clearly help, with their fabric, from the readings alone.</summary>
    public static LayerFit Search(SurfaceReadings readings, double? strike, int mostLayers = 4)
    {
        Survey survey = readings.Survey;
        double[] depths =
        [
            .. survey.Readings.Select(r => HalfSpace.MedianDepth(survey.Electrodes, r)).Where(depth => depth > 0).DefaultIfEmpty(1),
        ];
        double level = Math.Log(readings.MedianResistivity),
            top = Math.Log(depths.Min()),
            bottom = Math.Log(depths.Max());
        double independent = Math.Min(IndependentReadings, readings.Count);

        // A negative ln n turns the strike by 90°, so two starts cover all directions.
        LayerFit best = Best(
            ((double[])(strike is { } given ? [given] : [0, 45])).Select(start => FabricColumn.Of([level], [], [0], start))
        );
        while (best.Column.Count < mostLayers)
        {
            LayerFit finer = Best(
                ((double[])[top - 0.5, (top + bottom) / 2, bottom]).Select(logDepth => Split(best.Column, Math.Exp(logDepth)))
            );

            // The Bayesian information criterion, with the scatter unknown but no less than a third of the errors. A layer brings
            // three unknowns.
            if (independent * Math.Log((best.Chi2 + 0.1) / (finer.Chi2 + 0.1)) < 3 * Math.Log(independent))
            {
                break;
            }

            best = finer;
        }

        return best;

        LayerFit Best(IEnumerable<FabricColumn> starts)
        {
            LayerFit rough = starts.Select(start => new LayerFit(readings, Prior(start), start, 1)).MinBy(fit => fit.Cost)!;
            return new LayerFit(readings, Prior(rough.Column), rough.Column, rough.Scatter);
        }

        ColumnPrior Prior(FabricColumn like)
        {
            double[] thicknesses = Array.ConvertAll(like.LogThicknesses, _ => (top + bottom) / 2);
            FabricColumn centre = FabricColumn.Of(
                Array.ConvertAll(like.LogN, _ => level),
                thicknesses,
                new double[like.Count],
                like.Strike
            );
            return ColumnPrior.About(centre, AnyResistivity, AnyThickness, AnyLogN, strike is null ? Math.PI : 0);
        }
    }

    /// <summary>The same ground with one more interface, at a depth in the metres of h₀.</summary>
    public static FabricColumn Split(FabricColumn column, double depth)
    {
        List<double> bottoms = [];
        foreach (double logThickness in column.LogThicknesses)
        {
            bottoms.Add(bottoms.LastOrDefault() + Math.Exp(logThickness));
        }

        int cut = bottoms.Count(bottom => bottom < depth);
        bottoms.Insert(cut, depth);
        double[] logThicknesses =
        [
            .. bottoms.Select((bottom, i) => Math.Log(Math.Max(0.1 * bottom, bottom - (i > 0 ? bottoms[i - 1] : 0)))),
        ];
        return FabricColumn.Of(Doubled(column.LogResistivities), logThicknesses, Doubled(column.LogN), column.Strike);

        double[] Doubled(double[] values) => [.. values[..(cut + 1)], .. values[cut..]];
    }

    /// <summary>Columns one deviation away, in directions whose errors are independent.</summary>
    public IEnumerable<FabricColumn> Neighbours()
    {
        Matrix<double> root = Differences.Covariance(Residuals, _best).Cholesky().Factor;
        return root.EnumerateColumns().Select(step => ColumnOf([.. _best.Zip(step, (value, move) => value + move)]));
    }

    private double[] Bounds(int side) =>
        Array.ConvertAll(_free, p =>
            p >= _prior.Centre.LogNAt(0) && p < _prior.Deviations.Length - 1
                ? side * MostLogN
                : _prior.Centre.Unknowns[p] + (side * Reach * _prior.Deviations[p])
        );

    private FabricColumn ColumnOf(double[] x)
    {
        double[] unknowns = [.. _prior.Centre.Unknowns];
        for (int i = 0; i < x.Length; i++)
        {
            unknowns[_free[i]] = x[i];
        }

        return new FabricColumn(unknowns);
    }

    private double[] Residuals(double[] x)
    {
        double[] misfits = _readings.Misfits(_readings.Over(ColumnOf(x)));
        for (int d = 0; d < misfits.Length; d++)
        {
            // The signed root of the pseudo-Huber cost
            double r = misfits[d] / _scatter;
            misfits[d] = _weights[d] * r * Math.Sqrt(2 / (1 + Math.Sqrt(1 + (r * r / (FarMisfit * FarMisfit)))));
        }

        return [.. misfits, .. _free.Select((p, i) => (x[i] - _prior.Centre.Unknowns[p]) / _prior.Deviations[p])];
    }
}
