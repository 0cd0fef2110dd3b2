using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>Something that a running job has to tell. It may come from any thread.</summary>
public abstract class JobProgress
{
    private protected JobProgress() { }

    /// <summary>The entry of a project that it is about; null if it is about the job as a whole.</summary>
    public string? Subject { get; internal set; }

    /// <summary>Whether a project passes it on from one of its entries.</summary>
    internal Reach Reach { get; init; }

    /// <summary>The same in words.</summary>
    public abstract string Text { get; }

    /// <summary>The words, after the subject if there is one.</summary>
    public override string ToString() => Subject is null ? Text : $"{Subject}: {Text}";
}

/// <summary>How far a piece of news travels when its job is one of many in a project.</summary>
internal enum Reach
{
    /// <summary>The entry's own report holds it.</summary>
    OwnReport,

    /// <summary>It shows that a long job is alive.</summary>
    LongJobs,

    /// <summary>It is about the machine or the user's files, and no report holds it.</summary>
    Always,
}

/// <summary>What the job found, assumed or did.</summary>
public sealed class ProgressNote(string text) : JobProgress
{
    /// <inheritdoc/>
    public override string Text => text;
}

/// <summary>A reason to doubt the result, or a file that was set aside.</summary>
public sealed class ProgressWarning(string text) : JobProgress
{
    /// <inheritdoc/>
    public override string Text => text;
}

/// <summary>A part of the job has failed, and the rest goes on.</summary>
public sealed class ProgressFailure(string text) : JobProgress
{
    /// <inheritdoc/>
    public override string Text => text;
}

/// <summary>An inversion has finished one iteration.</summary>
public sealed class IterationProgress(InversionStep step) : JobProgress
{
    /// <summary>Its number, misfit and smoothing weight.</summary>
    public InversionStep Step => step;

    /// <inheritdoc/>
    public override string Text =>
        Invariant($"iteration {step.Iteration,2}   chi2 {step.Chi2,9:0.00}   RMS {step.RelativeRms * 100,6:0.0} %")
        + (double.IsNaN(step.Lambda) ? "" : Invariant($"   lambda {step.Lambda:0.##}"));
}

/// <summary>How a job ended that did not throw. A job of many parts goes on when one fails.</summary>
public enum JobStatus
{
    /// <summary>All is done.</summary>
    Done,

    /// <summary>Some part failed, for a cause other than its input.</summary>
    Failed,

    /// <summary>Some part failed, and only input is to blame.</summary>
    BadInput,
}

/// <summary>What a job found, for a person and for a program. Both forms are made only when they are asked for.</summary>
public sealed class JobConclusion : JobProgress
{
    private readonly Func<IEnumerable<string>> _lines;
    private readonly Func<object>? _json;

    internal JobConclusion(Func<IEnumerable<string>> lines, Func<object>? json, JobStatus status) =>
        (_lines, _json, Status) = (lines, json, status);

    /// <summary>Tables and findings; empty if the job's files say it all.</summary>
    public override string Text => string.Join(Environment.NewLine, _lines());

    /// <summary>One JSON object; null if the job has no summary.</summary>
    public string? Json => _json?.Invoke().ToString();

    /// <summary>Whether every part succeeded.</summary>
    public JobStatus Status { get; }
}
