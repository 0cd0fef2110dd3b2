namespace ResInv.Core.Ensembles;

/// <summary>A fitted structure, and the share of an ensemble that it deserves.</summary>
internal sealed record WeighedFit(StructureFit Fit, double Probability);

/// <summary>Fits one structure after another, each from the most probable so far, and weighs them all by their evidence.</summary>
internal sealed class StructureSearch(StructureFitter fitter, Effort effort, Action<string>? progress)
{
    /// <summary>
    /// The evidence is an approximation, on a grid with errors of its own, so its logarithm is believed only by this share.
    /// Taken whole, it would stake the range on one structure more often than the readings warrant.
    /// </summary>
    private const double Credence = 0.6;

    private readonly List<StructureFit> _fits = [];

    public StructureFit Best => _fits.MaxBy(Score)!;

    /// <summary>Whether there is work left for ideas that seldom matter.</summary>
    public bool HasEffortLeft => fitter.Steps < effort.Steps;

    /// <summary>Fits a structure.</summary>
    /// <param name="idea">What is new in it.</param>
    /// <param name="structure">The structure.</param>
    /// <param name="start">The fit to start from; by default the best so far.</param>
    public StructureFit Try(string idea, Structure structure, StructureFit? start = null) =>
        _fits.Count == 0 ? TryAfresh(idea, structure) : Keep(idea, fitter.Fit(structure, start ?? Best, effort.StepsPerIdea));

    /// <summary>Fits a structure from its own expected earth.</summary>
    public StructureFit TryAfresh(string idea, Structure structure) => Keep(idea, fitter.Fit(structure, null, Effort.StepsFromScratch));

    /// <summary>Takes a fit that was found on the same readings in another way.</summary>
    public void Add(StructureFit fit) => _fits.Add(fit);

    /// <summary>The fit of a structure with the same parts, if there is one.</summary>
    public StructureFit? Find(Structure structure) =>
        _fits.Find(fit =>
            fit.Structure.Boundaries.SequenceEqual(structure.Boundaries) && fit.Structure.Zones.SequenceEqual(structure.Zones)
        );

    public WeighedFit[] Weigh()
    {
        double best = Score(Best),
            total = _fits.Sum(fit => Math.Exp(Score(fit) - best));
        return [.. _fits.Select(fit => new WeighedFit(fit, Math.Exp(Score(fit) - best) / total))];
    }

    private StructureFit Keep(string idea, StructureFit fit)
    {
        _fits.Add(fit);
        progress?.Invoke($"fitted {idea}");
        return fit;
    }

    private static double Score(StructureFit fit) => (Credence * fit.LogEvidence) + fit.Structure.LogPrior;
}
