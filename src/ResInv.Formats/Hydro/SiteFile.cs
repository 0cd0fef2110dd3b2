using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Formats.Toml;
using static System.FormattableString;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a site file: the units, boreholes and water that guide an inversion, and the law that gives stored water.</summary>
public sealed class SiteFile
{
    private static readonly string[] Keys =
    [
        "law",
        "defaults",
        "unit",
        "water_table",
        "surface_water",
        "borehole",
        "interpolation",
        "mineral_cec",
        "monte_carlo",
        "totals",
    ];

    private static readonly string[] StructureKeys =
    [
        "top_uncertainty",
        "bottom_uncertainty",
        "sharp",
        "known_resistivity",
        "max_porosity",
    ];

    private static readonly string[] LogKeys =
    [
        "gamma_log",
        "gamma_curve",
        "gamma_range",
        "clay_relation",
        "resistivity_log",
        "resistivity_curve",
    ];

    private readonly List<string> _inputs,
        _warnings = [];
    private readonly SiteValues _values;

    private SiteFile(TomlTable root) => (_inputs, _values) = ([root.File], new SiteValues(root.Table("mineral_cec")));

    /// <summary>Reads a site and the files that it names.</summary>
    /// <exception cref="InvalidInputException">A key is unknown, missing or out of range. The message names it and its line.</exception>
    public static Site Read(string path) => Read(TomlFile.Read(path));

    /// <summary>Reads a site from any table, such as one of a project file, which may also hold <paramref name="otherKeys"/>.</summary>
    internal static Site Read(TomlTable root, params string[] otherKeys)
    {
        if (root.Keys.Except(otherKeys).FirstOrDefault(SiteValues.Keys.Contains) is { } stray)
        {
            throw root.Error(stray, "belongs under [defaults], or in a [[unit]].");
        }

        root.Allow([.. Keys, .. ObservationTables.Keys, .. otherKeys]);
        return new SiteFile(root).ReadSite(root);
    }

    /// <summary>Whether a file has a key that only a site file has.</summary>
    internal static bool IsOne(TomlTable root) => Array.Exists(["law", "unit", "water_table", "surface_water", "borehole"], root.Has);

    private static Interval IntervalOf(TomlTable table, string key) =>
        table.Range(key) is var (low, high) ? new Interval(low, high) : Interval.Unbounded;

    private static double? UncertaintyOf(TomlTable table, string boundary)
    {
        string key = boundary + "_uncertainty";
        return table.Has(key) && !table.Has(boundary)
            ? throw table.Error(key, $"needs a '{boundary}' in the same unit.")
            : table.Number(key, 0);
    }

    private static Interval? KnownResistivity(TomlTable table)
    {
        const string key = "known_resistivity";
        if (table.Has(key) && table.Has("resistivity"))
        {
            throw table.Error(
                key,
                "cannot hold a unit that is itself chosen by 'resistivity'. Place the unit by 'top', 'bottom', 'x' or 'y'."
            );
        }

        if (!table.IsArray(key))
        {
            return table.Positive(key) is { } value ? new Interval(value, value) : null;
        }

        (double low, double high) = table.Range(key)!.Value;
        return low >= 0 ? new Interval(low, high) : throw table.Error(key, "is in ohm m, so it cannot be negative.");
    }

    private SurfaceWater ReadSurfaceWater(TomlTable table)
    {
        table.Allow("level", "resistivity", "bed");
        return new SurfaceWater(
            table.Number("level") ?? throw table.Error("level", "is missing. Give the elevation of the water's surface.")
        )
        {
            Resistivity = table.Positive("resistivity"),
            Bed = HorizonTable.Read(table, "bed", _inputs),
        };
    }

