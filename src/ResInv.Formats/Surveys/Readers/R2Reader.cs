using System.Text;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// The protocol of R2, R3t and ResIPy: a count, then an index, four electrodes and a resistance per row. It holds no positions.
/// </summary>
internal static class R2Reader
{
    /// <summary>cR2's phases are negative over polarisable ground, as errors and resistivities are not.</summary>
    private const double MostlyNegative = 0.5;

    public static SurveyDraft? TryRead(LineReader lines)
    {
        if (!CountedRows.FindFirstCount(lines))
        {
            return null;
        }

        int start = lines.Line,
            whole = 0;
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
        int count = lines.RowCount("readings", SurveyDraft.MaxReadings),
            first = whole + touching == 9 ? 9 : 5,
            width = first;
        List<double[]> extra = [];
        for (int row = 0; row < count; row++)
        {
            lines.NextRow(row, count, "readings", width);
            width = row == 0 ? Math.Min(lines.Count, first + 4) : width;
            draft.Add(
                new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3))
                {
                    Resistance = width > first ? lines.Optional(first, "the resistance") : double.NaN,
                    Line = lines.Line,
                }
            );
            extra.Add([.. Enumerable.Range(first + 1, Math.Max(0, width - first - 1)).Select(lines.Lenient)]);
        }

        lines.NextAfterRows(count, 5);
        if (width > first + 1)
        {
            UseExtraColumns(draft, extra);
        }

        return draft;

        int Electrode(int role) =>
            draft.Named(
                first == 5
                    ? new ElectrodeLabel(0, lines.Integer(1 + role, "an electrode's number"))
                    : new ElectrodeLabel(
                        lines.Integer(1 + (2 * role), "a string's number"),
                        lines.Integer(2 + (2 * role), "an electrode's number")
                    ),
                lines.Line
            );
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

    // R2 writes an error or an apparent resistivity after the resistance. cR2 writes a phase, and then both errors or the resistivity.
    private static void UseExtraColumns(SurveyDraft draft, List<double[]> extra)
    {
        int columns = extra[0].Length;
        bool holdsErrors = columns != 2 && AreErrors(draft, extra, columns == 1 ? 0 : 1);
        bool holdsPhase = columns > 1 || (!holdsErrors && extra.Count(row => row[0] < 0) > MostlyNegative * extra.Count);
        for (int i = 0; i < extra.Count; i++)
        {
            double[] row = extra[i];
            draft.Readings[i] = draft.Readings[i] with
            {
                RelativeError = holdsErrors ? row[columns == 1 ? 0 : 1] : double.NaN,
                Ip =
                    holdsPhase && row[0] != 0
                        ? IpValue.Of(IpKind.Phase, -row[0], columns > 2 ? row[2] : double.NaN, IpTiming.Unknown)
                        : null,
            };
        }

        draft.ErrorsAre = ErrorBasis.Ohm;
        string meaning = (holdsPhase, holdsErrors) switch
        {
            (true, true) => "is taken as a phase in mrad, and the next two as the errors of both",
            (true, false) => "is taken as a phase in mrad" + (columns > 1 ? ", and the rest are not used" : ""),
            (false, true) => "is taken as its error in ohms",
            _ => "looks neither like an error in ohms nor like a phase, and is not used",
        };
        draft.Note($"The column after the resistance {meaning}.");
    }

    // Only an error is positive and nearly always much the smaller.
    private static bool AreErrors(SurveyDraft draft, List<double[]> extra, int column) =>
        extra.TrueForAll(row => row[column] >= 0)
        && extra.Where((row, i) => row[column] <= 0.5 * Math.Abs(draft.Readings[i].Resistance)).Count() >= 0.9 * extra.Count;
}
