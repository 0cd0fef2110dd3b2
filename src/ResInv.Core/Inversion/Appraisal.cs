using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>How far each zone of a finished model can be trusted.</summary>
internal sealed class Appraisal(InverseProblem problem, Trial final, double lambda, InversionOptions options)
{
    /// <summary>With this many draws a standard deviation is known to 9 %.</summary>
    private const int Draws = 64;

    private const double DoiSmallness = 0.01;
    private const double DoiFactor = 10;

    /// <summary>Σ |∂ ln ρa / ∂ ln ρ| per zone. It linearises the problem at the final model, which must be the last evaluated.</summary>
    public double[] Sensitivity()
    {
        double[] weights = problem.Linearise(final),
            unweighting = new double[weights.Length];
        for (int d = 0; d < weights.Length; d++)
        {
            unweighting[d] = problem.Misfit.Norm.Believes(d) ? problem.Misfit.Error(d) / weights[d] : 0;
        }

        double[] sums = problem.Jacobian.SumMagnitudes(unweighting);
        for (int zone = 0; zone < problem.Zones; zone++)
        {
            sums[zone] /= Math.Max(problem.ParametersOf(zone).Bounds.Slope(final.Model[zone]), 1e-12);
        }

        return sums;
    }

    /// <summary>
    /// Draws departures of ln ρ from the Gaussian with covariance s²(JᵀJ + λR)⁻¹, by solving for right-hand sides of
    /// covariance JᵀJ + λR. s² is χ² where that exceeds 1. Call <see cref="Sensitivity"/> first.
    /// </summary>
    public List<double[]> Realisations(Roughness roughness)
    {
        var random = new Random(1);
        double scale = Math.Sqrt(Math.Max(1, problem.Misfit.Norm.Level(final.Residuals)));
        List<double[]> draws = [];
        problem.Equations.SetRegulariser(roughness);
        while (draws.Count < Draws)
        {
            double[] noise = problem.Jacobian.MultiplyTransposed([
                .. Enumerable.Range(0, problem.Misfit.Count).Select(_ => random.NextNormal()),
            ]);
            double[] b = [.. roughness.Draw(random).Select((prior, p) => noise[p] + (Math.Sqrt(lambda) * prior))];

            // The objective is in units of χ², so a shortfall of 1 is at most one standard deviation in a single direction of thousands.
            Tridiagonal projected = problem.Equations.Project(b, space => space.Solve(lambda).Shortfall < 1, options.Cancellation);
            double[] x = problem.Equations.Expand(projected.Solve(lambda).Y);
            draws.Add([
                .. x.Take(problem.Zones)
                    .Select((value, zone) => scale * value * problem.ParametersOf(zone).Bounds.Slope(final.Model[zone])),
            ]);
        }

        return draws;
    }

    /// <summary>
    /// Each zone's standard deviation. Variances are pooled with the neighbours at the same depth, to quieten the noise of so few draws.
    /// </summary>
    public double[] Deviations(List<double[]> draws)
    {
        GridShape shape = problem.Grid.Zones;
        double[] variance = [.. Enumerable.Range(0, shape.Nodes).Select(zone => draws.Average(draw => draw[zone] * draw[zone]))];
        for (int pass = 0; pass < (shape.Is3D ? 2 : 4); pass++)
        {
            bool across = shape.Is3D && pass == 1;
            (int step, int count) = across ? (shape.Nz, shape.Ny) : (shape.Ny * shape.Nz, shape.Nx);
            double[] before = variance;

            // The ring of padding stays out of it.
            variance =
            [
                .. before
                    .Select(
                        (own, zone) =>
                            (2 * own)
                            + before[zone / step % count > 1 ? zone - step : zone]
                            + before[zone / step % count < count - 2 ? zone + step : zone]
                    )
                    .Select(sum => sum / 4),
            ];
        }

        return Array.ConvertAll(variance, Math.Sqrt);
    }

    /// <summary>
    /// The index of Oldenburg and Li (1999): how much of a change of the reference each zone follows. A zone that moves against it, to make
    /// up for deeper ones, follows none.
    /// </summary>
    public double[] DepthOfInvestigation()
    {
        double median = problem.Misfit.MedianResistivity;
        (double[] low, double[] lowReference) = Invert(median / DoiFactor);
        (double[] high, double[] highReference) = Invert(median * DoiFactor);
        return
        [
            .. Enumerable
                .Range(0, problem.Zones)
                .Select(zone => Math.Max(0, (high[zone] - low[zone]) / (highReference[zone] - lowReference[zone]))),
        ];

        (double[] Model, double[] Reference) Invert(double ohmMetres)
        {
            double[] reference = problem.Encode(new EarthModel(ohmMetres));
            var roughness = new Roughness(problem.Grid, problem.Parameters, options.VerticalWeight, DoiSmallness);
            var solver = new GaussNewton(
                problem,
                roughness,
                problem.Equations,
                reference,
                options with
                {
                    Lambda = lambda,
                    ModelNorm = ModelNorm.Smooth,
                    MaxIterations = 5,
                }
            );
            return (solver.Run(InversionState.Start(final.Model)).Model, reference);
        }
    }
}
