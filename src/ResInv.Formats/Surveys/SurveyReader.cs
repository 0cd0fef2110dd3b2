using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Recognises a survey's format by its content, and hands the file to that format's reader.</summary>
internal static class SurveyReader
{
    /// <summary>How many lines of titles may stand above a format's own first line.</summary>
    public const int MaxTitleLines = 12;

    /// <param name="path">The file.</param>
    /// <param name="columns">Names for the columns of a bare table, if the user gave any.</param>
    public static SurveyDraft Read(string path, IReadOnlyList<string> columns)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        return SyscalBinaryReader.Recognises(bytes) ? SyscalBinaryReader.Read(path, bytes)
            : UnknownFile.OfBinary(path, bytes) is { } refusal ? throw refusal
            : Read(TextFile.Sheets(path, bytes), columns);
    }

    public static SurveyDraft Read(TextFile[] sheets, IReadOnlyList<string>? columns = null)
    {
        TextFile file = sheets[0];
        var lines = new LineReader(file, "#!");
        SurveyDraft? draft = ReadMarked(file) ?? UnifiedReader.TryRead(lines, labelled: true) ?? ReadGeotomo(lines);
        if (columns is { Count: > 0 })
        {
            draft?.Note($"The file is in a format of its own, so the names that were given for its columns are not used.");
            draft ??= TableReader.Read(BareTable.Read(sheets, columns), "table");
        }

        draft ??= ReadByPattern(lines);
        if (draft is not null && CorrectionMark.IsIn(file))
        {
            CorrectionMark.AddTo(draft);
        }

        draft ??= ReadTable(Array.ConvertAll(sheets, SyscalReader.JoinArrayNames)) ?? throw UnknownFile.OfText(sheets);
        return draft.Readings.Count > 0 ? draft : throw file.Error(file.LineCount, "the file holds no readings.");
    }

    /// <summary>The first of a file's opening lines that holds these words, or 0.</summary>
    public static int FindLine(TextFile file, string words, int within)
    {
        for (int line = 1; line <= Math.Min(within, file.LineCount); line++)
        {
            if (file[line].Contains(words, StringComparison.OrdinalIgnoreCase))
            {
                return line;
            }
        }

        return 0;
    }

    /// <summary>The numbers on the first of a file's opening lines that holds these words; none if there is no such line.</summary>
    public static double[] NumbersAfter(TextFile file, string words, int within)
    {
        var lines = new LineReader(file, "");
        lines.MoveTo(FindLine(file, words, within));
        return [.. Enumerable.Range(0, lines.Count).Select(lines.Lenient).Where(double.IsFinite)];
    }

    private static SurveyDraft? ReadMarked(TextFile file) =>
        LippmannReader.TryRead(file)
        ?? StingReader.TryRead(file)
        ?? LundReader.TryRead(file)
        ?? DasReader.TryRead(file)
        ?? ElectraReader.TryRead(file)
        ?? PrimeReader.TryRead(file)
        ?? CampusReader.TryRead(file)
        ?? UrfReader.TryRead(file);

    private static SurveyDraft? ReadGeotomo(LineReader lines)
    {
        // A list of single numbers starts as their headers do, but has no rows. A file of a few lines may only be truncated.
        int singles = 0;
        for (lines.MoveTo(0); lines.Next() && lines.NumberCount < 2;)
        {
            singles += lines.NumberCount;
        }

        if (lines.Count == 0 && singles > MaxTitleLines)
        {
            return null;
        }

        foreach (int title in TitleLines(lines))
        {
            if ((Res3dinvReader.TryRead(lines, title) ?? Res2dinvReader.TryRead(lines, title)) is { } draft)
            {
                return draft;
            }
        }

        return null;
    }

    // These formats have no mark of their own, only a pattern of counts and rows. The stricter patterns come first.
    private static SurveyDraft? ReadByPattern(LineReader lines) =>
        E4dReader.TryRead(lines)
        ?? CrtomoReader.TryRead(lines)
        ?? UbcReader.TryRead(lines)
        ?? R2Reader.TryRead(lines)
        ?? UnifiedReader.TryRead(lines, labelled: false);

    // The lines that could be the last of a title, likeliest first. A title can be a number, blank or absent.
    private static List<int> TitleLines(LineReader lines)
    {
        List<int> titles = [];
        lines.MoveTo(0);
        while (titles.Count < MaxTitleLines && lines.Next())
        {
            titles.Add(lines.Line);
            if (lines.NumberCount == 1 && lines.Count == 1)
            {
                break;
            }
        }

        if (titles.Count > 0)
        {
            lines.MoveTo(titles[0]);
            bool afterBlank = titles[0] > 1 && !lines.File[titles[0] - 1].StartsWith("//");
            titles.Insert(afterBlank && lines.NumberCount == 1 && lines.Count == 1 ? 0 : titles.Count, 0);
        }

        return titles;
    }

    private static SurveyDraft? ReadTable(TextFile[] sheets) =>
        Table.Find(sheets, header =>
            SyscalReader.Recognises(header) || AresReader.Recognises(header) || TableReader.Recognises(header)
        ) switch
        {
            null => null,
            var table when SyscalReader.Recognises(table.Header) => SyscalReader.Read(table),
            var table when AresReader.Recognises(table.Header) => AresReader.Read(table),
            var table when TerrameterReader.Recognises(table.Header) => TerrameterReader.Read(table),
            var table => TableReader.Read(table, table.Header.Has("r_std") && table.Header.Has("vmn") ? "ohmpi" : "table"),
        };
}
