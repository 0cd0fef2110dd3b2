using ResInv.Core.Anisotropy;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Projects;

/// <summary>A checked project file. Every entry has a name, which is also its folder below <paramref name="Output"/>.</summary>
internal sealed record Project(string File, string Title, string Output)
{
    public IReadOnlyList<SquareEntry> Squares { get; init; } = [];

    public IReadOnlyList<ModelEntry> Surveys { get; init; } = [];

    public IReadOnlyList<ModelEntry> Volumes { get; init; } = [];

    public IReadOnlyList<MonitoringEntry> Monitoring { get; init; } = [];

    /// <summary>A job with the style of its figures, if it has one.</summary>
    public PlotJob? Plot { get; init; }
}

/// <summary>A square sounding. <c>At</c> is its centre in a survey's coordinates, for an anisotropic inversion.</summary>
internal sealed record SquareEntry(
    string Name,
    string File,
    AzimuthalArray? Array,
    SquareOptions Options,
    int? Layers,
    double Dip,
    (double X, double Y)? At
)
{
    /// <summary>What the analysis depends on, apart from its layers.</summary>
    public object?[] Fingerprint =>
        [Array, Options.Conductance, Options.Error, Options.MappedStrike, Options.Axes?.Along, Options.Axes?.Across];
}

/// <summary>A survey or a volume, with the sounding that its job uses, and the job for its storage if there is a site.</summary>
internal sealed record ModelEntry(string Name, InvertingJob Job, SquareEntry? Square, StorageJob? Storage)
{
    /// <summary>Where the project lists it, perhaps with others.</summary>
    public TomlTable? Table { get; init; }
}

/// <summary>Repeats of one survey.</summary>
internal sealed record MonitoringEntry(string Name, ModelEntry Baseline, string BaselineFile, IReadOnlyList<DateEntry> Dates);

/// <summary>A later date, and the ground's temperature then in °C.</summary>
internal sealed record DateEntry(string Name, ChangeJob Job, double? Temperature);
