using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Hydro;

namespace ResInv.Workflows;

/// <summary>The layers and the surface water that an inversion found, for the console, the summary and the report.</summary>
internal static class LayerAccount
{
    public static StoredResult Describe(StoredResult result, JobContext context)
    {
        result = result.Inversion!.Options.Site?.SurfaceWater is null ? result : WithWater(result, context);
        return result.Inversion!.Interfaces.Count > 0 ? WithLayers(result, context) : result;
    }

    private static StoredResult WithWater(StoredResult result, JobContext context)
    {
        double[] water = [.. result.Model!.Cells.Where(cell => cell.IsSurfaceWater).Select(cell => cell.Resistivity)];
        if (water.Length == 0)
        {
            return result;
        }

        context.Tell($"The surface water has {Round(Sample.Median(water))} ohm m.");
        return result with { Summary = result.Summary.With(new JsonMap { ["surface_water_resistivity"] = Sample.Median(water) }) };
    }

    private static StoredResult WithLayers(StoredResult result, JobContext context)
    {
        InversionResult inversion = result.Inversion!;
        string[] findings =
        [
            .. inversion
                .Interfaces.GroupBy(point => point.Interface)
                .Select(points => Finding(points.Key, [.. points], inversion.LayerResistivities)),
        ];
        Array.ForEach(findings, context.Tell);
        var table = new ReportTable(
            "Each layer's median resistivity",
            ["Layer", "Resistivity (Ω·m)", "P10", "P90"],
            [
                .. inversion.LayerResistivities.Select(
                    (layer, n) => (string[])[$"{n + 1}", Round(layer.Best), Round(layer.P10), Round(layer.P90)]
                ),
            ]
        );
        var section = new ReportSection("Layers")
        {
            Findings = findings,
            Paragraphs =
            [
                "The depths under each column are in interfaces.csv. Their ranges hold if the ground has this many sharp layers.",
            ],
            Tables = [table],
        };
        List<JsonMap> layers =
        [
            .. inversion.LayerResistivities.Select(layer => new JsonMap
            {
                ["resistivity"] = layer.Best,
                ["resistivity_p10"] = layer.P10,
                ["resistivity_p90"] = layer.P90,
            }),
        ];
        return result with { Sections = [section, .. result.Sections], Summary = result.Summary.With(new JsonMap { ["layers"] = layers }) };
    }

    private static string Finding(int number, InterfacePoint[] points, IReadOnlyList<LayerResistivity> layers) =>
        $"Interface {number}, between {Round(layers[number - 1].Best)} and {Round(layers[number].Best)} ohm m, lies "
        + $"{Round(points.Min(point => point.Depth))} to {Round(points.Max(point => point.Depth))} m deep; "
        + $"its P10 and P90 are usually {Round(Sample.Median(points.Select(point => point.DepthP90 - point.DepthP10)))} m apart.";

    private static string Round(double value) => PlainNumber.Of(value);
}
