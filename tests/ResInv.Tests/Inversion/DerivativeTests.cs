using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

public sealed class DerivativeTests : IDisposable
{
    private readonly ComputeDevice _device = ComputeDevice.Cpu();
    private readonly Random _random = new(11);

    public void Dispose() => _device.Dispose();

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void TheTaylorRemainderFallsAsTheSquareOfTheStep(int dimension, bool bounded)
    {
        using InverseProblem problem = Problem(dimension, bounded, out Trial trial);
        double[] direction = Noise(trial.Model.Length),
            slope = problem.Jacobian.Multiply(direction);

        double[] remainders =
        [
            .. ((double[])[0.1, 0.05, 0.025, 0.0125]).Select(step =>
                Math.Sqrt(
                    problem
                        .Evaluate([.. trial.Model.Zip(direction, (m, d) => m + (step * d))])
                        .Residuals.Select((r, d) => Math.Pow(r - trial.Residuals[d] + (step * slope[d]), 2))
                        .Sum()
                )
            ),
        ];

        Assert.All(remainders.Zip(remainders.Skip(1)), pair => Assert.InRange(pair.First / pair.Second, 3.8, 4.2));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheTransposeIsTheAdjoint(int dimension)
    {
        using InverseProblem problem = Problem(dimension, false, out Trial trial);
        double[] x = Noise(trial.Model.Length),
            y = Noise(problem.Misfit.Count);

        Assert.Equal(1, Dot(problem.Jacobian.Multiply(x), y) / Dot(x, problem.Jacobian.MultiplyTransposed(y)), 1e-10);
    }

    /// <summary>Doubling every resistivity doubles every reading, so ∂ ln R / ∂ ln ρ sums to 1 over the zones.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void EachReadingsSensitivitiesSumToOne(int dimension)
    {
        using InverseProblem problem = Problem(dimension, false, out Trial trial);

        Assert.All(problem.Jacobian.Multiply([.. trial.Model.Select(_ => 0.02)]), sum => Assert.Equal(1, sum, 1e-3));
    }

    [Fact]
    public void TheLanczosStepSolvesTheNormalEquationsForEveryLambda()
    {
        using InverseProblem problem = Problem(2, false, out _);
        var roughness = new Roughness(problem.Grid, problem.Parameters, 0.7, 1e-3);
        problem.Equations.SetRegulariser(roughness);
        double[] b = problem.Jacobian.MultiplyTransposed(Noise(problem.Misfit.Count)),
            probe = Noise(b.Length);

        Tridiagonal space = problem.Equations.Project(b, _ => false, TestContext.Current.CancellationToken);

        foreach (double lambda in (double[])[1, 30, 1000])
        {
            // probeᵀ(JᵀJ + λR)x, with R's bilinear form taken from its quadratic one
            double[] x = problem.Equations.Expand(space.Solve(lambda).Y);
            double rough =
                (roughness.Measure([.. x.Zip(probe, (p, q) => p + q)]) - roughness.Measure([.. x.Zip(probe, (p, q) => p - q)])) / 4;
            Assert.Equal(1, (Dot(problem.Jacobian.Multiply(probe), problem.Jacobian.Multiply(x)) + (lambda * rough)) / Dot(probe, b), 1e-6);
        }
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * _random.NextDouble()) - 1)];

    private InverseProblem Problem(int dimension, bool bounded, out Trial trial)
    {
        Survey survey =
            dimension == 2 ? TestSurveys.Line(12, 1, ArrayType.Wenner, ArrayType.DipoleDipole, ArrayType.PolePole) : TestSurveys.Area(4, 1);
        survey = ExactEarth.Measure(survey, ExactEarth.TwoLayers(100, 40, 1), 0.02, 1).Draped((x, y) => Math.Sin(x / 3) + (0.1 * y));
        var parameters = new IsotropicParameters(bounded ? new BoundedLog(20, 300) : new BoundedLog(null, null));
        var problem = new InverseProblem(_device, new Layout(survey), parameters, new InversionOptions());
        trial = problem.Evaluate([.. problem.Encode(new EarthModel(70)).Zip(Noise(problem.Zones), (m, noise) => m + (0.5 * noise))]);
        problem.Linearise(trial);
        return problem;
    }
}
