using ResInv.Formats.Toml;
using ResInv.Reports.Figures;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>How a figure looks. A project keeps these under <c>[plot]</c>.</summary>
internal static class StyleSettings
{
    public const string Table = "plot";

    private static readonly Topic<PlotJob>.Part<PlotStyle> Colours = Under("Colours"),
        Marks = Under("What is shown");
    private static readonly Topic<PlotJob>.Part<PlotStyle> Size = Under("Size and extent");

    public static Setting[] All { get; } =
    [
        Colours.Setting(
            "min",
            Kind.Number("VALUE", -1e30, 1e30),
            "The lowest value on the colour bar.",
            o => o.Min,
            (o, v) => o with { Min = v }
        ),
        Colours.Setting(
            "max",
            Kind.Number("VALUE", -1e30, 1e30),
            "The highest. Default: the range of the seen ground.",
            o => o.Max,
            (o, v) => o with { Max = v }
        ),
        Colours.Setting(
            "levels",
            new ValuesKind("N|V,V,..."),
            "How many levels part the colours, or their values. Default: round values.",
            o => o.Levels,
            (o, v) => o with { Levels = v }
        ),
        Colours.Setting(
            "colours",
            Kind.Choice<ColourMap>(),
            "The colour map. Default: viridis, or balance for a change.",
            o => o.Colours,
            (o, v) => o with { Colours = v }
        ) with
        {
            Alias = "colors",
        },
        Colours.Setting(
            "colour-scale",
            Kind.Choice<ColourSpacing>(),
            "Whether colours follow the logarithm. Default: as suits the quantity.",
            o => o.ColourScale,
            (o, v) => o with { ColourScale = v }
        ) with
        {
            Alias = "color-scale",
        },
        Marks.Setting(
            "cells",
            Kind.Switch,
            "Show the cells as they are, in place of smooth contours.",
            o => o.Cells,
            (o, v) => o with { Cells = v }
        ),
        Marks.Setting(
            "contour",
            new ValuesKind("V,V,..."),
            "Values to draw as bold, labelled lines.",
            o => o.Contour,
            (o, v) => o with { Contour = v }
        ),
        Marks.Setting(
            "unseen",
            Kind.Choice<UnseenGround>(),
            "What to do with ground that the readings cover poorly. Default: cut.",
            o => o.Unseen,
            (o, v) => o with { Unseen = v }
        ),
        Marks.Setting(
            "electrodes",
            Kind.Choice<ElectrodeMarks>(),
            "How to mark the electrodes. Default: dots, and none on slices.",
            o => o.Electrodes,
            (o, v) => o with { Electrodes = v }
        ),
        Size.Setting(
            "exaggeration",
            Kind.Number("FACTOR", 0.01, 1000),
            "The vertical exaggeration. Default: none, unless a section is too thin to read.",
            o => o.Exaggeration,
            (o, v) => o with { Exaggeration = v }
        ),
        Size.Setting(
            "scale",
            new PrintScaleKind(),
            "The printed scale, such as 1:500. Default: as large as fits.",
            o => o.Scale,
            (o, v) => o with { Scale = v }
        ),
        Size.Setting(
            "page",
            Kind.Text("SIZE"),
            "The paper: a4, a3-portrait, letter, or millimetres such as 180x120. Default: as large as the figure.",
            o => o.Page,
            (o, v) => o with { Page = v }
        ),
        Size.Setting(
            "dpi",
            Kind.Integer("N", 30, 2400),
            "The resolution of a PNG. Default: 300.",
            o => o.Dpi,
            (o, v) => o with { Dpi = v }
        ),
        Size.Setting(
            "x-range",
            Kind.Pair("FROM,TO"),
            "The stretch of a section, or of x in a slice. Default: between the electrodes.",
            o => o.XRange,
            (o, v) => o with { XRange = v }
        ),
        Size.Setting("y-range", Kind.Pair("FROM,TO"), "The stretch of y in a slice.", o => o.YRange, (o, v) => o with { YRange = v }),
        Size.Setting(
            "z-range",
            Kind.Pair("FROM,TO"),
            "The lowest and highest elevation of a section.",
            o => o.ZRange,
            (o, v) => o with { ZRange = v }
        ),
    ];

    /// <summary>Fills in, from a table, what a job's style leaves open. The ends and the levels of a colour bar go together.</summary>
    public static void Fill(PlotJob job, TomlTable table)
    {
        table.Allow(All.Select(setting => setting.Key));
        bool ownLevels = job.Style.Levels is { Count: > 1 },
            ownEnds = (job.Style.Min ?? job.Style.Max) is not null;
        foreach (Setting setting in All.Where(setting => table.Has(setting.Key) && setting.Get(job) is null))
        {
            PlotStyle before = job.Style;
            setting.Read(job, table);
            bool overruled = setting.Name is "min" or "max"
                ? ownLevels
                : setting.Name == "levels" && ownEnds && job.Style.Levels is { Count: > 1 };
            job.Style = overruled ? before : job.Style;
        }
    }

    private static Topic<PlotJob>.Part<PlotStyle> Under(string title) =>
        new Topic<PlotJob>(title, Table).Over(job => job.Style, (job, o) => job.Style = o);
}
