using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>
/// The petrophysical laws solved for eight cells at once, with all resistivities at 25 °C. A lane with no
/// solution from 0 to 1 is NaN. Machines with narrower vectors run the same code in halves.
/// </summary>
internal static class Laws
{
    /// <summary>A solution this little above 1 is 1, to the digits of a model file.</summary>
    private const double Rounding = 1e-6;

    private const int MostSteps = 60;

    public static Lanes Unknown => Vector512.Create(double.NaN);

    /// <summary>B ρg CEC Rw, with B = 4.6 [1 − 0.6 exp(−0.77 / Rw)] and CEC in meq/100 g. Times (1 − φ)/φ it is B Qv Rw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ClayTerm(Lanes water, Lanes cec, Lanes grainDensity) =>
        (Lanes.One - (0.6 * Vector512.Exp(Vector512.Create(-0.77) / water))) * (4.6 / 100) * grainDensity * cec * water;

    /// <summary>
    /// The lowest x in (0, 1] with x^(e − 1) (c + d x) = y. Waxman–Smits has this form both in porosity and in saturation,
    /// and Archie is c = 0. In ln x the left side's logarithm is convex for d ≥ 0 and concave otherwise, and the start
    /// x^(e − 1) c = y lies on the side from which Newton's steps reach the lowest root without passing it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes LowestRoot(Lanes exponent, Lanes c, Lanes d, Lanes logY)
    {
        Lanes k = exponent - Lanes.One,
            clean = Vector512.Equals(c, Lanes.Zero);
        if (Vector512.EqualsAll(c, Lanes.Zero))
        {
            return Physical(Vector512.Exp((logY - Vector512.Log(d)) / exponent));
        }

        // With clay and an exponent below 1, conductivity would grow without bound as the pores vanish.
        Lanes alive = (Vector512.GreaterThan(k, Lanes.Zero) | clean) & Vector512.Equals(logY, logY);
        Lanes logX = Vector512.Min((logY - Vector512.Log(c)) / k, Lanes.Zero) & alive & ~clean,
            x;
        for (int steps = 1; ; steps++)
        {
            x = Vector512.Exp(logX);
            Lanes inner = c + (d * x),
                slope = k + (d * x / inner),
                step = (logY - (k * logX) - Vector512.Log(inner)) / slope;
            alive &= Vector512.GreaterThan(slope, Lanes.Zero) & Vector512.LessThanOrEqual(logX + step, Vector512.Create(Rounding));
            step &= alive;
            logX += step;
            if (steps == MostSteps || Vector512.LessThanAll(Vector512.Abs(step), Vector512.Create(1e-6)))
            {
                x = Vector512.ConditionalSelect(alive, x * (Lanes.One + step), Unknown);
                break;
            }
        }

        Lanes linear = Vector512.Equals(k, Lanes.Zero);
        return Physical(Vector512.AnyWhereAllBitsSet(linear) ? Vector512.ConditionalSelect(linear, (Vector512.Exp(logY) - c) / d, x) : x);
    }

    /// <summary>The rock's conductivity by <see cref="Nechai"/>, from its water-filled fissure volume and conductivities in S/m.</summary>
    public static Lanes NechaiRock(Lanes filled, Lanes water, Lanes matrix) =>
        (2.0 / 3 * filled * water) + ((Vector512.Create(3.0) - (2 * filled)) / (Vector512.Create(3.0) - filled) * matrix);

    /// <summary>The water-filled fissure volume of <see cref="Nechai"/>, from conductivities in S/m.</summary>
    public static Lanes NechaiWater(Lanes rock, Lanes water, Lanes matrix)
    {
        Lanes b = (2 * water) + rock - (2 * matrix),
            c = 3 * (rock - matrix);
        return 2 * c / (b + Vector512.Sqrt((b * b) - (8.0 / 3 * water * c)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Physical(Lanes fraction) =>
        Vector512.ConditionalSelect(
            Vector512.GreaterThanOrEqual(fraction, Lanes.Zero) & Vector512.LessThanOrEqual(fraction, Vector512.Create(1 + Rounding)),
            Vector512.MinNative(fraction, Lanes.One),
            Unknown
        );

    /// <summary>The value, with 0 for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes OrZero(Lanes value) => value & Vector512.Equals(value, value);
}
