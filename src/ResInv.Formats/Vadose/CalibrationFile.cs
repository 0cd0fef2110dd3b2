using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Vadose;
using ResInv.Formats.Toml;
using static System.FormattableString;

namespace ResInv.Formats.Vadose;

/// <summary>Reads the TOML file of <c>resinv calibrate</c>, and the tables that it names.</summary>
internal sealed class CalibrationFile
{
    private readonly List<string> _warnings = [],
        _inputs = [];
    private readonly Forcing? _forcing;

    public CalibrationFile(string path)
    {
        TomlTable root = TomlFile.Read(path).Allow("title", "water_content", "richards", "soil", "resistivity", "radar", "unit");
        _inputs.Add(path);
        Title = root.Text("title") ?? Path.GetFileNameWithoutExtension(path);
        (TomlTable? table, TomlTable? richards) = (
            root.Table("water_content")?.Allow("file"),
            root.Table("richards")?.Allow("file", "water_table", "spacing", "initial")
        );
        if (table is null == richards is null || (richards is null && root.Has("soil")))
        {
            throw new InvalidInputException(
                "give the water content in one way: a table in [water_content], or a simulation in [richards] with its [[soil]] layers.",
                path,
                richards?.Line ?? root.LineOf("soil")
            );
        }

        _forcing = richards is null ? null : ForcingTable.Read(Input(richards), richards.Number("water_table", 0));
        FlowProblem? flow = richards is null ? null : Flow(root, richards, _forcing!);
        WaterProfile? profile = table is null ? null : DepthTables.ReadProfile(Input(table));
        MeasuredLog[] logs =
        [
            .. new[]
            {
                root.Table("resistivity") is { } log ? Resistivity(log) : null,
                root.Table("radar") is { } radar ? Radar(radar) : null,
            }.OfType<MeasuredLog>(),
        ];
        if (logs.Length == 0 && flow is null)
        {
            throw new InvalidInputException("there is nothing to calibrate against. Add a [resistivity] or a [radar] table.", path);
        }

        Problem = new CalibrationProblem(Units(root, flow?.Layers[^1].Bottom ?? profile!.Samples[^1].Depth), logs, profile, flow)
        {
            Warnings = _warnings,
        };
    }

    public string Title { get; }

    public CalibrationProblem Problem { get; }

    /// <summary>This file and those it names.</summary>
    public IReadOnlyList<string> Inputs => _inputs;

    /// <summary>A simulated day as the forcing table names it.</summary>
    public string DayName(int day) => _forcing!.NameOf(day);

    private static FlowProblem Flow(TomlTable root, TomlTable richards, Forcing forcing)
    {
        List<SoilLayer> layers = [];
        foreach (TomlTable soil in root.Tables("soil"))
        {
            soil.Allow(
                "name",
                "top",
                "bottom",
                "residual_water_content",
                "saturated_water_content",
                "van_genuchten_alpha",
                "van_genuchten_n",
                "saturated_conductivity",
                "pore_connectivity"
            );
            double top = layers.Count == 0 ? 0 : layers[^1].Bottom,
                residual = soil.Fraction("residual_water_content") ?? 0;
            double saturated = soil.Fraction("saturated_water_content") ?? throw soil.Missing("saturated_water_content");
            if (Math.Abs((soil.Number("top") ?? top) - top) > 1e-9 || saturated <= residual)
            {
                throw saturated <= residual
                    ? soil.Error("saturated_water_content", "must be above the residual water content.")
                    : soil.Error("top", Invariant($"must be {top}: the soils run from the surface down, with no gap or overlap."));
            }

            layers.Add(
                new SoilLayer(
                    top,
                    Required(soil, "bottom", top + 1e-3, 2000),
                    new VanGenuchten(
                        residual,
                        saturated,
                        Required(soil, "van_genuchten_alpha", 1e-3, 200),
                        Required(soil, "van_genuchten_n", 1.02, 15),
                        Required(soil, "saturated_conductivity", 1e-9, 1e4),
                        soil.Number("pore_connectivity", -2, 10) ?? 0.5
                    )
                )
            );
        }

        double deepest = forcing.Days.Max(day => day.WaterTable);
        return layers.Count == 0 ? throw root.Error("soil", "is missing. [richards] needs one or more [[soil]] layers.")
            : layers[^1].Bottom < deepest
                ? throw root.Tables("soil")[^1].Error("bottom", Invariant($"must reach the deepest water table, at {deepest:G6} m."))
            : new FlowProblem(layers, forcing.Days)
            {
                Spacing = richards.Number("spacing", layers[^1].Bottom / 20_000, 5) ?? 0.05,
                Initial = richards.Choice<InitialState>("initial") ?? InitialState.Steady,
            };
    }

    private static double Required(TomlTable table, string key, double minimum, double maximum) =>
        table.Number(key, minimum, maximum) ?? throw table.Missing(key);

