using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>How one entry of a project stands.</summary>
/// <param name="Name">Also its folder among the results.</param>
/// <param name="Kind">square, survey, volume, baseline or date.</param>
/// <param name="Status">done, failed, "to do" or "storage to do".</param>
/// <param name="Error">Why it failed, if it did.</param>
public sealed record EntryState(string Name, string Kind, string Status, string? Error);

/// <summary>How a project's run or check ended. An entry that fails does not stop the others.</summary>
/// <param name="Folder">The folder of results.</param>
/// <param name="Entries">Every entry, in the project's order.</param>
/// <param name="Computed">How many result folders this process wrote, apart from the site's.</param>
public sealed record ProjectResult(string Folder, IReadOnlyList<EntryState> Entries, int Computed);

/// <summary>Takes a whole site from its data files to stored water and a report. Only what changed is redone.</summary>
/// <example><code>ProjectResult site = new ProjectJob("project.toml").Run();</code></example>
/// <param name="project">The project file, or its folder.</param>
public sealed class ProjectJob(string project = ProjectFile.UsualName) : Job<ProjectResult>
{
    /// <summary>More failures than these are counted, and not named again at the end.</summary>
    private const int MostNamed = 10;

    private static readonly Topic<ProjectJob> Topic = new(RunSettings.Title) { DecidesResult = false };

    private static readonly JobDescription Declared = new(
        "run",
        "Take a whole site from its data files to stored water and a report. Only what changed is redone.",
        "resinv run examples/site/project.toml",
        JobOutput.Folder("site", "The folder for the results. Default: the project's, else 'results' beside it.") with
        {
            IsRequired = false,
        },
        [
            Topic.Argument(
                "project",
                Kind.File("PROJECT"),
                "The project file, or its folder. Default: project.toml.",
                job => job.Project,
                (job, v) => job.Project = v
            ) with
            {
                IsRequired = false,
            },
            Topic.Setting(
                "check",
                Kind.Switch,
                "Check the project and its data, say what is out of date, and compute nothing.",
                job => job.CheckOnly,
                (job, v) => job.CheckOnly = v
            ),
            RunSettings.NoFigures,
            RunSettings.MaxMemory,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The project file, or its folder.</summary>
    public string Project { get; set; } = project;

    /// <summary>Whether only to check the project and its data, and say what is out of date.</summary>
    public bool CheckOnly { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    // Many workers may share the folder, and a check must not make it. So each step's own job checks its part.
    private protected override string? Destination(string? output) => null;

    private protected override ProjectResult Execute(JobContext context)
    {
        if (Compute.WantsGpu)
        {
            // A missing device is one error, not one for each survey.
            Compute.Compared();
        }

        Func<SettingName, string> frontEnd = SettingName.Spelling;
        using IDisposable spelling = SettingName.SpellWith(name => SettingTables.Spell(name, frontEnd));
        Project read = ProjectFile.Read(Project);
        read = read with { Output = context.NamedOutput ?? read.Output };
        var worker = new Worker
        {
            Team = Team.Of(Environment.GetEnvironmentVariable, Environment.ProcessorCount),
            Compute = Compute,
            Figures = Figures,
            Command = CommandLine,
            Report = context.Report,
            Cancellation = context.Cancellation,
        };
        List<ProjectTask> tasks = ProjectRunner.Plan(read, worker);

        // A launcher ends every rank as soon as one fails, perhaps before the first has said why. So the others say nothing.
        bool speaks = worker.Team.Speaks;
        foreach (ProjectTask task in tasks.Where(task => task.Fault is not null && speaks))
        {
            context.Report(new ProgressFailure(task.Fault!.Message) { Subject = task.Name });
        }

        RunOutcome? outcome = CheckOnly ? null : ProjectRunner.Run(read, tasks, worker);
        List<EntryState> states = tasks.ConvertAll(task => StateOf(task, outcome));
        if (speaks && outcome is null)
        {
            ConcludeCheck(context, states, tasks);
        }
        else if (speaks)
        {
            Conclude(context, read, outcome!, worker);
        }

        return new ProjectResult(read.Output, states, outcome?.Computed ?? 0);
    }

    private static JobStatus StatusOf(IEnumerable<Fault> faults) =>
        !faults.Any() ? JobStatus.Done
        : faults.All(fault => fault.IsBadInput) ? JobStatus.BadInput
        : JobStatus.Failed;

    private static void ConcludeCheck(JobContext context, List<EntryState> states, List<ProjectTask> tasks)
    {
        int width = states.Max(state => state.Name.Length);
        context.Conclude(
            () => states.Select(state => $"{state.Name.PadRight(width)}  {state.Kind,-8}  {state.Status}"),
            () => new JsonMap { ["results"] = states.ConvertAll(Row) },
            StatusOf(tasks.Select(task => task.Fault).OfType<Fault>())
        );

        static JsonMap Row(EntryState state) =>
            new()
            {
                ["name"] = state.Name,
                ["kind"] = state.Kind,
                ["status"] = state.Status,
                ["error"] = state.Error,
            };
    }

    private static void Conclude(JobContext context, Project project, RunOutcome outcome, Worker worker)
    {
        JsonMap summary = outcome.Summary ?? new JsonMap { ["left_to_others"] = true };
        context.Warn(summary.List<string>("warnings").Where(warning => !warning.StartsWith(SiteReport.NoResult, StringComparison.Ordinal)));
        context.Conclude(() => summary.List<string>("findings"), () => summary, StatusOf(outcome.Faults.Select(fault => fault.Fault)));
        if (outcome.Faults.Count > 0)
        {
            string more = outcome.Faults.Count > MostNamed ? $" and {outcome.Faults.Count - MostNamed} more" : "";
            context.Report(
                new ProgressFailure($"no result for {string.Join(", ", outcome.Faults.Take(MostNamed).Select(fault => fault.Name))}{more}.")
            );
        }

        string idle = outcome.Computed == 0 && worker.Team.Size == 1 ? "Nothing was out of date. " : "";
        context.Tell(
            outcome.Summary is null
                ? "Other workers hold the rest, and the last of them writes the report."
                : $"{idle}See {Path.Combine(project.Output, worker.Figures ? "report.html" : "results.csv")}."
        );
    }

    private EntryState StateOf(ProjectTask task, RunOutcome? outcome)
    {
        Fault? fault = task.Fault ?? outcome?.Faults.FirstOrDefault(failed => failed.Name == task.Name).Fault;
        int done = outcome?.Summary is not null ? task.Steps.Count : task.Steps.TakeWhile(step => step.IsDone(Figures)).Count();
        string status =
            fault is not null ? "failed"
            : done == task.Steps.Count ? "done"
            : done == 0 ? "to do"
            : "storage to do";
        return new EntryState(task.Name, task.Kind.ToString().ToLowerInvariant(), status, fault?.Message);
    }
}
