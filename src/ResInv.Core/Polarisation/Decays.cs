using ResInv.Core.Numerics;

namespace ResInv.Core.Polarisation;

/// <summary>What the windows of a decay say of its quality.</summary>
internal static class Decays
{
    /// <summary>Fewer windows cannot tell scatter from the decay's own curve.</summary>
    public const int LeastWindows = 4;

    /// <summary>The last third of a decay may exceed the first by this share before it counts as growing.</summary>
    private const double MostGrowth = 0.3;

    /// <summary>
    /// The standard deviation of one window about a smooth curve. It comes from the third differences, whose variance is 20 times
    /// a window's; their median passes over the steep start of a true decay.
    /// </summary>
    public static double Scatter(IReadOnlyList<double> decay)
    {
        const double MedianDeviate = 0.6745;
        double[] differences = new double[decay.Count - 3];
        for (int i = 0; i < differences.Length; i++)
        {
            differences[i] = Math.Abs(decay[i + 3] - (3 * decay[i + 2]) + (3 * decay[i + 1]) - decay[i]);
        }

        return Sample.Median(differences) / MedianDeviate / Math.Sqrt(20);
    }

    /// <summary>Whether the voltage grows after the current is switched off, by more than its scatter and an allowance explain.</summary>
    public static bool Grows(IReadOnlyList<double> decay, double allowance)
    {
        int third = decay.Count / 3;
        double early = Math.Abs(decay.Take(third).Average()),
            late = Math.Abs(decay.TakeLast(third).Average());
        return late > ((1 + MostGrowth) * early) + allowance + (3 * Scatter(decay) / Math.Sqrt(third));
    }
}
