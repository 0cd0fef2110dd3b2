using MathNet.Numerics.LinearAlgebra;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// The exact surface potential over level layers that share a strike, each with its own anisotropy.
/// </summary>
/// <remarks>
/// A horizontal wave at ψ from the strike sees isotropic layers of resistivity ρ₀ / √w and thickness h₀ √w, where
/// w = n cos²ψ + sin²ψ / n, ρ₀ = ρm / √n and h₀ = h λ / n^1.5. With their resistivity transform written as
/// T(k, ψ) = Σ Tm(k) cos 2mψ, the potential is V(r, φ) = Σ (−1)^m cos 2mφ ∫ Tm(k) J2m(kr) dk / 2π.
/// </remarks>
/// <param name="resistivities">ρ₀ of each layer, in Ω·m.</param>
/// <param name="thicknesses">h₀ of all but the last, in metres.</param>
/// <param name="logN">ln n of each layer; a negative one turns its strike by 90°.</param>
internal sealed class FabricLayers(double[] resistivities, double[] thicknesses, double[] logN)
{
    /// <summary>Harmonics fall as ((n − 1) / (n + 1))^m, so these leave 1e-5 at n = 3.</summary>
    private const int Harmonics = 16;

    private static readonly double[] Wavenumbers = [.. Enumerable.Range(-50, 70).Select(i => Math.Exp(0.3 * i))];
    private static readonly double[][] Weights = DesignFilters();

    /// <summary>The potential of a unit current at a distance in metres, as a function of the degrees from the strike.</summary>
    public Func<double, double> Potential(double distance)
    {
        double[] harmonics = new double[Harmonics], transform = new double[Wavenumbers.Length];
        for (int j = 0; j < Harmonics; j++)
        {
            double angle = (j + 0.5) * Math.PI / 2 / Harmonics;
            Array.Fill(transform, resistivities[^1] / Stretch(logN[^1], angle));
            for (int layer = thicknesses.Length - 1; layer >= 0; layer--)
            {
                double stretch = Stretch(logN[layer], angle), rho = resistivities[layer] / stretch, depth = thicknesses[layer] * stretch / distance;
                for (int i = 0; i < transform.Length; i++)
                {
                    double tanh = Math.Tanh(Wavenumbers[i] * depth);
                    transform[i] = rho * (transform[i] + (rho * tanh)) / (rho + (transform[i] * tanh));
                }
            }

            for (int m = 0; m < Harmonics; m++)
            {
                harmonics[m] += (m == 0 ? 1 : m % 2 == 0 ? 2 : -2) * Math.Cos(2 * m * angle) / Harmonics * Soundings.LeastSquares.Dot(Weights[m], transform);
            }
        }

        return degrees =>
        {
            // Clenshaw's recurrence for Σ harmonics[m] cos 2mφ
            double cos = double.CosPi(degrees / 90), next = 0, sum = 0;
            for (int m = Harmonics - 1; m >= 0; m--)
            {
                (next, sum) = (sum, harmonics[m] + (2 * cos * sum) - next);
            }

            return (sum - (cos * next)) / (2 * Math.PI * distance);
        };
    }

    /// <summary>The apparent resistivity of an array of one size, as a function of the degrees from the strike to A–B.</summary>
    public Func<double, double> Response(AzimuthalArray array, double side)
    {
        Func<double, double> near = Potential(side), far = Potential(side * (array == AzimuthalArray.Square ? Math.Sqrt(2) : 2));
        return array == AzimuthalArray.Square
            ? degrees => SquareArray.FactorPerSide * side * ((2 * near(degrees + 90)) - far(degrees + 45) - far(degrees - 45))
            : degrees => 4 * Math.PI * side * (near(degrees) - far(degrees));
    }

    private static double Stretch(double logN, double angle) => Math.Sqrt(Math.Cosh(logN) + (Math.Sinh(logN) * Math.Cos(2 * angle)));

    // A resistivity transform is a sum of images exp(−kd), and ∫ exp(−kd) Jν(k) dk = (R + d)^−ν / R with R² = 1 + d².
    // The weights reproduce that at every depth, by least squares with a faint ridge.
    private static double[][] DesignFilters()
    {
        double[] depths = [0, .. Enumerable.Range(-110, 260).Select(i => Math.Exp(0.1 * i))];
        Matrix<double> images = Matrix<double>.Build.Dense(depths.Length + Wavenumbers.Length, Wavenumbers.Length, (row, i) =>
            row < depths.Length ? Math.Exp(-Wavenumbers[i] * depths[row]) : row - depths.Length == i ? 1e-11 : 0);
        Matrix<double> integrals = Matrix<double>.Build.Dense(images.RowCount, Harmonics, (row, m) =>
            row < depths.Length ? Math.Pow(double.Hypot(1, depths[row]) + depths[row], -2 * m) / double.Hypot(1, depths[row]) : 0);
        return images.QR().Solve(integrals).ToColumnArrays();
    }
}
