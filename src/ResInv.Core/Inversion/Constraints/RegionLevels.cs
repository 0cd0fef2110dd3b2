using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Forward;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>
/// Fits one resistivity to each of a site's regions, as the earth that the smoothing then measures from. From a uniform earth even a
/// faint smoothing would shrink every contrast, since λ rises until the fit is no better than the errors ask.
/// </summary>
internal sealed class RegionLevels(InverseProblem problem, SiteZones zones, Func<int, Interval> limits)
{
    private const int MostSteps = 10;

    /// <summary>No ln ρ moves further than this in one step.</summary>
    private const double LongestMove = 1.5;

    /// <summary>The inversion that follows does the rest.</summary>
    private const double SettledMove = 0.03;

    /// <summary>A region's ln ρ is expected within about this of the median reading's: a factor of seven.</summary>
    private const double LevelDeviation = 2;

    /// <summary>What uniform regions cannot fit is no noise: however many readings show it, they count as about this many.</summary>
    private const double IndependentMisfits = 30;

    /// <summary>Cauchy's weight halves at this many standard deviations.</summary>
    private const double OutlierDeviations = 3;

    /// <summary>The median magnitude of a normal deviate.</summary>
    private const double MedianDeviate = 0.6745;

    /// <summary>ln ρ in each zone.</summary>
    public double[] Fit(CancellationToken cancellation)
    {
        double usual = Math.Log(problem.Misfit.MedianResistivity);
        double[] levels = [.. Enumerable.Range(0, zones.Regions.Water + 1).Select(region => Within(region, usual))];
        int[] free = [.. zones.Drawn.Distinct().Where(region => limits(region).Low < limits(region).High)];
        double[][] shares = Array.ConvertAll(free, region => zones.Expected(other => other == region ? 1 : 0));
        double moved = free.Length > 0 ? double.PositiveInfinity : 0;
        for (int step = 0; step < MostSteps && moved > SettledMove; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Trial trial = problem.Evaluate(problem.Encode(zones.EarthOf(OnZones(levels))));
            double[] weights = Weights(trial.Residuals);
            problem.Linearise(trial, weights);
            Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnArrays(shares.Select(share => Sensitivity(trial, share)));

            // (JᵀJ + I/s²) δ = Jᵀr + (usual − level)/s², and a level that a limit stops takes no part.
            double prior = 1 / (LevelDeviation * LevelDeviation);
            Matrix<double> normal = jacobian.TransposeThisAndMultiply(jacobian) + Matrix<double>.Build.DenseDiagonal(free.Length, prior);
            Vector<double> slope = jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(Vectors.Product(weights, trial.Residuals)));
            for (int n = 0; n < free.Length; n++)
            {
                slope[n] += prior * (usual - levels[free[n]]);
                normal[n, n] *= Within(free[n], levels[free[n]] + Math.Sign(slope[n])) == levels[free[n]] ? 1e12 : 1;
            }

            Vector<double> move = normal.Cholesky().Solve(slope);
            moved = move.AbsoluteMaximum();
            for (int n = 0; n < free.Length; n++)
            {
                levels[free[n]] = Within(free[n], levels[free[n]] + (move[n] * Math.Min(1, LongestMove / moved)));
            }
        }

        return OnZones(levels);
    }

    private static double[] Weights(double[] residuals)
    {
        double scatter = Math.Max(1, Sample.Median(residuals.Select(Math.Abs)) / MedianDeviate);
        double variance = 1 + (((scatter * scatter) - 1) * residuals.Length / IndependentMisfits);
        return Array.ConvertAll(residuals, r => 1 / Math.Sqrt(variance * (1 + Math.Pow(r / (OutlierDeviations * scatter), 2))));
    }

    private double[] Sensitivity(Trial trial, double[] shares)
    {
        double[] direction = new double[trial.Model.Length];
        for (int zone = 0; zone < shares.Length; zone++)
        {
            Interval own = limits(zones.Drawn[zone]);
            direction[zone] = own.Low < own.High ? shares[zone] / problem.ParametersOf(zone).Bounds.Slope(trial.Model[zone]) : 0;
        }

        return problem.Jacobian.Multiply(direction);
    }

    private double Within(int region, double logResistivity) =>
        Math.Clamp(logResistivity, Math.Log(limits(region).Low), Math.Log(limits(region).High));

    private double[] OnZones(double[] levels) =>
        [.. zones.Expected(region => levels[region]).Select((value, zone) => Within(zones.Drawn[zone], value))];
}
