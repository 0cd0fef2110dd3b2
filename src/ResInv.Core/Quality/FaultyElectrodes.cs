using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>Finds electrodes that bad readings have in common.</summary>
internal static class FaultyElectrodes
{
    /// <summary>Fewer bad readings can share an electrode by chance.</summary>
    public const int LeastBad = 4;

    private const int MostNamed = 20;

    public static List<SuspectElectrode> Find(Survey survey, Rejection?[] rejections)
    {
        bool[] bad = Spikes(survey, rejections),
            counted = new bool[bad.Length];
        for (int i = 0; i < bad.Length; i++)
        {
            counted[i] =
                rejections[i]?.Reason
                    is not (
                        RejectionReason.ElectrodeUsedTwice
                        or RejectionReason.DroppedElectrode
                        or RejectionReason.Excluded
                        or RejectionReason.GeometricFactor
                    );
            bad[i] |= rejections[i]?.Reason is not (null or RejectionReason.MergedRepeat or RejectionReason.MergedReciprocal);
        }

        return Blame(survey, counted, bad);
    }

    /// <summary>The electrodes that some readings, found bad by other means, have in common.</summary>
    public static List<SuspectElectrode> Blame(Survey survey, bool[] bad) => Blame(survey, Array.ConvertAll(bad, _ => true), bad);

    /// <summary>Names the electrodes that an inversion could not fit, and how to do without them.</summary>
    public static string Advice(List<SuspectElectrode> suspects)
    {
        int[] numbers = [.. suspects.Select(suspect => suspect.Electrode + 1).Order()];
        (string noun, string pronoun) = numbers.Length == 1 ? ("electrode", "it") : ("electrodes", "them");
        return $"The worst readings share {noun} {string.Join(", ", numbers)}: check {pronoun} in the field notes, "
            + $"or leave {pronoun} out with {SettingName.Of("drop-electrodes", string.Join(',', numbers))}.";
    }

    /// <summary>Blames the worst electrode, forgets its readings, and looks again, so that its partners are not blamed with it.</summary>
    private static List<SuspectElectrode> Blame(Survey survey, bool[] counted, bool[] bad)
    {
        List<SuspectElectrode> suspects = [];
        while (suspects.Count < MostNamed && Worst(survey, counted, bad) is { } suspect)
        {
            suspects.Add(suspect);
            for (int i = 0; i < bad.Length; i++)
            {
                Reading r = survey.Readings[i];
                counted[i] &= r.A != suspect.Electrode && r.B != suspect.Electrode && r.M != suspect.Electrode && r.N != suspect.Electrode;
            }
        }

        return suspects;
    }

    // Suspect: two in five of its readings are bad, and that is three times the rate among the readings without it.
    private static SuspectElectrode? Worst(Survey survey, bool[] counted, bool[] bad)
    {
        int[] uses = new int[survey.Electrodes.Count + 1],
            faults = new int[uses.Length];
        int total = 0,
            totalBad = 0;
        for (int i = 0; i < bad.Length; i++)
        {
            if (counted[i])
            {
                Reading r = survey.Readings[i];
                (total, totalBad) = (total + 1, totalBad + (bad[i] ? 1 : 0));
                foreach (int e in (ReadOnlySpan<int>)[r.A, r.B, r.M, r.N])
                {
                    uses[e + 1]++;
                    faults[e + 1] += bad[i] ? 1 : 0;
                }
            }
        }

        SuspectElectrode? worst = null;
        double highest = 0;
        for (int e = 1; e < uses.Length; e++)
        {
            double rate = (double)faults[e] / uses[e],
                others = (double)(totalBad - faults[e]) / (total - uses[e]),
                score = rate * Math.Sqrt(faults[e]);
            if (faults[e] >= LeastBad && rate >= 0.4 && rate >= Math.Min(3 * others, others + 0.5) && score > highest)
            {
                (worst, highest) = (new SuspectElectrode(e - 1, uses[e], faults[e]), score);
            }
        }

        return worst;
    }

    // A poor contact can pass every test and still be wrong. It then differs from the same array moved a few electrodes either way.
    private static bool[] Spikes(Survey survey, Rejection?[] rejections)
    {
        Dictionary<Quadrupole, int> index = new(rejections.Length);
        for (int i = 0; i < rejections.Length; i++)
        {
            if (rejections[i] is null)
            {
                index[Quadrupole.Of(survey.Readings[i], out _, out _)] = i;
            }
        }

        double[] jumps = new double[rejections.Length];
        List<double> all = [];
        for (int i = 0; i < rejections.Length; i++)
        {
            // A step in the ground lifts one side only; a spike stands out from both.
            if (rejections[i] is null && Ratio(i, -1) is var before && Ratio(i, 1) is var after && double.IsFinite(before + after))
            {
                jumps[i] = before * after > 0 ? Math.Min(Math.Abs(before), Math.Abs(after)) : 0;
                all.Add(Math.Abs(before + after) / 2);
            }
        }

        double limit = Math.Max(Math.Log(1.5), 6 * Sample.Median(all));
        bool[] spikes = new bool[jumps.Length];
        for (int i = 0; i < spikes.Length; i++)
        {
            spikes[i] = jumps[i] > limit;
        }

        return spikes;

        // The log ratio to the nearest neighbour that does not share an electrode with the reading.
        double Ratio(int i, int direction)
        {
            Reading r = survey.Readings[i];
            for (int shift = direction; Math.Abs(shift) <= 4; shift += direction)
            {
                var moved = new Reading(Move(r.A), Move(r.B), Move(r.M), Move(r.N));
                if (
                    !Shares(moved.A)
                    && !Shares(moved.B)
                    && !Shares(moved.M)
                    && !Shares(moved.N)
                    && index.TryGetValue(Quadrupole.Of(moved, out _, out _), out int other)
                )
                {
                    return Math.Log(Math.Abs(r.Resistance / survey.Readings[other].Resistance));
                }

                int Move(int e) =>
                    e < 0 ? e
                    : e + shift < 0 ? int.MaxValue
                    : e + shift;
            }

            return double.NaN;

            bool Shares(int e) => e >= 0 && (e == r.A || e == r.B || e == r.M || e == r.N);
        }
    }
}
