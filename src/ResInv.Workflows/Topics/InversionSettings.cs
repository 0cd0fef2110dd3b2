using ResInv.Core.Inversion;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>How closely the model fits the readings, and what it looks like where they leave a choice.</summary>
internal static class InversionSettings
{
    private static readonly Topic<InvertingJob> Topic = new("Fit and smoothing", "inversion");
    private static readonly Topic<InvertingJob>.Part<InversionOptions> Inversion = Topic.Over(
        job => job.Inversion,
        (job, o) => job.Inversion = o
    );
    private static readonly NumberKind Bound = Kind.Number("OHM_M", 1e-8, 1e12);

    public static Setting[] All { get; } =
    [
        Inversion.Setting(
            "error",
            Kind.Fraction(),
            "One relative error for all readings. Default: the file's errors, else an estimate of the noise.",
            o => o.Error,
            (o, v) => o with { Error = v }
        ),
        Inversion.Setting(
            "lambda",
            Kind.Number("L", 1e-6, 1e9),
            "A fixed smoothing weight. Default: chosen to reach chi2 = 1.",
            o => o.Lambda,
            (o, v) => o with { Lambda = v }
        ),
        Inversion.Setting(
            "robust",
            Kind.Switch,
            "Use the L1 data norm, which outliers hardly sway.",
            o => o.Norm == Norm.Robust,
            (o, v) => o with { Norm = v ? Norm.Robust : Norm.LeastSquares }
        ),
        Inversion.Setting(
            "max-set-aside",
            Kind.Number("SHARE", 0, 0.25),
            "The largest share of readings to set aside as wrong; 0 keeps all. Default: 0.05.",
            o => o.MaxSetAside,
            (o, v) => o with { MaxSetAside = v }
        ),
        Inversion.Setting(
            "uniform-smoothing",
            Kind.Switch,
            "Smooth alike everywhere, instead of along the structure that the data show.",
            o => o.UniformSmoothing,
            (o, v) => o with { UniformSmoothing = v }
        ),
        Inversion.Setting(
            "blocky",
            Kind.Switch,
            "Let boundaries become sharp.",
            o => o.ModelNorm == ModelNorm.Blocky,
            (o, v) => o with { ModelNorm = v ? ModelNorm.Blocky : ModelNorm.Smooth }
        ),
        Inversion.Setting(
            "vertical-weight",
            Kind.Number("W", 1e-3, 1e3),
            "The weight of vertical gradients; below 1 favours layers. Default: 1.",
            o => o.VerticalWeight,
            (o, v) => o with { VerticalWeight = v }
        ),
        Topic.Setting(
            "reference",
            new EarthKind(),
            "The earth to start from and stay near: a resistivity, an earth model or an earlier result.",
            job => job.Reference,
            (job, v) => job.Reference = v
        ),
        Inversion.Setting(
            "reference-weight",
            Kind.Number("W", 1e-8, 1e6),
            "The pull towards the reference, relative to the smoothing. Default: 0.01.",
            o => o.ReferenceWeight,
            (o, v) => o with { ReferenceWeight = v }
        ),
        Inversion.Setting("min-resistivity", Bound, "A lower bound.", o => o.MinResistivity, (o, v) => o with { MinResistivity = v }),
        Inversion.Setting("max-resistivity", Bound, "An upper bound.", o => o.MaxResistivity, (o, v) => o with { MaxResistivity = v }),
        Inversion.Setting(
            "max-iterations",
            Kind.Integer("N", 1),
            "The most Gauss-Newton steps. Default: 20.",
            o => o.MaxIterations,
            (o, v) => o with { MaxIterations = v }
        ),
    ];
}
