using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// How well a survey's directions tell a fabric from resistivity. Over a uniform earth each reading changes with (P, Q)
/// by some share of its size. What all readings have in common looks like resistivity; only the scatter tells the fabric.
/// </summary>
internal sealed class AzimuthalCover
{
    /// <summary>The least useful scatter. Lines 10° apart give about this; lines in all directions 0.35, and squares 1.2.</summary>
    private const double Least = 0.08;

    /// <summary>So many readings in other directions are enough, however many share one.</summary>
    private const int EnoughReadings = 200;

    private readonly double _pp,
        _pq,
        _qq;

    public AzimuthalCover(Survey survey)
    {
        double uu = 0,
            up = 0,
            uq = 0;
        foreach (Reading reading in survey.Readings)
        {
            double uniform = HalfSpace.Combine(survey.Electrodes, reading, (source, at) => 1 / source.DistanceTo(at));
            double size = Math.Max(Math.Abs(uniform), 0.3 * 2 * Math.PI * HalfSpace.SignalScale(survey.Electrodes, reading));
            double u = uniform / size,
                p = Slope(reading, (x, y) => (y * y) - (x * x)) / size,
                q = Slope(reading, (x, y) => 2 * x * y) / size;
            (uu, up, uq) = (uu + (u * u), up + (u * p), uq + (u * q));
            (_pp, _pq, _qq) = (_pp + (p * p), _pq + (p * q), _qq + (q * q));
        }

        double count = Math.Min(survey.Readings.Count, EnoughReadings);
        (_pp, _pq, _qq) = ((_pp - (up * up / uu)) / count, (_pq - (up * uq / uu)) / count, (_qq - (uq * uq / uu)) / count);

        // ∂ ln V / ∂(P, Q) = (cos 2θ, sin 2θ) / 2 along the azimuth θ
        double Slope(Reading reading, Func<double, double, double> harmonic) =>
            HalfSpace.Combine(survey.Electrodes, reading, (source, at) =>
                harmonic(at.X - source.X, at.Y - source.Y) / (2 * Math.Pow(source.DistanceTo(at), 3))
            );
    }

    /// <summary>How many of the fabric's two numbers the survey tells: 0 for parallel lines, 1 for two directions, 2 for more.</summary>
    public int Rank
    {
        get
        {
            double middle = (_pp + _qq) / 2,
                spread = double.Hypot((_pp - _qq) / 2, _pq);

            // A second direction that is weak beside the first is only the crookedness of the lines.
            return middle - spread > Math.Max(Least * Least, 0.01 * (middle + spread)) ? 2
                : middle + spread > Least * Least ? 1
                : 0;
        }
    }

    /// <summary>Whether the survey tells the strength of a fabric with this strike.</summary>
    public bool Tells(double strike)
    {
        (double p, double q) = Fabric.Of(1, strike);
        return (_pp * p * p) + (2 * _pq * p * q) + (_qq * q * q) > Math.Max(Least * Least, 0.01 * (_pp + _qq));
    }
}
