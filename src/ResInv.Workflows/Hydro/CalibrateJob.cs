using ResInv.Core.Vadose;
using ResInv.Formats.Results;
using ResInv.Formats.Vadose;
using ResInv.Reports.Vadose;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Fits Archie's a and m, and CRIM's parameters, to borehole logs, and writes its folder.</summary>
/// <param name="file">A TOML file that names the logs, the units, and the water content or its simulation.</param>
public sealed class CalibrateJob(string file) : Job<StoredResult>
{
    private const string ResultKind = "calibration";

    private static readonly JobDescription Declared = new(
        "calibrate",
        "Fit Archie's a and m, and CRIM's parameters, to borehole logs.",
        "resinv calibrate examples/calibration/calibration.toml --out calibration",
        JobOutput.Folder(ResultKind),
        [
            new Topic<CalibrateJob>("").Argument(
                "file",
                Kind.File(),
                "A TOML file that names the logs, the units, and the water content or its simulation.",
                job => job.File,
                (job, v) => job.File = v
            ),
            RunSettings.NoFigures,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The TOML file.</summary>
    public string File { get; set; } = file;

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override StoredResult Execute(JobContext context)
    {
        int threads = Compute.OnCpu(context);
        var input = new CalibrationFile(File);
        context.RefuseModelFolder();
        StoredResult about = context.About(input.Title, input.Inputs);

        CalibrationResult result = Calibrator.Run(input.Problem, threads, context.Cancellation);
        Dictionary<string, byte[]>? pictures = Figures ? [] : null;
        StoredResult stored = about with
        {
            Summary = CalibrationOutput.Summary(result),
            Warnings = result.Warnings,
            Sections = CalibrationReport.Sections(input, result, pictures),
        };
        context.WriteTables(ResultKind, stored, pictures, pathOf => CalibrationOutput.Write(pathOf, input, result));
        context.Conclude(stored);
        return stored;
    }
}
