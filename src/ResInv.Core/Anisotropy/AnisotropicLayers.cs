using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Forward;
using ResInv.Core.Soundings;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>One layer under an azimuthal sounding.</summary>
/// <param name="Top">Its depth in metres.</param>
/// <param name="Thickness">In metres; infinite for the last.</param>
/// <param name="Resistivity">Its resistivities, strike and dip.</param>
public sealed record AnisotropicLayer(double Top, double Thickness, Resistivity Resistivity)
{
    /// <summary>The effective anisotropy n.</summary>
    public double N => Fabric.Of(Resistivity).N;

    /// <summary>The linearised standard deviation of ln ρm.</summary>
    public double ResistivityLogDeviation { get; internal init; }

    /// <summary>That of ln thickness; NaN for the last layer.</summary>
    public double ThicknessLogDeviation { get; internal init; }

    /// <summary>That of ln n.</summary>
    public double NLogDeviation { get; internal init; }
}

/// <summary>
/// Level layers with one strike that explain an azimuthal sounding, each with its own anisotropy. The forward solution is exact.
/// </summary>
public sealed class AnisotropicLayers
{
    private const int MostLayers = 6;

    /// <summary>Loose priors on the logarithms keep what the data cannot tell at ordinary values.</summary>
    private const double ResistivityPrior = 2.5,
        ThicknessPrior = 1.5,
        AnisotropyPrior = 0.7;

    /// <summary>The prior on ln n of a cover in which no fabric was found: soil is isotropic as seen from above.</summary>
    private const double SoilPrior = 0.01;

    /// <summary>A strike that the user gives is taken to be good to 3°.</summary>
    private const double GivenStrikeRadians = 0.05;

    private readonly SquareAnalysis _analysis;
    private readonly int _count;
    private readonly double _logLevel,
        _logDepth,
        _strike,
        _dip,
        _topPrior;

    // As in FabricColumn
    private readonly double[] _unknowns;

    private AnisotropicLayers(SquareAnalysis analysis, int count, double dip, double? strike, double topPrior = AnisotropyPrior)
    {
        (_analysis, _count, _strike, _dip, _topPrior) = (analysis, count, strike ?? double.NaN, dip, topPrior);
        _logLevel = analysis.Sides.Average(side => Math.Log(side.Mean));
        _logDepth = analysis.Sides.Average(side => Math.Log(side.Depth));
        double[] rough = ((double[])(count == 1 ? [1] : [0.4, 1, 2]))
            .Select(scale => Minimise(Start(scale), 1, 1e-2))
            .MinBy(x => Residuals(x, 1).Sum(r => r * r))!;

        // Readings that scatter more than their error must not outweigh the priors.
        double scatter = Math.Sqrt(Math.Max(1, Misfits(ColumnOf(rough)).Average(r => r * r)));
        _unknowns = Minimise(rough, scatter, 1e-5);
        double[] misfits = Misfits(ColumnOf(_unknowns));
        Chi2 = misfits.Average(r => r * r);

        Matrix<double> covariance = Covariance = Differences.Covariance(x => Residuals(x, scatter), _unknowns);
        Column = ColumnOf(_unknowns);
        List<AnisotropicLayer> layers =
        [
            .. Column
                .Layers(dip)
                .Select(
                    (layer, i) =>
                        layer with
                        {
                            ResistivityLogDeviation = Deviation(i, Column.LogNAt(i)),
                            ThicknessLogDeviation = i == count - 1 ? double.NaN : Deviation(Column.ThicknessAt(i), Column.LogNAt(i)),
                            NLogDeviation = Math.Sqrt(covariance[Column.LogNAt(i), Column.LogNAt(i)]),
                        }
                ),
        ];

        Layers = layers;
        int[] vague =
        [
            .. Enumerable
                .Range(1, count)
                .Where(i => layers[i - 1] is { ResistivityLogDeviation: > 0.35 } or { ThicknessLogDeviation: > 0.35 }),
        ];
        Warnings =
        [
            .. (
                (string?[])
                    [
                        Chi2 > 4
                            ? Invariant($"The layers leave {Math.Sqrt(Chi2) * analysis.Options.Error * 100:0} % misfit (χ² = ")
                                + Invariant($"{Chi2:0.0}). More layers are needed, or the ground is not layered.")
                            : null,
                        vague.Length > 0
                            ? $"The sounding does not fix layer {string.Join(" or ", vague)} within a factor of 2. "
                                + "Other layers fit as well."
                            : null,
                    ]
            ).OfType<string>(),
        ];

        double Deviation(int own, int n) =>
            Math.Sqrt(covariance[own, own] + (Math.Sign(_unknowns[n]) * covariance[own, n]) + (covariance[n, n] / 4));
    }

    /// <summary>The layers, from the top. One that conducts best across the common strike has its strike turned by 90°.</summary>
    public IReadOnlyList<AnisotropicLayer> Layers { get; }

    /// <summary>The mean squared misfit, in units of the readings' error.</summary>
    public double Chi2 { get; }

    /// <summary>What limits trust in the result, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal FabricColumn Column { get; }

    /// <summary>The linearised covariance of the column's unknowns.</summary>
    internal Matrix<double> Covariance { get; }

    private double FirstStrike => double.IsNaN(_strike) ? _analysis.Fit!.Strike : _strike;

