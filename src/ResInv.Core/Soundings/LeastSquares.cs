using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace ResInv.Core.Soundings;

/// <summary>Residuals and their derivatives, one row each.</summary>
internal sealed record Linearisation(List<double> Residuals, List<double[]> Rows)
{
    public double SumOfSquares => Residuals.Sum(r => r * r);

    public void Add(double residual, double[] row)
    {
        Residuals.Add(residual);
        Rows.Add(row);
    }
}

/// <summary>Levenberg–Marquardt for a few dozen parameters between bounds.</summary>
internal static class LeastSquares
{
    // Parameters are logarithms; a longer step leaves the range in which the linearisation means anything.
    private const double LongestStep = 1.5;

    /// <summary>
    /// Stops when a lightly damped step lowers the sum of squares by less than the fraction <paramref name="tolerance"/>.
    /// </summary>
    public static double[] Minimise(
        Func<double[], Linearisation> linearise,
        double[] start,
        double[] lower,
        double[] upper,
        double tolerance,
        int iterations
    )
    {
        double[] at = [.. start.Select((value, p) => Math.Clamp(value, lower[p], upper[p]))];
        Linearisation here = linearise(at);
        double damping = 0.1;
        for (int iteration = 0; iteration < iterations && damping < 1e9; iteration++)
        {
            double[] step = Step(here, at, lower, upper, damping);
            double shrink = Math.Min(1, LongestStep / step.Max(Math.Abs));
            double[] next = [.. at.Select((value, p) => Math.Clamp(value + (shrink * step[p]), lower[p], upper[p]))];
            Linearisation there = linearise(next);
            double before = here.SumOfSquares,
                gain = before - there.SumOfSquares;
            if (gain >= 0)
            {
                (at, here) = (next, there);
                if (gain <= (tolerance * before) + 1e-14 && (damping < 0.01 || gain == 0))
                {
                    break;
                }
            }

            damping = gain >= 0 ? Math.Max(damping / 5, 1e-7) : damping * 8;
        }

        return at;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> lanes = Vector<double>.Zero;
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            lanes += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        double sum = Vector.Sum(lanes);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    // (JᵀJ + μI) δ = −Jᵀr, over the parameters that are not pressing on a bound
    private static double[] Step(Linearisation system, double[] at, double[] lower, double[] upper, double damping)
    {
        int n = at.Length;
        double[] residuals = [.. system.Residuals],
            normal = new double[n * n],
            step = new double[n];
        double[][] columns = new double[n][];
        for (int p = 0; p < n; p++)
        {
            columns[p] = new double[residuals.Length];
            for (int i = 0; i < residuals.Length; i++)
            {
                columns[p][i] = system.Rows[i][p];
            }

            step[p] = -Dot(columns[p], residuals);
            if ((at[p] <= lower[p] && step[p] < 0) || (at[p] >= upper[p] && step[p] > 0))
            {
                Array.Clear(columns[p]);
                step[p] = 0;
            }

            for (int q = 0; q <= p; q++)
            {
                normal[(p * n) + q] = normal[(q * n) + p] = Dot(columns[p], columns[q]);
            }

            normal[(p * n) + p] = (normal[(p * n) + p] * (1 + 1e-12)) + damping;
        }

        ManagedLinearAlgebraProvider.Instance.CholeskySolve(normal, n, step, 1);
        return step;
    }
}
