namespace ResInv.Core.Inversion;

/// <summary>
/// How residuals, in units of their stated errors, add up to the data term of the objective. It holds what an inversion
/// learns about its data: how large the assumed errors really are, and which readings not to believe.
/// </summary>
internal sealed class DataNorm(Norm kind)
{
    /// <summary>The robust norm fades readings beyond this many deviations.</summary>
    private const double FadeDeviations = 8;

    /// <summary>The mean of the smallest 75 % of squared normal deviates.</summary>
    private const double TrimmedVariance = 0.3685;

    public bool IsRobust => kind == Norm.Robust;

    /// <summary>Which readings' errors are only assumed; empty if none is.</summary>
    public bool[] Assumed { get; init; } = [];

    /// <summary>The factor on the assumed errors.</summary>
    public double NoiseScale { get; set; } = 1;

    /// <summary>Each reading's share of its usual weight, which is below 1 if it is doubted; empty while none is.</summary>
    public double[] Shares { get; set; } = [];

    public bool IsAssumed(int d) => Assumed.Length > 0 && Assumed[d];

    /// <summary>Whether a reading has its full weight, and counts in the misfit.</summary>
    public bool Believes(int d) => Shares.Length == 0 || Shares[d] == 1;

    /// <summary>A reading's error in force, over its stated one.</summary>
    public double ErrorScale(int d) => IsAssumed(d) ? NoiseScale : 1;

    /// <summary>The residuals of the readings believed, in units of the errors in force.</summary>
    public double[] Believed(double[] residuals)
    {
        List<double> believed = new(residuals.Length);
        for (int d = 0; d < residuals.Length; d++)
        {
            if (Believes(d))
            {
                believed.Add(residuals[d] / ErrorScale(d));
            }
        }

        return [.. believed];
    }

    public double Chi2(double[] residuals) => Vectors.MeanSquare(Believed(residuals));

    /// <summary>
    /// Each reading's share in the next step. Under the L1 norm even the wildest outlier pulls as hard as any other
    /// reading, which bends the model around it; so the robust norm also fades the furthest.
    /// </summary>
    public double[] Trust(double[] residuals)
    {
        double limit = IsRobust ? FadeLimit(Believed(residuals)) : double.PositiveInfinity;
        double[] trust = new double[residuals.Length];
        for (int d = 0; d < trust.Length; d++)
        {
            trust[d] = (Believes(d) ? 1 : Shares[d]) / (1 + Math.Pow(residuals[d] / ErrorScale(d) / limit, 4));
        }

        return trust;
    }

    /// <summary>The data term of the objective. The robust one is r² for small residuals, and 2|r| for large ones.</summary>
    public double Cost(double[] residuals, double[] trust)
    {
        double sum = 0;
        for (int d = 0; d < residuals.Length; d++)
        {
            double squared = Squared(residuals, d);
            sum += trust[d] * (IsRobust ? 2 * (Math.Sqrt(1 + squared) - 1) : squared);
        }

        return sum;
    }

    /// <summary>The factors on the residuals that make a sum of squares touch <see cref="Cost"/> there. None is quite zero.</summary>
    public double[] Weights(double[] residuals)
    {
        double[] weights = Trust(residuals);
        for (int d = 0; d < weights.Length; d++)
        {
            weights[d] = Math.Sqrt(IsRobust ? weights[d] / Math.Sqrt(1 + Squared(residuals, d)) : weights[d]) / ErrorScale(d);
        }

        return weights;
    }

    /// <summary>What λ steers to 1: χ², or for the robust norm that of the readings that are not outliers.</summary>
    public double Level(double[] residuals) => Level(Believed(residuals), IsRobust);

    /// <summary>The mean square of some residuals, without their outliers if it is to be robust.</summary>
    public static double Level(double[] residuals, bool robust)
    {
        if (!robust)
        {
            return Vectors.MeanSquare(residuals);
        }

        double limit = FadeLimit(residuals),
            sum = 0,
            count = 0;
        foreach (double r in residuals)
        {
            double share = 1 / (1 + Math.Pow(r / limit, 8));
            (sum, count) = (sum + (share * r * r), count + share);
        }

        return sum / count;
    }

    private static double FadeLimit(double[] residuals)
    {
        double[] magnitudes = Array.ConvertAll(residuals, Math.Abs);
        Array.Sort(magnitudes);
        double variance = Vectors.MeanSquare(magnitudes[..Math.Max(1, residuals.Length * 3 / 4)]) / TrimmedVariance;
        return FadeDeviations * Math.Sqrt(Math.Max(1, variance));
    }

    private double Squared(double[] residuals, int d) => residuals[d] * residuals[d] / (ErrorScale(d) * ErrorScale(d));
}
