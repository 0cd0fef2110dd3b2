using MathNet.Numerics.LinearAlgebra;
using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

public sealed class SteeringTests
{
    private readonly Random _random = new(5);

    [Theory]
    [InlineData(2, ModelNorm.Smooth)]
    [InlineData(2, ModelNorm.Blocky)]
    [InlineData(3, ModelNorm.Blocky)]
    public void TheStencilTheMeasureAndTheDrawsAreOneSymmetricMatrix(int dimension, ModelNorm norm)
    {
        Survey survey = dimension == 2 ? TestSurveys.Line(8, 1, ArrayType.Wenner) : TestSurveys.Area(4, 1);
        var layout = new Layout(survey.Draped((x, y) => Math.Sin(x) + (0.3 * Math.Cos(2 * y))));
        Grid grid = GridBuilder.Build(layout, GridDesigns.ForInversion(layout, 1, null));
        var roughness = new Roughness(grid, new IsotropicParameters(new BoundedLog(null, null)), 0.7, 1e-3)
        {
            Steering = new Steering(grid.Zones, new Bedding(layout, grid, 0.7)),
        };
        roughness.PullTowards(3, 1, 0.5);
        Assert.True(roughness.Adapt(Noise(grid.Zones.Nodes), norm));
        double[] x = Noise(grid.Zones.Nodes),
            y = Noise(x.Length),
            stencil = roughness.Stencil();

        Assert.Equal(1, Form(grid.Zones, stencil, x, x) / roughness.Measure(x), 1e-12);
        Assert.Equal(1, Form(grid.Zones, stencil, x, y) / Form(grid.Zones, stencil, y, x), 1e-9);
        Assert.Equal(
            1,
            Enumerable.Range(0, 600).Average(_ => Math.Pow(Vectors.Dot(x, roughness.Draw(_random)), 2)) / roughness.Measure(x),
            0.2
        );
    }

    [Fact]
    public void AMatrixPowerMatchesAnEigendecomposition()
    {
        for (int trial = 0; trial < 50; trial++)
        {
            Matrix<double> root = Matrix<double>.Build.Dense(3, 3, Noise(9)),
                m = (root * root.Transpose()) + Matrix<double>.Build.DenseDiagonal(3, 0.01);
            var evd = m.Evd(Symmetricity.Symmetric);
            Matrix<double> exact =
                evd.EigenVectors
                * Matrix<double>.Build.DenseOfDiagonalVector(evd.D.Diagonal().PointwisePower(-0.9))
                * evd.EigenVectors.Transpose();
            double[] values = m.ToRowMajorArray();

            SymmetricMatrix.Raise(values, -0.9);

            Assert.All(values.Zip(exact.ToRowMajorArray()), pair => Assert.Equal(pair.Second, pair.First, 1e-7));
        }
    }

    [Fact]
    public void DespikingKeepsAStepAndRemovesAStripe()
    {
        var steering = new Steering(new GridShape(12, 1, 1), null);

        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 2, 2], steering.Despiked([0, 0, 0, 5, 5, 0, 0, 0, 2, 2, 2, 2]));
    }

    private static double Form(GridShape shape, double[] stencil, double[] x, double[] y)
    {
        double sum = 0;
        for (int p = 0; p < shape.Nodes; p++)
        {
            for (int n = 0; n < 27; n++)
            {
                (int di, int dj, int dk) = ((n / 9) - 1, (n / 3 % 3) - 1, (n % 3) - 1);
                double weight = shape.Is3D || dj == 0 ? stencil[(p * shape.Slots) + shape.Slot(di, dj, dk)] : 0;
                sum += weight == 0 ? 0 : x[p] * weight * y[p + (((di * shape.Ny) + dj) * shape.Nz) + dk];
            }
        }

        return sum;
    }

    private double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => _random.NextNormal())];
}
