using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Formats.Hydro;

/// <summary>Writes a storage estimate's tables.</summary>
internal static class StorageTables
{
    private const string Digits = "G9";

    /// <summary>This column and those after it end the table, so that older columns keep their places.</summary>
    private const string FirstLaterColumn = "counted_share";

    private static readonly (string Suffix, string Label, Func<Estimate, double> Of)[] Bounds =
    [
        ("", "", e => e.Best),
        ("_min", ", minimum", e => e.Min),
        ("_max", ", maximum", e => e.Max),
        ("_p10", ", P10", e => e.P10),
        ("_p50", ", P50", e => e.P50),
        ("_p90", ", P90", e => e.P90),
    ];

    /// <summary>
    /// Writes every table, given the result's <see cref="Quantities"/>, each where <paramref name="pathOf"/> puts its name.
    /// </summary>
    public static void Write(
        StorageResult result,
        List<Quantity> quantities,
        IReadOnlyList<CarriedColumn> carried,
        Func<string, string> pathOf
    )
    {
        WriteCells(pathOf("porosity.csv"), result, quantities, carried);
        WriteMaps(pathOf("units.csv"), result.Units.Append(result.Total).Select(StorageSummary.Unit));
        WriteMaps(pathOf("sensitivity.csv"), StorageSummary.Sensitivities(result));
        if (result.Realisations.Count > 0)
        {
            WriteMaps(
                pathOf("realisations.csv"),
                result.Realisations.Select((water, d) => new JsonMap { ["draw"] = d + 1, ["stored_water"] = water })
            );
        }

        if (result.Comparisons.Count > 0)
        {
            WriteMaps(pathOf("comparison.csv"), result.Comparisons.Select(StorageSummary.Comparison));
        }
    }

    /// <summary>An estimate's six values, under a name and its suffixes.</summary>
    public static JsonMap Columns(string name, Estimate estimate)
    {
        JsonMap map = [];
        Array.ForEach(Bounds, bound => map[name + bound.Suffix] = bound.Of(estimate));
        return map;
    }

    /// <summary>The numeric columns that <c>porosity.csv</c> adds to the model's.</summary>
    public static List<Quantity> Quantities(StorageResult result)
    {
        Quantity[] porosity = Ranged("porosity", "Porosity", cell => cell.Porosity),
            water = Ranged("water_content", "Water content", cell => cell.WaterContent);
        return
        [
            porosity[0],
            water[0],
            .. porosity[1..],
            .. water[1..],
            Column("saturation", "Saturation", "", (cell, _) => cell.Saturation),
            Column("water_column", "Water column", "m", (cell, _) => cell.WaterColumn),
            Column("stored_water", "Stored water", result.VolumeUnit, (cell, i) => cell.WaterContent.Best * Size(i)),
            Column("specific_yield", "Specific yield", "", (cell, _) => cell.SpecificYield),
            Column("drainable_water", "Drainable water", result.VolumeUnit, (cell, i) => cell.DrainableContent * Size(i)),
            Column("specific_storage", "Specific storage", "1/m", (cell, _) => cell.SpecificStorage),
            Column("elastic_storativity", "Elastic storativity", "", (cell, _) => cell.ElasticStorativity),
            Column("counted", "Counted", "", (cell, _) => cell.Status == CellStatus.Counted ? 1 : 0),
            Column(FirstLaterColumn, "Counted share", "", (cell, _) => cell.CountedShare),
            .. result.Setup.Units.Exists(unit => unit.CecFromIp)
                ? [Column("cec", "Exchange capacity", "meq/100 g", (_, i) => Cec(i))]
                : (Quantity[])[],
            .. result.Ensemble is { } ensemble
                ? [new Quantity("ensemble_resistivity", "Resistivity of the earths", "Ω·m", ensemble.Resistivities, ScaleKind.Log)]
                : (Quantity[])[],
        ];

        // The counted cells' volumes add up to the totals.
        double Size(int cell) =>
            result.Model.Cells[cell].Size * (result.Cells[cell].Status == CellStatus.Counted ? result.Cells[cell].CountedShare : 1);

        double Cec(int cell) =>
            result.Setup.Units[result.Setup.UnitOfCell[cell]].Fields[(int)SiteParameter.Cec] is { } field
                ? (field.PerCell?[cell] ?? field.Typical).Value
                : double.NaN;

        Quantity Column(string name, string label, string unit, Func<CellStorage, int, double> of) =>
            new(name, label, unit, [.. result.Cells.Select(of)]);

        Quantity[] Ranged(string name, string label, Func<CellStorage, Estimate> of) =>
            Array.ConvertAll(Bounds, bound => Column(name + bound.Suffix, label + bound.Label, "", (cell, _) => bound.Of(of(cell))));
    }

    /// <summary>Writes maps with the same keys as the rows of a table.</summary>
    public static void WriteMaps(string path, IEnumerable<JsonMap> maps)
    {
        JsonMap[] rows = [.. maps];
        using var csv = new CsvWriter(path, rows[0].Select(entry => entry.Key));
        foreach (JsonMap row in rows)
        {
            foreach ((string key, object? value) in row)
            {
                _ = value is string or Enum
                    ? csv.Text(row.Text(key))
                    : csv.Number(value is bool flag ? (flag ? 1 : 0) : row.Number(key), "G12");
            }

            csv.EndRow();
        }
    }

    private static void WriteCells(string path, StorageResult result, List<Quantity> quantities, IReadOnlyList<CarriedColumn> carried)
    {
        ResistivityModel model = result.Model;
        List<Quantity> places = ModelColumns.Places(model),
            later = quantities[quantities.FindIndex(column => column.Name == FirstLaterColumn)..];
        List<Quantity> values = [.. ModelColumns.Values(model), .. quantities[..^later.Count]];
        string[] flags = Array.ConvertAll(Enum.GetValues<CellStatus>(), status => status == CellStatus.Counted ? "" : Json.Name(status));
        List<string> names = [.. places.Concat(values).Select(column => column.Name), "unit", "flag"];
        List<Quantity> distance = ModelColumns.Distance(model);
        names.AddRange(distance.Select(column => column.Name));
        foreach (CarriedColumn column in carried)
        {
            names.Add(Unused(column.Name));
        }

        // No cell of a table is cut unless the site has a greatest depth.
        later = model.Grid is null && double.IsInfinity(result.Site.MaxDepth) ? [] : later;
        later.ForEach(column => names.Add(Unused(column.Name)));
        using var csv = new CsvWriter(path, names);

        // The rows are those of model.csv, which leaves out the masked cells of a grid.
        foreach (int cell in model.Grid is null ? Enumerable.Range(0, model.Cells.Count) : ModelColumns.Known(model))
        {
            places.ForEach(column => csv.Number(column.Values[cell], "G12"));
            values.ForEach(column => csv.Number(column.Values[cell], Digits));
            csv.Text(result.Cells[cell].Unit).Text(flags[(int)result.Cells[cell].Status]);
            distance.ForEach(column => csv.Number(column.Values[cell], "G9"));
            foreach (CarriedColumn column in carried)
            {
                column.Write(csv, cell);
            }

            later.ForEach(column => csv.Number(column.Values[cell], Digits));
            csv.EndRow();
        }

        string Unused(string name) => names.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unused("model_" + name) : name;
    }
}
