using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The text export of the ABEM Terrameter LS: settings, a table with coordinates, and an event log below a rule.</summary>
internal static class TerrameterReader
{
    public static bool Recognises(Header header) => header.Has("MeasID") && header.Has("A(x)");

    public static SurveyDraft Read(Table table)
    {
        table.EndsAt = line =>
            line.TrimStart('"').StartsWith("-----") || line.Contains("Measurement log", StringComparison.OrdinalIgnoreCase);

        // The list's first window is the delay.
        IpTiming? timing = SurveyReader.NumbersAfter(table.File, "IP_WindowSecList", table.Header.Line)
            is [double delay, .. double[] windows]
            ? new IpTiming { DelaySeconds = delay, WindowSeconds = windows }
            : null;
        return TableReader.Read(table, "abem-terrameter-ls", timing);
    }
}
