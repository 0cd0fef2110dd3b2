using ResInv.Core.Soundings;
using ResInv.Formats.Output;

namespace ResInv.Formats.Soundings;

/// <summary>A quantity that every station has.</summary>
/// <param name="Name">Its column and key.</param>
/// <param name="Label">Its name in figures.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Of">Its value and range.</param>
internal sealed record StationQuantity(string Name, string Label, string Unit, Func<DarZarrouk, Ranged> Of)
{
    /// <summary>Whether it has a range of equivalence.</summary>
    public bool HasRange { get; init; } = true;

    public string Caption => $"{Label} ({Unit})";
}

/// <summary>The tables and the summary of Dar Zarrouk parameters.</summary>
internal static class AquiferFiles
{
    public static IReadOnlyList<StationQuantity> Quantities { get; } =
    [
        Plain("depth", "Depth of the totals", "m", row => row.Depth),
        Plain("conductance", "Total conductance S", "S", row => row.Conductance),
        Plain("transverse_resistance", "Total transverse resistance T", "Ω·m²", row => row.TransverseResistance),
        Plain("aquifer_top", "Depth to the aquifer", "m", row => row.AquiferTop),
        Plain("aquifer_thickness", "Aquifer thickness", "m", row => row.AquiferThickness),
        new("overburden_conductance", "Overburden conductance S", "S", row => row.OverburdenConductance),
        new("infiltration_days", "Infiltration time", "days", row => row.InfiltrationDays),
        new("aquifer_conductance", "Aquifer conductance ΔS", "S", row => row.AquiferConductance),
        new("water_column", "Water column", "m", row => row.WaterColumn),
        new("aquifer_transverse_resistance", "Aquifer transverse resistance T", "Ω·m²", row => row.AquiferResistance),
        new("transmissivity", "Transmissivity", "m²/day", row => row.Transmissivity),
    ];

    /// <summary>The quantities that some station has.</summary>
    public static StationQuantity[] Known(AquiferSurvey survey) =>
        [.. Quantities.Where(q => survey.Rows.Any(row => !double.IsNaN(q.Of(row).Value)))];

    public static void WriteStations(string path, AquiferSurvey survey)
    {
        using var csv = new CsvWriter(
            path,
            [
                "station",
                "x",
                "y",
                "area",
                "chi2",
                .. Quantities.SelectMany(q => q.HasRange ? SoundingFiles.RangeColumns(q.Name) : [q.Name]),
                "protected",
                "aquifer_cut",
            ]
        );
        foreach (DarZarrouk row in survey.Rows)
        {
            csv.Text(row.Station.Name).Numbers(row.Station.X, row.Station.Y).Rounded(row.Station.Area, row.Station.Fit?.Chi2 ?? double.NaN);
            foreach (StationQuantity quantity in Quantities)
            {
                _ = quantity.HasRange ? csv.Ranged(quantity.Of(row)) : csv.Rounded(quantity.Of(row).Value);
            }

            csv.Row(
                double.IsNaN(row.InfiltrationDays.Value) ? double.NaN
                    : survey.Settings.Protects(row.InfiltrationDays.Value) ? 1
                    : 0,
                row.AquiferIsCut ? 1 : 0
            );
        }
    }

    public static void WriteMap(string path, BasinMap map, Dictionary<string, double[]> values)
    {
        using var csv = new CsvWriter(path, ["x", "y", .. Quantities.Select(q => q.Name)]);
        foreach ((int c, (double x, double y)) in map.Cells.Index())
        {
            csv.Number(x, "G10").Number(y, "G10").Rounded([.. Quantities.Select(q => values[q.Name][c])]).EndRow();
        }
    }

    public static JsonMap Summary(DarZarrouk row) =>
        Quantities.Aggregate(new JsonMap(), (map, q) =>
            q.HasRange ? Put(map, q.Name, q.Of(row)) : map.With(new() { [q.Name] = q.Of(row).Value })
        );

    public static JsonMap Summary(AquiferSurvey survey)
    {
        JsonMap summary = [];
        if (survey.Storage is { } storage)
        {
            summary[survey.Kind == StationKind.Section ? "length" : "area"] = storage.Area;
            Put(Put(Put(summary, "stored_water", storage.Total), "active_water", storage.Active), "effective_water", storage.Effective);
            (summary["active_fraction"], summary["calibration"]) = (storage.ActiveFraction, storage.Calibration);
        }

        return double.IsNaN(survey.TransmissivityFactor)
            ? summary
            : summary.With(
                new()
                {
                    ["transmissivity_factor"] = survey.TransmissivityFactor,
                    ["transmissivity_scatter"] = survey.TransmissivityScatter,
                    ["pumping_tests"] = survey.Wells.Select(match => new JsonMap
                    {
                        ["station"] = match.Row.Station.Name,
                        ["distance"] = match.Distance,
                        ["transmissivity"] = match.Well.Transmissivity,
                        ["aquifer_transverse_resistance"] = match.Row.AquiferResistance.Value,
                    }),
                }
            );
    }

    public static JsonMap Settings(SoundingOptions inversion, AquiferSettings aquifer) =>
        new()
        {
            ["layers"] = inversion.Layers,
            ["smooth"] = inversion.Smooth,
            ["error"] = inversion.RelativeError,
            ["robust"] = inversion.Robust,
            ["segments"] = inversion.Segments,
            ["aquifer_layers"] = aquifer.Aquifer.Layers is { } layers ? new[] { layers.First, layers.Last } : null,
            ["aquifer_top"] = aquifer.Aquifer.Top,
            ["aquifer_base"] = aquifer.Aquifer.Base,
            ["aquifer_resistivity"] = aquifer.Aquifer.Resistivity is { } range ? new[] { range.Low, range.High } : null,
            ["water_resistivity"] = aquifer.WaterResistivity,
            ["overburden_resistivity"] = aquifer.OverburdenResistivity,
            ["infiltration_rate"] = aquifer.InfiltrationRate,
            ["safe_days"] = aquifer.SafeDays,
            ["interpolation"] = aquifer.Interpolation,
            ["recession_volume"] = aquifer.RecessionVolume,
        };

    private static StationQuantity Plain(string name, string label, string unit, Func<DarZarrouk, double> of) =>
        new(name, label, unit, row => new Ranged(of(row), Extent.Unknown)) { HasRange = false };

    private static JsonMap Put(JsonMap map, string name, Ranged value) =>
        map.With(
            new()
            {
                [name] = value.Value,
                [name + "_min"] = value.Extent.Low,
                [name + "_max"] = value.Extent.High,
            }
        );
}
