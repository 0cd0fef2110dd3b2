namespace ResInv.Core.Inversion;

/// <summary>The scatter of residuals.</summary>
internal static class Noise
{
    /// <summary>The median magnitude of a normal deviate.</summary>
    private const double MedianDeviate = 0.6745;

    /// <summary>The standard deviation of the bulk, whatever a minority does.</summary>
    public static double RobustScale(double[] residuals)
    {
        double[] magnitudes = new double[residuals.Length];
        for (int d = 0; d < magnitudes.Length; d++)
        {
            magnitudes[d] = Math.Abs(residuals[d]);
        }

        return Numerics.Sample.Median(magnitudes) / MedianDeviate;
    }
}
