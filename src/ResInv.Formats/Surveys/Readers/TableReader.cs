using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// A plain table with the coordinates or the numbers of A, B, M and N. The reading table and OhmPi's export are such tables.
/// </summary>
internal static class TableReader
{
    public static bool Recognises(Header header) =>
        HasCoordinates(header) || (header.Has(PositionColumns.NumberNames(0)) && header.Has(PositionColumns.NumberNames(2)));

    public static SurveyDraft Read(Table table, string format, IpTiming? timing = null)
    {
        Header header = table.Header;
        var draft = new SurveyDraft(table.File.Path, format);
        if (!Recognises(header))
        {
            throw table.File.Error(
                0,
                "the names given for the columns must include the electrodes: a, b, m and n, or their positions ax, bx, mx and nx."
            );
        }

        Func<int, string[]> names = HasCoordinates(header) ? role => PositionColumns.Names(0, role) : PositionColumns.NumberNames;
        PositionColumns? positions =
            HasCoordinates(header) || Units.Metres(header.Require(names(0)).Unit) is not null
                ? new PositionColumns(table, draft, (axis, role) =>
                    header.Find(axis == 0 ? names(role) : PositionColumns.Names(axis, role))
                )
                : null;
        Func<TableRow, Reading> electrodes = positions is null ? Numbered(table, draft) : positions.Read;
        var values = new ValueColumns(table, draft, timing);
        foreach (TableRow row in table.Rows)
        {
            values.Add(row, electrodes(row));
        }

        if (CorrectionMark.IsIn(header))
        {
            CorrectionMark.AddTo(draft);
        }

        ExplainUnread(header, names, draft);
        PoleCheck.WarnOfLonePoles(draft);
        values.Finish();

        return draft;
    }

    private static void ExplainUnread(Header header, Func<int, string[]> names, SurveyDraft draft)
    {
        Column?[] electrodes = [.. Enumerable.Range(0, 4).Select(role => header.Find(names(role)))];
        Column[] unread = header.Unused;
        foreach (int role in Enumerable.Range(0, 4).Where(role => electrodes[role] is null))
        {
            UnreadColumns.ExplainPole(draft, role, names(role)[0], unread);
        }

        // Instruments add sets of their own, such as addresses, but name their coordinates in known ways.
        if (draft.Format == "table")
        {
            UnreadColumns.WarnOfCoordinates(draft, unread);
        }
    }

    private static bool HasCoordinates(Header header) => header.Has(PositionColumns.Names(0, 0)) && header.Has(PositionColumns.Names(0, 2));

    private static Func<TableRow, Reading> Numbered(Table table, SurveyDraft draft)
    {
        Column?[] columns = [.. Enumerable.Range(0, 4).Select(role => table.Header.Find(PositionColumns.NumberNames(role)))];
        foreach (Column? column in columns)
        {
            _ = table.Header.Scale(column, unit =>
                Column.Key(unit) is "" or "no" or "nr" or "el" or "id" or "adr" or "index" or "number" ? 1 : null
            );
        }

        int first = FirstNumber(table, columns, draft);
        return row => new Reading(Electrode(row, 0), Electrode(row, 1), Electrode(row, 2), Electrode(row, 3));

        int Electrode(TableRow row, int role)
        {
            row.RequireCells(columns[role]);
            if (row.IsMissing(columns[role]))
            {
                return Reading.Remote;
            }

            double number = row.Number(columns[role]!);
            return !double.IsInteger(number)
                    ? throw row.Error(
                        $"{TextFile.Quote(row[columns[role]])} is not an electrode's number. "
                            + "If the columns hold positions, name them ax, bx, mx and nx."
                    )
                : number == first - 1 || SurveyDraft.IsRemoteCode(number) ? Reading.Remote
                : draft.Named(new ElectrodeLabel(0, row.Integer(columns[role]!) + 1 - first), row.Line);
        }
    }

    // 0 is either the first electrode or a remote one. A pole serves as B or N in many rows, and never as A or M.
    private static int FirstNumber(Table table, Column?[] columns, SurveyDraft draft)
    {
        int poles = 0,
            line = 0;
        foreach (TableRow row in table.Rows)
        {
            if (row.Lenient(columns[0]) == 0 || row.Lenient(columns[2]) == 0)
            {
                draft.Note($"The electrodes are numbered from 0. Messages count them from 1.");
                return 0;
            }

            if (row.Lenient(columns[1]) == 0 || row.Lenient(columns[3]) == 0)
            {
                (poles, line) = (poles + 1, line == 0 ? row.Line : line);
            }
        }

        if (poles > 0 && poles < 0.3 * table.Rows.Length)
        {
            throw draft.Error(
                $"electrode 0 could be the first electrode or a remote one. Number the electrodes from 1, and leave a remote one's cell empty.",
                line
            );
        }

        if (poles > 0)
        {
            draft.Note($"Electrode 0 is taken as remote, in {poles} readings.");
        }

        return 1;
    }
}
