using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>E4D's survey file: numbered electrodes with a flag for the surface, then numbered readings with their deviations.</summary>
internal static class E4dReader
{
    private const double MilliradiansPerRadian = 1000;

    public static SurveyDraft? TryRead(LineReader lines)
    {
        if (!CountedRows.FindFirstCount(lines))
        {
            return null;
        }

        // R2's rows are as wide, but end in an electrode's number.
        int start = lines.Line;
        for (int row = 1; row <= 3; row++)
        {
            if (!lines.Next() || lines.NumberCount != 5 || lines.Lenient(0) != row || lines.Lenient(4) > 1)
            {
                return null;
            }
        }

        var draft = new SurveyDraft(lines.File.Path, "e4d-srv") { ErrorsAre = ErrorBasis.Ohm };
        lines.MoveTo(start);
        draft.Buried = new bool[lines.RowCount("electrodes", SurveyDraft.MaxElectrodes)];
        for (int e = 0; e < draft.Buried.Length; e++)
        {
            lines.NextRow(e, draft.Buried.Length, "electrodes", 5);
            draft.AddElectrode(new Electrode(lines.Number(1, "x"), lines.Number(2, "y"), lines.Number(3, "z")), lines.Line);
            draft.Buried[e] = lines.Integer(4, "the surface flag") != 1;
        }

        if (lines.Expect("the number of readings").NumberCount > 1)
        {
            throw lines.Error(
                $"the number of readings should stand here, after the {draft.Electrodes.Count} electrodes that the file declares."
            );
        }

        int count = lines.RowCount("readings", SurveyDraft.MaxReadings);
        for (int row = 0, width = 6; row < count; row++)
        {
            lines.NextRow(row, count, "readings", width);
            width = row == 0 ? Math.Min(lines.NumberCount, 7) : width;
            draft.Add(
                new Reading(Electrode(1), Electrode(2), Electrode(3), Electrode(4))
                {
                    Resistance = lines.Optional(5, "the resistance"),
                    RelativeError = lines.Lenient(6),
                    Ip = IpValue.Of(
                        IpKind.Phase,
                        MilliradiansPerRadian * lines.Lenient(7),
                        MilliradiansPerRadian * lines.Lenient(8),
                        IpTiming.Unknown
                    ),
                    Line = lines.Line,
                }
            );
        }

        lines.NextAfterRows(count, 6);
        return draft;

        int Electrode(int at) =>
            lines.Integer(at, "an electrode's number") is >= 0 and int number && number <= draft.Electrodes.Count
                ? number - 1
                : throw lines.Error($"there is no electrode {lines[at]}: the file lists {draft.Electrodes.Count}.");
    }
}
