using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Volumes;

namespace ResInv.Formats.Projects;

/// <summary>A checked project file. Every entry has a name, which is also its folder below <paramref name="Output"/>.</summary>
internal sealed record Project(string File, string Title, string Output)
{
    public IReadOnlyList<SquareEntry> Squares { get; init; } = [];

    public IReadOnlyList<SurveyEntry> Surveys { get; init; } = [];

    public IReadOnlyList<VolumeEntry> Volumes { get; init; } = [];

    public IReadOnlyList<MonitoringEntry> Monitoring { get; init; } = [];
}

/// <summary>A square sounding. <c>At</c> is its centre in a survey's coordinates, for an anisotropic inversion.</summary>
internal sealed record SquareEntry(string Name, string File, AzimuthalArray? Array, SquareOptions Options, int? Layers, double Dip, (double X, double Y)? At);

/// <summary>How readings become a model, and then water.</summary>
internal sealed record Processing(QualityOptions Quality, InversionOptions Inversion)
{
    /// <summary>The file of <see cref="InversionOptions.Reference"/>, if it is not a uniform <see cref="EarthModel"/>.</summary>
    public string? ReferenceFile { get; init; }

    /// <summary>The sounding that corrects the readings, or that joins them in an anisotropic inversion.</summary>
    public SquareEntry? Square { get; init; }

    public CorrectionOptions Correction { get; init; } = new();

    /// <summary>Null if no storage is wanted.</summary>
    public Site? Site { get; init; }
}

/// <summary>One file, inverted by itself.</summary>
internal sealed record SurveyEntry(string Name, string File, ReadOptions Read, Processing Processing);

/// <summary>A list of lines, which become one volume.</summary>
internal sealed record VolumeEntry(string Name, string Lines, VolumeMethod Method, double? Reach, ReadOptions Read, Processing Processing);

/// <summary>Repeats of one survey. <c>Error</c> is that of a ratio of readings, and <c>Temperatures</c> are the ground's in °C, by the name of a date.</summary>
internal sealed record MonitoringEntry(string Name, SurveyEntry Baseline, IReadOnlyList<SurveyEntry> Dates, double? Error, IReadOnlyDictionary<string, double> Temperatures);
