namespace ResInv.Core.Numerics;

/// <summary>Functions of a symmetric 3 × 3 matrix, stored by rows.</summary>
internal static class SymmetricMatrix
{
    /// <summary>Jacobi's rotations converge quadratically, so this many sweeps reach the rounding.</summary>
    private const int Sweeps = 5;

    /// <summary>Raises a positive definite matrix to a power, in place.</summary>
    public static void Raise(Span<double> m, double power)
    {
        Span<double> vectors = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        for (int rotation = 0; rotation < 3 * Sweeps; rotation++)
        {
            int p = rotation % 3,
                q = (p + 1) % 3;
            if (Math.Abs(m[(3 * p) + q]) > 1e-12 * (m[4 * p] + m[4 * q]))
            {
                Rotate(m, vectors, p, q);
            }
        }

        (double first, double second, double third) = (Math.Pow(m[0], power), Math.Pow(m[4], power), Math.Pow(m[8], power));
        for (int n = 0; n < 9; n++)
        {
            int a = n / 3 * 3,
                b = n % 3 * 3;
            m[n] =
                (first * vectors[a] * vectors[b]) + (second * vectors[a + 1] * vectors[b + 1]) + (third * vectors[a + 2] * vectors[b + 2]);
        }
    }

    /// <summary>Replaces M by T M Tᵀ, or by Tᵀ M T if T is to be transposed.</summary>
    public static void Transform(Span<double> m, ReadOnlySpan<double> t, bool transposed)
    {
        (int down, int along) = transposed ? (1, 3) : (3, 1);
        Span<double> half = stackalloc double[9];
        for (int n = 0; n < 9; n++)
        {
            int row = n / 3 * down,
                column = n % 3;
            half[n] = (t[row] * m[column]) + (t[row + along] * m[3 + column]) + (t[row + (2 * along)] * m[6 + column]);
        }

        for (int n = 0; n < 9; n++)
        {
            int row = n / 3 * 3,
                column = n % 3 * down;
            m[n] = (half[row] * t[column]) + (half[row + 1] * t[column + along]) + (half[row + 2] * t[column + (2 * along)]);
        }
    }

    // Turns axes p and q until their coupling vanishes.
    private static void Rotate(Span<double> m, Span<double> vectors, int p, int q)
    {
        int r = 3 - p - q;
        double coupling = m[(3 * p) + q],
            cotangent = (m[4 * q] - m[4 * p]) / (2 * coupling);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
        double cos = 1 / Math.Sqrt(1 + (tangent * tangent)),
            sin = tangent * cos;
        m[4 * p] -= tangent * coupling;
        m[4 * q] += tangent * coupling;
        m[(3 * p) + q] = m[(3 * q) + p] = 0;
        (double withP, double withQ) = (m[(3 * r) + p], m[(3 * r) + q]);
        m[(3 * r) + p] = m[(3 * p) + r] = (cos * withP) - (sin * withQ);
        m[(3 * r) + q] = m[(3 * q) + r] = (sin * withP) + (cos * withQ);
        for (int row = 0; row < 9; row += 3)
        {
            (double ofP, double ofQ) = (vectors[row + p], vectors[row + q]);
            (vectors[row + p], vectors[row + q]) = ((cos * ofP) - (sin * ofQ), (sin * ofP) + (cos * ofQ));
        }
    }
}
