using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute.Ilgpu;
using ResInv.Formats.Output;
using ResInv.Formats.Projects;
using ResInv.Reports.Projects;

namespace ResInv.Cli.Commands;

internal sealed class RunCommand
{
    private readonly Command _command = Flag.Command("run", "Take a whole site from its data files to stored water and a report. Only what changed is redone.", "resinv run examples/site/project.toml");
    private readonly Argument<string> _file = new("PROJECT") { Description = "The project file, or its folder.", DefaultValueFactory = _ => ProjectFile.UsualName };
    private readonly Option<string?> _out = Flag.Of<string?>("--out", "The folder for the results. Default: the project's, else 'results' beside it.", "DIR");
    private readonly Option<bool> _check = Flag.Of<bool>("--check", "Check the project and its data, say what is out of date, and compute nothing.");
    private readonly Option<bool> _json = Flag.Json(), _noFigures = Flag.NoFigures();
    private readonly Option<long?> _memory = Flag.MaxMemory();
    private readonly DeviceFlags _devices;
    private readonly Terminal _terminal;

    private RunCommand(Terminal terminal)
    {
        _command.Add(_file);
        Flag.AddAll(_command, _out, _check, _json, _noFigures, _memory);
        (_devices, _terminal) = (new DeviceFlags(_command), terminal);
    }

    public static Command Create(Terminal terminal)
    {
        var own = new RunCommand(terminal);
        own._command.SetAction(own.Run);
        return own._command;
    }

    private static int ExitCode(IEnumerable<Fault> faults) => !faults.Any() ? 0 : faults.All(fault => fault.IsBadInput) ? 2 : 1;

    private int Run(ParseResult parsed)
    {
        Project project = ProjectFile.Read(parsed.GetRequiredValue(_file));
        project = project with { Output = parsed.GetValue(_out) ?? project.Output };
        RunSettings settings = Settings(parsed);
        try
        {
            List<Job> jobs = ProjectRunner.Plan(project, settings);
            foreach (Job job in jobs.Where(job => job.Fault is not null && settings.Team.Speaks))
            {
                _terminal.Fail($"{job.Name}: {job.Fault!.Message}");
            }

            int code = parsed.GetValue(_check) ? Check(jobs, settings, parsed.GetValue(_json)) : Conclude(project, ProjectRunner.Run(project, jobs, settings), settings, parsed.GetValue(_json));

            // A launcher ends every rank as soon as one fails, perhaps before the first has said why.
            return settings.Team.Speaks ? code : 0;
        }
        catch (OperationCanceledException)
        {
            _terminal.Fail("interrupted. What is finished is kept; run again for the rest.");
            return 1;
        }
    }

    private RunSettings Settings(ParseResult parsed)
    {
        var team = Team.Of(Environment.GetEnvironmentVariable, Environment.ProcessorCount);
        DeviceKind kind = _devices.Kind(parsed);
        Precision precision = _devices.ChosenPrecision(parsed) ?? Precision.Double;
        bool gpu = kind is not (DeviceKind.Auto or DeviceKind.Cpu);
        if (gpu)
        {
            // A missing device is one error, not one for each survey.
            _devices.Compared(parsed);
        }

        return new RunSettings
        {
            Team = team,
            Threads = parsed.GetValue<int?>("--threads") is null ? team.Threads : _devices.Threads(parsed),
            MaxMemoryBytes = parsed.GetValue(_memory),
            Figures = !parsed.GetValue(_noFigures),
            OneAtATime = gpu,
            OpenDevice = (survey, threads) => DeviceFlags.Open(kind, precision, threads, survey, _terminal),
            Command = Flag.Words(parsed),
            Tell = _terminal.Progress,
            Fail = _terminal.Fail,
            Cancellation = _terminal.Cancellation,
        };
    }

    private int Check(List<Job> jobs, RunSettings settings, bool json)
    {
        List<JsonMap> states = jobs.ConvertAll(job => new JsonMap
        {
            ["name"] = job.Name,
            ["kind"] = job.Kind,
            ["status"] = job.Fault is not null ? "failed" : job.Steps.Index().FirstOrDefault(step => !step.Item.IsDone(settings.Figures)) switch
            {
                (_, null) => "done",
                (0, _) => "to do",
                _ => "storage to do",
            },
            ["error"] = job.Fault?.Message,
        });
        if (settings.Team.Speaks)
        {
            int width = jobs.Max(job => job.Name.Length);
            _terminal.Output.WriteLine(json ? new JsonMap { ["results"] = states }.ToString()
                : string.Join(Environment.NewLine, states.Select(state => $"{state.Text("name").PadRight(width)}  {state.Text("kind"),-8}  {state.Text("status")}")));
        }

        return ExitCode(jobs.Select(job => job.Fault).OfType<Fault>());
    }

    private int Conclude(Project project, RunOutcome outcome, RunSettings settings, bool json)
    {
        if (!settings.Team.Speaks)
        {
            return 0;
        }

        JsonMap summary = outcome.Summary ?? new JsonMap { ["left_to_others"] = true };
        foreach (string warning in summary.List<string>("warnings").Where(warning => !warning.StartsWith(SiteReport.NoResult, StringComparison.Ordinal)))
        {
            _terminal.Warn(warning);
        }

        (json ? [summary.ToString()] : summary.List<string>("findings")).ForEach(_terminal.Output.WriteLine);
        if (outcome.Faults.Count > 0)
        {
            _terminal.Fail($"no result for {string.Join(", ", outcome.Faults.Take(10).Select(fault => fault.Name))}{(outcome.Faults.Count > 10 ? $" and {outcome.Faults.Count - 10} more" : "")}.");
        }

        _terminal.Progress(outcome.Summary is null ? "Other workers hold the rest, and the last of them writes the report."
            : $"{(outcome.Computed == 0 && settings.Team.Size == 1 ? "Nothing was out of date. " : "")}See {Path.Combine(project.Output, settings.Figures ? "report.html" : "results.csv")}.");
        return ExitCode(outcome.Faults.Select(fault => fault.Fault));
    }
}
