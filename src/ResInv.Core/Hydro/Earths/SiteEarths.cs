using ResInv.Compute;
using ResInv.Core.Ensembles;
using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>The ensemble of earths for a survey and its site, laid over the cells of the survey's model.</summary>
internal sealed class SiteEarths : IDisposable
{
    /// <summary>Layered earths that miss the readings by this many times more than the section does lack something that the ground has.</summary>
    private const double WorseFit = 1.5;

    /// <summary>A horizon that must stray this many times further than its uncertainty allows is not where the site says.</summary>
    private const double Strayed = 3;

    private readonly ComputeDevice? _own;

    public SiteEarths(InversionResult inversion, Site site, StorageOptions options)
    {
        // A fault of the site is told before the work, not after it.
        _ = new StorageSetup(inversion.Model, site, options, forEnsemble: true);
        _own = options.Device is null ? ComputeDevice.Cpu(options.Threads) : null;
        try
        {
            Run = new EnsembleRun(inversion, new EnsembleOptions(options.Device ?? _own!)
            {
                Seed = site.Seed,
                MaxMemoryBytes = options.MaxMemoryBytes,
                Progress = options.Progress,
                Cancellation = options.Cancellation,
            });
            var ground = new SiteGround(site, Run.Columns);
            Ensemble = Run.Estimate(ground.Known);
            Setup = new StorageSetup(MeanModel(inversion.Model) with { Electrodes = inversion.Survey.Electrodes }, site, options, forEnsemble: true);
            Water = new EnsembleWater(Setup, ground, Run.Columns);
            Verdict = Judge(inversion);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public EnsembleRun Run { get; }

    public EarthEnsemble Ensemble { get; }

    /// <summary>The site over the model's cells, each with the ensemble's mean ln ρ at its centre.</summary>
    public StorageSetup Setup { get; }

    public EnsembleWater Water { get; }

    /// <summary>What the section and the ensemble's fit give cause to doubt.</summary>
    public Verdict Verdict { get; }

    public void Dispose()
    {
        Run?.Dispose();
        _own?.Dispose();
    }

    private ResistivityModel MeanModel(ResistivityModel image)
    {
        (double Mean, double Variance)[] logs = Ensemble.LogResistivities([.. image.Cells.Select(cell => (cell.X, cell.Y, cell.Depth))]);
        return image with { Cells = [.. image.Cells.Zip(logs, (cell, log) => double.IsNaN(cell.Resistivity) ? cell : cell with { Resistivity = Math.Exp(log.Mean) })] };
    }

    private Verdict Judge(InversionResult inversion)
    {
        Verdict verdict = StorageReview.Inherited(inversion.Verdict);
        double excess = Ensemble.Best.Scales.Noise / Math.Sqrt(Math.Max(1, inversion.Chi2));
        if (excess > WorseFit)
        {
            verdict = verdict.With(Grade.Doubtful, Invariant(
                $"Layered earths miss the readings by {excess:0.0} times as much as the section does, so the ground has structure that they lack. The range is widened for it, but may still be too narrow."));
        }

        double misplaced = Ensemble.ProbabilityOf(fit => fit.Structure.Boundaries.Any(boundary =>
            boundary.IsDoubted || (boundary is { IsHorizon: true, Relief: < GroundIdeas.UsualRelief } or { Picks.Count: > 0 } && fit.Scales.Of(EarthFamily.ReliefOf(boundary.Name)) > Strayed)));
        return misplaced <= 0.5 ? verdict : verdict.With(Grade.Doubtful,
            "The readings contradict the site's horizons, so the estimate moved them further than their uncertainty allows. Check their depths, or give a 'bottom_uncertainty'.");
    }
}
