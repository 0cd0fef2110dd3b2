using MathNet.Numerics.LinearAlgebra;
using ResInv.Compute.Dense;

namespace ResInv.Tests.Ensembles;

/// <summary>The host's products and factors against MathNet's, at sizes on both sides of every block and vector width.</summary>
public sealed class DenseTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 3)]
    [InlineData(40, 25)]
    [InlineData(90, 67)]
    [InlineData(330, 301)]
    public void ProductsAndFactorsAgreeWithMathNet(int rows, int columns)
    {
        var random = new Random(rows);
        Matrix<double> a = Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);
        Matrix<double> b = Matrix<double>.Build.Dense(columns, 11, (_, _) => random.NextDouble());
        AssertNear(a * b, Of(a) * Of(b));
        AssertNear(a.TransposeThisAndMultiply(a * b), Of(a).Transposed * Of(a * b));

        double[] diagonal = [.. Enumerable.Range(0, columns).Select(_ => 0.1 + random.NextDouble())];
        Matrix<double> whole = (2 * a.TransposeThisAndMultiply(a)) + Matrix<double>.Build.DenseOfDiagonalArray(diagonal);
        var factor = new DenseCholesky(Of(a).Gram(), 2, diagonal);
        AssertNear(whole.Solve(b), factor.Solve(Of(b)));
        AssertNear(whole.Inverse().Diagonal().ToColumnMatrix(), DenseMatrix.Column(factor.InverseDiagonal()));
        Assert.Equal(whole.Cholesky().DeterminantLn, factor.LogDeterminant, 1e-8);
    }

    private static DenseMatrix Of(Matrix<double> matrix)
    {
        DenseMatrix dense = DenseMatrix.Zeros(matrix.RowCount, matrix.ColumnCount);
        Enumerable.Range(0, matrix.ColumnCount).ToList().ForEach(j => dense.SetColumn(j, matrix.Column(j).ToArray()));
        return dense;
    }

    private static void AssertNear(Matrix<double> expected, DenseMatrix actual) =>
        Assert.InRange(
            (expected - Matrix<double>.Build.Dense(actual.Rows, actual.Columns, (i, j) => actual[i, j])).InfinityNorm(),
            0,
            1e-9
        );
}
