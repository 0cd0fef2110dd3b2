namespace ResInv.Core.Inversion;

/// <summary>The normal equations in a Krylov space: (T + λI) y = Norm · e₁.</summary>
/// <param name="Norm">√(bᵀR⁻¹b).</param>
/// <param name="Diagonal">The diagonal of T.</param>
/// <param name="Beside">The entries beside it; the last couples to the first vector outside the space.</param>
internal sealed record Tridiagonal(double Norm, double[] Diagonal, double[] Beside)
{
    public int Size => Diagonal.Length;

    public Solution Solve(double lambda)
    {
        double[] y = new double[Size], pivots = new double[Size];
        (pivots[0], y[0]) = (Diagonal[0] + lambda, Norm);
        for (int i = 1; i < Size; i++)
        {
            double factor = Beside[i - 1] / pivots[i - 1];
            (pivots[i], y[i]) = (Diagonal[i] + lambda - (factor * Beside[i - 1]), -factor * y[i - 1]);
        }

        double roughness = 0;
        for (int i = Size - 1; i >= 0; i--)
        {
            y[i] = (y[i] - (i + 1 < Size ? Beside[i] * y[i + 1] : 0)) / pivots[i];
            roughness += y[i] * y[i];
        }

        return new Solution(y, roughness, (Norm * y[0]) + (lambda * roughness), Math.Pow(Beside[^1] * y[^1], 2) / lambda);
    }

    /// <param name="Y">The coefficients of the basis.</param>
    /// <param name="Roughness">xᵀR x.</param>
    /// <param name="Explained">For b = Jᵀd, how far ‖d − Jx‖² lies below ‖d‖².</param>
    /// <param name="Shortfall">A bound on how much lower the objective is at the exact solution.</param>
    public sealed record Solution(double[] Y, double Roughness, double Explained, double Shortfall);
}
