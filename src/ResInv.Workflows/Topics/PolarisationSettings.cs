using ResInv.Core;
using ResInv.Core.Polarisation;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>What to do with chargeability or phase.</summary>
internal static class PolarisationSettings
{
    private static readonly Topic<InvertingJob> Topic = new("Induced polarisation", "inversion");

    private static readonly Topic<InvertingJob>.Part<PolarisationOptions> Polarisation = Topic.Over(
        job => job.Inversion.Polarisation,
        (job, o) => job.Inversion = job.Inversion with { Polarisation = o }
    );

    private static readonly Condition Wanted = Topic.When(
        job => job.Inversion.Polarisation.Enabled,
        () => $"without {SettingName.Of("no-ip")}"
    );

    public static Setting[] All { get; } =
    [
        Polarisation.Setting(
            "no-ip",
            Kind.Switch,
            "Do not invert the chargeability or phase.",
            o => !o.Enabled,
            (o, v) => o with { Enabled = !v }
        ),
        Polarisation.Setting(
            "ip-error",
            Kind.Number("E", 1e-4, 1e3),
            "One error for all its values, in mV/V or mrad. Default: the file's, else estimated.",
            o => o.Error,
            (o, v) => o with { Error = v }
        ) with
        {
            OnlyWith = Wanted,
        },
        Polarisation.Setting(
            "negate-ip",
            Kind.Switch,
            "Reverse its sign, for a file in which polarisable ground reads negative.",
            o => o.Negate,
            (o, v) => o with { Negate = v }
        ) with
        {
            OnlyWith = Wanted,
        },
    ];
}
