using ResInv.Core.Quality;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;

namespace ResInv.Formats.Results;

/// <summary>Puts the outcome of quality control into a result.</summary>
internal static class QualityAccount
{
    /// <summary>Adds <c>rejected.csv</c>, the summary's "quality" key, and the report's "Data quality" part.</summary>
    public static StoredResult WithQuality(this StoredResult result, QualityReport report) =>
        result.WithFinalQuality(report.With(result.Inversion?.SetAside ?? []));

    /// <summary>The same, from a report that already holds the readings which the inversion set aside.</summary>
    public static StoredResult WithFinalQuality(this StoredResult result, QualityReport report)
    {
        double[] pairs = new double[2 * report.Pairs.Count];
        for (int p = 0; p < report.Pairs.Count; p++)
        {
            (pairs[2 * p], pairs[(2 * p) + 1]) = (report.Pairs[p].Resistance, report.Pairs[p].Error);
        }

        return result with
        {
            Inversion = result.Inversion is { } inversion
                ? inversion with
                {
                    Verdict = inversion.Verdict.And(Diagnosis.Judge(report)),
                }
                : null,
            Screening = report,
            Reciprocals = pairs,
            Summary = new JsonMap { ["quality"] = QualityFiles.Summary(report) }.With(result.Summary),
            Quality = new ReportSection("Data quality")
            {
                Warnings = report.Warnings,
                Tables = [new ReportTable("Quality control", [], [.. report.Findings.Select(finding => (string[])[finding])])],
            },
        };
    }
}
