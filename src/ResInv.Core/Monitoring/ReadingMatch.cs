using ResInv.Core.Quality;
using ResInv.Core.Surveys;

namespace ResInv.Core.Monitoring;

/// <summary>A reading of a baseline, and the same one on a later date, with the baseline's electrode order and sign.</summary>
internal readonly record struct ReadingMatch(Reading Before, Reading After)
{
    /// <summary>An electrode is the same one within this share of the distance to its nearest neighbour.</summary>
    private const double Tolerance = 0.1;

    public double Ratio => After.Resistance / Before.Resistance;

    /// <summary>Pairs readings by their electrodes' places, whatever their order, polarity or reciprocity. Repeats are averaged.</summary>
    public static List<ReadingMatch> Find(Survey baseline, Survey later)
    {
        int[] same = SameElectrodes(baseline.Electrodes, later.Electrodes);
        ILookup<Quadrupole, (double Resistance, double Error)> repeated = later
            .Readings.Where(r => double.IsFinite(r.Resistance) && !((int[])[r.A, r.B, r.M, r.N]).Any(e => e >= 0 && same[e] < 0))
            .Select(r =>
                (
                    Key: Quadrupole.Of(new Reading(Map(r.A), Map(r.B), Map(r.M), Map(r.N)), out int sign, out _),
                    Resistance: sign * r.Resistance,
                    r.RelativeError
                )
            )
            .ToLookup(r => r.Key, r => (r.Resistance, r.RelativeError));

        List<ReadingMatch> matches = [];
        foreach (Reading before in baseline.Readings)
        {
            if (
                double.IsFinite(before.Resistance)
                && before.IsQuadrupole
                && repeated[Quadrupole.Of(before, out int sign, out _)].ToArray() is { Length: > 0 } after
            )
            {
                matches.Add(
                    new ReadingMatch(
                        before,
                        before with
                        {
                            Resistance = sign * after.Average(r => r.Resistance),
                            RelativeError = after.Max(r => r.Error),
                        }
                    )
                );
            }
        }

        return matches;

        int Map(int electrode) => electrode < 0 ? Reading.Remote : same[electrode];
    }

    /// <summary>
    /// For each later electrode, the baseline's at its place, or −1. Elevations are ignored, since one date may lack them.
    /// </summary>
    private static int[] SameElectrodes(IReadOnlyList<Electrode> baseline, IReadOnlyList<Electrode> later)
    {
        Electrode[] places = [.. baseline.Select(Flat)];
        return
        [
            .. later
                .Select(Flat)
                .Select(electrode =>
                {
                    (int index, Electrode nearest) = places.Index().MinBy(place => place.Item.DistanceTo(electrode));
                    double spacing = places.Select(nearest.DistanceTo).Where(distance => distance > 0).DefaultIfEmpty().Min();
                    return nearest.DistanceTo(electrode) <= Tolerance * spacing ? index : -1;
                }),
        ];

        static Electrode Flat(Electrode electrode) => new(electrode.X, electrode.Y, -electrode.Depth);
    }
}
