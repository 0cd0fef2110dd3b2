using ResInv.Core.Quality;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Reports.Figures;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Says what a survey file holds, and how good its readings are. Given a folder, it also draws them.</summary>
/// <param name="file">A survey in any known format.</param>
public sealed class InfoJob(string file) : Job<QualityReport>, IReadsSurveys, IScreensReadings
{
    private const string ResultKind = "info";

    private static readonly JobDescription Declared = new(
        "info",
        "Say what a survey file holds, and how good its readings are.",
        "resinv info line1.csv --electrodes gps.csv --out check",
        JobOutput.Folder(ResultKind, "A folder for the pseudosection, the reciprocal errors and the rejected readings.") with
        {
            IsRequired = false,
        },
        [
            new Topic<InfoJob>("").Argument(
                "file",
                Kind.File(),
                "A survey in any known format.",
                job => job.File,
                (job, v) => job.File = v
            ),
            .. ReadSettings.All,
            .. QualitySettings.All,
            RunSettings.NoFigures,
        ]
    );

    /// <summary>The survey.</summary>
    public string File { get; set; } = file;

    /// <summary>What the file does not say about its geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <summary>Which readings to trust.</summary>
    public QualityOptions Quality { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override QualityReport Execute(JobContext context)
    {
        var import = SurveyImport.Read(File, Read, needsPositions: false);
        var info = new SurveyInfo(import, Quality);
        context.TakeIn(import);
        context.Warn(info.Quality.Warnings);
        if (context.OptionalOutput is { } directory)
        {
            context.Tell($"wrote {string.Join(", ", Write(directory, info))} to {directory}");
        }

        context.Conclude(() => [info.ToString()], info.ToJson);
        return info.Quality;
    }

    /// <summary>Returns the names of the files written.</summary>
    private List<string> Write(string directory, SurveyInfo info)
    {
        List<string> names = [];
        using var folder = OutputFolder.Begin(directory, ResultKind);
        Json.Save(PathOf("info.json"), info.ToJson());
        QualityFiles.WriteRejected(PathOf(QualityFiles.RejectedName), info.Quality);
        if (Figures && info.Import.HasPositions && info.Outline.Electrodes > 0)
        {
            SurveyFigure.Save(PathOf("pseudosection.png"), info);
        }

        if (Figures && info.Quality.Pairs.Count > 0)
        {
            ReciprocalFigure.Save(PathOf("reciprocal-errors.png"), info.Quality);
        }

        folder.Commit();
        return names;

        string PathOf(string name)
        {
            names.Add(name);
            return folder.PathOf(name);
        }
    }
}
