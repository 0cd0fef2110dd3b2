using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Inverts a survey into a section or a volume, and writes its result folder.</summary>
/// <example><code>StoredResult line = new InvertJob("line1.dat") { Inversion = new() { Lambda = 20 } }.Run("line1");</code></example>
public sealed class InvertJob : InvertingJob
{
    private static readonly JobDescription Declared = new(
        "invert",
        "Invert a survey into a section or a volume.",
        "resinv invert line1.dat --out line1",
        JobOutput.Folder(ResultFolder.InversionKind),
        [
            new Topic<InvertJob>("").Argument(
                "file",
                Kind.Files(),
                "The survey, in any format. Several files on one set of electrodes are inverted together.",
                job => job.Files,
                (job, v) => job.Files = v
            ),
            ModelSettings.Dimension,
            .. Shared,
        ]
    );

    /// <summary>A job for a survey's file, or for several on one set of electrodes.</summary>
    public InvertJob(params IReadOnlyList<string> files) => Files = files;

    /// <summary>The survey, as the instrument or another program wrote it.</summary>
    public IReadOnlyList<string> Files { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override PreparedReadings Prepare(JobContext context, AnisotropyStep? fabric)
    {
        // An anisotropic inversion also takes a square sounding by itself.
        Survey? sounding = fabric?.Inversion is null || Files.Count != 1 ? null : SquareFile.ReadTable(Files[0])?.ToSurvey();
        SurveyImport? import = sounding is null ? context.ReadSurvey(Files, Read) : null;
        QualityReport quality = context.Screen(sounding ?? import!.Survey, QualityOver(fabric));
        Survey readings = fabric?.Prepare(quality.Kept) ?? quality.Kept;
        return new OneSurvey(this, context, readings, quality, [.. Files, .. import?.SideFiles ?? []], import?.Warnings ?? []);
    }

    private sealed class OneSurvey(
        InvertJob job,
        JobContext context,
        Survey readings,
        QualityReport quality,
        string[] files,
        IReadOnlyList<string> warnings
    ) : PreparedReadings
    {
        public override string Title => string.Join(" + ", job.Files.Select(Path.GetFileName));

        public override IEnumerable<string> Files => files;

        public override Survey Largest => readings;

        public override StoredResult Invert(InversionOptions options, StoredResult about)
        {
            InversionResult result = Inverter.Run(
                readings,
                options with
                {
                    Checkpoint = job.CheckpointIn(context.Output, context.Announce),
                }
            );
            return (about with { Inversion = result, Warnings = warnings }).WithQuality(quality);
        }
    }
}
