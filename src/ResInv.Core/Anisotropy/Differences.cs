using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Soundings;

namespace ResInv.Core.Anisotropy;

/// <summary>Derivatives by forward differences, for a few unknowns of order one.</summary>
internal static class Differences
{
    private const double Step = 1e-6;

    public static Linearisation Linearise(Func<double[], double[]> residuals, double[] x)
    {
        double[] here = residuals(x);
        double[][] moved = [.. x.Select((_, column) => residuals([.. x.Select((value, p) => p == column ? value + Step : value)]))];
        return new Linearisation(
            [.. here],
            [.. here.Select((value, row) => Array.ConvertAll(moved, column => (column[row] - value) / Step))]
        );
    }

    /// <summary>(JᵀJ)⁻¹, for residuals in units of their errors that include a prior on every unknown.</summary>
    public static Matrix<double> Covariance(Func<double[], double[]> residuals, double[] x)
    {
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfRowArrays(Linearise(residuals, x).Rows);
        return jacobian.TransposeThisAndMultiply(jacobian).Inverse();
    }
}
