using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Points out columns that a reader passed over, above all where they may be geometry under an unknown name.</summary>
internal static class UnreadColumns
{
    /// <summary>Enough for a typed table; an instrument's own list runs to eighty.</summary>
    private const int MostNamed = 20;

    /// <summary>Lists the columns that no look-up has asked for.</summary>
    public static void Note(SurveyDraft draft, Header header, string where = "")
    {
        if (header.Unused is [_, ..] unused)
        {
            draft.Note($"These columns{where} are not used: {Column.List(unused, MostNamed)}.");
        }
    }

    /// <summary>A pole array needs no column for B or N, but a misnamed one looks the same.</summary>
    /// <param name="draft">Where the message goes.</param>
    /// <param name="role">The electrode that has no column, with A as 0.</param>
    /// <param name="name">The name that its column would have.</param>
    /// <param name="unread">The columns that were passed over.</param>
    public static void ExplainPole(SurveyDraft draft, int role, string name, Column[] unread)
    {
        string taken = $"There is no column '{name}', so electrode {"ABMN"[role]} is taken as remote.";
        if (unread.Length == 0)
        {
            draft.Note($"{taken}");
        }
        else
        {
            draft.Warn($"{taken} If it is among the columns {Column.List(unread)}, rename that one.");
        }
    }

    /// <summary>Warns of columns that come as a set for A, M and at least one more electrode, such as a_h, b_h, m_h and n_h.</summary>
    public static void WarnOfCoordinates(SurveyDraft draft, Column[] unread)
    {
        Column[] sets =
        [
            .. unread
                .SelectMany(column => PositionColumns.Split(column.BareKey).Select(name => (column, name.Role, name.Word)))
                .GroupBy(entry => entry.Word)
                .Where(set => set.Count() > 2 && set.Any(entry => entry.Role == 0) && set.Any(entry => entry.Role == 2))
                .SelectMany(set => set.Select(entry => entry.column))
                .Distinct(),
        ];
        if (sets.Length > 0)
        {
            draft.Warn(
                $"The columns {Column.List(sets)} are not read. If they place the electrodes, give positions as ax, ay and az, and likewise for B, M and N."
            );
        }
    }
}
