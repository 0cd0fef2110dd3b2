using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Toml;
using ResInv.Reports;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Draws any stored quantity of one or several results as a PNG, SVG or PDF file, and returns its path.</summary>
/// <example><code>new PlotJob("line1", "line2") { Style = new() { Min = 10, Max = 1000 } }.Run("lines.pdf");</code></example>
/// <param name="results">Result folders, their <c>result.h5</c>, or tables of cells.</param>
public sealed class PlotJob(params IReadOnlyList<string> results) : Job<string>
{
    private static readonly Topic<PlotJob> Topic = new(""),
        Volumes = new("Volumes");

    private static readonly JobDescription Declared = new(
        "plot",
        "Draw stored results as a figure for a report, without inverting.",
        "resinv plot line1 line2 --min 10 --max 1000 --site site.toml --page a4 --out lines.pdf",
        JobOutput.File("The figure: a .png, .svg or .pdf file."),
        [
            Topic.Argument(
                "result",
                Kind.Files("RESULT"),
                "Result folders, or tables of cells. Several share their colours and their scale.",
                job => job.Results,
                (job, v) => job.Results = v
            ),
            Topic.Setting(
                "quantity",
                Kind.Text("NAME"),
                "A column of the result's cells, or measured, predicted or residual. Default: resistivity.",
                job => job.Quantity,
                (job, v) => job.Quantity = v
            ),
            Topic.Setting(
                "title",
                Kind.Text("TEXT"),
                "The heading. Default: the result's own.",
                job => job.Title,
                (job, v) => job.Title = v
            ),
            Topic.Setting(
                "site",
                new SiteKind(),
                "Draw its boreholes, horizons and water table.",
                job => job.Site,
                (job, v) => job.Site = v
            ),
            Topic.Setting(
                "style",
                Kind.File("PROJECT.toml"),
                "A file whose [plot] table holds the options that are not given here.",
                job => job.StyleFile,
                (job, v) => job.StyleFile = v
            ),
            .. StyleSettings.All,
            Volumes.Setting("depth", new ValuesKind("M,M,..."), "Slices at these depths.", job => job.Depths, (job, v) => job.Depths = v),
            Volumes.Setting(
                "elevation",
                new ValuesKind("M,M,..."),
                "Level slices at these elevations.",
                job => job.Elevations,
                (job, v) => job.Elevations = v
            ),
            Volumes.Setting(
                "path",
                new PathsKind(),
                "A section below these corners on the map. Repeat it for more.",
                job => job.Paths,
                (job, v) => job.Paths = v
            ),
            Volumes.Setting(
                "fence",
                Kind.Switch,
                "Stand the sections, or several lines, in their places in space.",
                job => job.Fence,
                (job, v) => job.Fence = v
            ),
            Volumes.Setting(
                "view",
                Kind.Pair("AZIMUTH,ANGLE"),
                "From where a fence is seen, and how far above the horizon, in degrees.",
                job => job.View,
                (job, v) => job.View = v
            ) with
            {
                OnlyWith = Volumes.When(job => job.Fence, () => $"with {SettingName.Of("fence")}"),
            },
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The result folders or tables.</summary>
    public IReadOnlyList<string> Results { get; set; } = results;

    /// <summary>The name of the column to draw; by default resistivity, or porosity for a storage folder.</summary>
    public string? Quantity { get; set; }

    /// <summary>The heading; by default the result's own.</summary>
    public string? Title { get; set; }

    /// <summary>A site whose boreholes, horizons and water table to draw.</summary>
    public Site? Site { get; set; }

    /// <summary>Colours, marks, size and extent.</summary>
    public PlotStyle Style { get; set; } = new();

    /// <summary>A TOML file, such as a project's, whose <c>[plot]</c> table fills in what <see cref="Style"/> leaves open.</summary>
    public string? StyleFile { get; set; }

    /// <summary>The depths of a volume's slices, in metres.</summary>
    public IReadOnlyList<double>? Depths { get; set; }

    /// <summary>The elevations of its level slices.</summary>
    public IReadOnlyList<double>? Elevations { get; set; }

    /// <summary>The paths of its sections on the map, each as x, y, x, y and so on.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Paths { get; set; }

    /// <summary>Whether to stand the sections in their places in space.</summary>
    public bool Fence { get; set; }

    /// <summary>The azimuth from which a fence is seen, and the angle above the horizon, in degrees.</summary>
    public (double Azimuth, double Angle)? View { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override string Execute(JobContext context)
    {
        string extension = OutputPath.RequireExtension(context.Output, "a figure", ".png", ".svg", ".pdf");
        ResultWriter.WarmUpDrawing();
        var job = (PlotJob)Copy();
        if (StyleFile is not null)
        {
            StyleSettings.Fill(
                job,
                TomlFile.Read(StyleFile).Table(StyleSettings.Table)
                    ?? throw new InvalidInputException("this file has no [plot] table.", StyleFile)
            );
        }

        job.Style.Check();
        ShownResult[] shown = [.. Results.Select(path => ShownResult.Read(path, Site, context.Warn))];
        context.CheckOutput();
        context.Cancellation.ThrowIfCancellationRequested();
        AtomicFile.WriteBytes(context.Output, new PlotSheet(job, shown, context.Warn).Draw(shown, extension));
        context.Tell($"wrote {context.Output}");
        return context.Output;
    }
}
