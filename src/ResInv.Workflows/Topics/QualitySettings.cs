using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>A job that judges readings.</summary>
internal interface IScreensReadings
{
    QualityOptions Quality { get; set; }
}

/// <summary>Which readings to trust.</summary>
internal static class QualitySettings
{
    private static readonly Topic<IScreensReadings> Topic = new("Quality control", "quality");
    private static readonly Topic<IScreensReadings>.Part<QualityOptions> Quality = Topic.Over(
        job => job.Quality,
        (job, o) => job.Quality = o
    );
    private static readonly Condition Enabled = Topic.When(job => job.Quality.Enabled, () => $"without {SettingName.Of("no-qc")}");

    public static Setting[] All { get; } =
    [
        Quality.Setting(
            "no-qc",
            Kind.Switch,
            "Use every reading that can be modelled: no filter, no merging, no error model.",
            o => !o.Enabled,
            (o, v) => o with { Enabled = !v }
        ) with
        {
            Key = "enabled",
            KeyIsOpposite = true,
        },
        Quality.Setting(
            "max-stacking-error",
            Kind.Fraction().OrInfinite(),
            "Leave out readings whose stacks spread more. Default: 0.04.",
            o => o.MaxStackingError,
            (o, v) => o with { MaxStackingError = v }
        ) with
        {
            OnlyWith = Enabled,
        },
        Quality.Setting(
            "max-geometric-factor",
            Kind.Number("M", 1e-3, double.PositiveInfinity).OrInfinite(),
            "Leave out readings with a larger |K|. Default: 25000 electrode spacings.",
            o => o.MaxGeometricFactor,
            (o, v) => o with { MaxGeometricFactor = v }
        ) with
        {
            OnlyWith = Enabled,
        },
        Quality.Setting(
            "max-reciprocal-error",
            Kind.Fraction().OrInfinite(),
            "Leave out reciprocals and repeats that differ more. Default: 0.1.",
            o => o.MaxReciprocalError,
            (o, v) => o with { MaxReciprocalError = v }
        ) with
        {
            OnlyWith = Enabled,
        },
        Quality.Setting(
            "max-outlier-factor",
            Kind.Number("FACTOR", 1.001, double.PositiveInfinity).OrInfinite(),
            "Leave out lone readings that differ more from their neighbours. Default: 4.",
            o => o.MaxOutlierFactor,
            (o, v) => o with { MaxOutlierFactor = v }
        ) with
        {
            OnlyWith = Enabled,
        },
        Quality.Setting(
            "error-floor",
            Kind.Fraction(),
            "The modelling error added to errors fitted from reciprocals. Default: 0.02.",
            o => o.ErrorFloor,
            (o, v) => o with { ErrorFloor = v }
        ) with
        {
            OnlyWith = Enabled,
        },
        Quality.Setting(
            "keep-negative",
            Kind.Switch,
            "Keep negative apparent resistivities on surface lines.",
            o => o.KeepNegative,
            (o, v) => o with { KeepNegative = v }
        ),
        Quality.Setting(
            "drop-electrodes",
            Kind.Electrodes(),
            "Leave out the readings of these electrodes, by number from 1, such as 10-14,31.",
            o => o.DroppedElectrodes,
            (o, v) => o with { DroppedElectrodes = v }
        ),
        Quality.Setting(
            "exclude",
            new ExclusionKind(),
            "Leave out the readings in this file: rows of fit.csv, or electrode numbers a b m n.",
            o => o.Excluded,
            (o, v) => o with { Excluded = v }
        ),
    ];
}
