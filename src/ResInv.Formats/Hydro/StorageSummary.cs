using System.Text.Json;
using ResInv.Core.Hydro;
using ResInv.Formats.Output;
using static ResInv.Formats.Hydro.StorageTables;

namespace ResInv.Formats.Hydro;

/// <summary>The keys that a storage estimate gives to <c>summary.json</c>, and the rows of its small tables.</summary>
internal static class StorageSummary
{
    public static JsonMap Of(StorageResult result) =>
        Totals(result.Total)
            .With(
                new JsonMap
                {
                    ["dimension"] = result.Model.Dimension,
                    ["volume_unit"] = result.Model.Dimension == 2 ? "m3/m" : "m3",
                    ["law"] = Spell(result.Site.Law),
                    ["method"] = result.Ensemble is null ? "image" : "ensemble",
                    ["range_parts"] = result.RangeParts.Select(part => new JsonMap
                    {
                        ["source"] = part.Source,
                        ["share"] = part.Share,
                        ["half_width"] = part.HalfWidth,
                    }),
                    ["next_measurement"] = result.NextMeasurement,
                    ["ensemble"] = result.Ensemble is { } ensemble ? Ensemble(ensemble) : null,
                    ["units"] = result.Units.Zip(result.Setup.Units, (unit, inputs) =>
                        Unit(unit).With(new JsonMap { ["law"] = Spell(inputs.Law), ["parameters"] = Parameters(inputs) })
                    ),
                    ["monte_carlo"] = new JsonMap
                    {
                        ["draws"] = result.Realisations.Count,
                        ["seed"] = result.Site.Seed,
                        ["inversion_uncertainty"] = result.Setup.Uncertainty,
                        ["drivers"] = result.Drivers.Select(driver => new JsonMap
                        {
                            ["input"] = driver.Input,
                            ["unit"] = driver.Unit,
                            ["rank_correlation"] = driver.Correlation,
                            ["share"] = driver.Share,
                        }),
                    },
                    ["sensitivity"] = Sensitivities(result),
                    ["comparisons"] = result.Comparisons.Select(Comparison),
                    ["warnings"] = result.Warnings,
                }
            );

    /// <summary>As a site file spells it.</summary>
    public static string Spell(Enum member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public static JsonMap Unit(UnitStorage unit) => new JsonMap { ["name"] = unit.Name }.With(Totals(unit));

    public static IEnumerable<JsonMap> Sensitivities(StorageResult result) =>
        result.Sensitivities.SelectMany(input =>
            input.Steps.Select(step => new JsonMap
            {
                ["input"] = input.Input,
                ["change"] = step.Change,
                ["stored_water_change"] = step.StoredWater,
                ["porosity_change"] = step.Porosity,
                ["cells_lost"] = step.CellsLost,
            })
        );

    public static JsonMap Comparison(Comparison comparison) =>
        new JsonMap
        {
            ["kind"] = comparison.Observed.Kind,
            ["name"] = comparison.Observed.Name,
            ["unit"] = comparison.Observed.Unit,
            ["x"] = comparison.Observed.X,
            ["y"] = comparison.Observed.Y,
            ["top"] = comparison.Observed.Top,
            ["bottom"] = comparison.Observed.Bottom,
            ["observed"] = comparison.Observed.Value.Value,
            ["observed_min"] = comparison.Observed.Value.Min,
            ["observed_max"] = comparison.Observed.Value.Max,
            ["compared_with"] = comparison.Counterpart.Name,
            ["ratio"] = comparison.Ratio,
            ["exceeds_porosity"] = comparison.ExceedsPorosity,
            ["specific_yield"] = comparison.SpecificYield,
            ["elastic_storativity"] = comparison.ElasticStorativity,
        }
            .With(Columns("porosity", comparison.Porosity))
            .With(Columns("water_content", comparison.WaterContent));

    private static JsonMap Ensemble(EnsembleAccount ensemble) =>
        new()
        {
            ["members"] = ensemble.Members,
            ["structures"] = ensemble.Structures,
            ["chi2"] = ensemble.Chi2,
            ["features"] = ensemble.Features.Select(feature => new JsonMap
            {
                ["name"] = feature.Name,
                ["probability"] = feature.Probability,
            }),
        };

    private static JsonMap Totals(UnitStorage unit) =>
        Columns("stored_water", unit.StoredWater)
            .With(
                new JsonMap
                {
                    ["drainable_water"] = unit.DrainableWater.Best,
                    ["drainable_water_p10"] = unit.DrainableWater.P10,
                    ["drainable_water_p50"] = unit.DrainableWater.P50,
                    ["drainable_water_p90"] = unit.DrainableWater.P90,
                }
            )
            .With(Columns("porosity", unit.Porosity))
            .With(
                new JsonMap
                {
                    ["water_content"] = unit.WaterContent.Best,
                    ["water_column"] = unit.WaterColumn.Best,
                    ["specific_yield"] = unit.SpecificYield,
                    ["elastic_storativity"] = unit.ElasticStorativity,
                    ["volume"] = unit.Volume,
                    ["footprint"] = unit.Footprint,
                    ["cells"] = unit.Cells,
                    ["unseen_cells"] = unit.UnseenCells,
                    ["unseen_share"] = unit.UnseenShare,
                    ["no_solution_cells"] = unit.NoSolutionCells,
                    ["no_solution_share"] = unit.NoSolutionShare,
                }
            );

    private static JsonMap Parameters(UnitSetup unit)
    {
        JsonMap map = [];
        foreach ((SiteParameter parameter, RangedValue value) in unit.Parameters)
        {
            map[parameter.Key()] = new JsonMap
            {
                ["value"] = value.Value,
                ["min"] = value.Min,
                ["max"] = value.Max,
                ["distribution"] = value.HasRange ? Spell(value.Distribution) : null,
            };
        }

        return map;
    }
}