    private static CalibrationUnit[] Units(TomlTable root, double deepest)
    {
        List<CalibrationUnit> units = [];
        foreach (TomlTable table in root.Tables("unit"))
        {
            table.Allow("name", "top", "bottom", "porosity");
            double top = table.Number("top", 0) ?? units.LastOrDefault()?.Bottom ?? 0;
            var unit = new CalibrationUnit(
                table.Text("name") ?? $"unit {units.Count + 1}",
                top,
                Required(table, "bottom", top + 1e-3, double.PositiveInfinity),
                table.Fraction("porosity")
            );
            if (units.Find(other => other.Name == unit.Name || (other.Top < unit.Bottom && unit.Top < other.Bottom)) is { } clash)
            {
                throw clash.Name == unit.Name
                    ? table.Error("name", "is that of an earlier unit.")
                    : table.Error("top", $"makes the unit overlap '{clash.Name}'.");
            }

            units.Add(unit);
        }

        return units.Count > 0 ? [.. units] : [new CalibrationUnit("whole profile", 0, deepest)];
    }

    // One number fixes a parameter, and [low, high] replaces its range.
    private static SearchAxis Axis(TomlTable table, SearchAxis usual, double minimum, double maximum)
    {
        (double low, double high) =
            table.IsArray(usual.Key) ? table.Range(usual.Key)!.Value
            : table.Number(usual.Key) is { } value ? (value, value)
            : (usual.Low, usual.High);
        return low >= minimum && high <= maximum
            ? usual with
            {
                Low = low,
                High = high,
            }
            : throw table.Error(usual.Key, Invariant($"must lie from {minimum} to {maximum}."));
    }

    private static SearchAxis SiteAxis(TomlTable table, SearchAxis usual, SiteParameter parameter) =>
        Axis(table, usual, parameter.Limits().Low, parameter.Limits().High);

    // The limits are the site file's, so that it accepts whatever is written for it.
    private static double? SiteValue(TomlTable table, SiteParameter parameter) =>
        table.Number(parameter.Key(), parameter.Limits().Low, parameter.Limits().High);

    private MeasuredLog Resistivity(TomlTable table)
    {
        table.Allow("file", "curve", "day", "water_resistivity", "specific_conductance", "temperature", "a", "m", "n", "misfit");
        (double? water, double? conductance) = (
            SiteValue(table, SiteParameter.WaterResistivity),
            SiteValue(table, SiteParameter.SpecificConductance)
        );
        if (water is null == conductance is null)
        {
            throw table.Error("water_resistivity", "or 'specific_conductance' is needed, and only one of them.");
        }

        double? temperature = SiteValue(table, SiteParameter.Temperature);
        if (conductance is not null && temperature is null)
        {
            _warnings.Add("[resistivity] gives no 'temperature', so the ground is taken to be at 25 °C, like the specific conductance.");
        }

        water ??= Temperature.Convert(
            Temperature.WaterResistivity(conductance!.Value),
            Temperature.Reference,
            temperature ?? Temperature.Reference
        );
        var law = new ArchieCalibration(
            SiteAxis(table, ArchieCalibration.A, SiteParameter.A),
            SiteAxis(table, ArchieCalibration.M, SiteParameter.M),
            water.Value,
            SiteValue(table, SiteParameter.N) ?? 2
        )
        {
            LogMisfit = table.Choice("misfit", "log", "linear") != "linear",
            GroundTemperature = temperature,
        };
        string path = Input(table);
        return new MeasuredLog(path, law, DepthTables.ReadResistivity(path, table.Text("curve"), _warnings), Day(table));
    }

    private MeasuredLog Radar(TomlTable table)
    {
        table.Allow("file", "day", "distance", "time_zero", "water_permittivity", "alpha", "solid_permittivity", "misfit");
        var law = new CrimCalibration(
            Axis(table, CrimCalibration.Solid, 1, 100),
            Axis(table, CrimCalibration.Alpha, -1, 1),
            table.Number("water_permittivity", 50, 90) ?? 79.5
        )
        {
            LogMisfit = table.Choice("misfit", "log", "linear") == "log",
        };
        string path = Input(table);
        return new MeasuredLog(
            path,
            law,
            DepthTables.ReadRadar(path, table.Positive("distance"), table.Number("time_zero") ?? 0, _warnings),
            Day(table)
        );
    }

    private int Day(TomlTable table)
    {
        if (!table.Has("day"))
        {
            return (_forcing?.Days.Count - 1) ?? 0;
        }

        string typed = table.IsText("day") ? table.Text("day")! : Invariant($"{table.Integer("day")}");
        return _forcing is null
            ? throw table.Error("day", "applies only to a profile simulated by [richards].")
            : _forcing.IndexOf(typed)
                ?? throw table.Error(
                    "day",
                    $"must be a day of the forcing, from {_forcing.NameOf(0)} to {_forcing.NameOf(_forcing.Days.Count - 1)}, not {typed}."
                );
    }

    private string Input(TomlTable table)
    {
        _inputs.Add(table.Path("file") ?? throw table.Missing("file"));
        return _inputs[^1];
    }
}
