using System.Text;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The protocol of R2, R3t and ResIPy: a count, then an index, four electrodes and a resistance per row. It holds no positions.</summary>
internal static class R2Reader
{
    public static SurveyDraft? TryRead(LineReader lines)
    {
        if (!CountedRows.FindFirstCount(lines))
        {
            return null;
        }

        int start = lines.Line, whole = 0;
        lines.Next();
        while (whole < Math.Min(9, lines.Count) && lines.TryNumber(whole, out double value) && double.IsInteger(value))
        {
            whole++;
        }

        // Fixed-width output lets a negative resistance touch the last electrode.
        int touching = whole is 4 or 8 && lines[whole].LastIndexOf('-') > 0 ? 1 : 0;
        if (whole + touching < 5)
        {
            return null;
        }

        var draft = new SurveyDraft(lines.File.Path, "r2-protocol");
        lines = new LineReader(Separated(lines.File), "#!");
        lines.MoveTo(start);
        int count = lines.RowCount("readings", SurveyDraft.MaxReadings), first = whole + touching == 9 ? 9 : 5, width = first;
        List<double> extra = [];
        for (int row = 0; row < count; row++)
        {
            lines.NextRow(row, count, "readings", width);
            width = row == 0 ? Math.Min(lines.Count, first + 2) : width;
            draft.Add(new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3)) { Resistance = width > first ? lines.Optional(first, "the resistance") : double.NaN, Line = lines.Line });
            extra.Add(lines.Lenient(first + 1));
        }

        lines.NextAfterRows(count, 5);
        if (width > first + 1)
        {
            UseExtraColumn(draft, extra);
        }

        return draft;

        int Electrode(int role) => draft.Named(
            first == 5 ? new ElectrodeLabel(0, lines.Integer(1 + role, "an electrode's number"))
            : new ElectrodeLabel(lines.Integer(1 + (2 * role), "a string's number"), lines.Integer(2 + (2 * role), "an electrode's number")), lines.Line);
    }

    private static TextFile Separated(TextFile file)
    {
        var text = new StringBuilder(file.Text.Length);
        char previous = ' ';
        foreach (char c in file.Text)
        {
            text.Append(c == '-' && char.IsAsciiDigit(previous) ? " " : "").Append(c);
            previous = c;
        }

        return text.Length == file.Text.Length ? file : new TextFile(file.Path, text.ToString());
    }

    // The column after the resistance may be its error, an apparent resistivity or a phase. Only an error is positive and nearly always the smaller.
    private static void UseExtraColumn(SurveyDraft draft, List<double> extra)
    {
        int smaller = Enumerable.Range(0, extra.Count).Count(i => extra[i] <= 0.5 * Math.Abs(draft.Readings[i].Resistance));
        if (!extra.TrueForAll(value => value >= 0) || smaller < 0.9 * extra.Count)
        {
            draft.Note($"The column after the resistance does not look like an error in ohms, and is not used.");
            return;
        }

        for (int i = 0; i < extra.Count; i++)
        {
            double relative = extra[i] / Math.Abs(draft.Readings[i].Resistance);
            draft.Readings[i] = draft.Readings[i] with { RelativeError = relative > 0 && double.IsFinite(relative) ? relative : double.NaN };
        }

        draft.Note($"The column after the resistance is taken as its error in ohms.");
    }
}