    /// <summary>Fits layers to a sounding.</summary>
    /// <param name="analysis">The sounding, with its error.</param>
    /// <param name="layers">How many, the half-space included. By default, as many as clearly improve the fit.</param>
    /// <param name="dip">The fabric's dip in degrees.</param>
    /// <param name="strike">A known strike in degrees. With fewer than three azimuths, the mapped one serves.</param>
    /// <exception cref="InvalidInputException">
    /// The sounding cannot support so many layers, or has fewer than three azimuths and no strike.
    /// </exception>
    public static AnisotropicLayers Invert(SquareAnalysis analysis, int? layers = null, double dip = 90, double? strike = null)
    {
        new AnisotropyOptions { Dip = dip, Strike = strike }.Check();
        int most = Math.Min(MostLayers, analysis.Sides.Count),
            readings = analysis.Sides.Sum(side => side.Readings.Values.Length);
        if (layers < 1 || layers > most)
        {
            throw new InvalidInputException(
                $"{analysis.Sides.Count} side lengths support from 1 to {most} layers, not {layers}.",
                analysis.Sounding.Source
            );
        }

        if (analysis.Fit is null)
        {
            strike ??= analysis.Options.MappedStrike
                ?? throw new InvalidInputException(
                    "layers need readings along three azimuths, or a given strike.",
                    analysis.Sounding.Source
                );
        }

        var best = new AnisotropicLayers(analysis, layers ?? 1, dip, strike);
        while (layers is null && best._count < most && best.Chi2 > 1e-4)
        {
            // The Bayesian information criterion, with the scatter unknown. A layer brings three unknowns.
            var finer = new AnisotropicLayers(analysis, best._count + 1, dip, strike);
            if (readings * Math.Log(best.Chi2 / finer.Chi2) < 3 * Math.Log(readings))
            {
                break;
            }

            best = finer;
        }

        return best;
    }

    /// <summary>The layers as an earth, to simulate over or to start an inversion from.</summary>
    public EarthModel ToEarthModel() => Column.ToEarthModel(_dip);

    /// <summary>The apparent resistivity that the layers give for one side length, by azimuth.</summary>
    internal Func<double, double> Response(double side) => Response(Column, side);

    /// <summary>The same layers with an isotropic cover, unless the sounding shows a fabric in it.</summary>
    internal AnisotropicLayers WithPlainCover() =>
        _count == 1 || Math.Log(Layers[0].N) > 2 * Layers[0].NLogDeviation
            ? this
            : new AnisotropicLayers(_analysis, _count, _dip, double.IsNaN(_strike) ? null : _strike, SoilPrior);

    private FabricColumn ColumnOf(double[] x) => new(double.IsNaN(_strike) ? x : [.. x[..^1], double.DegreesToRadians(_strike)]);

    private Func<double, double> Response(FabricColumn column, double side)
    {
        Func<double, double> fromStrike = column.Ground.Response(_analysis.Sounding.Array, side);
        return azimuth => fromStrike(azimuth - column.Strike);
    }

    // Interfaces evenly spaced in the logarithm of depth, each layer like the side that sees it.
    private double[] Start(double scale)
    {
        IReadOnlyList<SideAnalysis> sides = _analysis.Sides;
        double[] bottoms =
        [
            .. Enumerable
                .Range(1, _count - 1)
                .Select(i => scale * sides[0].Depth * Math.Pow(sides[^1].Depth / sides[0].Depth, (i - 0.5) / _count)),
        ];
        SideAnalysis[] seeing = [.. Enumerable.Range(0, _count).Select(i => sides[i * (sides.Count - 1) / Math.Max(1, _count - 1)])];
        double strike = FirstStrike;
        return
        [
            .. seeing.Select(side => Math.Log(side.Mean)),
            .. bottoms.Select((bottom, i) => Math.Log(bottom - (i > 0 ? bottoms[i - 1] : 0))),
            .. seeing.Select(side => side.Fit is { } fit ? fit.Fabric.LogN * double.CosPi((fit.Strike - strike) / 90) : 0),
            double.DegreesToRadians(strike),
        ];
    }

    private double[] Minimise(double[] start, double scatter, double tolerance)
    {
        double[] reach =
        [
            .. start.Select(
                (_, p) =>
                    p < (2 * _count) - 1 ? 8
                    : p < start.Length - 1 ? 1.6
                    : 10
            ),
        ];
        double[] centre =
        [
            .. start.Select(
                (_, p) =>
                    p < _count ? _logLevel
                    : p < (2 * _count) - 1 ? _logDepth
                    : 0
            ),
        ];
        return LeastSquares.Minimise(
            x => Differences.Linearise(y => Residuals(y, scatter), x),
            start,
            [.. centre.Zip(reach, (c, r) => c - r)],
            [.. centre.Zip(reach, (c, r) => c + r)],
            tolerance,
            60
        );
    }

    // A square can read zero, so no error is smaller than that of a reading at 0.3 of its side's mean.
    private double[] Misfits(FabricColumn column) =>
        [
            .. _analysis.Sides.SelectMany(side =>
            {
                Func<double, double> response = Response(column, side.Side);
                double floor = 0.3 * side.Mean;
                return side.Readings.Azimuths.Zip(side.Readings.Values, (azimuth, value) =>
                    (Scaled(response(azimuth) / floor) - Scaled(value / floor)) / _analysis.Options.Error
                );
            }),
        ];

    // The logarithm, continued below 1 as its tangent
    private static double Scaled(double ratio) => ratio > 1 ? Math.Log(ratio) : ratio - 1;

    private double[] Residuals(double[] x, double scatter) =>
        [
            .. Misfits(ColumnOf(x)).Select(misfit => misfit / scatter),
            .. x[.._count].Select(logRho => (logRho - _logLevel) / ResistivityPrior),
            .. x[_count..((2 * _count) - 1)].Select(logThickness => (logThickness - _logDepth) / ThicknessPrior),
            .. x[((2 * _count) - 1)..^1].Select((logN, layer) => logN / (layer == 0 ? _topPrior : AnisotropyPrior)),
            (x[^1] - double.DegreesToRadians(FirstStrike)) / (double.IsNaN(_strike) ? Math.PI : GivenStrikeRadians),
        ];
}
