using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Volumes;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using static System.FormattableString;

namespace ResInv.Formats.Lines;

/// <summary>The outcome of quality control on each line, told as one.</summary>
/// <param name="lines">The lines.</param>
/// <param name="reports">One for each.</param>
internal sealed class LineQuality(IReadOnlyList<PlacedLine> lines, IReadOnlyList<QualityReport> reports)
{
    public IReadOnlyList<QualityReport> Reports => reports;

    public List<string> Warnings => ByLine(lines, reports.Select(report => report.Warnings));

    /// <summary>Each sentence once, with the names of the lines that it is about, unless it is about all.</summary>
    public static List<string> ByLine(IReadOnlyList<PlacedLine> lines, IEnumerable<IEnumerable<string>> sentences) =>
        [
            .. lines
                .Zip(sentences)
                .SelectMany(line => line.Second.Distinct().Select(sentence => (line.First.Name, Sentence: sentence)))
                .GroupBy(said => said.Sentence, said => said.Name)
                .Select(names => $"{(names.Count() == lines.Count ? "Every line" : string.Join(", ", names))}: {names.Key}"),
        ];

    /// <summary>The same, with the readings set aside by an inversion of the lines' kept readings in turn.</summary>
    public LineQuality With(IReadOnlyList<SetAsideReading> setAside)
    {
        List<QualityReport> revised = [];
        int first = 0;
        foreach (QualityReport report in reports)
        {
            int end = first + report.Kept.Readings.Count;
            revised.Add(
                report.With([
                    .. setAside.Where(one => one.Index >= first && one.Index < end).Select(one => one with { Index = one.Index - first }),
                ])
            );
            first = end;
        }

        return new LineQuality(lines, revised);
    }

    /// <summary>
    /// Adds the summary's "quality" key and the report's "Data quality" part. <see cref="WriteRejected"/> writes the table.
    /// </summary>
    public StoredResult Describe(StoredResult result)
    {
        var all = new QualityReport(
            LineJoin.Merge(reports.Select(report => report.Source)),
            LineJoin.Merge(reports.Select(report => report.Kept)),
            reports[0].Options
        )
        {
            Rejected = [.. reports.SelectMany(report => report.Rejected)],
            Pairs = [.. reports.SelectMany(report => report.Pairs)],
            Warnings = Warnings,
        };
        all.Findings =
        [
            Invariant($"{all.Kept.Readings.Count} of {all.Source.Readings.Count} readings are kept."),
            .. ByLine(lines, reports.Select(report => report.Findings.Skip(1))),
        ];
        result = result.WithFinalQuality(all) with { Screening = null };

        // These differ from line to line, and stand with each.
        string[] own = ["max_stacking_error", "max_geometric_factor_m", "dropped_electrodes", "error_model", "suspect_electrodes"];
        JsonMap shared = [];
        foreach ((string key, object? value) in result.Summary.Map("quality").Where(pair => !own.Contains(pair.Key)))
        {
            shared[key] = value;
        }

        result.Summary["quality"] = shared;
        return result;
    }

    /// <summary>The readings left out, as for one survey, with the number and the file of each one's line.</summary>
    public void WriteRejected(string path)
    {
        (int Line, Rejection Why)[] rows =
        [
            .. reports.SelectMany((report, line) => report.Rejected.Select(rejection => (line, rejection))),
        ];
        ReadingTable.Write(
            path,
            LineJoin.Merge(
                reports.Select(report =>
                    report.Source with
                    {
                        Readings = [.. report.Rejected.Select(rejection => report.Source.Readings[rejection.Index])],
                    }
                )
            ),
            null,
            new ExtraColumn("reason", (csv, row) => csv.Text(Json.Name(rows[row].Why.Reason))),
            new ExtraColumn("value", (csv, row) => csv.Number(rows[row].Why.Value, "G6")),
            new ExtraColumn("line", (csv, row) => csv.Number(InFile(row, rows[row].Why.Index))),
            new ExtraColumn("partner_line", (csv, row) => csv.Number(InFile(row, rows[row].Why.Partner))),
            new ExtraColumn("survey_line", (csv, row) => csv.Number(rows[row].Line + 1)),
            new ExtraColumn("file", (csv, row) => csv.Text(reports[rows[row].Line].Source.Source))
        );

        double InFile(int row, int index) =>
            index >= 0 && reports[rows[row].Line].Source.Readings[index].Line is > 0 and int line ? line : double.NaN;
    }
}
