using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// Lippmann GeoTest (.tx0): settings that start with a star, the positions among them, then the readings below a "Data" banner.
/// </summary>
internal static class LippmannReader
{
    public static SurveyDraft? TryRead(TextFile file)
    {
        int within = SurveyReader.MaxTitleLines + 6;
        if (
            SurveyReader.FindLine(file, "* Data file", within)
                + SurveyReader.FindLine(file, "* Version info", within)
                + SurveyReader.FindLine(file, "* Electrode ", within)
            == 0
        )
        {
            return null;
        }

        var draft = new SurveyDraft(file.Path, "lippmann-tx0");
        var lines = new LineReader(file, "");
        Dictionary<int, int> electrodes = [];
        while (
            !(
                lines.Expect("the '* Data ***' banner")[0] is "*"
                && lines[1].Equals("Data", StringComparison.OrdinalIgnoreCase)
                && lines[2].StartsWith('*')
            )
        )
        {
            ReadPosition(lines, draft, electrodes);
        }

        // Case matters here: N is an electrode, and n a count.
        string[] names = lines.Expect("the names of the columns").Words(),
            units = lines.Expect("the units of the columns").Words();
        int[] roles = [.. ((string[])["A", "B", "M", "N"]).Select(Require)];
        int current = Require("I"),
            voltage = Require("U"),
            spread = Array.IndexOf(names, "dU"),
            rho = Array.IndexOf(names, "rho");
        double ratio =
            units.Length < 2
                ? 1
                : Units.Volts(units[1]) / Units.Amperes(units[0])
                    ?? throw lines.Error(
                        $"{TextFile.Quote(units[0])} and {TextFile.Quote(units[1])} are not known units of current and voltage."
                    );
        int phase = Array.IndexOf(names, "phi"),
            frequency = Array.IndexOf(names, "f");
        IpTiming timing = IpTiming.Unknown;
        int width = 0;
        while (lines.Next())
        {
            if (lines[0].StartsWith('*') || lines[0].StartsWith('#'))
            {
                continue;
            }

            if (lines.Line == file.LineCount && !file.EndsWithLineBreak && lines.Count < width)
            {
                throw lines.Error("the file stops in the middle of a row. It looks truncated.");
            }

            width = lines.Count;
            timing = timing.FrequencyHz.Equals(lines.Lenient(frequency)) ? timing : new IpTiming { FrequencyHz = lines.Lenient(frequency) };
            draft.Add(
                new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3))
                {
                    Resistance = lines.Optional(voltage, "U") / lines.Optional(current, "I") * ratio,
                    StackingError = lines.Lenient(spread) / 100,
                    ReportedResistivity = lines.Lenient(rho),
                    Ip = IpValue.Of(IpKind.Phase, lines.Lenient(phase), double.NaN, timing),
                    Line = lines.Line,
                }
            );
        }

        string[] used = ["A", "B", "M", "N", "I", "U", "dU", "rho", "phi", "f"];
        UnreadColumns.Note(draft, new Header(file, 0, [.. names.Except(used).Select((name, index) => new Column(index, name))]));
        return draft;

        int Require(string name) =>
            Array.IndexOf(names, name) is >= 0 and int index
                ? index
                : throw file.Error(lines.Line - 1, $"the readings have no column '{name}'.");

        int Electrode(int role)
        {
            int number = lines[roles[role]] is "-" ? 0 : lines.Integer(roles[role], "an electrode's number");
            return electrodes.TryGetValue(number, out int index) ? index
                : number == 0 ? Reading.Remote
                : throw lines.Error($"there is no electrode {number} among the {electrodes.Count} whose positions the header lists.");
        }
    }

    // * Electrode [  7] x y z (m) =  6.000  0.000  0.000
    private static void ReadPosition(LineReader lines, SurveyDraft draft, Dictionary<int, int> electrodes)
    {
        ReadOnlySpan<char> text = lines.Text;
        int open = text.IndexOf('['),
            close = text.IndexOf(']');
        if (
            lines[1].StartsWith("Electrode", StringComparison.OrdinalIgnoreCase)
            && open > 0
            && close > open
            && text[close..].Contains('=')
            && lines.Count >= 7
            && Numbers.TryParse(text[(open + 1)..close], DecimalMarks.Point, out double number)
        )
        {
            int x = lines.Count - 3;
            electrodes[(int)number] = draft.AddElectrode(
                new Electrode(lines.Number(x, "x"), lines.Number(x + 1, "y"), lines.Number(x + 2, "z")),
                lines.Line
            );
        }
    }
}
