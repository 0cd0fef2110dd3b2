using ResInv.Core.Inversion;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>The model's cells, and what is found for each beside its resistivity.</summary>
internal static class ModelSettings
{
    private static readonly Topic<InvertingJob>.Part<InversionOptions> Inversion = new Topic<InvertingJob>("The model", "inversion").Over(
        job => job.Inversion,
        (job, o) => job.Inversion = o
    );

    /// <summary>A volume has none, since its method decides it.</summary>
    public static Setting Dimension { get; } =
        Inversion.Setting(
            "dimension",
            Kind.Integer("2|3", 2, 3),
            "Model in 2D or 3D. Default: the survey's own dimension.",
            o => o.Dimension,
            (o, v) => o with { Dimension = v }
        );

    public static Setting[] All { get; } =
    [
        Inversion.Setting(
            "cell-size",
            Kind.Number("METRES", 1e-9, 1e5),
            "The width of model cells. Default: half a spacing, or one in large surveys.",
            o => o.CellSize,
            (o, v) => o with { CellSize = v }
        ),
        Inversion.Setting(
            "depth",
            Kind.Number("METRES", 1e-3, 1e5),
            "The model's depth. Default: from the arrays.",
            o => o.Depth,
            (o, v) => o with { Depth = v }
        ),
        Inversion.Setting(
            "whole-grid",
            Kind.Switch,
            "Solve a large survey on the whole grid and not in windows, to check their error. Much slower.",
            o => o.WholeGrid,
            (o, v) => o with { WholeGrid = v }
        ),
        Inversion.Setting(
            "doi",
            Kind.Switch,
            "Also find the depth-of-investigation index.",
            o => o.DepthOfInvestigation,
            (o, v) => o with { DepthOfInvestigation = v }
        ),
        Inversion.Setting(
            "uncertainty",
            Kind.Switch,
            "Also estimate each cell's uncertainty, with what the survey cannot resolve.",
            o => o.Uncertainty,
            (o, v) => o with { Uncertainty = v }
        ),
    ];
}
