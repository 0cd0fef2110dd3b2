namespace ResInv.Core.Inversion;

/// <summary>How residuals, in units of their errors, add up to the data term of the objective.</summary>
internal sealed class DataNorm(Norm kind)
{
    /// <summary>The robust norm fades readings beyond this many deviations.</summary>
    private const double FadeDeviations = 8;

    /// <summary>The mean of the smallest 75 % of squared normal deviates.</summary>
    private const double TrimmedVariance = 0.3685;

    public bool IsRobust => kind == Norm.Robust;

    /// <summary>
    /// Each reading's share in the next step. Under the L1 norm even the wildest outlier pulls as hard as any other
    /// reading, which bends the model around it; so the robust norm also fades the furthest.
    /// </summary>
    public double[] Trust(double[] residuals)
    {
        double limit = FadeLimit(residuals);
        return Array.ConvertAll(residuals, r => 1 / (1 + Math.Pow(r / limit, 4)));
    }

    /// <summary>The data term of the objective. The robust one is r² for small residuals, and 2|r| for large ones.</summary>
    public double Cost(double[] residuals, double[] trust)
    {
        double sum = 0;
        for (int d = 0; d < residuals.Length; d++)
        {
            double squared = residuals[d] * residuals[d];
            sum += trust[d] * (IsRobust ? 2 * (Math.Sqrt(1 + squared) - 1) : squared);
        }

        return sum;
    }

    /// <summary>The factors on the residuals that make a sum of squares touch <see cref="Cost"/> there.</summary>
    public double[] Weights(double[] residuals)
    {
        double[] weights = Trust(residuals);
        for (int d = 0; d < weights.Length; d++)
        {
            weights[d] = Math.Sqrt(IsRobust ? weights[d] / Math.Sqrt(1 + (residuals[d] * residuals[d])) : weights[d]);
        }

        return weights;
    }

    /// <summary>What λ steers to 1: χ², or for the robust norm that of the readings that are not outliers.</summary>
    public double Level(double[] residuals)
    {
        double limit = FadeLimit(residuals), sum = 0, count = 0;
        foreach (double r in residuals)
        {
            double share = 1 / (1 + Math.Pow(r / limit, 8));
            (sum, count) = (sum + (share * r * r), count + share);
        }

        return sum / count;
    }

    private double FadeLimit(double[] residuals)
    {
        if (!IsRobust)
        {
            return double.PositiveInfinity;
        }

        double[] magnitudes = Array.ConvertAll(residuals, Math.Abs);
        Array.Sort(magnitudes);
        double variance = Vectors.MeanSquare(magnitudes[..Math.Max(1, residuals.Length * 3 / 4)]) / TrimmedVariance;
        return FadeDeviations * Math.Sqrt(Math.Max(1, variance));
    }
}
