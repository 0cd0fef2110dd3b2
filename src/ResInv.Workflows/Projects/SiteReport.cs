using System.Globalization;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Projects;
using static ResInv.Reports.Hydro.PlainNumber;
using static ResInv.Workflows.ChangeAccount;

namespace ResInv.Workflows.Projects;

/// <summary>The report of a whole site. It is made from the result folders alone, so any worker can write it.</summary>
internal static class SiteReport
{
    /// <summary>Up to this many models get a part of their own; more would bury the findings.</summary>
    private const int MostDetailed = 6;

    /// <summary>Opens the warning about a failed task.</summary>
    public const string NoResult = "No result for";

    private const string TableFile = "results.csv";

    public static Step Step(Project project, IReadOnlyList<ProjectTask> tasks, IReadOnlyDictionary<string, Fault?> ended)
    {
        string fingerprint = Projects.Step.Hash(
            project.Title,
            tasks.Select(task => (string?[])[task.Name, task.Fingerprint, ended[task.Name]?.Message]),
            project.Plot?.Fingerprint()
        );
        return new Step(project.Output, fingerprint, [TableFile], context =>
        {
            Write(project, [.. tasks.Select(task => SiteRow.Of(task, ended[task.Name]))], context);
            return "";
        });
    }

    private static void Write(Project project, List<SiteRow> rows, StepContext context)
    {
        List<SiteRow> done = rows.FindAll(row => row.Fault is null),
            failed = rows.FindAll(row => row.Fault is not null);
        List<SiteRow> models = done.FindAll(row => row.Task.Kind is TaskKind.Survey or TaskKind.Volume or TaskKind.Baseline);
        List<ReportFigure> pictures = context.Figures ? SiteFigures.Models([.. models]) : [];
        List<string> ofStyle = [];
        Dictionary<string, byte[]> styled = context.Figures ? StyledFigures.Draw(project, models, ofStyle) : [];
        List<ReportSection> sections =
        [
            .. failed.Count == 0 ? [] : (ReportSection[])[Failures(failed, rows.Count)],
            .. done.Where(row => row.Task.Kind == TaskKind.Square)
                .SelectMany(row => Parts(project.Squares.Count > 1 ? row.Name : null, row.Directory)),
            .. models.Count == 0 ? [] : (ReportSection[])[Models(models) with { Figures = pictures }],
            .. Water(models.FindAll(row => row.Water.Count > 0)),
            .. project.Monitoring.SelectMany(series => Changes(series, done, context.Figures)),
        ];
        StoredResult site = context.About(project.Title, InputFile.Of(project.File)) with
        {
            Sections = sections,
            Verdict = WorstVerdict(done),
            Warnings =
            [
                .. failed.Take(MostDetailed).Select(row => $"{NoResult} {row.Name}: {row.Fault!.Message}"),
                .. Warnings(done),
                .. ofStyle.Distinct(),
            ],
            Summary = new JsonMap
            {
                ["done"] = done.Count,
                ["failed"] = failed.Count,
                ["findings"] = sections.SelectMany(section => section.Findings).ToList(),
                ["results"] = rows.ConvertAll(row => row.ToJson()),
            },
        };
        ResultWriter.Write(context.Directory, site, context.Figures, AddFiles, "site");

        void AddFiles(OutputFolder folder)
        {
            SiteRow.WriteTable(folder.PathOf(TableFile), rows);
            foreach ((string name, byte[] content) in styled)
            {
                File.WriteAllBytes(folder.PathOf(name), content);
            }

            if (pictures.Count > 0)
            {
                File.WriteAllBytes(folder.PathOf("overview.png"), pictures[0].Png);
            }
        }
    }

    /// <summary>The worst of the results' verdicts, with the gravest reasons of the first few.</summary>
    private static Verdict? WorstVerdict(List<SiteRow> rows) =>
        rows.TrueForAll(row => row.Verdict is null)
            ? null
            : rows.Where(row => row.Verdict is { Grade: not Grade.Good })
                .OrderByDescending(row => row.Verdict!.Grade)
                .Take(MostDetailed)
                .Aggregate(Verdict.Good, (all, row) =>
                    all.With(row.Verdict!.Grade, $"{row.Name} is {row.Verdict.Name}. {string.Join(' ', row.Verdict.Reasons.Take(2))}")
                );

    private static ReportSection Failures(List<SiteRow> failed, int all) =>
        new("Failures")
        {
            Findings = [$"{failed.Count} of the {all} results could not be made, and this report leaves them out."],
            Paragraphs = ["Whatever an earlier run left in their folders is unchanged, and out of date."],
            Tables = [new("", ["Name", "Cause"], [.. failed.Select(row => (string[])[row.Name, row.Fault!.Message])])],
        };

