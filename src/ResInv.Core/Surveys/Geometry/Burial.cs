namespace ResInv.Core.Surveys;

/// <summary>Decides which electrodes are on the ground and which lie below it, since most files give only z.</summary>
internal static class Burial
{
    public static void Settle(SurveyDraft draft, bool? negativeIsBurial)
    {
        if (negativeIsBurial == false && Array.IndexOf(InBoreholes(draft.Electrodes), true) is >= 0 and int stacked)
        {
            throw draft.Error(
                $"z cannot be terrain, because electrodes stand above one another at x = {draft.Electrodes[stacked].X:0.###}.",
                draft.FirstUse(stacked)
            );
        }

        Electrode[] settled = Guess(draft.Electrodes, draft.HasDepths, draft.Buried, negativeIsBurial);
        draft.Electrodes.Clear();
        draft.Electrodes.AddRange(settled);
        if (negativeIsBurial is not null || draft.HasDepths)
        {
            return;
        }

        bool belowDatum = Array.TrueForAll(settled, e => e.Z <= 0);
        if (Array.FindAll(settled, e => e.Depth > 0).Length is > 0 and int buried)
        {
            string why = draft.Buried is null ? "stand above one another, and are taken as buried" : "are flagged as buried";
            draft.Note(
                $"{buried} electrodes {why}, below {(belowDatum ? "a level surface at z = 0" : "the ground that the other electrodes or the topography give")}."
            );
        }
        else if (belowDatum && draft.Buried is null && Array.Exists(settled, e => e.Z < 0))
        {
            draft.Note(
                $"Negative z is taken as terrain. If the electrodes are buried, or under water whose surface is z = 0,",
                $"give {SettingName.Of("negative-z", "burial")}."
            );
        }
    }

    /// <summary>The electrodes with their depths.</summary>
    /// <param name="electrodes">Their positions.</param>
    /// <param name="hasDepths">Whether their depths are stated.</param>
    /// <param name="flags">Which are buried, if the file says.</param>
    /// <param name="negativeIsBurial">What the user says of negative z.</param>
    public static Electrode[] Guess(IReadOnlyList<Electrode> electrodes, bool hasDepths, bool[]? flags, bool? negativeIsBurial)
    {
        Electrode[] all = [.. electrodes];
        if (negativeIsBurial == false)
        {
            return Array.ConvertAll(all, e => e with { Depth = 0 });
        }

        if (negativeIsBurial is null && (hasDepths || (flags is null && Array.TrueForAll(all, e => e.Z == all[0].Z))))
        {
            return all;
        }

        bool[] buried = flags is not null && Array.IndexOf(flags, true) >= 0 ? flags : InBoreholes(all);
        bool any = Array.IndexOf(buried, true) >= 0,
            belowDatum = Array.TrueForAll(all, e => e.Z <= 0);
        if (negativeIsBurial == true || (belowDatum && buried != flags && (any || IsSteep(all))))
        {
            return Array.ConvertAll(all, e => e with { Depth = Math.Max(0, -e.Z) });
        }

        if (!any)
        {
            return all;
        }

        GroundPoint[] surface = [.. all.Where((_, e) => !buried[e]).Select(e => new GroundPoint(e.X, e.Y, e.Z))];
        GroundCloud? ground = surface.Length > 0 ? new GroundCloud(surface) : null;
        foreach (IGrouping<(long, long), int> hole in Enumerable.Range(0, all.Length).Where(e => buried[e]).GroupBy(e => Place(all[e])))
        {
            Electrode top = all[hole.MaxBy(e => all[e].Z)];
            double level = Math.Max(top.Z, ground?.ElevationAt(top.X, top.Y) ?? (belowDatum ? 0 : top.Z));
            foreach (int e in hole)
            {
                all[e] = all[e] with { Depth = Math.Round(level - all[e].Z, 9) };
            }
        }

        return all;
    }

    /// <summary>Whether some electrodes stand above one another, as in a borehole.</summary>
    public static bool AnyStacked(IReadOnlyList<Electrode> electrodes) => Array.IndexOf(InBoreholes(electrodes), true) >= 0;

    private static (long, long) Place(Electrode e) => ((long)Math.Round(e.X * 200), (long)Math.Round(e.Y * 200));

    // Two levels at one place can also be two lines that cross, levelled on different days.
    private static bool[] InBoreholes(IReadOnlyList<Electrode> electrodes)
    {
        int[] order = new int[electrodes.Count],
            levels = new int[electrodes.Count];
        long[] keys = new long[order.Length];
        for (int e = 0; e < order.Length; e++)
        {
            (long x, long y) = Place(electrodes[e]);
            (order[e], keys[e]) = (e, unchecked((x * 6364136223846793005) + y));
        }

        Array.Sort(keys, order);
        int paired = 0;
        for (int start = 0, end; start < order.Length; start = end)
        {
            double low = double.PositiveInfinity,
                high = double.NegativeInfinity;
            for (end = start; end < order.Length && keys[end] == keys[start]; end++)
            {
                (low, high) = (Math.Min(low, electrodes[order[end]].Z), Math.Max(high, electrodes[order[end]].Z));
            }

            for (int i = start; i < end && high - low > 0.005; i++, paired++)
            {
                levels[order[i]] = high - low > 0.5 ? 3 : end - start;
            }
        }

        return Array.ConvertAll(levels, count => count >= (2 * paired > order.Length ? 2 : 3));
    }

    // Inclined boreholes: most steps from one electrode to the next are steeper than any ground.
    private static bool IsSteep(Electrode[] all)
    {
        int steep = 0;
        for (int e = 1; e < all.Length; e++)
        {
            steep += Math.Abs(all[e].Z - all[e - 1].Z) > 2 * double.Hypot(all[e].X - all[e - 1].X, all[e].Y - all[e - 1].Y) ? 1 : 0;
        }

        return 2 * steep > all.Length;
    }
}
