using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// What each reading would be over isotropic layers, divided by what it is over the anisotropic ones under it.
/// Its spread over the layers that could be there is the uncertainty of any correction.
/// </summary>
internal sealed class LayeredCorrection
{
    /// <summary>The share by which ln n is taken to differ between the sounding's place and the line's.</summary>
    private const double FabricDrift = 0.05;

    /// <summary>
    /// A sounding's misfit beyond its errors is geology, which all its azimuths share: they count as one, not as a dozen.
    /// The deviations of its fabric grow by up to this factor.
    /// </summary>
    private const double SharedMisfit = 2.5;

    /// <summary>Where layers miss the line by some share, the factors of a fabric with ln n = 1 are off by this much of it.</summary>
    private const double ErrorPerMisfit = 0.4;

    /// <summary>A cover differs if it is thicker or thinner by this factor, or its resistivity by the square of it.</summary>
    private const double OtherCover = 1.5;

    /// <summary>A difference that changes no factor by this much is not worth a warning.</summary>
    private const double NotableChange = 0.04;

    private readonly CorrectionOptions _options;
    private readonly AnisotropicLayers _sounded;
    private readonly LineLayers? _line;
    private readonly SurfaceReadings _readings;
    private readonly Spread[] _spreads;
    private readonly int[] _collinear;
    private readonly int _count;

    // Of the collinear readings
    private readonly double[] _logFactors;
    private readonly List<double[]> _byPatch;

    /// <param name="survey">The readings.</param>
    /// <param name="spreads">How each lies on the map; null for one that keeps a factor of 1.</param>
    /// <param name="sounding">The sounding.</param>
    /// <param name="options">The method, which decides only what is worth a warning, and the target.</param>
    /// <param name="warnings">Gets what limits trust.</param>
    public LayeredCorrection(Survey survey, Spread?[] spreads, SquareAnalysis sounding, CorrectionOptions options, List<string> warnings)
    {
        (_options, _count) = (options, spreads.Length);
        bool applied = options.Method == CorrectionMethod.Layered;
        double? strike = options.Strike ?? (applied || sounding.Fit is not null ? null : sounding.StrikeOf(sounding.Sides[^1]));
        _sounded = AnisotropicLayers.Invert(sounding, options.Layers, options.Dip, strike).WithPlainCover();
        warnings.AddRange(applied ? _sounded.Warnings : []);

        _collinear = [.. Enumerable.Range(0, _count).Where(d => spreads[d] is not null)];
        _spreads = Array.ConvertAll(_collinear, d => spreads[d]!);
        Survey collinear = survey with { Readings = Array.ConvertAll(_collinear, d => survey.Readings[d]) };
        _readings = new SurfaceReadings(collinear, sounding.Options.Error, Array.ConvertAll(_spreads, spread => spread.Azimuth));
        _line = LineLayers.Fit(collinear, _spreads, _sounded.Column);
        _byPatch = _line?.Patches.ConvertAll(patch => LogFactors(patch.Fit.Column)) ?? [];
        _logFactors = _line is null ? LogFactors(_sounded.Column) : Blend((patch, i) => _byPatch[patch][i]);
        if (CoverWarning(applied) is { } warning)
        {
            warnings.Add(warning);
        }
    }

    /// <summary>One for each reading of the survey.</summary>
    public double[] Factors => Array.ConvertAll(ForAll(_logFactors), Math.Exp);

    /// <summary>One standard deviation of the logarithm of each factor, whichever method gave it.</summary>
    /// <param name="factors">The factors used.</param>
    /// <param name="inDoubt">Whether there may be no such fabric at all.</param>
    public double[] DeviationsOf(double[] factors, bool inDoubt)
    {
        FabricColumn column = _line?.Whole.Column ?? _sounded.Column;
        double[] centre = LogFactors(column),
            variances = new double[centre.Length];
        foreach ((FabricColumn other, double weight) in Doubts(column))
        {
            double[] moved = LogFactors(other);
            for (int i = 0; i < variances.Length; i++)
            {
                variances[i] += double.IsFinite(moved[i] - centre[i]) ? weight * Math.Pow(moved[i] - centre[i], 2) : 0;
            }
        }

        double[] unlayered = _line is null ? new double[centre.Length] : Blend(Unlayered);
        for (int i = 0; i < variances.Length; i++)
        {
            double used = Math.Log(factors[_collinear[i]]),
                bias = double.IsFinite(_logFactors[i]) ? used - _logFactors[i] : used;
            variances[i] += (bias * bias) + unlayered[i] + (inDoubt ? used * used : 0);
        }

        // A reading that was left as it is errs by about as much as the others were corrected.
        return ForAll(Array.ConvertAll(variances, Math.Sqrt), Math.Sqrt(_collinear.Average(d => Math.Pow(Math.Log(factors[d]), 2))));
    }

    private static (double Thickness, double Resistivity) Cover(FabricColumn column, double dip)
    {
        List<AnisotropicLayer> cover = column.Layers(dip)[..column.CoverLayers];
        double thickness = cover.Sum(layer => layer.Thickness);
        return (thickness, thickness / cover.Sum(layer => layer.Thickness / layer.Resistivity.Mean));
    }

