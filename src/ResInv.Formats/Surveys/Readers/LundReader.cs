using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// ABEM Lund (.ohm): for each protocol a name, a count and a flag, then for each station its coordinate, a date and the rows.
/// </summary>
internal static class LundReader
{
    private const int GridArray = 12;

    public static SurveyDraft? TryRead(TextFile file)
    {
        int within = SurveyReader.MaxTitleLines + 6;
        int spacing = SurveyReader.FindLine(file, "take-out spacing", within);
        if (
            spacing == 0
            && SurveyReader.FindLine(file, ".ORG", within) is > 0 and int protocol
            && SurveyReader.FindLine(file, " ver. ", protocol) is > 0 and int date
        )
        {
            spacing = date + 1;
        }

        if (spacing == 0)
        {
            return null;
        }

        var draft = new SurveyDraft(file.Path, "abem-lund") { DerivesResistance = true };
        var lines = new LineReader(file, "{");
        lines.MoveTo(spacing);
        lines.Expect("the number of protocols");
        int declared = 0,
            read = 0,
            code = 0;
        double station = 0;
        bool resistances = true;
        while (lines.Next())
        {
            int numbers = lines.NumberCount;
            if (numbers >= 3 || (numbers > 0 && read > 0 && read < declared && lines.Count > 2))
            {
                double value = lines.Number(4, "the reading");
                draft.Add(
                    new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3))
                    {
                        Resistance = resistances ? value : double.NaN,
                        ReportedResistivity = resistances ? double.NaN : value,
                        StackingError = lines.Lenient(5) / 100,
                        Line = lines.Line,
                    }
                );
                read++;
            }
            else if (numbers == 2)
            {
                CheckCount();
                (declared, resistances) = (
                    lines.RowCount("readings", SurveyDraft.MaxReadings),
                    lines.Integer(1, "the flag for resistances") == 1
                );
            }
            else if (numbers == 1)
            {
                CheckCount();
                station = lines.Number(0, "the station");
            }
            else if (lines.Count > 1 && lines.TryNumber(lines.Count - 1, out double last) && double.IsInteger(last))
            {
                code = (int)last;
            }
        }

        if (read < declared)
        {
            throw lines.Error($"the file ends after {read} of the {declared} readings that it declares. It looks truncated.");
        }

        CheckCount();
        if (draft.IsUnordered && draft.Labels.Count > 0)
        {
            throw draft.Error($"some protocols give electrode numbers and others give positions. Export them as separate files.");
        }

        draft.NumbersAGrid = draft.Labels.Count > 0;
        return draft;

        void CheckCount()
        {
            if (read > 0 && read != declared)
            {
                draft.Warn($"The station that ends at line {lines.Line} has {read} readings, where its protocol declares {declared}.");
            }

            read = 0;
        }

        int Electrode(int role)
        {
            double x = lines.Number(role, "a position");
            return SurveyDraft.IsRemoteCode(x) ? Reading.Remote
                : code == GridArray ? draft.Named(new ElectrodeLabel(0, lines.Integer(role, "an electrode's number")), lines.Line)
                : draft.At(new Electrode(station + x, 0, 0), lines.Line);
        }
    }
}
