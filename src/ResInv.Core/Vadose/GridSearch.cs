using static ResInv.Core.Soundings.LeastSquares;

namespace ResInv.Core.Vadose;

/// <summary>A fitted parameter with its 95 % range, which stops at the ends of the search.</summary>
internal sealed record FittedParameter(SearchAxis Axis, double Value, double Low, double High)
{
    public bool IsAtEdge => !Axis.IsFixed && Axis.PlaceOf(Value) is < 1e-4 or > 1 - 1e-4;

    /// <summary>The range as a share of the search.</summary>
    public double Width => Axis.PlaceOf(High) - Axis.PlaceOf(Low);
}

/// <summary>How well two parameters can be told apart.</summary>
internal enum TradeOff
{
    None,

    /// <summary>They move together along a long valley of the misfit.</summary>
    Strong,

    /// <summary>The valley is level, and one of them was held at its customary value.</summary>
    Complete,
}

/// <summary>The best parameters for one set of samples.</summary>
/// <param name="Scale">a or εs.</param>
/// <param name="Exponent">m or α.</param>
/// <param name="Misfit">The least RMSE, of the logarithms if the law says so.</param>
/// <param name="Correlation">Of the two estimates; NaN if one is fixed.</param>
/// <param name="TradeOff">What that means.</param>
/// <param name="Surface">The RMSE on the grid, by exponent and then by scale.</param>
/// <param name="Valley">The best scale for some exponents across their range.</param>
internal sealed record SearchResult(
    FittedParameter Scale,
    FittedParameter Exponent,
    double Misfit,
    double Correlation,
    TradeOff TradeOff,
    double[][] Surface,
    (double Scale, double Exponent)[] Valley
);

/// <summary>
/// Seeks the least RMSE on a grid of two parameters. The valleys are narrower than any affordable grid, so each row's
/// minimum and then the best row are refined by golden section. Places on an axis run from 0 to 1.
/// </summary>
internal sealed class GridSearch(CalibrationLaw law, WaterSample[] samples, double[] observed)
{
    public const int Nodes = 101;

    // No log is better than this, relatively; without a floor, exact data would have ranges of rounding error.
    private const double Precision = 1e-3;

    private readonly double[] _target = law.LogMisfit ? Array.ConvertAll(observed, value => Math.Log(value)) : observed;

    public SearchResult Run()
    {
        double[] scales = Places(law.Scale),
            exponents = Places(law.Exponent);
        double[][] surface = Array.ConvertAll(exponents, e => Array.ConvertAll(scales, Row(e).Invoke));
        double[] floor = Array.ConvertAll(exponents, e => BestScale(e).Misfit);
        double row = exponents[Array.IndexOf(floor, floor.Min())],
            cell = 1.0 / (Nodes - 1);
        double exponent = Golden(law.Exponent, e => BestScale(e).Misfit, Math.Max(0, row - cell), Math.Min(1, row + cell)).Place;
        (double scale, double misfit) = BestScale(exponent);

        double correlation = law.Scale.IsFixed || law.Exponent.IsFixed ? double.NaN : Correlation(scale, exponent),
            limit = Limit(scale, exponent, misfit);
        (double Low, double High) scaleRange = Within(law.Scale, s => BestExponent(s).Misfit, scale, limit),
            exponentRange = Within(law.Exponent, e => BestScale(e).Misfit, exponent, limit);
        bool level = Math.Abs(correlation) > 1 - 1e-9;
        if (level)
        {
            bool holdsScale = law.Customary.Axis == law.Scale;
            (double low, double high) = holdsScale ? scaleRange : exponentRange;
            double held = Math.Clamp(law.Customary.Axis.PlaceOf(law.Customary.Value), low, high);
            (scale, exponent) = holdsScale ? (held, BestExponent(held).Place) : (BestScale(held).Place, held);
        }

        bool valley =
            Math.Abs(correlation) > 0.9 && Math.Max(scaleRange.High - scaleRange.Low, exponentRange.High - exponentRange.Low) > 0.1;
        return new SearchResult(
            Fitted(law.Scale, scale, scaleRange),
            Fitted(law.Exponent, exponent, exponentRange),
            Row(exponent)(scale),
            correlation,
            level ? TradeOff.Complete
                : valley ? TradeOff.Strong
                : TradeOff.None,
            surface,
            [
                .. Enumerable
                    .Range(0, 17)
                    .Select(i => double.Lerp(exponentRange.Low, exponentRange.High, i / 16.0))
                    .Select(e => (law.Scale.At(BestScale(e).Place), law.Exponent.At(e))),
            ]
        );
    }

