using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>IRIS Syscal, as exported by Prosys II and III. The resistance is voltage over current, because Rho is rounded and can have the wrong sign.</summary>
internal static class SyscalReader
{
    public static bool Recognises(Header header) => header.Has("spa.1") || (header.Has("xa") && header.Has("vmn") && header.Has("dev", "dev rho", "el-array"));

    /// <summary>Where only blanks part the cells, makes one cell of an array's name such as "Dipole Dipole". Other files are returned as they are.</summary>
    public static TextFile JoinArrayNames(TextFile file)
    {
        int header = SurveyReader.FindLine(file, "El-array ", SurveyReader.MaxTitleLines);
        if (header == 0 || file[header].ContainsAny("\t,;|") || !file[header].TrimStart().StartsWith("El-array", StringComparison.OrdinalIgnoreCase))
        {
            return file;
        }

        char[] text = file.Text.ToCharArray();
        for (int line = header + 1; line <= file.LineCount; line++)
        {
            Span<char> row = text.AsSpan(file.Start(line), file[line].Length);
            row[..Math.Max(0, row.IndexOfAnyInRange('0', '9'))].TrimEnd(" -+.").TrimStart().Replace(' ', '_');
        }

        return new TextFile(file.Path, new string(text));
    }

    public static SurveyDraft Read(Table table)
    {
        Header header = table.Header;
        var draft = new SurveyDraft(table.File.Path, "syscal");
        var positions = new PositionColumns(header, draft, (axis, role) =>
            axis == 0 ? header.Require($"spa.{role + 1}", PositionColumns.Names(0, role)[1])
            : header.Find(axis < 3 ? $"spa.{(4 * axis) + role + 1}" : $"depth {"abmn"[role]}", PositionColumns.Names(axis, role)[1]))
        {
            GivesGround = true,
            EmptyIsRemote = false,
        };
        var values = new ValueColumns(header, draft);
        Column? local = header.Find("xa"), global = header.Find("global xa");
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

        return draft;
    }
}