    private Site ReadSite(TomlTable root)
    {
        // Only stored water needs a law, and defaults serve nothing else.
        PetrophysicalLaw? law = root.Choice<PetrophysicalLaw>("law");
        if (law is null && root.Has("defaults"))
        {
            throw root.Error("law", Site.MissingLaw);
        }

        Dictionary<SiteParameter, RangedValue> defaults = root.Table("defaults") is { } table
            ? _values.Read(table.Allow([.. SiteValues.Keys, "ip_ratio"]), takesIp: true)
            : [];
        TomlTable? spread = root.Table("interpolation")?.Allow("method", "range"),
            totals = root.Table("totals")?.Allow("max_depth", "include_unseen");
        TomlTable? monteCarlo = root.Table("monte_carlo")?.Allow("draws", "seed", "resistivity_error");
        List<HydroUnit> units = ReadUnits(root);
        string[] names = [.. units.Select(unit => unit.Name)];
        var site = new Site(law ?? default, defaults)
        {
            Units = units,
            File = root.File,
            Inputs = _inputs,
            Warnings = _warnings,
        };
        site = site with
        {
            HasLaw = law is not null,
            CecFromIp = SiteValues.CecFromIp(root.Table("defaults")),
            IpRatio = SiteValues.IpRatio(root.Table("defaults")),
            SurfaceWater = root.Table("surface_water") is { } surface ? ReadSurfaceWater(surface) : null,
            Boreholes = ReadBoreholes(root, names),
            Interpolation = spread?.Choice<Interpolation>("method") ?? site.Interpolation,
            KrigingRange = spread?.Positive("range"),
            Draws = monteCarlo?.Integer("draws") == 0 ? 0 : monteCarlo?.Integer("draws", 10, Site.MostDraws) ?? site.Draws,
            Seed = monteCarlo?.Integer("seed", 0) ?? site.Seed,
            ResistivityError = monteCarlo?.Fraction("resistivity_error") ?? 0,
            MaxDepth = totals?.Positive("max_depth") ?? site.MaxDepth,
            IncludeUnseen = totals?.Flag("include_unseen") ?? false,
            Observations = [.. ObservationTables.Read(root, names, _inputs)],
        };
        if (
            root.IsLegacyEncoded
            && !names.Concat(site.Observations.Select(observation => observation.Name)).All(name => System.Text.Ascii.IsValid(name))
        )
        {
            _warnings.Add("the site file is not UTF-8, and was read as Windows-1252. If its names look wrong, save it as UTF-8.");
        }

        if (root.Table("water_table") is { } water)
        {
            return WithWaterTable(site, water, defaults);
        }

        if (
            units
                .Select(unit => unit.Parameters)
                .Append(defaults)
                .Any(values => values.ContainsKey(SiteParameter.VadoseSaturation) || values.ContainsKey(SiteParameter.VanGenuchtenAlpha))
        )
        {
            _warnings.Add("'vadose_saturation' and 'van_genuchten' are not used, because the site has no [water_table].");
        }

        return site;
    }

    private List<HydroUnit> ReadUnits(TomlTable root)
    {
        List<HydroUnit> units = [];
        foreach (TomlTable table in root.Tables("unit"))
        {
            table.Allow(["name", "top", "bottom", "resistivity", "x", "y", "law", .. StructureKeys, .. SiteValues.Keys]);
            bool body = table.Has("resistivity") || table.Has("x") || table.Has("y");
            var unit = new HydroUnit(table.Text("name") ?? $"unit {units.Count + 1}")
            {
                // Layers are often listed by their bottoms alone.
                Top = HorizonTable.Read(table, "top", _inputs) ?? (body ? null : units.LastOrDefault()?.Bottom),
                Bottom = HorizonTable.Read(table, "bottom", _inputs),
                TopUncertainty = UncertaintyOf(table, "top"),
                BottomUncertainty = UncertaintyOf(table, "bottom"),
                Sharp = table.Flag("sharp") ?? true,
                KnownResistivity = KnownResistivity(table),
                MaxPorosity =
                    table.Number("max_porosity") is not { } most ? null
                    : most is > 0 and <= 1 ? most
                    : throw table.Error("max_porosity", "is a fraction above 0, and at most 1."),
                Resistivity = IntervalOf(table, "resistivity"),
                X = IntervalOf(table, "x"),
                Y = IntervalOf(table, "y"),
                Law = table.Choice<PetrophysicalLaw>("law"),
                Parameters = _values.Read(table, takesIp: true),
                CecFromIp = SiteValues.CecFromIp(table),
                Line = table.Line,
            };
            if (string.IsNullOrWhiteSpace(unit.Name) || units.Exists(other => other.Name == unit.Name))
            {
                throw table.Error("name", $"must be a name that no other unit has, not '{unit.Name}'.");
            }

            units.Add(
                unit.Top?.ConstantDepth >= unit.Bottom?.ConstantDepth
                    ? throw table.Error("bottom", Invariant($"must be deeper than the unit's top at {unit.Top?.ConstantDepth} m."))
                    : unit
            );
        }

        return units;
    }

