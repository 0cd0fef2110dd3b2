using System.Globalization;
using ResInv.Core.Quality;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;

namespace ResInv.Formats.Results;

/// <summary>Puts the outcome of quality control into a result.</summary>
internal static class QualityAccount
{
    /// <summary>Adds <c>rejected.csv</c>, the summary's "quality" key, and the report's "Data quality" part.</summary>
    public static StoredResult WithQuality(this StoredResult result, QualityReport report)
    {
        JsonMap summary = QualityFiles.Summary(report);
        List<string[]> counts = [["in the file", Whole(report.Source.Readings.Count)]];
        foreach ((string reason, object? count) in summary.Map("left_out"))
        {
            if (count is int readings and > 0)
            {
                counts.Add([(reason.StartsWith("merged", StringComparison.Ordinal) ? "" : "left out: ") + reason.Replace('_', ' '), Whole(readings)]);
            }
        }

        double[] pairs = new double[2 * report.Pairs.Count];
        for (int p = 0; p < report.Pairs.Count; p++)
        {
            (pairs[2 * p], pairs[(2 * p) + 1]) = (report.Pairs[p].Resistance, report.Pairs[p].Error);
        }

        return result with
        {
            Screening = report,
            Reciprocals = pairs,
            Summary = new JsonMap { ["quality"] = summary }.With(result.Summary),
            Quality = new ReportSection("Data quality")
            {
                Warnings = report.Warnings,
                Paragraphs = report.Findings,
                Tables = counts.Count > 1 ? [new ReportTable("", ["Readings", "Count"], [.. counts, ["kept", Whole(report.Kept.Readings.Count)]])] : [],
            },
        };
    }

    private static string Whole(int count) => count.ToString(CultureInfo.InvariantCulture);
}
