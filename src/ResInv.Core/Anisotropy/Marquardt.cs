using MathNet.Numerics.LinearAlgebra;

namespace ResInv.Core.Anisotropy;

/// <summary>Damped least squares for a few unknowns of order one, such as logarithms.</summary>
internal static class Marquardt
{
    private const double Step = 1e-6;

    /// <summary>The unknowns that make the sum of squared residuals least, and that sum.</summary>
    public static (double[] Unknowns, double Cost) Minimise(Func<double[], double[]> residuals, double[] start, double tolerance, int mostSteps = 100)
    {
        Vector<double> x = Vector<double>.Build.DenseOfArray(start), r = Vector<double>.Build.Dense(residuals(start));
        double damping = 1e-3;
        for (int step = 0; step < mostSteps && r * r > 1e-24; step++)
        {
            Matrix<double> jacobian = Jacobian(residuals, x.ToArray(), r.ToArray()), normal = jacobian.TransposeThisAndMultiply(jacobian);
            Vector<double> gradient = jacobian.TransposeThisAndMultiply(r);
            double before = r * r, scale = normal.Trace() / x.Count;
            for (; damping < 1e6; damping *= 5)
            {
                Vector<double> move = (normal + Matrix<double>.Build.DenseDiagonal(x.Count, damping * scale)).Solve(gradient);
                Vector<double> next = x - (move / Math.Max(1, move.InfinityNorm())), trial = Vector<double>.Build.Dense(residuals(next.ToArray()));
                if (trial * trial < before)
                {
                    (x, r, damping) = (next, trial, Math.Max(damping / 10, 1e-12));
                    break;
                }
            }

            if (before - (r * r) <= tolerance * before)
            {
                break;
            }
        }

        return (x.ToArray(), r * r);
    }

    /// <summary>∂ residuals / ∂ unknowns, by forward differences from the residuals at x.</summary>
    public static Matrix<double> Jacobian(Func<double[], double[]> residuals, double[] x, double[] atX) =>
        Matrix<double>.Build.DenseOfColumnArrays(x.Select((_, column) =>
        {
            double[] moved = [.. x];
            moved[column] += Step;
            return residuals(moved).Select((value, row) => (value - atX[row]) / Step).ToArray();
        }));
}
