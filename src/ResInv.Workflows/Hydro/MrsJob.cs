using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Results;
using ResInv.Reports.Hydro;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Derives storage, conductivity and transmissivity from inverted magnetic resonance soundings.</summary>
/// <param name="files">Tables with top, bottom, water content and a decay time.</param>
public sealed class MrsJob(params IReadOnlyList<string> files) : Job<StoredResult>
{
    private const string ResultKind = "mrs";

    private static readonly Topic<MrsJob> Topic = new("The soundings"),
        Flow = new("Transmissivity"),
        Yield = new("Storage");

    private static readonly JobDescription Declared = new(
        "mrs",
        "Derive storage, conductivity and transmissivity from inverted magnetic resonance soundings.",
        "resinv mrs soundings.csv --tests pumping.csv --out mrs",
        JobOutput.Folder(ResultKind) with
        {
            IsRequired = false,
        },
        [
            Topic.Argument(
                "file",
                Kind.Files("PROFILE"),
                "Tables with top, bottom, water_content and a decay time in ms (t1, t2 or decay).",
                job => job.Files,
                (job, v) => job.Files = v
            ),
            Topic.Setting(
                "tests",
                Kind.File(),
                "Pumping tests to fit C_T and Cy to: sounding, transmissivity, specific_yield.",
                job => job.Tests,
                (job, v) => job.Tests = v
            ),
            Topic.Setting(
                "decay",
                Kind.Choice<DecayTime>(),
                "Whether the decay time is T1 or T2*. Default: from the column's name.",
                job => job.Decay,
                (job, v) => job.Decay = v
            ),
            Topic.Setting(
                "water-content-unit",
                Kind.Choice<WaterContentUnit>(),
                "The profiles' unit. Default: a fraction, unless the column says %.",
                job => job.WaterContentUnit,
                (job, v) => job.WaterContentUnit = v
            ),
            Topic.Setting(
                "top",
                Kind.Number("METRES", 0, 1e5),
                "The depth of the water table, or of a confined aquifer's top. Default: 0.",
                job => job.Top,
                (job, v) => job.Top = v
            ),
            Topic.Setting(
                "bottom",
                Kind.Number("METRES", 0, 1e5).OrInfinite(),
                "The depth of the aquifer's base. Default: the profile's.",
                job => job.Bottom,
                (job, v) => job.Bottom = v
            ),
            Flow.Setting(
                "ct",
                Kind.Number("C", 1e-20, 1e6),
                "The transmissivity factor C_T, in m/(s ms²).",
                job => job.Ct,
                (job, v) => job.Ct = v
            ),
            Flow.Setting(
                "lithology",
                Kind.Choice<Lithology>(),
                "Take C_T from the published table.",
                job => job.Lithology,
                (job, v) => job.Lithology = v
            ),
            Flow.Setting(
                "ct-unit",
                Kind.Choice<WaterContentUnit>(),
                "The unit of water content that C_T goes with. Needed with a C_T or a lithology.",
                job => job.CtUnit,
                (job, v) => job.CtUnit = v
            ),
            Flow.Setting(
                "exponent",
                Kind.Integer("1|4", 1, 4),
                "The power of water content in the transmissivity. Default: 1.",
                job => job.Exponent,
                (job, v) => job.Exponent = v
            ),
            Yield.Setting(
                "cy",
                Kind.Number("FRACTION", 0, 100),
                "Specific yield as a fraction of water content.",
                job => job.Cy,
                (job, v) => job.Cy = v
            ),
            Yield.Setting(
                "retention",
                Kind.Fraction(0),
                "The specific retention, to take from water content.",
                job => job.Retention,
                (job, v) => job.Retention = v
            ),
            Yield.Setting(
                "texture",
                Kind.Text("NAME"),
                "Take the retention from a soil texture, such as sand or sandy-loam.",
                job => job.Texture,
                (job, v) => job.Texture = v
            ),
            Yield.Setting(
                "compressibility",
                Kind.Number("PER_PA", 0, 1),
                "The skeleton's compressibility, for elastic storativity.",
                job => job.Compressibility,
                (job, v) => job.Compressibility = v
            ),
            Yield.Setting(
                "confined",
                Kind.Switch,
                "Report the yield as specific drainage.",
                job => job.Confined,
                (job, v) => job.Confined = v
            ),
            RunSettings.NoFigures,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The profiles.</summary>
    public IReadOnlyList<string> Files { get; set; } = files;

    /// <summary>A table of pumping tests to fit C_T and Cy to.</summary>
    public string? Tests { get; set; }

    /// <summary>Which decay time the profiles hold; by default, as their column's name says.</summary>
    public DecayTime? Decay { get; set; }

    /// <summary>The profiles' unit; by default a fraction, unless the column says per cent.</summary>
    public WaterContentUnit? WaterContentUnit { get; set; }

    /// <summary>The depth of the water table, or of a confined aquifer's top, in metres.</summary>
    public double Top { get; set; }

    /// <summary>The depth of the aquifer's base in metres; by default the profile's.</summary>
    public double? Bottom { get; set; }

    /// <summary>The transmissivity factor C_T, in m/(s ms²).</summary>
    public double? Ct { get; set; }

    /// <summary>The rock whose published C_T to take.</summary>
    public Lithology? Lithology { get; set; }

    /// <summary>The unit of water content that C_T goes with.</summary>
    public WaterContentUnit? CtUnit { get; set; }

    /// <summary>The power of water content in the transmissivity: 1 or 4.</summary>
    public int Exponent { get; set; } = 1;

    /// <summary>Specific yield as a fraction of water content.</summary>
    public double? Cy { get; set; }

    /// <summary>The specific retention, to take from water content.</summary>
    public double? Retention { get; set; }

    /// <summary>A soil texture to take the retention from.</summary>
    public string? Texture { get; set; }

    /// <summary>The skeleton's compressibility in 1/Pa, for elastic storativity.</summary>
    public double? Compressibility { get; set; }

    /// <summary>Whether to report the yield as specific drainage.</summary>
    public bool Confined { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override StoredResult Execute(JobContext context)
    {
        Compute.OnCpu(context);
        if (Texture is not null && Retention is not null)
        {
            throw new InvalidInputException($"give {SettingName.Of("retention")} or {SettingName.Of("texture")}, not both.");
        }

        MrsProfile[] profiles = [.. Files.SelectMany(file => MrsFile.ReadProfiles(file, Decay, WaterContentUnit))];
        MrsResult result = Mrs.Estimate(
            profiles,
            new MrsSettings
            {
                TransmissivityFactor = Ct,
                Lithology = Lithology,
                Decay = Decay,
                FactorUnit = CtUnit,
                Exponent = Exponent,
                YieldFactor = Cy,
                Retention = Texture is null ? Retention : MrsFile.RetentionOf(Texture, cause => new InvalidInputException(cause)),
                Compressibility = Compressibility,
                AquiferTop = Top,
                AquiferBottom = Bottom ?? double.PositiveInfinity,
                Confined = Confined,
                Tests = Tests is null ? [] : MrsFile.ReadTests(Tests, profiles is [MrsProfile only] ? only.Name : null),
            }
        );

        bool written = context.OptionalOutput is not null;
        ReportSection section = MrsReport.Section(result) with { Figures = Figures && written ? [MrsFigure.Draw(result)] : [] };
        StoredResult stored = context.About("Magnetic resonance soundings", [.. Files, Tests]) with
        {
            Summary = MrsSummary.Of(result),
            Sections = [section],
        };
        if (written)
        {
            Dictionary<string, byte[]>? pictures = Figures ? new() { ["mrs.png"] = section.Figures[0].Png } : null;
            context.WriteTables(ResultKind, stored, pictures, pathOf => MrsSummary.WriteTables(result, pathOf));
        }

        context.Conclude(section, () => written ? ResultSummary.Of(stored) : stored.Summary);
        return stored;
    }
}
