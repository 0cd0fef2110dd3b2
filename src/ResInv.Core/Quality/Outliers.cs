using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>
/// Finds lone readings of a line that are wrong by a large factor. Anything in the ground, however small, changes several
/// arrays that stand in nearly the same place; a glitch changes one.
/// </summary>
internal static class Outliers
{
    private const int LeastReadings = 50,
        Neighbours = 12,
        Window = 400;

    /// <summary>An outlier lies at least this many times as far beyond its neighbours as they range among themselves, in ln ρa.</summary>
    private const double WildGround = 2;

    /// <summary>Rejects each reading that exceeds all but one of its neighbours by more than a factor, or falls as far short.</summary>
    /// <param name="readings">The readings.</param>
    /// <param name="logResistivities">The logarithm of each one's apparent resistivity; NaN for those that take no part.</param>
    /// <param name="along">Each electrode's distance along the line; NaN for a far pole.</param>
    /// <param name="factor">The limit.</param>
    public static List<Rejection> Find(Reading[] readings, double[] logResistivities, double[] along, double factor)
    {
        List<Placed> placed = [];
        List<double> values = [];
        for (int i = 0; i < readings.Length; i++)
        {
            if (double.IsFinite(logResistivities[i]))
            {
                placed.Add(new Placed(i, logResistivities[i], Dipole(readings[i].A, readings[i].B), Dipole(readings[i].M, readings[i].N)));
                values.Add(logResistivities[i]);
            }
        }

        List<Rejection> outliers = [];
        if (placed.Count < LeastReadings)
        {
            return outliers;
        }

        // Only a value that is unusual for the line as a whole is worth the search.
        double median = Sample.Median(values);
        placed.Sort((p, q) => p.Sum != q.Sum ? p.Sum.CompareTo(q.Sum) : p.Index.CompareTo(q.Index));
        for (int at = 0; at < placed.Count; at++)
        {
            if (Math.Abs(placed[at].Value - median) > Math.Log(factor) / 2 && Math.Exp(Excess(placed, at)) is var excess && excess > factor)
            {
                outliers.Add(new Rejection(placed[at].Index, RejectionReason.Outlier, excess));
            }
        }

        return outliers;

        // A pole counts as a dipole of no length.
        Interval Dipole(int p, int q)
        {
            double first = p < 0 ? double.NaN : along[p],
                second = q < 0 ? double.NaN : along[q];
            return new Interval(double.MinNumber(first, second), double.MaxNumber(first, second));
        }
    }

    // How far a value lies beyond the second highest, or second lowest, of its nearest neighbours.
    private static double Excess(List<Placed> placed, int at)
    {
        Span<double> distances = stackalloc double[Neighbours],
            values = stackalloc double[Neighbours];
        distances.Fill(double.PositiveInfinity);
        Placed own = placed[at];
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (
                int j = at + direction;
                j >= 0 && j < placed.Count && Math.Abs(j - at) <= Window && Math.Abs(placed[j].Sum - own.Sum) < distances[^1];
                j += direction
            )
            {
                double distance = own.DistanceTo(placed[j]);
                for (int slot = Neighbours - 1; slot >= 0 && distance < distances[slot]; slot--)
                {
                    if (slot + 1 < Neighbours)
                    {
                        (distances[slot + 1], values[slot + 1]) = (distances[slot], values[slot]);
                    }

                    (distances[slot], values[slot]) = (distance, placed[j].Value);
                }
            }
        }

        values.Sort();
        double excess = Math.Max(own.Value - values[^2], values[1] - own.Value);

        // Where the neighbours disagree as widely among themselves, the ground is that wild, and only an inversion can judge.
        return double.IsFinite(distances[^1]) && excess > WildGround * (values[^2] - values[1]) ? excess : 0;
    }

    private readonly record struct Interval(double Low, double High)
    {
        public double DistanceTo(Interval other) => Math.Abs(Low - other.Low) + Math.Abs(High - other.High);
    }

    private sealed record Placed(int Index, double Value, Interval Current, Interval Potential)
    {
        /// <summary>Two arrays are at least as far apart as their sums are.</summary>
        public double Sum { get; } = Current.Low + Current.High + Potential.Low + Potential.High;

        /// <summary>How far the electrodes must move in all to turn one array into the other, or into its reciprocal.</summary>
        public double DistanceTo(Placed other) =>
            Math.Min(
                Current.DistanceTo(other.Current) + Potential.DistanceTo(other.Potential),
                Current.DistanceTo(other.Potential) + Potential.DistanceTo(other.Current)
            );
    }
}
