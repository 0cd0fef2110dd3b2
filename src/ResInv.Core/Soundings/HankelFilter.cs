using System.Numerics;
using MathNet.Numerics;

namespace ResInv.Core.Soundings;

/// <summary>
/// A digital filter for r ∫ f(λ) J0(λr) dλ = Σ f(λj) w(ln λj r), on any grid of wavenumbers <see cref="Step"/> apart in ln λ.
/// </summary>
/// <remarks>
/// In s = ln λr the transform is a convolution with eˢ J0(eˢ), whose spectrum is 2^(−iω) Γ((1 − iω)/2) / Γ((1 + iω)/2).
/// The weights are that spectrum, tapered about the Nyquist frequency and transformed back. A resistivity transform is
/// analytic for Re λ &gt; 0, so its own spectrum falls as exp(−πω/2), and the taper costs about 1e-12 of its largest value.
/// </remarks>
internal static class HankelFilter
{
    public const double Step = 0.15;

    /// <summary>The ln λr beyond which the weights are below rounding error.</summary>
    public const double Reach = 8;

    private const double Nyquist = Math.PI / Step;
    private const double Taper = 2.5;

    // The inverse transform repeats every 2π / FrequencyStep = 45 in s, where eˢ is below rounding error.
    private const double FrequencyStep = 0.14;

    // Below this s the kernel oscillates too slowly for the taper to touch it.
    private const double Slow = -2.5;

    private static readonly Complex[] Spectrum =
    [
        .. Enumerable.Range(0, (int)((Nyquist + (6 * Taper)) / FrequencyStep)).Select(k => Tapered(k * FrequencyStep)),
    ];

    /// <summary>The weight of the sample at s = ln λr.</summary>
    public static double Weight(double s)
    {
        if (s > Reach)
        {
            return 0;
        }

        if (s < Slow)
        {
            double x = Math.Exp(s),
                q = x * x / 4;
            return Step * x * (1 - (q * (1 - (q / 4 * (1 - (q / 9 * (1 - (q / 16))))))));
        }

        // w(s) = h/π Re ∫ spectrum(ω) exp(iωs) dω over ω > 0, by the trapezoid rule and Horner's scheme
        Complex turn = Complex.FromPolarCoordinates(1, FrequencyStep * s),
            sum = 0;
        for (int k = Spectrum.Length - 1; k > 0; k--)
        {
            sum = (sum + Spectrum[k]) * turn;
        }

        return Step * FrequencyStep / Math.PI * (sum.Real + (Spectrum[0].Real / 2));
    }

    private static Complex Tapered(double omega) =>
        Complex.FromPolarCoordinates(
            SpecialFunctions.Erfc((omega - Nyquist) / Taper) / 2,
            (-omega * Math.Log(2)) - (2 * GammaPhase(new Complex(0.5, omega / 2)))
        );

    // Im ln Γ(z), by recurrence up to where Stirling's series has converged
    private static double GammaPhase(Complex z)
    {
        double phase = 0;
        for (; z.Magnitude < 20; z += 1)
        {
            phase -= z.Phase;
        }

        Complex u = 1 / (z * z);
        return phase
            + (((z - 0.5) * Complex.Log(z)) - z + (((1.0 / 12) - (u * ((1.0 / 360) - (u * ((1.0 / 1260) - (u / 1680)))))) / z)).Imaginary;
    }
}
