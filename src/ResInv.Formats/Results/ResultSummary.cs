using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;

namespace ResInv.Formats.Results;

/// <summary>The content of <c>summary.json</c>.</summary>
internal static class ResultSummary
{
    public static JsonMap Of(StoredResult result)
    {
        JsonMap summary = [];
        if (result.Inversion is { } inversion)
        {
            summary = new JsonMap
            {
                ["chi2"] = inversion.Chi2,
                ["relative_rms"] = inversion.RelativeRms,
                ["iterations"] = inversion.Iterations,
                ["readings_used"] = inversion.Survey.Readings.Count,
                ["readings_set_aside"] = inversion.SetAside.Count,
                ["noise_estimate"] = inversion.NoiseEstimate,
                ["lambda"] = inversion.Lambda,
                ["stop_reason"] = inversion.StopReason,
                ["device"] = inversion.Device,
                ["device_name"] = inversion.DeviceName,
                ["seconds"] = Math.Round(inversion.Seconds, 4),
            };
        }

        if (result.Inversion?.Polarisation is { } polarisation)
        {
            summary[StoredPolarisation.Key] = StoredPolarisation.Summary(polarisation);
        }

        if (result.Crs is { } crs)
        {
            summary["crs"] = crs;
        }

        if (result.Model is { } model)
        {
            (summary["dimension"], summary["cells"]) = (model.Dimension, ModelColumns.Known(model).Length);
        }

        if (result.Verdict is { } verdict)
        {
            summary = summary.With(Keys(verdict));
        }

        return summary
            .With(result.Summary)
            .With(
                new JsonMap
                {
                    ["warnings"] = result.AllWarnings(),
                    ["settings"] = Settings(result),
                    ["inputs"] = Inputs(result),
                    ["command"] = result.Command,
                    ["title"] = result.Title,
                    ["version"] = result.Version,
                }
            )
            .With(result.Summary);
    }

    public static JsonMap Keys(Verdict verdict) => new() { ["verdict"] = verdict.Name, ["verdict_reasons"] = verdict.Reasons };

    /// <summary>The inverse of <see cref="Keys"/>; null where an earlier release wrote none.</summary>
    public static Verdict? VerdictIn(JsonMap map) =>
        map["verdict"] is string name ? Verdict.Parse(name, map.List<string>("verdict_reasons")) : null;

    public static JsonMap Settings(StoredResult result) =>
        (result.Inversion is null ? [] : Settings(result.Inversion.Options)).With(result.Settings);

    public static IEnumerable<JsonMap> Inputs(StoredResult result) =>
        result.Inputs.Select(input => new JsonMap { ["file"] = input.Path, ["sha256"] = input.Sha256 });

    /// <summary>Null stands for a setting that was left to be chosen automatically.</summary>
    public static JsonMap Settings(InversionOptions options) =>
        new()
        {
            ["error"] = options.Error,
            ["lambda"] = options.Lambda,
            ["norm"] = options.Norm,
            ["model_norm"] = options.ModelNorm,
            ["vertical_weight"] = options.VerticalWeight,
            ["uniform_smoothing"] = options.UniformSmoothing,
            ["max_set_aside"] = options.MaxSetAside,
            ["reference"] = options.Reference is not null,
            ["reference_weight"] = options.ReferenceWeight,
            ["min_resistivity"] = options.MinResistivity,
            ["max_resistivity"] = options.MaxResistivity,
            ["layers"] = options.Layers,
            ["cell_size"] = options.CellSize,
            ["depth"] = options.Depth,
            ["dimension"] = options.Dimension,
            ["max_iterations"] = options.MaxIterations,
            ["doi"] = options.DepthOfInvestigation,
            ["uncertainty"] = options.Uncertainty,
            ["max_memory_bytes"] = options.MaxMemoryBytes,
            ["whole_grid"] = options.WholeGrid,
            ["site"] = options.Site is not null,
            ["ip"] = new JsonMap
            {
                ["enabled"] = options.Polarisation.Enabled,
                ["error"] = options.Polarisation.Error,
                ["negate"] = options.Polarisation.Negate,
            },
            ["anisotropy"] = options.Anisotropy is not { } fabric
                ? false
                : new JsonMap
                {
                    ["variation"] = fabric.Variation,
                    ["dip"] = fabric.Dip,
                    ["dip_direction"] = fabric.DipDirection,
                    ["strike"] = fabric.Strike,
                },
        };

    /// <summary>The inverse of <see cref="Settings(InversionOptions)"/>, without the reference earth and the site.</summary>
    public static InversionOptions Options(JsonMap settings) =>
        new()
        {
            Error = settings["error"] as double?,
            Lambda = settings["lambda"] as double?,
            Norm = Member<Norm>(settings.Text("norm")),
            ModelNorm = Member<ModelNorm>(settings.Text("model_norm")),
            VerticalWeight = settings.Number("vertical_weight"),

            // Results from before these settings were smoothed uniformly, and kept every reading.
            UniformSmoothing = settings["uniform_smoothing"] is not false,
            MaxSetAside = settings["max_set_aside"] as double? ?? 0,
            ReferenceWeight = settings["reference_weight"] as double?,
            MinResistivity = settings["min_resistivity"] as double?,
            MaxResistivity = settings["max_resistivity"] as double?,
            Layers = (int?)(settings["layers"] as double?),
            CellSize = settings["cell_size"] as double?,
            Depth = settings["depth"] as double?,
            Dimension = (int?)(settings["dimension"] as double?),
            MaxIterations = (int)settings.Number("max_iterations"),
            DepthOfInvestigation = settings["doi"] is true,
            Uncertainty = settings["uncertainty"] is true,
            MaxMemoryBytes = (long?)(settings["max_memory_bytes"] as double?),
            WholeGrid = settings["whole_grid"] is true,
            Polarisation = settings["ip"] is not JsonMap ip
                ? new()
                : new()
                {
                    Enabled = ip["enabled"] is true,
                    Error = ip["error"] as double?,
                    Negate = ip["negate"] is true,
                },
            Anisotropy = settings["anisotropy"] is not JsonMap fabric
                ? null
                : new AnisotropyOptions
                {
                    Variation = Member<FabricVariation>(fabric.Text("variation")),
                    Dip = fabric.Number("dip"),
                    DipDirection = fabric["dip_direction"] as double?,
                    Strike = fabric["strike"] as double?,
                },
        };

    public static T Member<T>(string snakeCase)
        where T : struct, Enum => Enum.Parse<T>(snakeCase.Replace("_", "", StringComparison.Ordinal), true);
}
