using System.Globalization;

namespace ResInv.Core.Surveys;

/// <summary>Gives a draft's electrodes the positions of a table with one row for each.</summary>
internal static class ElectrodePlacement
{
    /// <summary>False if the table cannot be a list of these electrodes, but can be an elevation table along their line.</summary>
    public static bool TryApply(SurveyDraft draft, PointSet table)
    {
        bool numbered = draft.Labels.Count > 0;
        if (table.Rows.Count > SurveyDraft.MaxElectrodes)
        {
            throw table.Error(
                table.Rows[SurveyDraft.MaxElectrodes].Line,
                $"the file has more than {SurveyDraft.MaxElectrodes} "
                    + $"electrodes, which is the limit. Give an elevation grid with {SettingName.Of("topography")}."
            );
        }

        if (numbered && (table.IsTerrainFile || !table.HasX))
        {
            throw table.Error(
                0,
                $"this file holds elevations only, and the survey has no positions either. Add {SettingName.Of("spacing")}."
            );
        }

        int[]? rows =
            table.IsTerrainFile ? null
            : numbered ? ByLabel(draft, table)
            : ByOrder(draft, table);
        if (rows is null)
        {
            return (
                table.IsTerrainFile || (table.HasX && table.HasZ && table.Rows.TrueForAll(row => row.Position.Y == 0 && row.Label is null))
            )
                ? false
                : throw table.Error(
                    0,
                    $"the table has {table.Rows.Count} rows, but the survey has {draft.Electrodes.Count} electrodes. "
                        + $"Give one row for each, in order along the line; "
                        + $"or give points of the ground with {SettingName.Of("topography")}."
                );
        }

        // Unused rows stay, because they tell of the ground, but not those of other lines. A table without x only adds elevations.
        HashSet<int?> cables = [.. rows.Select(row => table.Rows[row].Label?.Cable)];
        Electrode[] placed = [.. table.Rows.Select(row => row.Position)];
        bool[] unplaced = [.. table.Rows.Select(row => row.IsRemote || !table.HasX || !cables.Contains(row.Label?.Cable))];
        double moved = 0;
        for (int e = 0; e < rows.Length; e++)
        {
            Electrode old = draft.Electrodes[e],
                given = placed[rows[e]];
            placed[rows[e]] = given = new Electrode(
                table.HasX ? given.X : old.X,
                table.HasX ? given.Y : old.Y,
                table.HasZ || table.HasDepths ? given.Z : old.Z,
                given.Depth
            );
            unplaced[rows[e]] = table.Rows[rows[e]].IsRemote;
            moved = Math.Max(moved, unplaced[rows[e]] ? 0 : double.Hypot(given.X - old.X, given.Y - old.Y));
        }

        int remote = rows.Count(row => unplaced[row]);
        draft.Renumber(placed, rows);
        (draft.HasDepths, draft.Buried) = (table.HasDepths, table.HasBuriedFlags ? [.. table.Rows.Select(row => row.IsBuried)] : null);
        draft.MakeRemote(row => unplaced[row]);
        string change =
            numbered || (draft.Zone is not null && moved > 1e4) ? ""
            : moved < 1e-3 ? ", at the same x and y as in the data"
            : FormattableString.Invariant($", up to {moved:0.###} m from those in the data, whose resistances are kept");
        draft.Note(
            $"The positions of {rows.Length} electrodes come from",
            $"{table.Source}{change}{(remote > 0 ? $"; {remote} of them remote" : "")}."
        );
        if (table.HasX && table.HasZ && draft.Elevations is not null)
        {
            draft.Note($"They replace the topography in the data file.");
            draft.Elevations = null;
        }

        WarnOfLostCoordinates(draft, table);
        draft.AlongGround &= moved < 1e-3;
        return true;
    }

    private static void WarnOfLostCoordinates(SurveyDraft draft, PointSet table)
    {
        if (!table.HasZ && table.UnreadColumn is { } name)
        {
            draft.Warn($"{table.Source} gives no elevations. If its column '{name}' holds them, name it z.");
        }
        else if (table.HasX && !table.HasY && table.UnreadColumn is { } other)
        {
            draft.Warn($"{table.Source} gives no y, so the electrodes lie along x. If its column '{other}' holds northings, name it y.");
        }
        else if (table.HasY && Positions.IsElevationInY(draft.Electrodes, []))
        {
            draft.Warn($"{table.Source} gives no relief, and its y is taken as northing. If y is elevation, name that column z.");
        }
    }

