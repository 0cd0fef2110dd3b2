using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Reports.Anisotropy;
using static System.FormattableString;

namespace ResInv.Reports.Projects;

/// <summary>A survey that has been read and checked.</summary>
internal sealed record CheckedSurvey(QualityReport Quality, IReadOnlyList<InputFile> Inputs, IReadOnlyList<string> Warnings)
{
    public Survey Kept => Quality.Kept;

    public static CheckedSurvey Read(SurveyEntry entry)
    {
        var import = SurveyImport.Read(entry.File, entry.Read);
        QualityOptions quality = entry.Processing.Quality;

        // Over anisotropic ground a negative apparent resistivity can be valid.
        QualityReport report = QualityControl.Apply(import.Survey, entry.Processing.Inversion.Anisotropy is null ? quality : quality with { KeepNegative = true });
        return report.Kept.Readings.Count > 0
            ? new CheckedSurvey(report, InputFile.Of([entry.File, .. import.SideFiles, entry.Processing.ReferenceFile]), [.. import.Warnings.Select(Fault.InProjectTerms)])
            : throw new InvalidInputException(report.Usable == 0 ? "no reading has a measured value." : "quality control leaves no reading. Loosen the limit that removes them.", entry.File);
    }
}

/// <summary>What the steps that invert have in common.</summary>
internal static class Inverting
{
    /// <summary>Electrodes × (electrodes + readings) from which a line gains from many threads, or from a GPU.</summary>
    private const double LargeSize = 2e6;

    public static IReadOnlyList<string> Products { get; } = ["model.csv", "model.vtu", "fit.csv"];

    public static bool IsLarge(Survey survey, InversionOptions options) =>
        (options.Dimension ?? survey.Dimension) == 3 || (double)survey.Electrodes.Count * (survey.Electrodes.Count + survey.Readings.Count) >= LargeSize;

    public static SquareAnalysis Analyse(SquareEntry square) => SquareAnalysis.Run(SquareFile.Read(square.File, square.Array), square.Options);

    /// <summary>A new one for each survey, since it remembers what it has corrected.</summary>
    public static AnisotropyStep Fabric(Processing processing) => new()
    {
        Sounding = processing.Square is { } square ? Analyse(square) : null,
        SoundingAt = processing.Inversion.Anisotropy is null ? null : processing.Square?.At,
        Correction = processing.Correction,
        Inversion = processing.Inversion.Anisotropy,
    };

    /// <summary>Settings for this machine. A large job tells its iterations, and goes on from the last one after a kill.</summary>
    public static InversionOptions Options(StepContext context, string name, InversionOptions options, ComputeDevice? device, bool large) => options with
    {
        Device = device,
        MaxMemoryBytes = context.Settings.MaxMemoryBytes / context.Settings.Threads * context.Threads,
        Cancellation = context.Settings.Cancellation,
        Checkpoint = large ? new OwnCheckpoint(new CheckpointFile(context.Directory, true, text => context.Settings.Tell($"{name}: {text}"))) : null,
        Announce = large ? text => context.Settings.Tell($"{name}: {text}") : null,
        Progress = large ? step => context.Settings.Tell(Invariant($"{name}: iteration {step.Iteration}, chi2 {step.Chi2:0.00}")) : null,
    };

    /// <summary>Call this once the result is safely written.</summary>
    public static void DropCheckpoint(StepContext context) => new CheckpointFile(context.Directory, false, _ => { }).Delete();

    public static string Outcome(InversionResult result) =>
        Invariant($"chi2 {result.Chi2:0.00}, RMS {100 * result.RelativeRms:0.0} %, {result.Survey.Readings.Count} readings, {result.Model.Cells.Count} cells");

    /// <summary>A checkpoint of other data or settings is out of date here, and no mistake of the user's.</summary>
    private sealed class OwnCheckpoint(CheckpointFile file) : ICheckpoint
    {
        public InversionState? Load(ulong fingerprint)
        {
            try
            {
                return file.Exists ? file.Load(fingerprint) : null;
            }
            catch (InvalidInputException)
            {
                return null;
            }
        }

        public void Save(ulong fingerprint, InversionState state) => file.Save(fingerprint, state);
    }
}
