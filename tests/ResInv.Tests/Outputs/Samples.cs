using System.Diagnostics;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

/// <summary>Small simulated results, and a way to run the programs that read them.</summary>
internal static class Samples
{
    /// <summary>Text that would do harm as markup or as a formula.</summary>
    public const string Hostile = "=1+1 </script><img src=x onerror=\"document.title='run'\"> <!-- & 'Müller' Ω";

    /// <summary>An inversion of a line over a hill, running north-east in map coordinates.</summary>
    public static StoredResult Line => LazyLine.Value;

    private static Lazy<StoredResult> LazyLine { get; } =
        new(() =>
        {
            Survey survey = ExactEarth.Measure(
                TestSurveys.Line(12, 2, ArrayType.Wenner, ArrayType.PoleDipole),
                ExactEarth.Contact(20, 200, 10.7),
                0.02,
                seed: 1
            );
            survey = survey with
            {
                Electrodes =
                [
                    .. survey.Electrodes.Select(e => new Electrode(512000 + (0.6 * e.X), 5403000 + (0.8 * e.X), 100 + Math.Sin(e.X / 7))),
                ],
                Source = Hostile,
                Notes = [Hostile],
            };
            IEnumerable<Reading> reciprocals = survey
                .Readings.Take(10)
                .Select((r, d) => new Reading(r.M, r.N, r.A, r.B) { Resistance = r.Resistance * (1 + (0.002 * d)) });
            QualityReport report = QualityControl.Apply(
                survey with
                {
                    Readings = [.. survey.Readings, .. reciprocals, new Reading(0, 1, 2, 3)],
                }
            );
            InversionResult inversion = Inverter.Run(
                report.Kept,
                new InversionOptions
                {
                    DepthOfInvestigation = true,
                    Uncertainty = true,
                    MaxResistivity = 1e4,
                    ModelNorm = ModelNorm.Blocky,
                }
            );
            using var figure = new Figure("", 200);
            return new StoredResult
            {
                Title = Hostile,
                Inversion = inversion,
                Warnings = [Hostile],
                Command = ["resinv", "invert", Hostile],
                Inputs = [new InputFile(Hostile, new string('a', 64))],
                Summary = new JsonMap { ["stored_water"] = 12.5 },
                Settings = new JsonMap { ["site"] = Hostile },
                CellQuantities = [new Quantity("twice<&\">", Hostile, Hostile, [.. inversion.Model.Cells.Select(cell => 2 * cell.Depth)])],
                ReadingQuantities = [new Quantity("number", "Number", "", [.. inversion.Predicted.Select((_, d) => (double)d)])],
                Sections =
                [
                    new ReportSection(Hostile)
                    {
                        Findings = ["About 12.5 m³ of water are stored."],
                        Paragraphs = [Hostile],
                        Tables =
                        [
                            new ReportTable(
                                Hostile,
                                [Hostile],
                                [
                                    [Hostile],
                                ]
                            ),
                        ],
                        Figures = [figure.AddRow(100, FigureStyle.NewPlot()).ToReport(Hostile)],
                    },
                ],
            }.WithQuality(report);
        });

    /// <summary>A turned, sloping, anisotropic volume with no inversion, whose last column of cells is masked.</summary>
    public static StoredResult Volume()
    {
        double[] u = [0, 2, 4, 7, 10, 12, 14],
            v = [0, 2, 4, 6, 9];
        var grid = new ModelGrid(
            new Frame(512000, 5403000, 0.8, 0.6),
            u,
            v,
            [0, 1, 2.5, 5],
            [.. u.SelectMany(a => v.Select(b => 50 + (0.2 * a) - (0.1 * b)))]
        );
        ModelCell[] cells =
        [
            .. Enumerable
                .Range(0, grid.Shape.Nodes)
                .Select(c =>
                    c >= 60
                        ? grid.Cell(c, double.NaN)
                        : grid.Cell(c, 10 + c) with
                        {
                            Coverage = 1,
                            Fabric = new Resistivity((10 + c) / 2.0, (10 + c) * 2, 54, 80),
                        }
                ),
        ];
        return new StoredResult
        {
            Title = "Volume",
            Model = new ResistivityModel(3, cells) { Grid = grid },
            Electrodes = [new(512000, 5403000, 50)],
        };
    }

    public static Outcome Run(string program, params string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = System.Text.Encoding.UTF8,
            }
        )!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(true);
            Assert.Fail($"{program} did not end.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a script that prints one JSON object, in the first Python that has a module.</summary>
    public static JsonMap Python(string module, string script, string argument)
    {
        string? python = ((string[])["/usr/bin/python3", Needs.Program("python3", "python3")]).FirstOrDefault(candidate =>
            File.Exists(candidate)
            && Run(candidate, "-c", $"import importlib.util, sys; sys.exit(importlib.util.find_spec('{module}') is None)").ExitCode == 0
        );
        Needs.Package(python is not null, $"python3-{module}");
        Outcome outcome = Run(python!, "-c", script, argument);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return Json.Parse(outcome.Output);
    }
}
