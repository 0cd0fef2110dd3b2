using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Soundings;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>The settings of <see cref="AquiferOptions"/>.</summary>
internal static class AquiferTopic
{
    private static readonly Topic<SoundingJob>.Part<AquiferOptions> Aquifer = Under("The aquifer"),
        Basin = Under("The basin");

    public static Setting[] All { get; } =
    [
        Aquifer.Setting(
            "aquifer-layers",
            Kind.Text("N"),
            "The aquifer's layer, such as 3, or layers, such as 2-3.",
            o => o.Layers is var (first, last) ? $"{first}-{last}" : null,
            (o, v) => o with { Layers = Layers(v) }
        ),
        Aquifer.Setting(
            "aquifer-top",
            Kind.Number("M", 0, 1e5),
            "The depth above which nothing is aquifer.",
            o => o.Top,
            (o, v) => o with { Top = v }
        ),
        Aquifer.Setting(
            "aquifer-base",
            Kind.Number("M", 1e-3, 1e5),
            "The depth below which nothing is aquifer.",
            o => o.Base,
            (o, v) => o with { Base = v }
        ),
        Aquifer.Setting(
            "aquifer-resistivity",
            Kind.Pair("LOW HIGH", words: 2),
            "The aquifer's lowest and highest resistivity.",
            o => o.Resistivity,
            (o, v) => o with { Resistivity = v }
        ),
        Aquifer.Setting(
            "water-resistivity",
            Kind.Number("RHO", 1e-3, 1e6),
            "Of the groundwater, in ohm m at the ground's temperature; for storage.",
            o => o.WaterResistivity,
            (o, v) => o with { WaterResistivity = v }
        ),
        Aquifer.Setting(
            "overburden-resistivity",
            Kind.Number("RHO", 1e-3, 1e6),
            "Of the protective silt or clay. Default: 30 ohm m.",
            o => o.OverburdenResistivity,
            (o, v) => o with { OverburdenResistivity = v }
        ),
        Aquifer.Setting(
            "infiltration-rate",
            Kind.Number("RATE", 1e-9, 1e4),
            "Through that silt or clay. Default: 0.1 m/day.",
            o => o.InfiltrationRate,
            (o, v) => o with { InfiltrationRate = v }
        ),
        Aquifer.Setting(
            "safe-days",
            Kind.Number("DAYS", 1e-3, 1e7),
            "The infiltration time that counts as protection. Default: 60.",
            o => o.SafeDays,
            (o, v) => o with { SafeDays = v }
        ),
        Aquifer.Setting(
            "transmissivity-factor",
            Kind.Number("C", 1e-12, 1e6),
            "Transmissivity in m2/day per ohm m2 of the aquifer's T.",
            o => o.TransmissivityFactor,
            (o, v) => o with { TransmissivityFactor = v }
        ),
        Aquifer.Setting(
            "pumping-tests",
            Kind.File(),
            "Transmissivities to fit that factor to.",
            o => o.PumpingTestFile,
            (o, v) => o with { PumpingTestFile = v }
        ),
        Basin.Setting(
            "boundary",
            Kind.File(),
            "The basin's corners, x and y. Default: the outermost stations.",
            o => o.BoundaryFile,
            (o, v) => o with { BoundaryFile = v }
        ),
        Basin.Setting(
            "interpolation",
            Kind.Choice<Interpolation>(),
            "Between soundings. Default: kriging.",
            o => o.Interpolation,
            (o, v) => o with { Interpolation = v }
        ),
        Basin.Setting(
            "active-fraction",
            Kind.Number("F", 0, 100),
            "The share of the storage that drains to the outlet. Default: 1.",
            o => o.ActiveFraction,
            (o, v) => o with { ActiveFraction = v }
        ),
        Basin.Setting(
            "calibration",
            Kind.Number("F", 1e-6, 1000),
            "Effective over active storage. Default: 1.",
            o => o.Calibration,
            (o, v) => o with { Calibration = v }
        ),
        Basin.Setting(
            "recession-volume",
            Kind.Number("M3", 1e-3, 1e15),
            "Effective storage from spring recession, to derive the calibration.",
            o => o.RecessionVolume,
            (o, v) => o with { RecessionVolume = v }
        ),
    ];

    private static Topic<SoundingJob>.Part<AquiferOptions> Under(string title) =>
        new Topic<SoundingJob>(title).Over(job => job.Aquifer, (job, o) => job.Aquifer = o);

    private static (int, int) Layers(string typed) =>
        SoundingInput.ParseLayers(typed)
        ?? throw new InvalidInputException(
            SettingName.Of("aquifer-layers"),
            $"is a layer such as 3, or a range such as 2-3, not '{typed}'."
        );
}
