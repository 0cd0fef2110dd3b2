using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>Four electrodes in the one order that a reading shares with its repeats and reciprocals, in either polarity.</summary>
internal readonly record struct Quadrupole(int P, int Q, int R, int S)
{
    /// <param name="reading">The reading.</param>
    /// <param name="sign">The factor that takes its resistance to this order.</param>
    /// <param name="exchanged">Whether current and potential electrodes changed places.</param>
    public static Quadrupole Of(Reading reading, out int sign, out bool exchanged)
    {
        (int a, int b, int m, int n) = (
            Math.Max(reading.A, reading.B),
            Math.Min(reading.A, reading.B),
            Math.Max(reading.M, reading.N),
            Math.Min(reading.M, reading.N)
        );
        sign = (a == reading.A ? 1 : -1) * (m == reading.M ? 1 : -1);
        exchanged = m < a;
        return exchanged ? new Quadrupole(m, n, a, b) : new Quadrupole(a, b, m, n);
    }
}
