namespace ResInv.Core.Surveys;

/// <summary>Finds remote electrodes that a file writes in some other way, and those that it may not mean.</summary>
internal static class PoleCheck
{
    /// <summary>An electrode that works with this many others, in nearly every reading, is used as a pole is.</summary>
    private const int ManyPartners = 8;

    private const double NearlyAll = 0.95;

    /// <summary>SimPEG and UBC's programs write a pole as a pair at one place. A few such rows are only faults.</summary>
    public static void JoinPairs(SurveyDraft draft)
    {
        foreach (int role in (ReadOnlySpan<int>)[1, 3])
        {
            int count = 0;
            foreach (Reading reading in draft.Readings)
            {
                count += IsPair(reading) ? 1 : 0;
            }

            if (4 * count < draft.Readings.Count || count == 0)
            {
                continue;
            }

            for (int i = 0; i < draft.Readings.Count; i++)
            {
                draft.Readings[i] = IsPair(draft.Readings[i]) ? draft.Readings[i].WithRemote(role) : draft.Readings[i];
            }

            draft.Note($"{"ABMN"[role]} is at the same place as {"ABMN"[role - 1]} in {count} readings, and so is taken as remote.");

            bool IsPair(Reading reading) => reading[role] >= 0 && reading[role] == reading[role - 1];
        }
    }

    /// <summary>A pole serves many readings, so a rare one is more likely a cell that was left empty by mistake.</summary>
    public static void WarnOfLonePoles(SurveyDraft draft)
    {
        List<Reading> poles = draft.Readings.FindAll(r => r.A < 0 || r.B < 0 || r.M < 0 || r.N < 0);
        if (poles.Count > 0 && 5 * poles.Count < draft.Readings.Count && poles.Count < 10)
        {
            string cause = FormattableString.Invariant(
                $"An electrode is taken as remote in only {poles.Count} of {draft.Readings.Count} readings"
            );
            draft.Warn($"{cause}, first on line {poles[0].Line}. Check that no cell is empty or 0 by mistake.");
        }
    }

    /// <summary>Warns of an electrode that is used as a pole is, but stands among the others.</summary>
    public static void WarnOfNearPoles(SurveyDraft draft)
    {
        int[] uses = new int[draft.Electrodes.Count];
        for (int pair = 0; pair < 4 && !draft.StatesPoles; pair += 2)
        {
            Array.Clear(uses);
            int pole = -1;
            foreach (Reading reading in draft.Readings)
            {
                foreach (int e in (ReadOnlySpan<int>)[reading[pair], reading[pair + 1]])
                {
                    pole = e >= 0 && ++uses[e] > NearlyAll * draft.Readings.Count ? e : pole;
                }
            }

            if (pole >= 0 && uses.Count(count => count > 0) > ManyPartners && !draft.Plan().Far.Contains(pole))
            {
                string number = FormattableString.Invariant($"{pole + 1}");
                string cause = FormattableString.Invariant(
                    $"Electrode {number}, at x = {draft.Electrodes[pole].X:0.###}, serves in nearly every reading, as a pole does."
                );
                draft.Warn($"{cause} It is modelled at that place; if it really lay far away, give {SettingName.Of("remote", number)}.");
            }
        }
    }
}
