using ResInv.Formats.Output;
using ResInv.Formats.Projects;

namespace ResInv.Reports.Projects;

/// <summary>How a run ended.</summary>
/// <param name="Summary">The site's summary; null if other workers are still busy, the last of which will write it.</param>
/// <param name="Faults">The jobs known to have failed, by name.</param>
/// <param name="Computed">How many result folders this worker wrote, apart from the site's.</param>
internal sealed record RunOutcome(JsonMap? Summary, IReadOnlyList<(string Name, Fault Fault)> Faults, int Computed);

/// <summary>Takes a project from its data files to the report of the whole site.</summary>
internal static class ProjectRunner
{
    /// <summary>Reads and checks every data file, and writes nothing.</summary>
    public static List<Job> Plan(Project project, RunSettings settings)
    {
        string output = project.Output;
        List<Job> jobs = InParallel(
        [
            .. project.Squares.Select(entry => (Func<Job>)(() => SurveyJobs.Square(entry, output))),
            .. project.Surveys.Select(entry => (Func<Job>)(() => SurveyJobs.Survey(entry, JobKind.Survey, output))),
            .. project.Volumes.Select(entry => (Func<Job>)(() => VolumeJobs.Volume(entry, output))),
        ]);
        foreach (MonitoringEntry series in project.Monitoring)
        {
            Job baseline = SurveyJobs.Survey(series.Baseline, JobKind.Baseline, output);
            var first = new Lazy<CheckedSurvey>(() => CheckedSurvey.Read(series.Baseline));
            jobs.AddRange([baseline, .. InParallel([.. series.Dates.Select(date => (Func<Job>)(() => DateJobs.Date(series, date, baseline, first, output)))])]);
        }

        return jobs;

        List<Job> InParallel(Func<Job>[] plans)
        {
            var planned = new Job[plans.Length];
            Parallel.For(0, plans.Length, new ParallelOptions { MaxDegreeOfParallelism = settings.Threads, CancellationToken = settings.Cancellation }, j => planned[j] = plans[j]());
            return [.. planned];
        }
    }

    /// <summary>Computes what is missing or out of date. A job that fails is reported, and the others go on.</summary>
    /// <exception cref="Core.InvalidInputException">No results can be written.</exception>
    public static RunOutcome Run(Project project, IReadOnlyList<Job> jobs, RunSettings settings)
    {
        Prepare(project.Output);
        var scheduler = new Scheduler(project.Output, jobs, settings);
        bool complete = scheduler.Run();
        List<(string, Fault)> faults = [.. jobs.Where(job => scheduler.Ended.GetValueOrDefault(job.Name) is not null).Select(job => (job.Name, scheduler.Ended[job.Name]!))];
        if (!complete)
        {
            return new RunOutcome(null, faults, scheduler.Computed);
        }

        Step report = SiteReport.Step(project, jobs, scheduler.Ended);
        scheduler.Finish(report);
        return new RunOutcome(report.Summary(), faults, scheduler.Computed);
    }

    private static void Prepare(string output)
    {
        try
        {
            AtomicFile.CheckWritable(Path.Combine(Directory.CreateDirectory(Path.Combine(output, ".resinv")).FullName, "probe"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or Core.InvalidInputException)
        {
            throw new Core.InvalidInputException($"results cannot be written to this folder. {(File.Exists(output) ? "It is a file." : e.Message)}", output);
        }
    }
}
