using System.Text.RegularExpressions;
using ResInv.Core;

namespace ResInv.Reports.Projects;

internal enum JobKind
{
    Square,
    Survey,
    Volume,
    Baseline,
    Date,
}

/// <summary>What one worker takes on at a time: an entry's own result, and then its storage.</summary>
internal sealed record Job(string Name, JobKind Kind, IReadOnlyList<Step> Steps)
{
    /// <summary>The job that must be finished first.</summary>
    public Job? Needs { get; init; }

    /// <summary>A large job runs alone with every thread, which also bounds the memory.</summary>
    public bool IsLarge { get; init; }

    /// <summary>What the check found wrong with its input. Such a job has no steps.</summary>
    public Fault? Fault { get; init; }

    public string Fingerprint => string.Join(' ', Steps.Select(step => step.Fingerprint));

    /// <summary>Plans a job, or records why its input does not allow one.</summary>
    public static Job Plan(string name, JobKind kind, Func<Job> plan)
    {
        try
        {
            return plan();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return new Job(name, kind, []) { Fault = Fault.Of(e) };
        }
    }
}

/// <summary>Why a job failed, and whether the input is to blame.</summary>
internal sealed partial record Fault(string Message, bool IsBadInput)
{
    public static Fault Of(Exception e) => e switch
    {
        InvalidInputException bad => new(bad.Message[..^bad.Cause.Length] + InProjectTerms(bad.Cause), true),
        IOException or UnauthorizedAccessException or OutOfMemoryException or ArithmeticException => new(e.Message, false),
        _ => new($"resinv has a fault; please report it with this text.{Environment.NewLine}{e}", false),
    };

    /// <summary>Advice names the commands' options, which a project spells as keys.</summary>
    public static string InProjectTerms(string advice) => Option().Replace(advice, match => match.Groups[1].Value switch
    {
        "max-memory" or "threads" or "device" or "precision" => match.Value,
        "no-qc" => "enabled = false under [quality]",
        string option => $"'{option.Replace('-', '_')}'",
    });

    [GeneratedRegex(@"(?<![\w-])--([a-z][a-z-]*)")]
    private static partial Regex Option();
}
