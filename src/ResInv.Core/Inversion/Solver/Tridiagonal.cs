namespace ResInv.Core.Inversion;

/// <summary>The normal equations in a Krylov space: (T + λI) y = Norm · e₁.</summary>
/// <param name="Norm">√(bᵀR⁻¹b).</param>
/// <param name="Diagonal">The diagonal of T.</param>
/// <param name="Beside">The entries beside it; the last couples to the first vector outside the space.</param>
internal sealed record Tridiagonal(double Norm, double[] Diagonal, double[] Beside)
{
    /// <summary>Vectors added for one λ show how accurate a space is at any within this factor of it.</summary>
    private const double NearLambda = 2;

    /// <summary>
    /// All later vectors are taken to gain this many times what the last few did. Typically they gain about as much again.
    /// </summary>
    private const double GainsToCome = 4;

    public int Size => Diagonal.Length;

    /// <summary>How a <see cref="PreconditionedSpace"/> came by its last vectors; null in Lanczos's.</summary>
    public Step? Growth { get; init; }

    /// <summary>The λ last solved at, which is the one that a caller wants more accuracy for.</summary>
    public double LastLambda { get; private set; } = double.NaN;

    public Solution Solve(double lambda)
    {
        LastLambda = lambda;
        Solution solution = Substitute(lambda);
        return Growth is null ? solution : solution with { Shortfall = LikelyShortfall(lambda) };
    }

    /// <summary>From what the last vectors gained that were added for about this λ; infinite if none were.</summary>
    private double LikelyShortfall(double lambda)
    {
        for (Tridiagonal after = this; after.Growth is { From: { } before } step; after = before)
        {
            if (lambda < NearLambda * step.Lambda && step.Lambda < NearLambda * lambda)
            {
                return GainsToCome * ((after.Norm * after.Substitute(lambda).Y[0]) - (before.Norm * before.Substitute(lambda).Y[0]));
            }
        }

        return double.PositiveInfinity;
    }

    private Solution Substitute(double lambda)
    {
        double[] y = new double[Size],
            pivots = new double[Size];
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

    /// <param name="From">The space before; null at the start.</param>
    /// <param name="Lambda">What the vectors since were added for.</param>
    public sealed record Step(Tridiagonal? From, double Lambda);

    /// <param name="Y">The coefficients of the basis.</param>
    /// <param name="Roughness">xᵀR x.</param>
    /// <param name="Explained">For b = Jᵀd, how far ‖d − Jx‖² lies below ‖d‖².</param>
    /// <param name="Shortfall">A bound, or a cautious estimate, of how much lower the objective is at the exact solution.</param>
    public sealed record Solution(double[] Y, double Roughness, double Explained, double Shortfall);
}