    /// <summary>Other columns that could be there, each with the weight of its squared effect.</summary>
    private IEnumerable<(FabricColumn Column, double Weight)> Doubts(FabricColumn column)
    {
        // The fabric comes from the sounding, and so does all else if the line tells no layers.
        int first = _line is null ? 0 : _sounded.Column.LogNAt(0),
            size = _sounded.Column.Unknowns.Length - first;
        Matrix<double> covariance = _sounded.Covariance.SubMatrix(first, size, first, size);
        double shared = Math.Clamp(Math.Sqrt(_sounded.Chi2), 1, SharedMisfit);
        foreach (Vector<double> step in ((covariance + covariance.Transpose()) / 2).Cholesky().Factor.EnumerateColumns())
        {
            yield return (
                _line is null ? new([.. column.Unknowns.Zip(step, (value, move) => value + move)]) : Turned(column, step),
                shared * shared
            );
        }

        yield return (
            FabricColumn.Of(
                column.LogResistivities,
                column.LogThicknesses,
                [.. column.LogN.Select(n => n * (1 + FabricDrift))],
                column.Strike
            ),
            1
        );
        foreach ((FabricColumn, double) other in _line?.Alternatives.Concat(_line.Whole.Neighbours().Select(near => (near, 1.0))) ?? [])
        {
            yield return other;
        }
    }

    // Moves each layer's ln n as that of the sounding's layer that it came from. An added cover has none.
    private FabricColumn Turned(FabricColumn column, Vector<double> step)
    {
        double[] sounded = _sounded.Column.LogN;
        double[] moved = Array.ConvertAll(column.LogN, logN =>
            logN + (Array.IndexOf(sounded, logN) is >= 0 and int layer ? step[layer] : 0)
        );
        return FabricColumn.Of(column.LogResistivities, column.LogThicknesses, moved, column.Strike + double.RadiansToDegrees(step[^1]));
    }

    // The variance that comes of ground that changes sideways: layers then miss the readings, and patches disagree.
    private double Unlayered(int patch, int reading)
    {
        LayerFit fit = _line!.Patches[patch].Fit;
        double misfit = _line.Error * Math.Sqrt(Math.Max(0, fit.Chi2 - 1)),
            apart = _byPatch[patch][reading] - _logFactors[reading];
        return Math.Pow(ErrorPerMisfit * misfit * fit.Column.LogN.Max(Math.Abs), 2) + (apart * apart);
    }

    private double[] LogFactors(FabricColumn column) =>
        [.. _readings.Over(column.Twin(_options.Target, _options.Dip)).Zip(_readings.Over(column), (twin, own) => Math.Log(twin / own))];

    private double[] Blend(Func<int, int, double> ofPatchAndReading) =>
        [.. _spreads.Select((spread, i) => _line!.Shares(spread).Select((share, patch) => share * ofPatchAndReading(patch, i)).Sum())];

    private double[] ForAll(double[] ofCollinear, double otherwise = 0)
    {
        double[] all = [.. Enumerable.Repeat(otherwise, _count)];
        for (int i = 0; i < _collinear.Length; i++)
        {
            all[_collinear[i]] = ofCollinear[i];
        }

        return all;
    }

    private string? CoverWarning(bool applied)
    {
        if (_line is null || !(LogFactors(_sounded.Column).Zip(_logFactors, (a, b) => Math.Abs(a - b)).Max() > NotableChange))
        {
            return null;
        }

        (double Thickness, double Resistivity) sounded = Cover(_sounded.Column, _options.Dip),
            whole = Cover(_line.Whole.Column, _options.Dip);
        List<(double Thickness, double Resistivity)> local = _line.Patches.ConvertAll(patch => Cover(patch.Fit.Column, _options.Dip));
        if (!local.Append(whole).Any(Differs))
        {
            return null;
        }

        (double thinnest, double thickest) = (local.Min(cover => cover.Thickness), local.Max(cover => cover.Thickness));
        string line =
            thickest > OtherCover * thinnest ? Invariant($"{thinnest:0.0} to {Text((thickest, whole.Resistivity))}") : Text(whole);
        return $"The line and the sounding see different cover: {line} under the line, and {Text(sounded)} under the sounding. "
            + (
                applied
                    ? "The factors follow the line's cover, and assume that the rock beneath is the same. "
                        + "A sounding on the line would tell."
                    : $"This method takes the sounding's cover for the line's; {SettingName.Of("correction", "layered")} does not."
            );

        bool Differs((double Thickness, double Resistivity) cover) =>
            Math.Abs(Math.Log(cover.Thickness / sounded.Thickness)) > Math.Log(OtherCover)
            || Math.Abs(Math.Log(cover.Resistivity / sounded.Resistivity)) > 2 * Math.Log(OtherCover);

        static string Text((double Thickness, double Resistivity) cover) =>
            cover.Thickness > 0 ? Invariant($"{cover.Thickness:0.0} m of {cover.Resistivity:0} Ω·m") : "none";
    }
}