    private static int[] ByLabel(SurveyDraft draft, PointSet table)
    {
        Dictionary<ElectrodeLabel, int> rows = [];
        int shift = table.Rows.Exists(row => row.Label?.Number == 0) ? 1 : 0;
        for (int i = 0; i < table.Rows.Count; i++)
        {
            ElectrodeLabel label = table.Rows[i].Label is { } own ? own with { Number = own.Number + shift } : new ElectrodeLabel(0, i + 1);
            if (!rows.TryAdd(label, i))
            {
                throw table.Error(
                    table.Rows[i].Line,
                    $"electrode {table.Rows[i].Label ?? label} is listed twice, here and on line {table.Rows[rows[label]].Line}."
                );
            }
        }

        if (shift > 0)
        {
            draft.Note($"{table.Source} numbers its electrodes from 0, so its electrode 0 is taken as the first.");
        }

        // One side may name a string where the other does not.
        int[] listed = [.. rows.Keys.Select(label => label.Cable).Distinct()];
        bool oneCable = draft.Labels.TrueForAll(label => label.Cable == draft.Labels[0].Cable);
        int? cable =
            !oneCable || listed.Contains(draft.Labels[0].Cable) ? null
            : listed.Length == 1 && (listed[0] == 0 || draft.Labels[0].Cable == 0) ? listed[0]
            : draft.Labels[0].Cable == 0 ? CableOfName(draft, table, listed)
            : null;
        return
        [
            .. draft.Labels.Select(
                (label, e) =>
                    rows.TryGetValue(label with { Cable = cable ?? label.Cable }, out int row)
                        ? row
                        : throw draft.Error(
                            $"there is no electrode {label} in {table.Source}, which lists {table.Rows.Count}.",
                            draft.FirstUse(e)
                        )
            ),
        ];
    }

    // ResIPy keeps one protocol per line, such as Line02.dat, and one table of electrodes labelled by line and number.
    private static int CableOfName(SurveyDraft draft, PointSet table, int[] listed)
    {
        string digits = string.Concat(
            Path.GetFileNameWithoutExtension(draft.Source)
                .Reverse()
                .SkipWhile(c => !char.IsAsciiDigit(c))
                .TakeWhile(char.IsAsciiDigit)
                .Reverse()
        );
        if (!int.TryParse(digits, CultureInfo.InvariantCulture, out int cable) || !listed.Contains(cable))
        {
            throw table.Error(
                0,
                $"the table holds {listed.Length} lines, and the data do not say which is theirs. "
                    + $"Put its number in their file's name, as in Line2.dat."
            );
        }

        draft.Note($"The data are taken as line {cable} of {table.Source}, after the number in their file's name.");
        return cable;
    }

    private static int[]? ByOrder(SurveyDraft draft, PointSet table)
    {
        int count = draft.Electrodes.Count;
        int[] rows = [.. Enumerable.Range(0, table.Rows.Count)];
        if (table.Rows.TrueForAll(row => row.Label is not null))
        {
            rows = [.. rows.OrderBy(row => table.Rows[row].Label!.Value.Cable).ThenBy(row => table.Rows[row].Label!.Value.Number)];
        }

        // The data may have marked their poles as remote already.
        rows = rows.Length == count ? rows : Array.FindAll(rows, row => !table.Rows[row].IsRemote);
        if (rows.Length == count || !draft.IsUnordered || count < 2 || rows.Length < count)
        {
            return rows.Length == count ? rows : null;
        }

        // Electrodes without readings leave gaps in an evenly spaced line, but still have their rows.
        List<Electrode> line = draft.Electrodes;
        double step = line.Zip(line.Skip(1), (p, q) => q.X - p.X).Min();
        if (step <= 0 || line.Exists(e => e.Y != line[0].Y || Math.Abs(Math.IEEERemainder(e.X - line[0].X, step)) > 0.01 * step))
        {
            return null;
        }

        int[] places = [.. line.Select(e => (int)Math.Min(Math.Round((e.X - line[0].X) / step), int.MaxValue - 1))];
        if (places[^1] + 1 == rows.Length)
        {
            return Array.ConvertAll(places, place => rows[place]);
        }

        // A numbered table may also go on past the last electrode used, if the line starts at 0.
        bool fromZero = line[0].X == 0 && places[^1] < rows.Length && table.Rows[0].Label is not null;
        return fromZero ? Array.ConvertAll(places, place => rows[place]) : null;
    }
}
