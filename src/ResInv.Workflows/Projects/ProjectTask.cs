using ResInv.Core;

namespace ResInv.Workflows.Projects;

internal enum TaskKind
{
    Square,
    Survey,
    Volume,
    Baseline,
    Date,
}

/// <summary>What one worker takes on at a time: an entry's own result, and then its storage.</summary>
internal sealed record ProjectTask(string Name, TaskKind Kind, IReadOnlyList<Step> Steps)
{
    /// <summary>The task that must be finished first.</summary>
    public ProjectTask? Needs { get; init; }

    /// <summary>A large task runs alone with every thread, which also bounds the memory.</summary>
    public bool IsLarge { get; init; }

    /// <summary>What the check found wrong with its input. Such a task has no steps.</summary>
    public Fault? Fault { get; init; }

    public string Fingerprint => string.Join(' ', Steps.Select(step => step.Fingerprint));

    /// <summary>Plans a task, or records why its input does not allow one.</summary>
    public static ProjectTask Plan(string name, TaskKind kind, Func<ProjectTask> plan)
    {
        try
        {
            return plan();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return new ProjectTask(name, kind, []) { Fault = Fault.Of(e) };
        }
    }
}

/// <summary>Why a task failed, and whether the input is to blame.</summary>
internal sealed record Fault(string Message, bool IsBadInput)
{
    public static Fault Of(Exception e) =>
        e switch
        {
            InvalidInputException => new(e.Message, true),
            IOException or UnauthorizedAccessException or OutOfMemoryException or ArithmeticException => new(e.Message, false),
            _ => new($"resinv has a fault; please report it with this text.{Environment.NewLine}{e}", false),
        };
}
