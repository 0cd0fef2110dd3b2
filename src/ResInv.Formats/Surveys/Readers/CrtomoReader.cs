using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>CRTomo's volt.dat: a count, then per row the current pair, the potential pair, a magnitude and perhaps a phase.</summary>
internal static class CrtomoReader
{
    public const string Format = "crtomo";

    /// <summary>A pair is written as one number: 10000 A + B.</summary>
    private const int PairBase = 10_000;

    public static SurveyDraft? TryRead(LineReader lines)
    {
        if (!CountedRows.FindFirstCount(lines))
        {
            return null;
        }

        int start = lines.Line;
        if (!lines.Next() || lines.NumberCount < 2 || !IsPair(lines.Lenient(0)) || !IsPair(lines.Lenient(1)))
        {
            return null;
        }

        var draft = new SurveyDraft(lines.File.Path, Format);
        int width = Math.Min(lines.NumberCount, 4);
        if (lines.NumberCount > width)
        {
            draft.Note($"The columns after the phase are not used.");
        }

        lines.MoveTo(start);
        int count = lines.RowCount("readings", SurveyDraft.MaxReadings);
        for (int row = 0; row < count; row++)
        {
            lines.NextRow(row, count, "readings", width);
            (int current, int potential) = (lines.Integer(0, "the current pair"), lines.Integer(1, "the potential pair"));
            var reading = new Reading(
                Electrode(current / PairBase),
                Electrode(current % PairBase),
                Electrode(potential / PairBase),
                Electrode(potential % PairBase)
            )
            {
                Resistance = width > 2 ? lines.Optional(2, "the magnitude") : double.NaN,
                Line = lines.Line,
            };
            draft.Add(reading.WithImpedancePhase(lines.Lenient(3), IpTiming.Unknown));
        }

        lines.NextAfterRows(count, 3);
        return draft;

        int Electrode(int number) => number == 0 ? Reading.Remote : draft.Named(new ElectrodeLabel(0, number), lines.Line);
    }

    // Map coordinates are as large, but a cable has fewer than a thousand electrodes.
    private static bool IsPair(double value) =>
        double.IsInteger(value) && value is >= PairBase and < 1000.0 * PairBase && value % PairBase < 1000;
}
