using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// IRIS Syscal, as exported by Prosys II and III. The resistance is voltage over current, because Rho is rounded and can have the wrong
/// sign.
/// </summary>
internal static class SyscalReader
{
    public static bool Recognises(Header header) =>
        header.Has("spa.1") || (header.Has("xa") && header.Has("vmn") && header.Has("dev", "dev rho", "el-array"));

    /// <summary>
    /// Where only blanks part the cells, makes one cell of an array's name such as "Dipole Dipole". Other files are returned as they are.
    /// </summary>
    public static TextFile JoinArrayNames(TextFile file)
    {
        int header = SurveyReader.FindLine(file, "El-array ", SurveyReader.MaxTitleLines);
        if (
            header == 0
            || file[header].ContainsAny("\t,;|")
            || !file[header].TrimStart().StartsWith("El-array", StringComparison.OrdinalIgnoreCase)
        )
        {
            return file;
        }

        // From the name of the sequence on, headings and cells hold blanks too, and nothing that is used.
        string[] names = [.. file[header].ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(name => name[0] != '(')];
        int kept = Array.FindIndex(names, name => name is "Name" or "Date" or "Cole");
        char[] text = file.Text.ToCharArray();
        for (int line = header + 1; line <= file.LineCount; line++)
        {
            Span<char> row = text.AsSpan(file.Start(line), file[line].Length);
            row[..Math.Max(0, row.IndexOfAnyInRange('0', '9'))].TrimEnd(" -+.").TrimStart().Replace(' ', '_');
            Blank(row, kept);
        }

        Blank(text.AsSpan(file.Start(header), file[header].Length), kept);
        return new TextFile(file.Path, new string(text));
    }

    // Clears a line after so many cells. A unit in brackets belongs to the name before it.
    private static void Blank(Span<char> line, int cells)
    {
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] is not (' ' or '(') && (i == 0 || line[i - 1] == ' ') && cells-- == 0)
            {
                line[i..].Fill(' ');
                return;
            }
        }
    }

    public static SurveyDraft Read(Table table)
    {
        Header header = table.Header;
        var draft = new SurveyDraft(table.File.Path, "syscal");
        var positions = new PositionColumns(table, draft, (axis, role) =>
            axis == 0
                ? header.Require($"spa.{role + 1}", PositionColumns.Names(0, role)[1])
                : header.Find(axis < 3 ? $"spa.{(4 * axis) + role + 1}" : $"depth {"abmn"[role]}", PositionColumns.Names(axis, role)[1])
        )
        {
            GivesGround = true,
            EmptyIsRemote = false,
        };
        var values = new ValueColumns(table, draft);
        Column? local = header.Find("xa"),
            global = header.Find("global xa");
        bool differs = false;
        foreach (TableRow row in table.Rows)
        {
            values.Add(row, positions.Read(row));
            differs |= Math.Abs(row.Lenient(global) - row.Lenient(local)) > 1e-3;
        }

        if (differs)
        {
            draft.Warn($"The 'Global' positions differ from xA, xB, xM and xN, which are the ones used.");
        }

        values.Finish();
        return draft;
    }
}
