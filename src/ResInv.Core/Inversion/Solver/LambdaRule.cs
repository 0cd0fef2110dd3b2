namespace ResInv.Core.Inversion;

/// <summary>Chooses λ as the largest that reaches a misfit: the discrepancy principle, on the linearised problem.</summary>
internal static class LambdaRule
{
    /// <summary>
    /// λ never falls below this many times χ². Were the errors scaled up to make χ² one, λ/χ² would be the λ in force,
    /// and at 0.15 it expects neighbouring cells to differ severalfold. A rougher model only fits noise.
    /// </summary>
    public const double LeastPerChi2 = 0.15;

    private const double Largest = 1e9;

    /// <param name="level">The χ² that a λ is predicted to give; it rises with λ.</param>
    /// <param name="misfit">The mean squared weighted residual at a λ, which is χ² unless the norm is robust.</param>
    /// <param name="target">The χ² to reach.</param>
    /// <param name="start">Where to begin looking.</param>
    /// <returns>λ, and whether the floor kept it from the target.</returns>
    public static (double Lambda, bool AtFloor) Choose(Func<double, double> level, Func<double, double> misfit, double target, double start)
    {
        double low = start,
            high = start;
        while (high < Largest && !TooSmooth(high))
        {
            (low, high) = (high, 3 * high);
        }

        while (low == high && high < Largest && TooSmooth(low /= 3))
        {
            high = low;
        }

        while (high > 1.002 * low)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = TooSmooth(middle) ? (low, middle) : (middle, high);
        }

        return (low, level(low) > 1.02 * target);

        bool TooSmooth(double lambda) => lambda > LeastPerChi2 * misfit(lambda) && level(lambda) > target;
    }
}
