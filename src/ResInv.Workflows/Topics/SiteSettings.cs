using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>What is known of the ground beforehand.</summary>
internal static class SiteSettings
{
    private static readonly Topic<InvertingJob> Topic = new("What is known", "inversion");

    public static Setting[] All { get; } =
    [
        // A project names its site once, for the inversion and for storage.
        Topic.Setting(
            "site",
            new GuidingSiteKind(),
            "Use a site file's horizons, water table, known resistivities, logs and surface water.",
            job => job.Site,
            (job, v) => job.Site = v
        ) with
        {
            Tables = [],
        },
        Topic.Setting(
            "layers",
            Kind.Integer("N", 2, InversionOptions.MostLayers),
            "Find N layers with sharp, free boundaries, and write interfaces.csv.",
            job => job.Inversion.Layers,
            (job, v) => job.Inversion = job.Inversion with { Layers = v }
        ),
    ];

    /// <summary>A site that counts by what guides an inversion, so that a change of petrophysics repeats none.</summary>
    private sealed class GuidingSiteKind : SiteKind
    {
        internal override IEnumerable<string> FilesOf(object value) => [];

        internal override object Fingerprint(object value) => SiteGuidance.Fingerprint((Site)value)!;
    }
}
