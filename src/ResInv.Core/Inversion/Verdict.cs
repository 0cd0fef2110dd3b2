namespace ResInv.Core.Inversion;

/// <summary>How far a result can be trusted, from best to worst.</summary>
public enum Grade
{
    /// <summary>Nothing was found against it.</summary>
    Good,

    /// <summary>Its broad features may hold, but read the reasons before relying on it.</summary>
    Doubtful,

    /// <summary>It does not describe the ground.</summary>
    Unusable,
}

/// <summary>A judgement of a result.</summary>
/// <param name="Grade">The worst that any reason earned.</param>
/// <param name="Reasons">What counts against the result, and what to do about it, in whole sentences; empty if it is good.</param>
public sealed record Verdict(Grade Grade, IReadOnlyList<string> Reasons)
{
    /// <summary>A verdict with nothing against it.</summary>
    public static Verdict Good { get; } = new(Grade.Good, []);

    /// <summary>The grade as files spell it: good, doubtful or unusable.</summary>
    public string Name =>
        Grade switch
        {
            Grade.Good => "good",
            Grade.Doubtful => "doubtful",
            _ => "unusable",
        };

    /// <summary>This verdict with one more reason, which can only make it worse.</summary>
    public Verdict With(Grade grade, string reason) => And(new Verdict(grade, [reason]));

    /// <summary>The worse of two verdicts, with the reasons of both. The graver reasons come first.</summary>
    public Verdict And(Verdict other) =>
        other.Grade > Grade ? new(other.Grade, [.. other.Reasons, .. Reasons]) : new(Grade, [.. Reasons, .. other.Reasons]);

    /// <summary>The verdict that a file spells out; null if the name is not a grade's.</summary>
    internal static Verdict? Parse(string? name, IReadOnlyList<string> reasons) =>
        name switch
        {
            "good" => new(Grade.Good, reasons),
            "doubtful" => new(Grade.Doubtful, reasons),
            "unusable" => new(Grade.Unusable, reasons),
            _ => null,
        };
}
