using ResInv.Core.Soundings;
using ResInv.Formats.Output;

namespace ResInv.Formats.Soundings;

/// <summary>The tables and the summary of one inverted sounding.</summary>
internal static class SoundingFiles
{
    /// <summary>Writes what an inversion adds to <c>layers.csv</c>.</summary>
    /// <param name="pathOf">Where a file of a given name goes.</param>
    /// <param name="result">What to write.</param>
    public static void Write(Func<string, string> pathOf, SoundingResult result)
    {
        LayerTable.Write(pathOf("smooth.csv"), result.Smooth);
        using (
            var fit = new CsvWriter(pathOf("fit.csv"), "AB/2", "MN/2", "rhoa_ohm_m", "relative_error", "rhoa_predicted", "segment_shift")
        )
        {
            foreach ((int i, SoundingReading r) in result.Sounding.Readings.Index())
            {
                fit.Rounded(r.HalfAb, r.HalfMn, r.ApparentResistivity, result.Errors[i], result.Predicted[i], result.Shifts[i]).EndRow();
            }
        }

        if (result.Extents.Count > 0)
        {
            using var csv = new CsvWriter(
                pathOf("equivalence.csv"),
                ["layer", .. Quantities(result, 0).SelectMany(q => RangeColumns(q.Name))]
            );
            for (int layer = 0; layer < result.Earth.Count; layer++)
            {
                Quantities(result, layer).Aggregate(csv.Number(layer + 1), (row, q) => row.Ranged(q.Value)).EndRow();
            }
        }
    }

    /// <summary>A simulated sounding, in a form that <see cref="SoundingTable"/> reads.</summary>
    public static void WriteReadings(string path, Sounding sounding)
    {
        using var csv = new CsvWriter(path, "AB/2", "MN/2", "rhoa_ohm_m", "relative_error");
        foreach (SoundingReading r in sounding.Readings)
        {
            csv.Row(r.HalfAb, r.HalfMn, r.ApparentResistivity, r.RelativeError);
        }
    }

    /// <summary>A layer's values with their ranges; NaN where it is the half-space.</summary>
    public static (string Name, Ranged Value)[] Quantities(SoundingResult result, int layer)
    {
        double rho = result.Earth.Resistivities[layer],
            h = layer < result.Earth.Thicknesses.Length ? result.Earth.Thicknesses[layer] : double.NaN;
        LayerExtents extents = result.Extents[layer];
        return
        [
            ("resistivity", new(rho, extents.Resistivity)),
            ("thickness", new(h, extents.Thickness)),
            ("base", new(result.Earth.Top(layer) + h, extents.Base)),
            ("conductance", new(h / rho, extents.Conductance)),
            ("transverse_resistance", new(h * rho, extents.TransverseResistance)),
        ];
    }

    public static string[] RangeColumns(string name) => [name, name + "_min", name + "_max"];

    public static CsvWriter Ranged(this CsvWriter csv, Ranged value) => csv.Rounded(value.Value, value.Extent.Low, value.Extent.High);

    public static JsonMap Summary(SoundingResult result) =>
        new()
        {
            ["array"] = result.Sounding.IsWenner ? "wenner" : "schlumberger",
            ["chi2"] = result.Chi2,
            ["relative_rms"] = result.RelativeRms,
            ["readings_used"] = result.Sounding.Readings.Count,
            ["segments"] = result.Segments.Select(segment => new JsonMap { ["half_mn"] = segment.HalfMn, ["shift"] = segment.Shift }),
        };

    public static IEnumerable<JsonMap> Layers(LayeredEarth earth) =>
        Enumerable
            .Range(0, earth.Count)
            .Select(i => new JsonMap
            {
                ["top"] = earth.Top(i),
                ["thickness"] = i < earth.Thicknesses.Length ? earth.Thicknesses[i] : null,
                ["resistivity"] = earth.Resistivities[i],
            });
}