    private static ReportSection Models(List<SiteRow> rows)
    {
        int volumes = rows.Count(row => row.Result.Number("dimension") == 3);
        string[] counts =
        [
            .. ((string[])[Count(rows.Count - volumes, "section"), Count(volumes, "volume")]).Where(text => text.Length > 0),
        ];
        return new ReportSection("Resistivity")
        {
            Findings =
            [
                $"The readings give {string.Join(" and ", counts)}, with a misfit of "
                    + $"{Span(rows.Select(row => 100 * row.Result.Number("relative_rms")), Tenths)} % RMS (χ² "
                    + $"{Span(rows.Select(row => row.Result.Number("chi2")), Hundredths)}).",
            ],
            Paragraphs =
            [
                "Each has a folder of its name beside this report, with a report of its own on the data's quality, "
                    + "the fit and the model. At χ² = 1 the readings are fitted to their errors.",
            ],
            Tables =
            [
                new(
                    "",
                    ["Name", "Model", "Readings", "Used", "χ²", "RMS (%)"],
                    [
                        .. rows.Select(row =>
                            (string[])
                                [
                                    row.Name,
                                    $"{Whole(row.Result.Number("dimension"))}D",
                                    Whole(row.Result.Map("quality").Number("readings")),
                                    Whole(row.Result.Number("readings_used")),
                                    Hundredths(row.Result.Number("chi2")),
                                    Tenths(100 * row.Result.Number("relative_rms")),
                                ]
                        ),
                    ]
                ),
            ],
        };

        static string Count(int count, string noun) => count == 0 ? "" : $"{count} {noun}{(count > 1 ? "s" : "")}";
    }

    private static IEnumerable<ReportSection> Water(List<SiteRow> rows)
    {
        if (rows.Count == 0)
        {
            yield break;
        }

        // A baseline is usually one of the site's lines as well.
        List<SiteRow> detailed = rows.Exists(row => row.Task.Kind != TaskKind.Baseline)
            ? rows.FindAll(row => row.Task.Kind != TaskKind.Baseline)
            : rows;
        yield return new ReportSection("Stored water")
        {
            Findings =
                detailed.Count <= MostDetailed
                    ? [.. detailed.Select(Finding)]
                    :
                    [
                        .. rows.GroupBy(row => row.VolumeUnit)
                            .Select(alike =>
                                $"The {(alike.Key == "m³" ? "volumes" : "sections")} store "
                                + $"{Span(alike.Select(row => row.Water.Number("stored_water")), Of)} {alike.Key} of water each, "
                                + $"at mean porosities of {Span(alike.Select(row => 100 * row.Water.Number("porosity")), Tenths)} %."
                            ),
                    ],
            Paragraphs =
            [
                "Each total covers the ground that its own survey sees. Surveys may overlap, so the totals are not added up. "
                    + "A section's water is per metre across the line.",
                "Porosity from resistivity is total porosity, so the stored water is an upper bound on what can be pumped. "
                    + "Eight in ten realisations of the uncertain inputs lie between P10 and P90.",
            ],
            Tables =
            [
                new(
                    "",
                    ["Name", "Unit", "Best", "P10", "P90", "Porosity (%)", "Water column (m)", "Verdict"],
                    [
                        .. rows.Select(row =>
                            (string[])
                                [
                                    row.Name,
                                    row.VolumeUnit,
                                    Of(row.Water.Number("stored_water")),
                                    Of(row.Water.Number("stored_water_p10")),
                                    Of(row.Water.Number("stored_water_p90")),
                                    Tenths(100 * row.Water.Number("porosity")),
                                    Of(row.Water.Number("water_column")),
                                    row.Verdict?.Name ?? "",
                                ]
                        ),
                    ]
                ),
            ],
        };
        foreach (SiteRow row in detailed.Count <= MostDetailed ? detailed : [])
        {
            ReportSection part = Parts(row.Name, row.Task.Steps[1].Directory).First();
            yield return part with
            {
                Findings = [],
                Paragraphs = part.Findings,
                Tables = [.. part.Tables.Take(1)],
                Figures = [.. part.Figures.Take(1)],
            };
        }

        static string Finding(SiteRow row)
        {
            (double low, double high) = (row.Water.Number("stored_water_p10"), row.Water.Number("stored_water_p90"));
            return row.Verdict?.Grade == Grade.Unusable
                ? $"No stored water can be given for {row.Name}, whose result is unusable."
                : $"The ground seen by {row.Name} stores {Of(row.Water.Number("stored_water"))} {row.VolumeUnit} of "
                    + $"water{(high > low ? $" (P10 {Of(low)}, P90 {Of(high)})" : "")}, "
                    + $"at a mean porosity of {Tenths(100 * row.Water.Number("porosity"))} %."
                    + (row.Verdict?.Grade == Grade.Doubtful ? " This is doubtful: see its report." : "");
        }
    }

