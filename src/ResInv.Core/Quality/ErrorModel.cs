using ResInv.Core.Numerics;

namespace ResInv.Core.Quality;

/// <summary>The standard error of one reading, σ = <paramref name="Absolute"/> + <paramref name="Relative"/> · |R|.</summary>
/// <param name="Absolute">In ohms.</param>
/// <param name="Relative">A fraction.</param>
public sealed record ErrorModel(double Absolute, double Relative)
{
    /// <summary>With fewer pairs than this, no model is fitted.</summary>
    internal const int LeastPairs = 20;

    /// <summary>The median size of the difference between two normal deviates, in units of their σ: 0.6745 √2.</summary>
    internal const double MedianDifference = 0.9539;

    /// <summary>σ as a fraction of a resistance in ohms.</summary>
    public double RelativeError(double resistance) => Relative + (Absolute / Math.Abs(resistance));

    /// <summary>
    /// The pairs in equally filled bins of resistance: each bin's median resistance and its σ, in ohms. Medians ignore the outliers.
    /// </summary>
    internal static List<double[]> Bins(IReadOnlyList<ReciprocalPair> pairs)
    {
        ReciprocalPair[] sorted = [.. pairs];
        Array.Sort(sorted, (p, q) => p.Resistance.CompareTo(q.Resistance));
        List<double[]> bins = [];
        for (int bin = 0, count = Math.Clamp(sorted.Length / 15, 1, 20); bin < count; bin++)
        {
            ReciprocalPair[] members = sorted[(int)((long)bin * sorted.Length / count)..(int)((long)(bin + 1) * sorted.Length / count)];
            double resistance = members[members.Length / 2].Resistance;
            bins.Add([resistance, resistance * Sample.Median(Array.ConvertAll(members, pair => pair.Error)) / MedianDifference]);
        }

        return bins;
    }

    internal static ErrorModel? Fit(IReadOnlyList<ReciprocalPair> pairs)
    {
        if (pairs.Count < LeastPairs)
        {
            return null;
        }

        // Least squares, weighted by the model so far, since a bin's scatter grows with its σ. Neither term may be negative.
        List<double[]> bins = Bins(pairs);
        var model = new ErrorModel(0, 1);
        for (int pass = 0; pass < 8; pass++)
        {
            double w = 0,
                wr = 0,
                wrr = 0,
                ws = 0,
                wrs = 0;
            foreach (double[] bin in bins)
            {
                double r = bin[0],
                    sigma = bin[1],
                    weight = Math.Pow(r * (model.RelativeError(r) + 1e-4), -2);
                (w, wr, wrr, ws, wrs) = (
                    w + weight,
                    wr + (weight * r),
                    wrr + (weight * r * r),
                    ws + (weight * sigma),
                    wrs + (weight * r * sigma)
                );
            }

            double determinant = (w * wrr) - (wr * wr),
                absolute = ((ws * wrr) - (wr * wrs)) / determinant,
                relative = ((w * wrs) - (wr * ws)) / determinant;
            model =
                !(determinant > 1e-3 * w * wrr && absolute >= 0) ? new ErrorModel(0, wrs / wrr)
                : relative < 0 ? new ErrorModel(ws / w, 0)
                : new ErrorModel(absolute, relative);
        }

        return double.IsFinite(model.Absolute + model.Relative) ? model : null;
    }
}
