using ResInv.Core.Hydro;
using ResInv.Formats.Toml;
using static System.FormattableString;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a site's independent estimates: MRS profiles, pumping tests, outcrops and recessions.</summary>
internal static class ObservationTables
{
    public static readonly string[] Keys = ["mrs", "pumping_test", "outcrop", "recession"];

    private static readonly string[] Common = ["name", "unit", "x", "y", "top", "bottom"];

    public static IEnumerable<Observation> Read(TomlTable root, string[] units, List<string> inputs)
    {
        foreach (TomlTable table in root.Tables("mrs"))
        {
            inputs.Add(table.Allow("name", "file", "x", "y").Path("file") ?? throw table.Missing("file"));
            IReadOnlyList<MrsProfile> profiles = MrsFile.ReadProfiles(inputs[^1]);
            MrsProfile profile =
                profiles.Count == 1
                    ? profiles[0]
                    : profiles.FirstOrDefault(profile => profile.Name == table.Text("name"))
                        ?? throw table.Error(
                            "name",
                            $"must be one of the file's soundings: {string.Join(", ", profiles.Select(profile => profile.Name))}."
                        );
            foreach (MrsLayer layer in profile.Layers)
            {
                yield return new Observation(ObservationKind.Mrs, table.Text("name") ?? profile.Name, layer.WaterContent)
                {
                    X = table.Number("x") ?? throw table.Missing("x"),
                    Y = table.Number("y") ?? double.NaN,
                    Top = layer.Top,
                    Bottom = layer.Bottom,
                };
            }
        }

        foreach ((int n, TomlTable table) in root.Tables("pumping_test").Index())
        {
            RangedValue storativity = Fraction(table.Allow([.. Common, "storativity", "confined"]), "storativity")
                ?? throw table.Missing("storativity");
            yield return Placed(table, ObservationKind.PumpingTest, $"pumping test {n + 1}", storativity, units) with
            {
                Confined = table.Flag("confined") ?? false,
            };
        }

        foreach ((int n, TomlTable table) in root.Tables("outcrop").Index())
        {
            yield return Placed(
                table,
                ObservationKind.Outcrop,
                $"outcrop {n + 1}",
                Outcrop(table.Allow([.. Common, "volume", "fracture_volume", "fractures"])),
                units
            );
        }

        foreach ((int n, TomlTable table) in root.Tables("recession").Index())
        {
            yield return Placed(
                table,
                ObservationKind.Recession,
                $"recession {n + 1}",
                Recession(table.Allow([.. Common, "area", "decline", "baseflow_volume", "discharge", "days"])),
                units
            );
        }
    }

    public static string? UnitName(TomlTable table, string key, string[] units) =>
        units.Length == 0 && table.Has(key)
            ? throw table.Error(key, "names a unit, but the site has no [[unit]].")
            : table.Choice(key, units);

    private static RangedValue? Fraction(TomlTable table, string key) => SiteValues.Ranged(table, key, SiteParameter.SpecificRetention);

    private static double Outcrop(TomlTable table)
    {
        double[][]? fractures = Either(table, "fractures", "fracture_volume") ? table.Rows("fractures", 3, 4) : null;
        double voids =
            fractures is null ? table.Positive("fracture_volume")!.Value
            : fractures.All(row => row.Min() > 0) ? fractures.Sum(row => row.Aggregate((a, b) => a * b))
            : throw table.Error(
                "fractures",
                "must be [length, depth, aperture] in metres, all above 0, with a count after them if need be."
            );
        return Porosity(table, "volume", voids / (table.Positive("volume") ?? throw table.Missing("volume")));
    }

    private static double Recession(TomlTable table)
    {
        double drained =
            (table.Positive("area") ?? throw table.Missing("area")) * (table.Positive("decline") ?? throw table.Missing("decline"));
        if (!Either(table, "discharge", "baseflow_volume"))
        {
            return Porosity(table, "area", table.Positive("baseflow_volume")!.Value / drained);
        }

        double[] flow = table.Numbers("discharge")!;
        return flow.Length is 1 or 2 && flow[^1] > 0 && flow[0] >= flow[^1]
            ? Porosity(
                table,
                "area",
                Aquifer.BaseflowVolume(flow[0], flow[^1], table.Positive("days") ?? throw table.Missing("days")) / drained
            )
            : throw table.Error("discharge", "must be the mean in m³/s, or [first, last] of a falling flow.");
    }

    /// <summary>Whether the first is given, of two keys of which exactly one must be.</summary>
    private static bool Either(TomlTable table, string one, string other) =>
        table.Has(one) != table.Has(other) ? table.Has(one) : throw table.Error(one, $"or '{other}' is needed, but not both.");

    private static double Porosity(TomlTable table, string key, double value) =>
        value <= 1
            ? value
            : throw table.Error(
                key,
                Invariant($"gives a porosity of {value:G3}, which is above 1. Lengths, areas and volumes are in m, m² and m³.")
            );

    private static Observation Placed(TomlTable table, ObservationKind kind, string name, RangedValue value, string[] units)
    {
        var observation = new Observation(kind, table.Text("name") ?? name, value)
        {
            Unit = UnitName(table, "unit", units),
            X = table.Number("x") ?? (table.Has("y") ? throw table.Missing("x") : double.NaN),
            Y = table.Number("y") ?? double.NaN,
            Top = table.Number("top", 0) ?? 0,
            Bottom = table.Positive("bottom") ?? double.PositiveInfinity,
        };
        return observation.Bottom > observation.Top ? observation : throw table.Error("bottom", "must be deeper than 'top'.");
    }
}
