using ResInv.Core.Hydro;
using ResInv.Formats.Output;

namespace ResInv.Formats.Hydro;

/// <summary>The summary and the tables of interpreted MRS soundings.</summary>
internal static class MrsSummary
{
    public static JsonMap Of(MrsResult result) =>
        new()
        {
            ["soundings"] = result.Soundings.Select(sounding =>
                Sounding(result, sounding).With(new JsonMap { ["layers"] = sounding.Layers.Select(layer => Layer(result, layer)) })
            ),
            ["ct"] = Factor(result.TransmissivityFactor)
                ?.With(
                    new JsonMap
                    {
                        ["exponent"] = result.Settings.Exponent,
                        ["water_content_unit"] = result.Settings.FactorUnit ?? WaterContentUnit.Fraction,
                    }
                ),
            ["cy"] = Factor(result.YieldFactor),
            ["warnings"] = result.Warnings,
        };

    public static void WriteTables(MrsResult result, Func<string, string> pathOf)
    {
        StorageTables.WriteMaps(pathOf("soundings.csv"), result.Soundings.Select(sounding => Sounding(result, sounding)));
        StorageTables.WriteMaps(
            pathOf("layers.csv"),
            result.Soundings.SelectMany(sounding =>
                sounding.Layers.Select(layer => new JsonMap { ["sounding"] = sounding.Name }.With(Layer(result, layer)))
            )
        );
    }

    private static JsonMap Sounding(MrsResult result, MrsSoundingResult sounding) =>
        new()
        {
            ["sounding"] = sounding.Name,
            ["water_column"] = sounding.WaterColumn,
            ["aquifer_thickness"] = sounding.AquiferThickness,
            ["water_content"] = sounding.WaterContent,
            [result.YieldName] = sounding.SpecificYield,
            ["drainable_column"] = sounding.DrainableColumn,
            ["elastic_storativity"] = sounding.ElasticStorativity,
            ["hydraulic_conductivity"] = sounding.Conductivity,
            ["transmissivity"] = sounding.Transmissivity,
        };

    private static JsonMap Layer(MrsResult result, MrsLayerResult layer) =>
        new()
        {
            ["top"] = layer.Layer.Top,
            ["bottom"] = layer.Layer.Bottom,
            ["water_content"] = layer.Layer.WaterContent,
            ["decay_ms"] = layer.Layer.DecayMs,
            ["water_column"] = layer.WaterColumn,
            ["aquifer_thickness"] = layer.AquiferThickness,
            [result.YieldName] = layer.SpecificYield,
            ["specific_storage"] = layer.SpecificStorage,
            ["elastic_storativity"] = layer.ElasticStorativity,
            ["hydraulic_conductivity"] = layer.Conductivity,
            ["transmissivity"] = layer.Transmissivity,
        };

    private static JsonMap? Factor(MrsFactor? factor) =>
        factor is null
            ? null
            : new JsonMap
            {
                ["value"] = factor.Value,
                ["source"] = factor.Source,
                ["scatter"] = factor.Scatter,
                ["tests"] = factor.Tests.Select(test => new JsonMap
                {
                    ["sounding"] = test.Sounding,
                    ["observed"] = test.Observed,
                    ["predicted"] = test.Predicted,
                }),
            };
}
