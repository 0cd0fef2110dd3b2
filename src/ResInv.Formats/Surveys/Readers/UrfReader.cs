using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// AGI's universal resistivity file (.urf): ":Geometry" with a number and x, y and z, then ":Measurements" with A, B, M, N and V/I.
/// </summary>
internal static class UrfReader
{
    /// <summary>Lists of transmitters and receivers may come first.</summary>
    private const int MostTitleLines = 40;

    public static SurveyDraft? TryRead(TextFile file)
    {
        if (
            SurveyReader.FindLine(file, ":Geometry", MostTitleLines) is not (> 0 and int start)
            || !file[start].TrimStart(" \"").StartsWith(':')
        )
        {
            return null;
        }

        var draft = new SurveyDraft(file.Path, "agi-urf");
        var lines = new LineReader(file, "");
        if (SurveyReader.FindLine(file, "unit", start) is > 0 and int unitLine && file[unitLine].IndexOfAny(':', '=') is > 0 and int sign)
        {
            draft.MetresPerUnit = Units.Metres(file[unitLine][(sign + 1)..].ToString())
                ?? throw file.Error(unitLine, $"{TextFile.Quote(file[unitLine])} names no known unit; it is meters or feet.");
        }

        Dictionary<int, int> electrodes = [];
        for (lines.MoveTo(start); !lines.Expect("the line ':Measurements'").Contains(":Measurements");)
        {
            if (!IsCaption(lines))
            {
                var place = new Electrode(lines.Number(1, "x"), lines.Number(2, "y"), lines.Number(3, "z"));
                bool remote = SurveyDraft.IsRemoteCode(place.X) || SurveyDraft.IsRemoteCode(place.Y);
                electrodes[lines.Integer(0, "an electrode's number")] = remote ? Reading.Remote : draft.AddElectrode(place, lines.Line);
            }
        }

        while (lines.Next())
        {
            if (!IsCaption(lines))
            {
                var reading = new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3));
                draft.Add(reading with { Resistance = lines.Optional(4, "V/I"), Line = lines.Line });
            }
        }

        // Converters put errors and voltages there alike.
        draft.Note($"The columns after V/I are not used.");
        return draft;

        int Electrode(int at) =>
            electrodes.TryGetValue(lines.Integer(at, "an electrode's number"), out int index)
                ? index
                : throw lines.Error($"there is no electrode {lines[at]} among the {electrodes.Count} that the file lists.");
    }

    private static bool IsCaption(LineReader lines) => lines.Text.TrimStart(" \"") is [':' or ';' or '#', ..];
}
