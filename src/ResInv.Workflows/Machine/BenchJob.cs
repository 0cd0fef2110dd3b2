using ResInv.Core;
using ResInv.Core.Benchmarking;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Reports;
using ResInv.Reports.Figures;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Times each stage of an inversion on the CPU and on every GPU, compares their answers, and returns the table.</summary>
public sealed class BenchJob : Job<string>, IReadsSurveys
{
    private const string ResultKind = "bench";

    private static readonly Topic<BenchJob> Topic = new("");

    private static readonly JobDescription Declared = new(
        "bench",
        "Time each stage of an inversion on the CPU and on every GPU, and compare their answers.",
        "resinv bench --out bench",
        JobOutput.Folder(ResultKind) with
        {
            IsRequired = false,
        },
        [
            Topic.Argument(
                "file",
                Kind.File(),
                "A survey to time, in place of the simulated problems.",
                job => job.File,
                (job, v) => job.File = v
            ) with
            {
                IsRequired = false,
            },
            Topic.Setting(
                "size",
                Kind.Choice<BenchSize>(),
                "Only the simulated problems of one size. Default: all three.",
                job => job.Size,
                (job, v) => job.Size = v
            ),
            Topic.Setting(
                "dimension",
                Kind.Integer("2|3", 2, 3),
                "Only the simulated problems in 2D, or in 3D. Default: both.",
                job => job.Dimension,
                (job, v) => job.Dimension = v
            ),
            Topic.Setting(
                "all",
                Kind.Switch,
                "Give an OpenCL device that is really a CPU more than the small problems. It may take hours.",
                job => job.All,
                (job, v) => job.All = v
            ),
            .. ReadSettings.All,
            RunSettings.NoFigures,
            RunSettings.Device with
            {
                Help = "Compare only this kind of device with the CPU. Default: auto, which is every device present.",
            },
            RunSettings.Precision with
            {
                Help = "Only this arithmetic on GPUs. Default: both.",
            },
            RunSettings.Threads,
        ]
    );

    /// <summary>A survey to time, in place of the simulated problems.</summary>
    public string? File { get; set; }

    /// <summary>The one size of simulated problem to time; by default, all.</summary>
    public BenchSize? Size { get; set; }

    /// <summary>2 or 3, to time only the simulated problems of that dimension.</summary>
    public int? Dimension { get; set; }

    /// <summary>Whether an OpenCL device that is really a CPU also takes the problems that are not small.</summary>
    public bool All { get; set; }

    /// <summary>What the survey's file does not say about its geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override string Execute(JobContext context)
    {
        BenchProblem[] problems = Problems(context);
        context.CheckOutput();
        BenchResult result = new BenchRunner(problems, Compute.Precision, All, context.Tell, context.Cancellation).Run(Compute.Compared());
        string table = BenchReport.Table(result);
        context.Conclude(() => [table.TrimEnd()], () => BenchReport.ToJson(result));
        if (context.OptionalOutput is null)
        {
            context.Tell($"Add {SettingName.Of("out", "DIR")} to keep the table, the JSON and a chart.");
            return table;
        }

        using var folder = OutputFolder.Begin(context.Output, ResultKind);
        Json.Save(folder.PathOf("bench.json"), BenchReport.ToJson(result));
        System.IO.File.WriteAllText(folder.PathOf("bench.txt"), table);
        if (Figures && result.Runs.Any(run => run.Timing is not null))
        {
            BenchChart.Save(result, folder.PathOf("bench.png"));
        }

        folder.Commit();
        context.Tell($"Written to {context.Output}.");
        return table;
    }

    private BenchProblem[] Problems(JobContext context)
    {
        if (File is not null)
        {
            return Size is null && Dimension is null
                ? [BenchProblem.Of(context.ReadSurvey(File, Read).Survey)]
                : throw new InvalidInputException(
                    $"{SettingName.Of("size")} and {SettingName.Of("dimension")} choose among the simulated problems, "
                        + "so they do not go with a file."
                );
        }

        int[] dimensions = Dimension is { } only ? [only] : [2, 3];
        BenchSize[] sizes = Size is { } one ? [one] : Enum.GetValues<BenchSize>();
        return [.. sizes.SelectMany(size => dimensions.Select(dimension => BenchProblem.Simulated(size, dimension, Compute.ThreadCount)))];
    }
}
