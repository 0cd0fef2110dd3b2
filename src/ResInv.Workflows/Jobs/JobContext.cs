using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Workflows;

/// <summary>One run of a job: where it writes, what it has read, and whom it tells. Every job's writing is guarded here.</summary>
internal sealed class JobContext : IDisposable
{
    private readonly Job _job;
    private readonly IProgress<JobProgress>? _progress;
    private readonly List<string> _inputs = [];
    private readonly OutputGuard _guard;

    private JobContext(Job job, string? output, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        (_job, OptionalOutput, _progress, Cancellation) = (job, output, progress, cancellation);
        _guard = OutputGuard.Begin(text => Report(new ProgressWarning(text) { Reach = Reach.Always }));
    }

    /// <summary>The file or folder to write, for a job that requires one.</summary>
    public string Output => OptionalOutput!;

    public string? OptionalOutput { get; }

    /// <summary>The output as the caller named it, for a job that writes elsewhere.</summary>
    public string? NamedOutput { get; set; }

    public CancellationToken Cancellation { get; }

    /// <summary>Every file that the job is known to read.</summary>
    public IReadOnlyList<string> Inputs => _inputs;

    /// <summary>
    /// Guards the files that the job's settings name, and finds out before any computing whether the output can be written.
    /// </summary>
    public static JobContext Open(Job job, string? output, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        JobOutput? wanted = job.Description.Output;
        if (output is null ? wanted is { IsRequired: true } : wanted is null)
        {
            throw new InvalidInputException(
                $"{job.Description.Name} {(output is null ? "needs a place for its output" : "takes no output")}."
            );
        }

        var context = new JobContext(job, output, progress, cancellation);
        try
        {
            context.Reads(job.NamedFiles());
            foreach (Settings.Setting setting in job.Description.Settings)
            {
                foreach (string file in setting.Get(job) is { } value ? setting.Kind.GuardedFilesOf(value) : [])
                {
                    OutputGuard.Reads(file);
                }
            }

            context.CheckOutput();
            return context;
        }
        catch
        {
            context.Dispose();
            throw;
        }
    }

    /// <summary>For an MPI rank, which only tells of itself.</summary>
    public static JobContext ForRank(Job job, IProgress<JobProgress>? progress, CancellationToken cancellation) =>
        new(job, null, progress, cancellation);

    /// <summary>For looking a job's input over without running it: nothing is told, and nothing may be written.</summary>
    public static JobContext ForPlanning(Job job, CancellationToken cancellation)
    {
        var context = new JobContext(job, null, null, cancellation);
        context.Reads(job.NamedFiles());
        return context;
    }

    /// <summary>
    /// Declares inputs that no setting names, such as the lines of a list, or a side file that was found beside the data.
    /// </summary>
    public void Reads(params IEnumerable<string?> paths)
    {
        foreach (string? path in paths)
        {
            if (!string.IsNullOrEmpty(path) && !_inputs.Contains(path))
            {
                _inputs.Add(path);
                OutputGuard.Reads(path);
            }
        }
    }

    /// <summary>
    /// Refuses an output that cannot be written, or that would replace an input. Call it again once more inputs are known.
    /// </summary>
    public void CheckOutput()
    {
        if (OptionalOutput is not null && _job.Description.Output is { ResultKind: { } kind })
        {
            OutputFolder.CheckWritable(OptionalOutput, kind);
        }
        else if (OptionalOutput is not null)
        {
            AtomicFile.CheckWritable(OptionalOutput);
        }
    }

    /// <summary>
    /// What a stored result says about the run that made it. The inputs' checksums are taken now, so call it before computing.
    /// </summary>
    public StoredResult About(string title, params IEnumerable<string?> inputs)
    {
        string?[] files = [.. inputs];
        Reads(files);
        CheckOutput();
        return new StoredResult
        {
            Title = _job.Heading ?? title,
            Command = _job.CommandLine,
            Inputs = InputFile.Of(files),
            Settings = _job.Stamp is null ? [] : new JsonMap().With(_job.Stamp),
        };
    }

    public void Report(JobProgress news) => _progress?.Report(news);

    public void Tell(string text) => Report(new ProgressNote(text));

    /// <summary>Tells how the computing goes, which a project passes on for its long jobs.</summary>
    public void Announce(string text) => Report(new ProgressNote(text) { Reach = Reach.LongJobs });

    public void Warn(string text) => Report(new ProgressWarning(text));

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Hands over what the job found. The tool prints one of the two forms on standard output.</summary>
    public void Conclude(Func<IEnumerable<string>> lines, Func<JsonMap>? json, JobStatus status = JobStatus.Done) =>
        Report(new JobConclusion(lines, json, status));

    /// <summary>The same with a part of a report: its warnings, and then its tables and findings.</summary>
    public void Conclude(ReportSection section, Func<JsonMap>? json)
    {
        Warn(section.Warnings);
        Conclude(() => [.. section.Tables.SelectMany(PlainTable.Lines), .. section.Findings], json);
    }

    /// <summary>The same with a whole result. A table without a caption is for the report alone.</summary>
    public void Conclude(StoredResult result)
    {
        var whole = new ReportSection("")
        {
            Warnings = result.AllWarnings(),
            Tables = [.. result.Sections.SelectMany(section => section.Tables).Where(table => table.Caption.Length > 0)],
            Findings = [.. result.Sections.SelectMany(section => section.Findings)],
        };
        Conclude(whole, () => ResultSummary.Of(result));
    }

    public void Dispose() => _guard.Dispose();
}