    private static FittedParameter Fitted(SearchAxis axis, double place, (double Low, double High) range) =>
        new(axis, axis.At(place), axis.At(range.Low), axis.At(range.High));

    private static double[] Places(SearchAxis axis) => axis.IsFixed ? [0] : [.. Enumerable.Range(0, Nodes).Select(i => i / (Nodes - 1.0))];

    // MathNet's golden section refuses a minimum at an end of the interval, which is a result here.
    private static (double Place, double Misfit) Golden(SearchAxis axis, Func<double, double> misfit, double low, double high)
    {
        const double Ratio = 0.6180339887498949;
        double best = double.Lerp(low, high, Ratio),
            least = misfit(best);
        while (!axis.IsFixed && high - low > 1e-7)
        {
            double trial = best - low > high - best ? double.Lerp(low, best, Ratio) : double.Lerp(high, best, Ratio),
                value = misfit(trial);
            (best, least, trial) = value < least ? (trial, value, best) : (best, least, trial);
            (low, high) = trial < best ? (trial, high) : (low, trial);
        }

        return (best, least);
    }

    private static (double Low, double High) Within(SearchAxis axis, Func<double, double> profile, double best, double limit)
    {
        return axis.IsFixed ? (0, 0) : (End(0), End(1));

        // CRIM can have two valleys, so the search runs inwards from the end of the axis.
        double End(double end)
        {
            double inside = Places(axis)
                .Where(place => (place - best) * (end - best) > 0)
                .OrderBy(place => Math.Abs(place - end))
                .FirstOrDefault(place => profile(place) <= limit, best);
            double outside = Math.Clamp(inside + (Math.Sign(end - best) / (Nodes - 1.0)), 0, 1);
            while (Math.Abs(outside - inside) > 1e-6 + (0.005 * Math.Abs(inside - best)))
            {
                double middle = (inside + outside) / 2;
                (inside, outside) = profile(middle) <= limit ? (middle, outside) : (inside, middle);
            }

            return inside;
        }
    }

    private (double Place, double Misfit) BestScale(double exponent) => Golden(law.Scale, Row(exponent), 0, 1);

    private (double Place, double Misfit) BestExponent(double scale) => Golden(law.Exponent, e => Row(e)(scale), 0, 1);

    private Func<double, double> Row(double exponent)
    {
        Func<double, double[]> predictor = law.Predictor(law.Exponent.At(exponent), samples);
        return scale =>
        {
            double[] residuals = Residuals(predictor(law.Scale.At(scale)));
            return Math.Sqrt(Dot(residuals, residuals) / residuals.Length);
        };
    }

    private double[] Residuals(double scale, double exponent) =>
        Residuals(law.Predictor(law.Exponent.At(exponent), samples)(law.Scale.At(scale)));

    private double[] Residuals(double[] predicted)
    {
        for (int i = 0; i < predicted.Length; i++)
        {
            predicted[i] = (law.LogMisfit ? Math.Log(predicted[i]) : predicted[i]) - _target[i];
        }

        return predicted;
    }

    private double Correlation(double scale, double exponent)
    {
        double[] here = Residuals(scale, exponent);
        double[] byScale = [.. Residuals(scale + 1e-4, exponent).Zip(here, (a, b) => a - b)],
            byExponent = [.. Residuals(scale, exponent + 1e-4).Zip(here, (a, b) => a - b)];
        return -Dot(byScale, byExponent) / Math.Sqrt(Dot(byScale, byScale) * Dot(byExponent, byExponent));
    }

    // The RMSE at which a parameter leaves its 95 % range. Neighbours in a log err alike, so n samples whose residuals
    // have a lag-one correlation r count as n (1 − r)/(1 + r).
    private double Limit(double scale, double exponent, double misfit)
    {
        double[] residuals = Residuals(scale, exponent);
        double lag = misfit > 0 ? Math.Max(0, Dot(residuals.AsSpan(1), residuals.AsSpan(..^1)) / Dot(residuals, residuals)) : 0;
        double freedom = Math.Max(1, (residuals.Length * (1 - lag) / (1 + lag)) - 2),
            t = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, freedom, 0.975);
        return double.Hypot(misfit, t * Math.Max(misfit, Precision * (law.LogMisfit ? 1 : observed.Average())) / Math.Sqrt(freedom));
    }
}
