using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Ensembles;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;

namespace ResInv.Core.Layers;

/// <summary>
/// Finds sharp, laterally continuous layers with free boundaries. A smooth inversion comes first: it sets bad readings aside,
/// finds the noise, and is what the layers start from and are judged against.
/// </summary>
internal static class LayeredInversion
{
    /// <summary>Layers fit if their χ² is within this factor of the smooth model's, or of 1.</summary>
    private const double AsGood = 1.2;

    public static InversionResult Run(Surveys.Survey survey, InversionOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        int layers = Check(options);
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;
        ComputeDevice device = options.Device ?? own!;
        InversionResult smooth = Inverter.Run(survey, options with { Layers = null, Uncertainty = false, Device = device });

        options.Announce?.Invoke($"Fitting {layers} layers.");
        var where = new EnsembleOptions(device)
        {
            MaxMemoryBytes = options.MaxMemoryBytes,
            Cancellation = options.Cancellation,
            UsesAllReadings = true,
        };
        using var run = new EnsembleRun(smooth, where);
        KnownGround known = options.Site is { } site ? new SiteGround(site, run.Columns).Known : KnownGround.Nothing;
        run.Response.Sightings = known.Sightings;
        var search = new LayerSearch(run, smooth.Model, known);
        if (search.Given >= layers)
        {
            throw new InvalidInputException(
                $"the site's horizons make {search.Given + 1} layers, but {SettingName.Of("layers")} is {layers}."
            );
        }

        (StructureFit[] fits, StructureFit? fewer) = search.Run(layers - 1);
        EarthEnsemble ensemble = run.Estimate(ideas =>
        {
            foreach (StructureFit fit in fits)
            {
                ideas.Add(fit);
            }
        });

        InversionResult layered = Collect(smooth, options, ensemble, run.Response.Misfit);
        (string? doubt, string? caution) = new LayerReview(smooth, layered, run.Columns).Judge(
            ensemble.Best,
            fewer,
            search.Graded(ensemble.Best)
        );
        options.Progress?.Invoke(layered.History[^1]);
        return layered with
        {
            Warnings = (doubt ?? caution) is { } warning ? [warning, .. smooth.Warnings] : smooth.Warnings,
            Verdict = doubt is null ? smooth.Verdict : new Verdict(Grade.Doubtful, [doubt]).And(smooth.Verdict),
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        };
    }

    private static int Check(InversionOptions options)
    {
        string? fault =
            options.Layers is < 2 or > InversionOptions.MostLayers ? $"runs from 2 to {InversionOptions.MostLayers}, not {options.Layers}."
            : options.Parameterisation is not null ? "finds isotropic layers, so it does not go with an anisotropic inversion."
            : (options.MinResistivity ?? options.MaxResistivity) is not null
                ? "takes no bounds. Give a layer's 'known_resistivity' in a site file."
            : null;
        return fault is null ? options.Layers!.Value : throw new InvalidInputException(SettingName.Of("layers"), fault);
    }

    private static InversionResult Collect(InversionResult smooth, InversionOptions options, EarthEnsemble ensemble, DataMisfit misfit)
    {
        var earths = new LayeredEarths(ensemble);
        double[] predicted = ensemble.Best.Predicted;
        var step = new InversionStep(
            smooth.Iterations + 1,
            Vectors.MeanSquare(misfit.Residuals(predicted)),
            misfit.RelativeRms(predicted),
            double.NaN
        );
        return smooth with
        {
            Model = earths.Fill(smooth.Model, options.Uncertainty),
            Interfaces = earths.Interfaces(smooth.Model),
            LayerResistivities = earths.Resistivities(),
            Predicted = predicted,
            History = [.. smooth.History, step],
            StopReason = step.Chi2 <= AsGood * Math.Max(1, smooth.Chi2) ? smooth.StopReason : StopReason.CannotFit,
            Options = options,
        };
    }
}
