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

    /// <summary>Wavenumbers and distances share this step in their logarithms, so that all distances use the same transforms.</summary>
    private const double LogStep = 0.3;

    private const int FirstTap = -50,
        Taps = 70;

    /// <summary>
    /// So many tabulated distances interpolate the potential as closely as the filter gives it, even over a good conductor.
    /// </summary>
    private const int Neighbours = 12;

    private static readonly double[] Denominators =
    [
        .. Enumerable
            .Range(0, Neighbours)
            .Select(node =>
                Enumerable.Range(0, Neighbours).Where(other => other != node).Aggregate(1.0, (product, other) => product * (node - other))
            ),
    ];

    private static readonly double[] Angles = [.. Enumerable.Range(0, Harmonics).Select(j => (j + 0.5) * Math.PI / 2 / Harmonics)];

    // From values at the angles to (−1)^m Tm
    private static readonly double[][] Fourier =
    [
        .. Enumerable
            .Range(0, Harmonics)
            .Select(m => Array.ConvertAll(Angles, angle => (
                        m == 0 ? 1
                        : m % 2 == 0 ? 2
                        : -2
                    )
                    * Math.Cos(2 * m * angle)
                    / Harmonics)),
    ];

    private static readonly double[][] Weights = DesignFilters();

    private readonly double[][] _stretches = Array.ConvertAll(logN, each => Array.ConvertAll(Angles, angle => Stretch(each, angle)));
    private readonly Dictionary<int, double[]> _transforms = [],
        _tabulated = [];

    /// <summary>The potential of a unit current at a distance in metres, as a function of the degrees from the strike.</summary>
    public Func<double, double> Potential(double distance)
    {
        double place = Math.Log(distance) / LogStep;
        int first = (int)Math.Floor(place) - (Neighbours / 2) + 1;
        double[] harmonics = new double[Harmonics];
        for (int node = first; node < first + Neighbours; node++)
        {
            // Lagrange's weight
            double weight = 1 / Denominators[node - first];
            for (int other = first; other < first + Neighbours; other++)
            {
                weight *= other == node ? 1 : place - other;
            }

            double[] tabulated = Tabulated(node);
            for (int m = 0; m < Harmonics; m++)
            {
                harmonics[m] += weight * tabulated[m];
            }
        }

        return degrees =>
        {
            // Clenshaw's recurrence for Σ harmonics[m] cos 2mφ
            double cos = double.CosPi(degrees / 90),
                next = 0,
                sum = 0;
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
        Func<double, double> near = Potential(side),
            far = Potential(side * (array == AzimuthalArray.Square ? Math.Sqrt(2) : 2));
        return array == AzimuthalArray.Square
            ? degrees => SquareArray.FactorPerSide * side * ((2 * near(degrees + 90)) - far(degrees + 45) - far(degrees - 45))
            : degrees => 4 * Math.PI * side * (near(degrees) - far(degrees));
    }

    // The harmonics of 2πr V at r = exp(node · step)
    private double[] Tabulated(int node)
    {
        if (!_tabulated.TryGetValue(node, out double[]? harmonics))
        {
            _tabulated[node] = harmonics = new double[Harmonics];
            for (int tap = 0; tap < Taps; tap++)
            {
                double[] transform = Transform(FirstTap + tap - node),
                    weights = Weights[tap];
                for (int m = 0; m < Harmonics; m++)
                {
                    harmonics[m] += weights[m] * transform[m];
                }
            }
        }

        return harmonics;
    }

    // (−1)^m Tm at k = exp(index · step)
    private double[] Transform(int index)
    {
        if (_transforms.TryGetValue(index, out double[]? known))
        {
            return known;
        }

        double wavenumber = Math.Exp(LogStep * index);
        double[] byAngle = new double[Harmonics],
            harmonics = new double[Harmonics];
        for (int j = 0; j < Harmonics; j++)
        {
            double transform = resistivities[^1] / _stretches[^1][j];
            for (int layer = thicknesses.Length - 1; layer >= 0; layer--)
            {
                double stretch = _stretches[layer][j],
                    rho = resistivities[layer] / stretch;
                double tanh = Math.Tanh(wavenumber * thicknesses[layer] * stretch);
                transform = rho * (transform + (rho * tanh)) / (rho + (transform * tanh));
            }

            byAngle[j] = transform;
        }

        for (int m = 0; m < Harmonics; m++)
        {
            harmonics[m] = Soundings.LeastSquares.Dot(Fourier[m], byAngle);
        }

        return _transforms[index] = harmonics;
    }

    private static double Stretch(double logN, double angle) => Math.Sqrt(Math.Cosh(logN) + (Math.Sinh(logN) * Math.Cos(2 * angle)));

    // A resistivity transform is a sum of images exp(−kd), and ∫ exp(−kd) Jν(k) dk = (R + d)^−ν / R with R² = 1 + d².
    // The weights reproduce that at every depth, by least squares with a faint ridge.
    private static double[][] DesignFilters()
    {
        double[] depths = [0, .. Enumerable.Range(-110, 260).Select(i => Math.Exp(0.1 * i))];
        Matrix<double> images = Matrix<double>.Build.Dense(depths.Length + Taps, Taps, (row, i) => row < depths.Length
                ? Math.Exp(-Math.Exp(LogStep * (FirstTap + i)) * depths[row])
            : row - depths.Length == i ? 1e-11
            : 0);
        Matrix<double> integrals = Matrix<double>.Build.Dense(images.RowCount, Harmonics, (row, m) =>
            row < depths.Length ? Math.Pow(double.Hypot(1, depths[row]) + depths[row], -2 * m) / double.Hypot(1, depths[row]) : 0
        );
        return images.QR().Solve(integrals).ToRowArrays();
    }
}
