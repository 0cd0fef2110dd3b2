using System.Globalization;
using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>What one command does. Set its properties, or its settings by name, and then run it.</summary>
public abstract class Job
{
    private Setting[] _given = [];

    private protected Job() { }

    /// <summary>Its name, settings and output.</summary>
    public abstract JobDescription Description { get; }

    /// <summary>Where to compute.</summary>
    public ComputeOptions Compute { get; set; } = new();

    /// <summary>Whether to draw the figures and the report, if the job has any.</summary>
    public bool Figures { get; set; } = true;

    /// <summary>The words that repeat the run, for its report.</summary>
    public IReadOnlyList<string> CommandLine { get; set; } = [];

    /// <summary>A project's own title for the result, in place of the job's.</summary>
    internal string? Heading { get; set; }

    /// <summary>What a project records among the result's settings, to know it again.</summary>
    internal JsonMap? Stamp { get; set; }

    /// <summary>Sets a setting as a user would type it, such as <c>Set("cell-size", "0,5")</c>. A switch needs no words.</summary>
    /// <exception cref="InvalidInputException">There is no such setting, or the value is not valid.</exception>
    public void Set(string name, params IReadOnlyList<string> words)
    {
        IReadOnlyList<Setting> known = Description.Settings;
        Setting setting = known.FirstOrDefault(setting => setting.Name == name)
            ?? throw new InvalidInputException(
                $"{Description.Name} has no setting '{name}'.{Spelling.Suggest(name, known.Select(setting => setting.Name))}"
            );
        if (setting.Kind.Words > 0 && (words.Count == 0 || words.Count > setting.Kind.Words))
        {
            throw setting.Refuse($"takes {setting.Kind.ValueName}, not {words.Count} values.");
        }

        setting.Parse(this, words);
        _given = [.. _given, setting];
    }

    /// <summary>Runs a job of any kind. What it finds arrives as a <see cref="JobConclusion"/>.</summary>
    /// <inheritdoc cref="Job{TResult}.Run"/>
    public abstract void Perform(string? output, IProgress<JobProgress>? progress, CancellationToken cancellation);

    /// <summary>A job with the same settings, which can be changed apart from this one.</summary>
    internal Job Copy() => (Job)MemberwiseClone();

    /// <summary>The files that the settings name.</summary>
    internal List<string> NamedFiles()
    {
        List<string> files = [];
        foreach (Setting setting in Description.Settings)
        {
            files.AddRange(setting.Get(this) is { } value ? setting.Kind.FilesOf(value) : []);
        }

        return files;
    }

    /// <summary>Every setting that decides the result, by name. The files that they name count apart, by content.</summary>
    internal JsonMap Fingerprint()
    {
        JsonMap values = [];
        foreach (Setting setting in Description.Settings.Where(setting => setting.DecidesResult && setting.OnlyWith?.Holds(this) != false))
        {
            values[setting.Name] = setting.Get(this) is { } value ? setting.Kind.Fingerprint(value) : null;
        }

        return values;
    }

    /// <summary>Refuses a value outside its range, and a setting that was given by name but would have no effect.</summary>
    internal void CheckSettings()
    {
        foreach (Setting setting in _given)
        {
            if (setting.OnlyWith is { } condition && !condition.Holds(this))
            {
                throw setting.Refuse($"has an effect only {condition.Words()}.");
            }
        }

        foreach (Setting setting in Description.Settings)
        {
            setting.Check(this);
        }
    }
}

/// <summary>A job that returns what it found.</summary>
public abstract class Job<TResult> : Job
{
    private protected Job() { }

    /// <summary>Checks the settings, computes, and writes the output. No input is ever replaced.</summary>
    /// <param name="output">The folder or file to write; null for a job that needs none.</param>
    /// <param name="progress">Told what happens, from any thread.</param>
    /// <param name="cancellation">Stops the job, and leaves an earlier result as it was.</param>
    /// <exception cref="InvalidInputException">A file or a setting cannot be used.</exception>
    public TResult Run(string? output = null, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        // Summaries and reports must not depend on the caller's locale.
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            CheckSettings();
            cancellation.ThrowIfCancellationRequested();
            return AmongRanks(Alone, progress, cancellation);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }

        TResult Alone()
        {
            using var context = JobContext.Open(this, Destination(output), progress, cancellation);
            context.NamedOutput = output;
            return Execute(context);
        }
    }

    /// <inheritdoc/>
    public sealed override void Perform(string? output, IProgress<JobProgress>? progress, CancellationToken cancellation) =>
        Run(output, progress, cancellation);

    /// <summary>Where the job really writes, if that may differ from what the caller named.</summary>
    private protected virtual string? Destination(string? output) => output;

    /// <summary>
    /// Lets a job that MPI ranks share join them before any file is touched, and leave <paramref name="run"/> to one of them.
    /// </summary>
    private protected virtual TResult AmongRanks(Func<TResult> run, IProgress<JobProgress>? progress, CancellationToken cancellation) =>
        run();

    /// <summary>Does the work. The settings have been checked, and the output can be written.</summary>
    private protected abstract TResult Execute(JobContext context);
}
