using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>Everything that a result folder holds.</summary>
public sealed record StoredResult
{
    private readonly ResistivityModel? _model;
    private readonly Verdict? _verdict;
    private readonly IReadOnlyList<Electrode>? _electrodes;

    /// <summary>The heading of the figure and the report.</summary>
    public string Title { get; init; } = "";

    /// <summary>The inversion; null if the result has none, or several, as a stacked volume does.</summary>
    public InversionResult? Inversion { get; init; }

    /// <summary>
    /// The section or volume, by default the inversion's; null if the result has none. A masked cell's resistivity is NaN.
    /// </summary>
    public ResistivityModel? Model
    {
        get => _model ?? Inversion?.Model;
        init => _model = value;
    }

    /// <summary>How far the result can be trusted; by default the inversion's verdict, and null if there is none.</summary>
    public Verdict? Verdict
    {
        get => _verdict ?? Inversion?.Verdict;
        init => _verdict = value;
    }

    /// <summary>The map projection of x and y, such as <c>EPSG:32633</c> after degrees were projected to UTM; null if unknown.</summary>
    public string? Crs => Inversion?.Survey.Crs;

    /// <summary>The electrodes to draw; by default the inversion's.</summary>
    internal IReadOnlyList<Electrode> Electrodes
    {
        get => _electrodes ?? Inversion?.Survey.Electrodes ?? [];
        init => _electrodes = value;
    }

    /// <summary>Warnings beside those of the inversion and the sections.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Keys to add to <c>summary.json</c>. They replace standard keys of the same name.</summary>
    internal JsonMap Summary { get; init; } = [];

    /// <summary>Settings to record beside the inversion's own.</summary>
    internal JsonMap Settings { get; init; } = [];

    /// <summary>The words of the command line that repeats the run, from "resinv" on.</summary>
    internal IReadOnlyList<string> Command { get; init; } = [];

    internal IReadOnlyList<InputFile> Inputs { get; init; } = [];

    /// <summary>What became of the readings before the inversion.</summary>
    internal ReportSection? Quality { get; init; }

    /// <summary>The source of <c>rejected.csv</c>, set by <see cref="QualityAccount.WithQuality"/>. It is not read back.</summary>
    internal QualityReport? Screening { get; init; }

    /// <summary>For each reciprocal pair in turn, its resistance in ohms and its disagreement as a fraction.</summary>
    internal double[] Reciprocals { get; init; } = [];

    /// <summary>More parts of the report, which follow the model.</summary>
    internal IReadOnlyList<ReportSection> Sections { get; init; } = [];

    /// <summary>More values per cell. They join <c>model.csv</c>, <c>model.vtu</c> and the report's sections.</summary>
    internal IReadOnlyList<Quantity> CellQuantities { get; init; } = [];

    /// <summary>More values per reading of the inversion. They join <c>fit.csv</c>.</summary>
    internal IReadOnlyList<Quantity> ReadingQuantities { get; init; } = [];

    /// <summary>The release that computed the result.</summary>
    internal string Version { get; init; } = ThisVersion;

    internal static string ThisVersion => typeof(StoredResult).Assembly.GetName().Version!.ToString(3);

    /// <summary>Every warning, once.</summary>
    internal List<string> AllWarnings() =>
        [
            .. Warnings
                .Concat(Quality?.Warnings ?? [])
                .Concat(Inversion?.Warnings ?? [])
                .Concat(Sections.SelectMany(section => section.Warnings))
                .Distinct(),
        ];
}
