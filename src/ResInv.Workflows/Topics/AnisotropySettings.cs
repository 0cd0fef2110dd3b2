using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>A job that allows for anisotropy.</summary>
internal interface IAllowsForFabric
{
    FabricOptions Fabric { get; set; }
}

/// <summary>What to do about anisotropy: a square sounding corrects for it, or the inversion seeks it.</summary>
internal static class AnisotropySettings
{
    private static readonly Topic<IAllowsForFabric> Topic = new("Anisotropy", "inversion");
    private static readonly Topic<IAllowsForFabric>.Part<FabricOptions> Fabric = Topic.Over(job => job.Fabric, (job, o) => job.Fabric = o);

    private static readonly Topic<IAllowsForFabric>.Part<CorrectionOptions> Correction = new Topic<IAllowsForFabric>(
        "Anisotropy",
        "correction"
    ).Over(job => job.Fabric.Correction, (job, o) => job.Fabric = job.Fabric with { Correction = o });

    private static readonly SettingName Square = SettingName.Of("square"),
        Anisotropic = SettingName.Of("anisotropic");
    private static readonly Condition Sounded = Topic.When(job => job.Fabric.SquareFile is not null, () => $"with {Square}");
    private static readonly Condition Sought = Topic.When(job => job.Fabric.Anisotropic, () => $"with {Anisotropic}");
    private static readonly Condition Either = new(job => Sounded.Holds(job) || Sought.Holds(job), () => $"with {Square} or {Anisotropic}");
    private static readonly Condition Both = new(
        job => Sounded.Holds(job) && Sought.Holds(job),
        () => $"with both {Square} and {Anisotropic}"
    );
    private static readonly Condition Corrected = new(
        job => Sounded.Holds(job) && !Sought.Holds(job),
        () => $"with {Square}, without {Anisotropic}"
    );

    /// <summary>Those of a correction alone.</summary>
    public static Setting[] Correcting { get; } =
    [
        Fabric.Setting(
            "square",
            Kind.File("TABLE"),
            "A square sounding from the same ground, to correct the readings with.",
            o => o.SquareFile,
            (o, v) => o with { SquareFile = v }
        ) with
        {
            Key = "file",
            Tables = ["square"],
        },
        Fabric.Setting(
            "square-array",
            Kind.Choice<AzimuthalArray>(),
            "The array that the sounding was read with. Default: square.",
            o => o.SquareArray,
            (o, v) => o with { SquareArray = v }
        ) with
        {
            OnlyWith = Sounded,
            Key = "array",
            Tables = ["square"],
        },
        Correction.Setting(
            "azimuth",
            Kind.Degrees(),
            "The direction of the line or x axis, clockwise from north. Default: from map coordinates.",
            o => o.Azimuth,
            (o, v) => o with { Azimuth = v }
        ) with
        {
            OnlyWith = Either,
            Tables = [""],
        },
        Correction.Setting(
            "correction",
            Kind.Choice<CorrectionMethod>(),
            "How to correct. Default: layered.",
            o => o.Method,
            (o, v) => o with { Method = v }
        ) with
        {
            OnlyWith = Corrected,
            Key = "method",
        },
        Correction.Setting(
            "target",
            Kind.Choice<CorrectionTarget>(),
            "The resistivity that the half-space and layered methods correct to. Default: mean.",
            o => o.Target,
            (o, v) => o with { Target = v }
        ) with
        {
            OnlyWith = Corrected,
        },
        Correction.Setting(
            "square-layers",
            Kind.Integer("N", 1),
            "How many layers the layered method fits. Default: as many as clearly help.",
            o => o.Layers,
            (o, v) => o with { Layers = v }
        ) with
        {
            OnlyWith = Corrected,
        },
        Fabric.Setting(
            "axes",
            Kind.Pair("DEG,DEG"),
            "The azimuths of the averaged coefficient. Default: the strike and its normal.",
            o => o.Square.Axes,
            (o, v) => o with { Square = o.Square with { Axes = v } }
        ) with
        {
            OnlyWith = Corrected,
            Tables = ["square"],
        },
        Correction.Setting(
            "strike",
            Kind.Degrees(),
            "A known strike, in place of the fitted one.",
            o => o.Strike,
            (o, v) => o with { Strike = v }
        ) with
        {
            OnlyWith = Either,
            Tables = ["correction", "inversion"],
        },
        Correction.Setting(
            "dip",
            Kind.Number("DEG", 10, 90),
            "The fabric's dip. Default: 90.",
            o => o.Dip,
            (o, v) => o with { Dip = v }
        ) with
        {
            OnlyWith = Either,
            Tables = ["correction", "inversion"],
        },
    ];

    public static Setting[] All { get; } =
    [
        .. Correcting,
        Fabric.Setting(
            "anisotropic",
            Kind.Switch,
            "Invert for anisotropy and strike too. A square sounding then joins the readings instead.",
            o => o.Anisotropic,
            (o, v) => o with { Anisotropic = v }
        ),
        Fabric.Setting(
            "fabric",
            Kind.Choice<FabricVariation>(),
            "How anisotropy and strike may vary. Default: depth.",
            o => o.Variation,
            (o, v) => o with { Variation = v }
        ) with
        {
            OnlyWith = Sought,
        },
        Fabric.Setting(
            "dip-direction",
            Kind.Degrees(),
            "Roughly the azimuth towards which the fabric dips.",
            o => o.DipDirection,
            (o, v) => o with { DipDirection = v }
        ) with
        {
            OnlyWith = Sought,
        },
        Fabric.Setting(
            "square-at",
            Kind.Pair("X,Y"),
            "The sounding's centre in the survey's coordinates. Default: its own, else the survey's middle.",
            o => o.SquareAt,
            (o, v) => o with { SquareAt = v }
        ) with
        {
            OnlyWith = Both,
            Key = "at",
            Tables = ["square"],
        },
    ];
}
