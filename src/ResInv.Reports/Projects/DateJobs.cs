using ResInv.Compute;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;
using ResInv.Reports.Monitoring;

namespace ResInv.Reports.Projects;

/// <summary>Plans the later dates of a monitored line: the change in resistivity, and then in stored water.</summary>
internal static class DateJobs
{
    /// <param name="series">The monitoring that the date belongs to.</param>
    /// <param name="date">The date.</param>
    /// <param name="baseline">The baseline's job.</param>
    /// <param name="first">The baseline's readings, which all dates share.</param>
    /// <param name="output">The project's folder of results.</param>
    public static Job Date(MonitoringEntry series, SurveyEntry date, Job baseline, Lazy<CheckedSurvey> first, string output) => Job.Plan(date.Name, JobKind.Date, () =>
    {
        var survey = CheckedSurvey.Read(date);
        if (baseline.Fault is not null)
        {
            return new Job(date.Name, JobKind.Date, []) { Fault = baseline.Fault with { Message = $"it needs {baseline.Name}, which failed." } };
        }

        DifferenceInversion.Match(first.Value.Kept, survey.Kept, []);
        Step before = baseline.Steps[0];
        string fingerprint = Step.Hash(JobKind.Date, before.Fingerprint, Fingerprints.Of(survey.Inputs), Fingerprints.Of(date.Read), series.Error);
        var change = new Step(Path.Combine(output, date.Name), fingerprint, Inverting.Products, context => Invert(series, date, first.Value, baseline, context));
        double? temperature = series.Temperatures.TryGetValue(date.Name, out double celsius) ? celsius : null;
        return new Job(date.Name, JobKind.Date, date.Processing.Site is { } site ? [change, Water(date.Name, before, change, site, temperature)] : [change])
        {
            Needs = baseline,
            IsLarge = baseline.IsLarge,
        };
    });

    private static string Invert(MonitoringEntry series, SurveyEntry date, CheckedSurvey first, Job baseline, StepContext context)
    {
        var survey = CheckedSurvey.Read(date);
        using ComputeDevice device = context.Settings.OpenDevice(survey.Kept, context.Threads);
        InversionOptions options = Inverting.Options(context, date.Name, date.Processing.Inversion, device, baseline.IsLarge);
        ResistivityChange change = DifferenceInversion.Run(first.Kept, ResultFolder.Read(baseline.Steps[0].Directory).Model!, survey.Kept, options, series.Error);
        StoredResult about = context.About(date.Name, [.. survey.Inputs.Union(first.Inputs)]) with { Warnings = survey.Warnings };
        string finding = ChangeFolder.Write(context.Directory, change, about.WithQuality(survey.Quality), context.Figures);
        Inverting.DropCheckpoint(context);
        return finding;
    }

    private static Step Water(string name, Step baseline, Step change, Site site, double? temperature)
    {
        List<InputFile> inputs = InputFile.Of(site.Inputs);
        return new Step(Path.Combine(change.Directory, SurveyJobs.StorageFolderName), Step.Hash(change.Fingerprint, Fingerprints.Of(inputs), temperature), [ChangeFolder.WaterTable], context =>
        {
            StoredResult start = ResultFolder.Read(baseline.Directory);
            ResistivityModel before = start.Model!, after = ResultFolder.Read(change.Directory).Model!;
            double[] ratios = [.. after.Cells.Zip(before.Cells, (later, first) => later.Resistivity / first.Resistivity)];
            var water = WaterChange.Estimate(before, ratios, site, temperature, new StorageOptions { Threads = context.Threads, Cancellation = context.Settings.Cancellation });
            StoredResult about = context.About($"Change in stored water: {name}", inputs) with { Electrodes = start.Electrodes };
            about.Settings["temperature"] = temperature;
            return ChangeFolder.Write(context.Directory, water, after, about, context.Figures);
        });
    }
}
