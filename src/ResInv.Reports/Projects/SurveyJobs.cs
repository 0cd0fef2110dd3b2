using ResInv.Compute;
using ResInv.Core.Anisotropy;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;
using ResInv.Reports.Anisotropy;
using ResInv.Reports.Hydro;

namespace ResInv.Reports.Projects;

/// <summary>
/// Plans soundings, surveys and their storage. Planning reads and checks the data but keeps only their fingerprints,
/// so that hundreds of surveys need not be in memory at once.
/// </summary>
internal static class SurveyJobs
{
    public const string StorageFolderName = "storage";

    public static Job Square(SquareEntry entry, string output) => Job.Plan(entry.Name, JobKind.Square, () =>
    {
        List<InputFile> inputs = InputFile.Of(entry.File);
        SquareAnalysis analysis = Inverting.Analyse(entry);
        string fingerprint = Step.Hash(JobKind.Square, Fingerprints.Of(inputs), Fingerprints.Of(entry), entry.Layers, entry.Dip);
        return new Job(entry.Name, JobKind.Square, [new Step(Path.Combine(output, entry.Name), fingerprint, [], context =>
        {
            AnisotropicLayers? layers = entry.Layers is { } count ? AnisotropicLayers.Invert(analysis, count, entry.Dip) : null;
            SquareReport.Write(context.Directory, analysis, layers, context.Figures, context.About(entry.Name, inputs));
            return analysis.Verdict;
        })]);
    });

    public static Job Survey(SurveyEntry entry, JobKind kind, string output) => Job.Plan(entry.Name, kind, () =>
    {
        Processing processing = entry.Processing;
        var survey = CheckedSurvey.Read(entry);
        bool large = Inverting.IsLarge(Inverting.Fabric(processing).Prepare(survey.Kept), processing.Inversion);
        string fingerprint = Step.Hash(JobKind.Survey, Fingerprints.Of([.. survey.Inputs, .. InputFile.Of(processing.Square?.File)]), Fingerprints.Of(entry.Read), Fingerprints.Of(processing));
        var model = new Step(Path.Combine(output, entry.Name), fingerprint, Inverting.Products, context => Invert(entry, large, context));
        return new Job(entry.Name, kind, WithStorage(entry.Name, model, processing.Site)) { IsLarge = large };
    });

    /// <summary>A model's step, and after it that of its storage if there is a site.</summary>
    public static Step[] WithStorage(string name, Step model, Site? site)
    {
        if (site is null)
        {
            return [model];
        }

        List<InputFile> inputs = InputFile.Of(site.Inputs);
        return [model, new Step(Path.Combine(model.Directory, StorageFolderName), Step.Hash(model.Fingerprint, Fingerprints.Of(inputs)), ["porosity.csv"], context =>
        {
            StorageResult result = Storage.Estimate(ResultFolder.Read(model.Directory).Model!, site, new StorageOptions { Threads = context.Threads, Cancellation = context.Settings.Cancellation });
            StorageFolder.Write(context.Directory, result, context.About($"Groundwater storage: {name}", [.. InputFile.Of(Path.Combine(model.Directory, ResultFolder.ResultFile)), .. inputs]), context.Figures);
            return $"stores {PlainNumber.Of(result.StoredWater)} {result.VolumeUnit} of water";
        })];
    }

    private static string Invert(SurveyEntry entry, bool large, StepContext context)
    {
        var survey = CheckedSurvey.Read(entry);
        AnisotropyStep fabric = Inverting.Fabric(entry.Processing);
        Survey readings = fabric.Prepare(survey.Kept);
        using ComputeDevice device = context.Settings.OpenDevice(readings, context.Threads);
        InversionResult result = Inverter.Run(readings, Inverting.Options(context, entry.Name, entry.Processing.Inversion, device, large));
        StoredResult stored = (context.About(entry.Name, survey.Inputs) with { Inversion = result, Warnings = survey.Warnings }).WithQuality(survey.Quality);
        ResultWriter.Write(context.Directory, fabric.Describe(stored, context.Figures), context.Figures);
        Inverting.DropCheckpoint(context);
        return Inverting.Outcome(result);
    }
}
