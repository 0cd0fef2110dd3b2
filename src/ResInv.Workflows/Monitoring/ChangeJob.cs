using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Inverts a repeated survey against its baseline, for the change in resistivity. Give it the baseline's settings.</summary>
/// <example><code>
/// new InvertJob("march.dat").Run("march");
/// new ChangeJob("march.dat", "march", "august.dat") { ChangeError = 0.01 }.Run("august");
/// </code></example>
/// <param name="baselineFile">The baseline's readings.</param>
/// <param name="baselineResult">The folder of their inversion.</param>
/// <param name="file">The later readings, on the same electrodes.</param>
public sealed class ChangeJob(string baselineFile, string baselineResult, string file) : InvertingJob
{
    private static readonly Topic<ChangeJob> Topic = new("Monitoring");

    private static readonly JobDescription Declared = new(
        "change",
        "Invert a repeated survey against its baseline.",
        "",
        JobOutput.Folder(ResultFolder.InversionKind),
        [
            Topic.Setting(
                "change-error",
                Kind.Fraction(1e-9),
                "The relative error of a ratio between two dates. Default: both readings' errors.",
                job => job.ChangeError,
                (job, v) => job.ChangeError = v
            ),
            ModelSettings.Dimension,
            .. Shared,
        ]
    );

    /// <summary>The baseline's readings.</summary>
    public string BaselineFile { get; set; } = baselineFile;

    /// <summary>The folder of their inversion.</summary>
    public string BaselineResult { get; set; } = baselineResult;

    /// <summary>How to read the baseline, if not as the later date.</summary>
    public ReadOptions? BaselineRead { get; set; }

    /// <summary>The later readings.</summary>
    public string File { get; set; } = file;

    /// <summary>The relative error of a ratio of readings. By default both dates' errors count, as if independent.</summary>
    public double? ChangeError { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override PreparedReadings Prepare(JobContext context, AnisotropyStep? fabric)
    {
        if (fabric is not null)
        {
            throw new InvalidInputException(
                "a change is found from the readings as measured: a correction for anisotropy cancels in their ratio."
            );
        }

        SurveyImport later = context.ReadSurvey(File, Read);
        QualityReport quality = context.Screen(later.Survey, Quality);
        SurveyImport first = context.ReadSurvey(BaselineFile, BaselineRead ?? Read);
        Survey baseline = context.Screen(first.Survey, Quality).Kept;
        DifferenceInversion.Match(baseline, quality.Kept, []);
        return new TwoDates(this, context, baseline, quality, [File, .. later.SideFiles, BaselineFile, .. first.SideFiles], later.Warnings);
    }

    private sealed class TwoDates(
        ChangeJob job,
        JobContext context,
        Survey baseline,
        QualityReport later,
        string[] files,
        IReadOnlyList<string> warnings
    ) : PreparedReadings
    {
        private StoredResult? _result;

        public override string Title => Path.GetFileName(job.File);

        public override IEnumerable<string> Files => files;

        public override Survey Largest => later.Kept;

        public override StoredResult Invert(InversionOptions options, StoredResult about)
        {
            ResistivityModel model = ResultFolder.Read(job.BaselineResult).Model
                ?? throw new InvalidInputException("this result holds no section or volume.", job.BaselineResult);
            context.CheckOutput();
            options = options with { Checkpoint = job.CheckpointIn(context.Output, context.Announce) };
            ResistivityChange change = DifferenceInversion.Run(baseline, model, later.Kept, options, job.ChangeError);
            return _result = ChangeAccount.Describe(change, (about with { Warnings = warnings }).WithQuality(later), job.Figures);
        }

        public override void AddFiles(OutputFolder folder) => ChangeAccount.AddPicture(folder, _result!);
    }
}
