namespace ResInv.Core.Surveys;

/// <summary>Puts a draft's electrodes in order and in their true places on the map.</summary>
internal static class Positions
{
    /// <summary>Numbers electrodes that were collected from rows: along a line, or row by row, with far poles last.</summary>
    public static void Order(SurveyDraft draft)
    {
        List<Electrode> found = draft.Electrodes;
        if (!draft.IsUnordered)
        {
            return;
        }

        double[] major = new double[found.Count],
            minor = new double[found.Count];
        for (int e = 0; e < found.Count; e++)
        {
            (major[e], minor[e]) = (found[e].Y, found[e].X);
        }

        if (found.Exists(e => e.Y != found[0].Y))
        {
            SurveyPlan plan = draft.Plan();
            if (plan.Dimension == 2 && plan.Near.Any(e => found[e].Y != found[plan.Near[0]].Y))
            {
                // On a map, the line starts at the end nearer to the first electrode used.
                for (int e = 0; e < found.Count; e++)
                {
                    (major[e], minor[e]) = (0, plan.Line.ToLocal(found[e].X, found[e].Y).U);
                }
            }

            Array.ForEach(plan.Far, e => major[e] = double.MaxValue);
        }

        int[] order = [.. Enumerable.Range(0, found.Count)],
            places = new int[found.Count];
        Array.Sort(order, (p, q) => major[p] != major[q] ? major[p].CompareTo(major[q])
            : minor[p] != minor[q] ? minor[p].CompareTo(minor[q])
            : found[q].Z.CompareTo(found[p].Z));
        for (int i = 0; i < order.Length; i++)
        {
            places[order[i]] = i;
        }

        draft.Renumber(Array.ConvertAll(order, e => found[e]), places);
    }

    /// <summary>Applies a spacing and an electrode file. If that file proves to be an elevation table, it is returned instead.</summary>
    public static ElevationData? Settle(SurveyDraft draft, PointSet? table, double? spacing, bool needsPositions, out bool hasPositions)
    {
        hasPositions = draft.Labels.Count == 0 || spacing is not null || table is not null;
        if (draft is { NumbersAGrid: true, Labels.Count: > 0 } && (spacing is not null || (table is null && needsPositions)))
        {
            throw draft.Error(
                $"the file numbers the electrodes of a grid, which a spacing cannot place.",
                $"Give their positions with {SettingName.Of("electrodes")}."
            );
        }

        if (!hasPositions && needsPositions)
        {
            throw draft.Error(
                $"the file numbers its electrodes, but does not say where they are.",
                $"Give their positions with {SettingName.Of("electrodes")}, or their distance with {SettingName.Of("spacing")}."
            );
        }

        if (draft.Labels.Count > 0 && (spacing is not null || table is null))
        {
            PlaceByNumber(draft, spacing, needsPositions);
        }
        else if (spacing is { } wanted)
        {
            Stretch(draft, wanted);
        }

        if (table is null)
        {
            return null;
        }

        draft.SideFiles.Add(table.Source);
        if (ElectrodePlacement.TryApply(draft, table))
        {
            return null;
        }

        if (!table.IsTerrainFile)
        {
            draft.Warn(
                $"{table.Source} has {table.Rows.Count} rows for {draft.Electrodes.Count} electrodes,",
                $"so it is used as an elevation table along the line."
            );
        }

        return ElevationData.From(table, draft);
    }

    public static void MakeRemote(SurveyDraft draft, IReadOnlyList<int> numbers)
    {
        foreach (int number in numbers)
        {
            Electrode e =
                number >= 1 && number <= draft.Electrodes.Count
                    ? draft.Electrodes[number - 1]
                    : throw draft.Error($"electrode {number} cannot be remote: the electrodes run from 1 to {draft.Electrodes.Count}.");
            draft.Note($"Electrode {number}, at x = {e.X:0.###}, y = {e.Y:0.###}, is taken as remote, as asked.");
        }

        if (numbers.Count > 0)
        {
            draft.MakeRemote(e => numbers.Contains(e + 1));
        }
    }

