using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// MoHo's Electra (.ele): captions that start with #, the positions, and a table of peak-to-peak values, which have no sign.
/// </summary>
internal static class ElectraReader
{
    /// <summary>The captions above the count of electrodes.</summary>
    private const int MostCaptions = 60;

    public static SurveyDraft? TryRead(TextFile file)
    {
        if (
            SurveyReader.FindLine(file, "Total enabled electrodes", MostCaptions)
                + SurveyReader.FindLine(file, "Electra Manager", MostCaptions)
            == 0
        )
        {
            return null;
        }

        var draft = new SurveyDraft(file.Path, "electra") { HoldsMagnitudes = true };
        var lines = new LineReader(file, "");
        double declared = double.NaN;
        bool placing = false;
        while (lines.Expect("the table of readings, headed 'Meas.'").Words() is not ["Meas.", ..])
        {
            if (placing && lines.NumberCount > 0)
            {
                draft.AddElectrode(new Electrode(lines.Number(0, "x"), lines.Number(1, "y"), lines.Number(2, "z")), lines.Line);
                continue;
            }

            placing = lines.Words() is ["X", "Y", "Z"];
            declared = lines.Contains("Total enabled measurements")
                ? lines.Expect("the number of readings").Number(0, "the number of readings")
                : declared;
        }

        ReadTable(lines, draft);
        return draft.Readings.Count < declared
            ? throw lines.Error(
                $"the file ends after {draft.Readings.Count} of the {declared} readings that it declares. It looks truncated."
            )
            : draft;
    }

    private static void ReadTable(LineReader lines, SurveyDraft draft)
    {
        // The brackets of V(MN) hold no unit. The units have a line of their own.
        int headerLine = lines.Line;
        string[] names = lines.Words(),
            units = lines.Expect("the units of the columns").Words();
        var header = new Header(
            lines.File,
            headerLine,
            [.. names.Select((name, i) => new Column(i, Column.Key(name), units.ElementAtOrDefault(i)?.Trim('[', ']')))]
        );
        Column[] roles = [header.Require("a"), header.Require("b"), header.Require("m"), header.Require("n")];
        (Column voltage, Column current) = (header.Require("vmn"), header.Require("iab"));
        (Column? apparent, Column? status) = (header.Find("rhoa"), header.Find("status"));
        double ohms = header.Scale(voltage, Units.Volts, 1e-3) / header.Scale(current, Units.Amperes, 1e-3);
        double ohmMetres = header.Scale(apparent, Units.OhmMetres);
        int disabled = 0;
        while (lines.Next() && !lines[0].StartsWith('#'))
        {
            if (lines.Line == lines.File.LineCount && !lines.File.EndsWithLineBreak && lines.Count < names.Length)
            {
                throw lines.Error("the file stops in the middle of a row. It looks truncated.");
            }

            bool enabled = status is null || lines[status.Index] is "E";
            disabled += enabled ? 0 : 1;
            draft.Add(
                new Reading(Electrode(roles[0]), Electrode(roles[1]), Electrode(roles[2]), Electrode(roles[3]))
                {
                    Resistance = enabled
                        ? lines.Optional(voltage.Index, "V(MN)") / lines.Optional(current.Index, "I(AB)") * ohms
                        : double.NaN,
                    ReportedResistivity = enabled ? lines.Lenient(apparent?.Index ?? -1) * ohmMetres : double.NaN,
                    Line = lines.Line,
                }
            );
        }

        if (disabled > 0)
        {
            draft.Note($"{disabled} readings are disabled or were not taken, and are read without a value.");
        }

        UnreadColumns.Note(draft, header);
        while (lines.Next() && lines.NumberCount == 0)
        {
            // Only the headings of an empty table may follow.
        }

        if (lines.Count > 0)
        {
            draft.Warn($"What follows from line {lines.Line} is not used: {TextFile.Quote(lines.Text)}.");
        }

        int Electrode(Column column) =>
            lines[column.Index] is "-" ? Reading.Remote
            : lines.Integer(column.Index, "an electrode's number") is >= 0 and int number && number <= draft.Electrodes.Count ? number - 1
            : throw lines.Error($"there is no electrode {lines[column.Index]}: the file lists {draft.Electrodes.Count}.");
    }
}
