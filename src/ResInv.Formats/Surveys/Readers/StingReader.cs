using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>AGI Sting (.stg): three header lines, then rows of fixed fields with the x, y and z of each electrode.</summary>
internal static class StingReader
{
    private const int Resistance = 4,
        Error = 5,
        Resistivity = 7,
        Coordinates = 9,
        Fields = 21;

    public static SurveyDraft? TryRead(TextFile file)
    {
        int within = SurveyReader.MaxTitleLines + 3,
            records = SurveyReader.FindLine(file, "Records:", within),
            unit = SurveyReader.FindLine(file, "Unit:", within);
        if (unit == 0 || (records == 0 && SurveyReader.FindLine(file, "Sting", unit) == 0))
        {
            return null;
        }

        string unitName = After(file[unit], "Unit:");
        var draft = new SurveyDraft(file.Path, "agi-stg")
        {
            MetresPerUnit = Units.Metres(unitName)
                ?? throw file.Error(unit, $"the unit {TextFile.Quote(unitName)} is not known; it is meter or feet."),
        };
        Cells? cells = null;
        IpTiming timing = IpTiming.Unknown;
        for (int line = Math.Max(unit, records) + 1; line <= file.LineCount; line++)
        {
            if (TextFile.IsBlank(file[line]) || TextFile.IsComment(file[line]) || file[line].TrimStart().StartsWith(';'))
            {
                continue;
            }

            cells ??= new Cells(
                file,
                file[line].Count(';') >= Fields - 1 ? ';'
                    : file[line].Count('\t') >= Fields - 1 ? '\t'
                    : ','
            );
            if (cells.Split(line).Count < Fields)
            {
                throw file.Error(line, $"the row has {cells.Count} fields, but needs {Fields}. It looks truncated.");
            }

            draft.Add(
                new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3))
                {
                    Resistance = Number(Resistance, "V/I"),
                    StackingError = Number(Error, "the error") / 1000,
                    ReportedResistivity = Number(Resistivity, "the apparent resistivity"),
                    Ip = ReadIp(cells, ref timing),
                    Line = line,
                }
            );
        }

        // Rows are often deleted without correcting the header, so only a file that lacks its last record is refused.
        if (
            records > 0
            && Numbers.TryParse(After(file[records], "Records:"), DecimalMarks.Point, out double declared)
            && declared != draft.Readings.Count
        )
        {
            if (declared > draft.Readings.Count && (cells is null || Number(0, "the record's number") < declared))
            {
                throw draft.Error(
                    $"the file ends after {draft.Readings.Count} of the {declared} records that line {records} declares. It looks truncated; if rows were deleted, correct the count.",
                    file.LineCount
                );
            }

            draft.Warn($"The header declares {declared} records, but the file holds {draft.Readings.Count}.");
        }

        return draft;

        double Number(int field, string what) =>
            Numbers.TryParseEither(cells![field], out double value)
                ? value
                : throw file.Error(cells.Line, $"{what} {Numbers.Complaint(cells[field])}");

        int Electrode(int role)
        {
            int field = Coordinates + (3 * role);
            var position = new Electrode(Number(field, "an x"), Number(field + 1, "a y"), Number(field + 2, "a z"));
            return SurveyDraft.IsRemoteCode(position.X) || SurveyDraft.IsRemoteCode(position.Y)
                ? Reading.Remote
                : draft.At(position, cells!.Line);
        }
    }

    // "IP:", the length of a window and the time of a pulse in ms, each window's integral in seconds, and their total.
    private static IpValue? ReadIp(Cells cells, ref IpTiming timing)
    {
        List<double> numbers = [];
        for (int field = Fields + 1; cells[Fields].StartsWith("IP") && Numbers.TryParseEither(cells[field], out double value); field++)
        {
            numbers.Add(value);
        }

        if (numbers is not [> 0 and double window, double pulse, _, .., _])
        {
            return null;
        }

        double seconds = window / 1000;
        double[] decay = [.. numbers[2..^1].Select(integral => 1000 * integral / seconds)];
        IpTiming own = new() { WindowSeconds = Array.ConvertAll(decay, _ => seconds), OnTimeSeconds = pulse / 1000 };
        timing = own == timing ? timing : own;
        return IpValue.OfWindows(decay, null, timing);
    }

    private static string After(ReadOnlySpan<char> line, string key)
    {
        line = line[(line.IndexOf(key, StringComparison.OrdinalIgnoreCase) + key.Length)..].TrimStart();
        int end = line.IndexOfAny(" \t,;\"");
        return (end < 0 ? line : line[..end]).ToString();
    }
}