    /// <summary>Says how a line lies on the map, and warns if it is not straight.</summary>
    public static void CheckLine(SurveyDraft draft)
    {
        if (draft.Electrodes.TrueForAll(e => e.Y == draft.Electrodes[0].Y))
        {
            return;
        }

        SurveyPlan plan = draft.Plan();
        if (plan.MedianSpacing < 1e-3)
        {
            throw draft.Error(
                $"the electrodes are less than a millimetre apart.",
                $"If the coordinates are degrees, name them longitude and latitude in a table for {SettingName.Of("electrodes")}."
            );
        }

        if (plan.Dimension == 2 && plan.Bend > 0.1 * plan.MedianSpacing)
        {
            draft.Warn(
                $"The line bends: electrodes lie up to {plan.Bend:0.##} m from a straight line, at a spacing of",
                $"{plan.MedianSpacing:0.##} m. A 2D model treats it as straight; {SettingName.Of("dimension", "3")} does not."
            );
        }
        else if (plan.Dimension == 2 && plan.Bend > 0.005)
        {
            draft.Note($"Electrodes lie up to {plan.Bend:0.###} m off a straight line, onto which a 2D model projects them.");
        }
    }

    /// <summary>
    /// Whether y holds the elevation. A flat grid has several y for one x, and a line on a map has large or proportional y; a profile has
    /// neither.
    /// </summary>
    public static bool IsElevationInY(List<Electrode> electrodes, List<Electrode> ground, bool hasZ = true)
    {
        if (
            electrodes.Exists(e => e.Z != 0 || e.Depth != 0 || Math.Abs(e.Y) > 9000)
            || ground.Exists(e => e.Z != 0 && e.Y != 0)
            || electrodes.Count < 4
        )
        {
            return false;
        }

        Electrode first = electrodes[0],
            last = electrodes[^1];
        bool straight = true;
        for (int e = 1; e < electrodes.Count; e++)
        {
            double step = electrodes[e].X - electrodes[e - 1].X;
            if (step * (last.X - first.X) <= 0 || Math.Abs(electrodes[e].Y - electrodes[e - 1].Y) > 3 * Math.Abs(step))
            {
                return false;
            }

            straight &= Math.Abs(electrodes[e].Y - double.Lerp(first.Y, last.Y, (electrodes[e].X - first.X) / (last.X - first.X))) < 0.002;
        }

        return !straight || (!hasZ && electrodes.Exists(e => e.Y != 0));
    }

    private static void PlaceByNumber(SurveyDraft draft, double? spacing, bool needsPositions)
    {
        int[] cables = [.. draft.Labels.Select(label => label.Cable).Distinct().Order()];
        int highest = draft.Labels.Max(label => label.Number);
        if (cables.Length > 1 && (spacing is not null || needsPositions || (long)cables.Length * highest > SurveyDraft.MaxElectrodes))
        {
            throw draft.Error(
                $"the electrodes are on {cables.Length} strings, so a spacing cannot place them.",
                $"Give their positions with {SettingName.Of("electrodes")}."
            );
        }

        int[] places = [.. draft.Labels.Select(label => (Array.IndexOf(cables, label.Cable) * highest) + label.Number - 1)];
        draft.Renumber(Enumerable.Range(0, cables.Length * highest).Select(e => new Electrode(e * (spacing ?? 1), 0, 0)), places);
        if (spacing is null)
        {
            draft.Warn(
                $"The file does not say where its electrodes are. Give {SettingName.Of("electrodes")} or",
                $"{SettingName.Of("spacing")} to invert it, and to check its signs and geometric factors."
            );
        }
        else
        {
            draft.Note($"The electrodes are placed on a straight line, {spacing:0.####} m apart, with the first at x = 0.");
        }
    }

    private static void Stretch(SurveyDraft draft, double spacing)
    {
        SurveyPlan plan = draft.Plan();
        Electrode[] near = [.. plan.Near.Select(e => draft.Electrodes[e]).OrderBy(e => e.Y).ThenBy(e => e.X)];
        double typed = near.Zip(near.Skip(1), (p, q) => double.Hypot(p.X - q.X, p.Y - q.Y))
            .Where(step => step > 0)
            .DefaultIfEmpty(double.NaN)
            .Min();
        if (double.IsNaN(typed))
        {
            throw new InvalidInputException("the electrodes have no horizontal spacing to replace.", draft.Source);
        }

        double factor = spacing / typed;
        for (int e = 0; e < draft.Electrodes.Count; e++)
        {
            draft.Electrodes[e] = draft.Electrodes[e] with { X = draft.Electrodes[e].X * factor, Y = draft.Electrodes[e].Y * factor };
        }

        draft.Elevations = draft.Elevations is { } own
            ? own with
            {
                Points = Array.ConvertAll(own.Points, p => p with { X = p.X * factor, Y = p.Y * factor }),
            }
            : null;
        draft.Note(
            $"The file's spacing of {typed:0.####} m was replaced by {spacing:0.####} m: x and y were multiplied by {factor:G6}, and the resistances kept."
        );
    }
}