    private static IEnumerable<ReportSection> Changes(MonitoringEntry series, List<SiteRow> done, bool figures)
    {
        List<SiteRow> dates = done.FindAll(row => row.Task.Needs?.Name == series.Baseline.Name);
        if (dates.Count == 0)
        {
            yield break;
        }

        string baseline = Path.GetFileNameWithoutExtension(series.BaselineFile),
            unit = dates[0].VolumeUnit;
        string Between(string key, Func<double, string> show) =>
            dates.OrderBy(row => row.Water[key] ?? row.Result[key]).ToList() is var sorted && dates.Count > 1
                ? $"between {At(sorted[0], key, show)} and {At(sorted[^1], key, show)}"
                : At(dates[0], key, show);
        yield return new ReportSection($"Change: {series.Name}")
        {
            Findings =
            [
                $"In {series.Name}, the mean resistivity differs from that of {baseline} by "
                    + $"{Between("mean_ratio", ratio => $"{Signed(100 * (ratio - 1))} %")}"
                    + (
                        unit.Length == 0
                            ? "."
                            : $", and the stored water by {Between("stored_water_change", water => $"{Signed(water)} {unit}")}."
                    ),
            ],
            Paragraphs =
            [
                "Each date is inverted against the baseline. A smooth image spreads a change out and weakens its peak."
                    + (unit.Length == 0 ? "" : $" {Assumption}"),
            ],
            Tables =
            [
                new(
                    "",
                    [
                        "Date",
                        "Readings matched",
                        "χ²",
                        "Mean change (%)",
                        "Largest fall (%)",
                        "Largest rise (%)",
                        .. unit.Length == 0 ? [] : (string[])[$"Water change ({unit})", "As a depth (mm)", "P10 (mm)", "P90 (mm)"],
                    ],
                    [
                        .. dates.Select(row =>
                            (string[])
                                [
                                    row.Leaf,
                                    Whole(row.Result.Number("readings_used")),
                                    Hundredths(row.Result.Number("chi2")),
                                    .. ((string[])["mean_ratio", "least_ratio", "greatest_ratio"]).Select(key =>
                                        Signed(100 * (row.Result.Number(key) - 1))
                                    ),
                                    .. unit.Length == 0
                                        ? []
                                        : (string[])
                                            [
                                                Signed(row.Water.Number("stored_water_change")),
                                                .. ((string[])["", "_p10", "_p90"]).Select(end =>
                                                    Signed(1000 * row.Water.Number($"water_column_change{end}"))
                                                ),
                                            ],
                                ]
                        ),
                    ]
                ),
            ],
            Figures = figures ? SiteFigures.Changes(baseline, [.. dates]) : [],
        };

        static string At(SiteRow row, string key, Func<double, string> show) =>
            $"{show((row.Water[key] is null ? row.Result : row.Water).Number(key))} ({row.Leaf})";
    }

    /// <summary>The parts of a result's own report. Its warnings reach the site's by another way.</summary>
    private static IEnumerable<ReportSection> Parts(string? name, string directory) =>
        ResultFolder
            .Read(directory)
            .Sections.Select(section => section with { Title = name is null ? section.Title : $"{section.Title}: {name}", Warnings = [] });

    /// <summary>Each warning once, with the results that give it. Beyond a screenful, they are left to the results' own reports.</summary>
    private static List<string> Warnings(List<SiteRow> rows)
    {
        const int most = 25;
        List<string> warnings =
        [
            .. rows.SelectMany(row => row.Warnings.Select(warning => (warning, row.Name)))
                .GroupBy(pair => pair.warning, pair => pair.Name)
                .OrderByDescending(names => names.Count())
                .Select(names =>
                    $"For {string.Join(", ", names.Take(3))}{(names.Count() > 3 ? $" and {names.Count() - 3} more" : "")}: {names.Key}"
                ),
        ];
        return warnings.Count <= most
            ? warnings
            : [.. warnings.Take(most), $"{warnings.Count - most} more warnings are in the reports of the single results."];
    }

    private static string Whole(double value) => Fixed(value, "0");

    private static string Tenths(double value) => Fixed(value, "0.0");

    private static string Hundredths(double value) => Fixed(value, "0.00");

    private static string Fixed(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";

    private static string Span(IEnumerable<double> values, Func<double, string> show)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        return string.Join(" to ", ((string[])[show(known.Min()), show(known.Max())]).Distinct());
    }
}
