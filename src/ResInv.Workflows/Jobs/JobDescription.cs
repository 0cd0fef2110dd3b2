using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>What a kind of job is called, takes and writes. A front end needs nothing else to offer it.</summary>
public sealed class JobDescription
{
    internal JobDescription(string name, string summary, string example, JobOutput? output, Setting[] settings) =>
        (Name, Summary, Example, Output, Settings) = (name, summary, example, output, settings);

    /// <summary>The command's name.</summary>
    public string Name { get; }

    /// <summary>What it does, in a sentence.</summary>
    public string Summary { get; }

    /// <summary>A typical command line.</summary>
    public string Example { get; }

    /// <summary>What it writes; null if the caller names no output.</summary>
    public JobOutput? Output { get; }

    /// <summary>In the order of the help.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether its <see cref="JobConclusion"/> has a JSON form.</summary>
    public bool HasJson { get; internal init; } = true;
}

/// <summary>The file or folder that a job's caller names for it to write.</summary>
public sealed record JobOutput
{
    private JobOutput(string? resultKind, string valueName, string help) => (ResultKind, ValueName, Help) = (resultKind, valueName, help);

    /// <summary>Whether it is a folder, and not a file.</summary>
    public bool IsFolder => ResultKind is not null;

    /// <summary>Stands for it in the help.</summary>
    public string ValueName { get; }

    /// <summary>What goes there.</summary>
    public string Help { get; }

    /// <summary>Whether the job cannot run without it.</summary>
    public bool IsRequired { get; internal init; } = true;

    /// <summary>The sort of result that a folder gets. Only an earlier one of the same sort is removed.</summary>
    internal string? ResultKind { get; }

    internal static JobOutput Folder(string resultKind, string help = "The folder for the results.") => new(resultKind, "DIR", help);

    internal static JobOutput File(string help, string valueName = "FILE") => new(null, valueName, help);
}
