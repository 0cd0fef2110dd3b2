using ResInv.Formats.Output;

namespace ResInv.Workflows.Projects;

/// <summary>How a run ended.</summary>
/// <param name="Summary">The site's summary; null if other workers are still busy, the last of which will write it.</param>
/// <param name="Faults">The tasks known to have failed, by name.</param>
/// <param name="Computed">How many result folders this worker wrote, apart from the site's.</param>
internal sealed record RunOutcome(JsonMap? Summary, IReadOnlyList<(string Name, Fault Fault)> Faults, int Computed);

/// <summary>Takes a project from its data files to the report of the whole site.</summary>
internal static class ProjectRunner
{
    /// <summary>Reads and checks every data file, and writes nothing.</summary>
    public static List<ProjectTask> Plan(Project project, Worker worker)
    {
        var planner = new TaskPlanner(project.Output, worker.Cancellation);
        List<ProjectTask> tasks = InParallel([
            .. project.Squares.Select(entry => (Func<ProjectTask>)(() => planner.Square(entry))),
            .. project.Surveys.Select(entry => (Func<ProjectTask>)(() => planner.Model(entry, TaskKind.Survey))),
            .. project.Volumes.Select(entry => (Func<ProjectTask>)(() => planner.Model(entry, TaskKind.Volume))),
        ]);
        foreach (MonitoringEntry series in project.Monitoring)
        {
            ProjectTask baseline = planner.Model(series.Baseline, TaskKind.Baseline);
            tasks.Add(baseline);
            tasks.AddRange(InParallel([.. series.Dates.Select(date => (Func<ProjectTask>)(() => planner.Date(series, date, baseline)))]));
        }

        return tasks;

        List<ProjectTask> InParallel(Func<ProjectTask>[] plans)
        {
            var planned = new ProjectTask[plans.Length];
            Parallel.For(
                0,
                plans.Length,
                new ParallelOptions { MaxDegreeOfParallelism = worker.Threads, CancellationToken = worker.Cancellation },
                j => planned[j] = plans[j]()
            );
            return [.. planned];
        }
    }

    /// <summary>Computes what is missing or out of date. A task that fails is reported, and the others go on.</summary>
    /// <exception cref="Core.InvalidInputException">No results can be written.</exception>
    public static RunOutcome Run(Project project, IReadOnlyList<ProjectTask> tasks, Worker worker)
    {
        Prepare(project.Output);
        var scheduler = new Scheduler(project.Output, tasks, worker);
        bool complete = scheduler.Run();
        List<(string, Fault)> faults =
        [
            .. tasks
                .Where(task => scheduler.Ended.GetValueOrDefault(task.Name) is not null)
                .Select(task => (task.Name, scheduler.Ended[task.Name]!)),
        ];
        if (!complete)
        {
            return new RunOutcome(null, faults, scheduler.Computed);
        }

        Step report = SiteReport.Step(project, tasks, scheduler.Ended);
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
            throw new Core.InvalidInputException(
                $"results cannot be written to this folder. {(File.Exists(output) ? "It is a file." : e.Message)}",
                output
            );
        }
    }
}
