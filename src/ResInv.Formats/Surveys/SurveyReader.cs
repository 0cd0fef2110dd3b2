using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Recognises a survey's format by its content, and hands the file to that format's reader.</summary>
internal static class SurveyReader
{
    /// <summary>How many lines of titles may stand above a format's own first line.</summary>
    public const int MaxTitleLines = 12;

    public static SurveyDraft Read(TextFile[] sheets)
    {
        TextFile file = sheets[0];
        SurveyDraft? draft = LippmannReader.TryRead(file) ?? StingReader.TryRead(file) ?? LundReader.TryRead(file) ?? ReadCounted(file);
        if (draft is not null && CorrectionMark.IsIn(file))
        {
            CorrectionMark.AddTo(draft);
        }

        draft ??= ReadTable(Array.ConvertAll(sheets, SyscalReader.JoinArrayNames)) ?? throw Unknown(file);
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

    // These formats have no mark of their own, only a pattern of counts and rows.
    private static SurveyDraft? ReadCounted(TextFile file)
    {
        var lines = new LineReader(file, "#!");
        if (UnifiedReader.TryRead(lines, labelled: true) is { } unified)
        {
            return unified;
        }

        foreach (int title in TitleLines(lines))
        {
            if ((Res3dinvReader.TryRead(lines, title) ?? Res2dinvReader.TryRead(lines, title)) is { } draft)
            {
                return draft;
            }
        }

        return R2Reader.TryRead(lines) ?? UnifiedReader.TryRead(lines, labelled: false);
    }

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
        Table.Find(sheets, header => SyscalReader.Recognises(header) || AresReader.Recognises(header) || TableReader.Recognises(header)) switch
        {
            null => null,
            var table when SyscalReader.Recognises(table.Header) => SyscalReader.Read(table),
            var table when AresReader.Recognises(table.Header) => AresReader.Read(table),
            var table when TerrameterReader.Recognises(table.Header) => TerrameterReader.Read(table),
            var table => TableReader.Read(table, table.Header.Has("r_std") && table.Header.Has("vmn") ? "ohmpi" : "table"),
        };

    private static Core.InvalidInputException Unknown(TextFile file)
    {
        if (FindLine(file, "AB/2", 50) is > 0 and int sounding)
        {
            return file.Error(sounding, "this is a vertical sounding, which 'resinv sounding' reads.");
        }

        Core.InvalidInputException table = Table.NoHeader(file, "electrodes (a, b, m, n) or their coordinates (ax, bx, mx, nx)");
        return file.Error(table.Line, "this is not a survey in a known format (unified, RES2DINV, RES3DINV, Syscal, Sting, ABEM, R2, Lippmann, ARES or OhmPi), "
            + $"or it is cut short; and as a table, {table.Cause}");
    }
}
