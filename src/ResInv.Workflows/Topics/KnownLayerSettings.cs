using System.Globalization;
using ResInv.Core.Soundings;
using ResInv.Formats.Toml;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>What is known of a sounding's layers beforehand.</summary>
internal static class KnownLayerSettings
{
    private static readonly Topic<SoundingJob>.Part<SoundingOptions> Options = new Topic<SoundingJob>("What is known").Over(
        job => job.Inversion,
        (job, o) => job.Inversion = o
    );

    public static Setting[] All { get; } =
    [
        Options.Setting(
            "site",
            new SiteKind(),
            "Make a site file's horizons bases of layers, and hold its known resistivities.",
            o => o.Site,
            (o, v) => o with { Site = v }
        ),
        Options.Setting(
            "fix",
            new FixedLayersKind(),
            "Fix layers by their numbers, as in rho2=30,h1=2.5,depth2=12: ohm m, thickness, depth of the base.",
            o => o.Fixed.Count > 0 ? o.Fixed : null,
            (o, v) => o with { Fixed = v }
        ),
    ];

    private sealed class FixedLayersKind() : Kind<IReadOnlyList<FixedLayer>>("rhoN=OHM_M,hN=M,depthN=M")
    {
        internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse)
        {
            string[] entries = words[0].Split([',', ';'], StringSplitOptions.TrimEntries);
            FixedLayer[] layers = Array.ConvertAll(entries, entry =>
                Layer(entry) ?? throw refuse($"takes entries such as rho2=30 or h1=2.5, not '{entry}'.")
            );
            return entries.DistinctBy(entry => entry.Split('=')[0].Trim()).Count() == entries.Length
                ? layers
                : throw refuse("fixes one value twice.");
        }

        internal override object Read(TomlTable table, string key) => Parse([table.Text(key)!], complaint => table.Error(key, complaint));

        internal override object Fingerprint(object value) => string.Join(' ', (IReadOnlyList<FixedLayer>)value);

        private static FixedLayer? Layer(string entry)
        {
            int digit = entry.AsSpan().IndexOfAnyInRange('0', '9');
            if (
                digit < 0
                || entry[digit..].Split('=') is not [string number, string text]
                || !int.TryParse(number, CultureInfo.InvariantCulture, out int layer)
                || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            )
            {
                return null;
            }

            return entry[..digit] switch
            {
                "rho" => new FixedLayer(layer) { Resistivity = value },
                "h" => new FixedLayer(layer) { Thickness = value },
                "depth" => new FixedLayer(layer) { Depth = value },
                _ => null,
            };
        }
    }
}