    private Site WithWaterTable(Site site, TomlTable table, Dictionary<SiteParameter, RangedValue> defaults)
    {
        table.Allow([.. HorizonTable.Keys, "uncertainty", "saturation", "van_genuchten"]);
        string? given = Array.Find(["saturation", "van_genuchten"], table.Has);
        if (
            given is not null
            && (
                (table.Has("saturation") && table.Has("van_genuchten"))
                || defaults.ContainsKey(SiteParameter.VadoseSaturation)
                || defaults.ContainsKey(SiteParameter.VanGenuchtenAlpha)
            )
        )
        {
            throw table.Error(given, "is one of two descriptions of the ground above the water table. Give one.");
        }

        SiteValues.Add(defaults, table, "saturation", SiteParameter.VadoseSaturation);
        SiteValues.AddProfile(defaults, table);
        double reach = table.Number("uncertainty", 0) ?? 0;
        return site with { WaterTable = HorizonTable.Read(table, _inputs), WaterTableShift = RangedValue.Between(-reach, reach) };
    }

    private List<Borehole> ReadBoreholes(TomlTable root, string[] units)
    {
        List<Borehole> holes = [];
        foreach (TomlTable table in root.Tables("borehole"))
        {
            table.Allow(["name", "x", "y", "unit", .. LogKeys, .. SiteValues.Keys]);
            Dictionary<string, IReadOnlyDictionary<SiteParameter, RangedValue>> byUnit = [];
            foreach (TomlTable part in table.Tables("unit"))
            {
                string unit = ObservationTables.UnitName(part.Allow(["name", .. SiteValues.Keys]), "name", units)
                    ?? throw part.Missing("name");
                byUnit[unit] = byUnit.ContainsKey(unit)
                    ? throw part.Error("name", $"repeats '{unit}' for this borehole.")
                    : _values.Read(part);
            }

            string name = table.Text("name") ?? $"borehole {holes.Count + 1}";
            (double x, double y) = (table.Number("x") ?? throw table.Missing("x"), table.Number("y") ?? double.NaN);
            holes.Add(
                new Borehole(name, x, y, _values.Read(table), byUnit, ReadGamma(table, name)) { Resistivity = ReadResistivity(table) }
            );
            if (double.IsNaN(holes[^1].Y) != double.IsNaN(holes[0].Y))
            {
                throw table.Error("y", "must be given for every borehole, or for none.");
            }

            if (holes.SkipLast(1).FirstOrDefault(other => (other.X, other.Y).Equals((holes[^1].X, holes[^1].Y))) is { } twin)
            {
                throw table.Error(
                    "x",
                    $"puts '{name}' at the place of '{twin.Name}'. "
                        + "Describe a cluster as one borehole, with a [[borehole.unit]] for each well."
                );
            }
        }

        return holes;
    }

    private ResistivityLog? ReadResistivity(TomlTable table)
    {
        if (table.Path("resistivity_log") is not { } path)
        {
            return table.Has("resistivity_curve") ? throw table.Error("resistivity_curve", "needs a 'resistivity_log'.") : null;
        }

        _inputs.Add(path);
        return ResistivityLogFile.Read(path, table.Text("resistivity_curve"), _warnings);
    }

    private GammaLog? ReadGamma(TomlTable table, string name)
    {
        if (table.Path("gamma_log") is not { } path)
        {
            return Array.Find(["gamma_curve", "gamma_range", "clay_relation"], table.Has) is { } idle
                ? throw table.Error(idle, "needs a 'gamma_log'.")
                : null;
        }

        _inputs.Add(path);
        (double[] depths, double[] readings) = GammaLogFile.Read(path, table.Text("gamma_curve"));
        (double clean, double clay) = table.Range("gamma_range") ?? (readings.Min(), readings.Max());
        if (!(clay > clean && double.IsFinite(clay - clean)))
        {
            throw table.Error("gamma_range", "must give the readings of clean rock and of pure clay, as [clean, clay].");
        }

        var log = new GammaLog(depths, readings, clean, clay, table.Choice<ClayRelation>("clay_relation") ?? ClayRelation.Linear);
        if (!table.Has("gamma_range"))
        {
            _warnings.Add(
                Invariant(
                    $"'{name}' has no 'gamma_range', so its log's extremes, {clean:G4} and {clay:G4}, stand for clean rock and pure clay."
                )
            );
        }
        else if (log.Beyond > 0)
        {
            _warnings.Add(
                $"{log.Beyond} of the {readings.Length} gamma readings of '{name}' lie outside its 'gamma_range', "
                    + "and count as clean rock or pure clay."
            );
        }

        return log;
    }
}
