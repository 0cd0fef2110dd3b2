using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats.Lines;
using ResInv.Formats.Output;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;
using ResInv.Reports.Volumes;

namespace ResInv.Reports.Projects;

/// <summary>Plans a volume from lines, and its storage.</summary>
internal static class VolumeJobs
{
    public static Job Volume(VolumeEntry entry, string output) => Job.Plan(entry.Name, JobKind.Volume, () =>
    {
        (Processing processing, string directory) = (entry.Processing, Path.Combine(output, entry.Name));
        VolumeJob job = Open(entry, directory, null);
        job.Prepare();
        List<InputFile> inputs = InputFile.Of([entry.Lines, .. job.Lines.Files, processing.ReferenceFile, processing.Square?.File]);
        string fingerprint = Step.Hash(JobKind.Volume, entry.Method, entry.Reach, Fingerprints.Of(inputs), Fingerprints.Of(entry.Read), Fingerprints.Of(processing));
        var model = new Step(directory, fingerprint, Inverting.Products, context =>
        {
            try
            {
                return Invert(entry, context);
            }
            catch (InvalidInputException e) when (Path.GetFileName(e.File) == OutputFolder.CheckpointPath(""))
            {
                // A checkpoint of other data or settings is merely out of date.
                Open(entry, directory, null).DeleteCheckpoints();
                return Invert(entry, context);
            }
        });
        return new Job(entry.Name, JobKind.Volume, SurveyJobs.WithStorage(entry.Name, model, processing.Site)) { IsLarge = true };
    });

    private static VolumeJob Open(VolumeEntry entry, string directory, StepContext? context) => new()
    {
        Lines = LineSetReader.Read([entry.Lines], entry.Read),
        Folder = directory,
        Method = entry.Method,
        Reach = entry.Reach,
        Quality = entry.Processing.Quality,
        Fabric = Inverting.Fabric(entry.Processing),
        Threads = context?.Threads ?? 1,
        Figures = context?.Figures ?? false,
        Resume = true,
    };

    private static string Invert(VolumeEntry entry, StepContext context)
    {
        VolumeJob job = Open(entry, context.Directory, context);
        Survey all = job.Prepare();
        using ComputeDevice device = context.Settings.OpenDevice(entry.Method == VolumeMethod.Joint ? all : job.Lines.Lines.MaxBy(line => line.Survey.Readings.Count)!.Survey, context.Threads);
        StoredResult stored = job.Run(Inverting.Options(context, entry.Name, entry.Processing.Inversion, device, entry.Method == VolumeMethod.Joint));
        StoredResult about = context.About(entry.Name, [.. stored.Inputs, .. InputFile.Of(entry.Processing.ReferenceFile)]);
        stored = stored with { Title = about.Title, Inputs = about.Inputs, Command = about.Command, Settings = about.Settings.With(stored.Settings) };
        ResultWriter.Write(context.Directory, stored, context.Figures, job.AddFiles);
        job.DeleteCheckpoints();
        return Inverting.Outcome(stored.Inversion!);
    }
}
