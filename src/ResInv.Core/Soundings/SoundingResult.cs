namespace ResInv.Core.Soundings;

/// <summary>The ranges of equivalence of one layer. The half-space has only a resistivity.</summary>
internal sealed record LayerExtents(Extent Resistivity, Extent Thickness, Extent Base, Extent Conductance, Extent TransverseResistance);

/// <summary>An inverted sounding.</summary>
/// <param name="Sounding">The readings.</param>
/// <param name="Options">The settings.</param>
/// <param name="Earth">The result: a few layers, or the smooth model if that was asked for.</param>
/// <param name="Smooth">The smooth model.</param>
/// <param name="Errors">The relative error used for each reading.</param>
/// <param name="Shifts">The factor by which each reading's MN segment lies above the curve of <paramref name="Earth"/>.</param>
/// <param name="Predicted">What each reading should be, with its shift, in Ω·m.</param>
internal sealed record SoundingResult(
    Sounding Sounding,
    SoundingOptions Options,
    LayeredEarth Earth,
    LayeredEarth Smooth,
    double[] Errors,
    double[] Shifts,
    double[] Predicted
)
{
    /// <summary>Finds ranges of equivalence; null for a smooth model.</summary>
    public Equivalence? Equivalence { get; init; }

    /// <summary>For each layer; empty for a smooth model, or if they were not asked for.</summary>
    public IReadOnlyList<LayerExtents> Extents { get; init; } = [];

    /// <summary>Why the readings disagree with what was fixed; null if they do not.</summary>
    public string? Contradiction { get; init; }

    /// <summary>ln(observed / predicted) of each reading.</summary>
    public IEnumerable<double> Residuals => Sounding.Readings.Select((r, i) => Math.Log(r.ApparentResistivity / Predicted[i]));

    public double Chi2 => Residuals.Zip(Errors, (residual, error) => Math.Pow(residual / error, 2)).Average();

    /// <summary>The root mean square of (observed − predicted) / observed.</summary>
    public double RelativeRms => Math.Sqrt(Residuals.Average(residual => Math.Pow(1 - Math.Exp(-residual), 2)));

    /// <summary>Each MN/2 with its shift; empty if nothing was shifted.</summary>
    public IReadOnlyList<(double HalfMn, double Shift)> Segments =>
        Shifts.All(shift => shift == 1) ? [] : [.. Sounding.Readings.Select((r, i) => (r.HalfMn, Shifts[i])).Distinct().Order()];

    /// <summary>What a reader of the result must know.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (string warning in Sounding.Warnings)
        {
            yield return warning;
        }

        if (Contradiction is not null)
        {
            yield return Contradiction;
        }

        double spread = Shifts.Max() / Shifts.Min();
        if (spread > 1.5)
        {
            yield return FormattableString.Invariant($"the MN segments are offset by a factor of {spread:0.0} in all, ")
                + "which layers cannot cause. Every resistivity, S and T is uncertain by as much; "
                + FormattableString.Invariant($"{SettingName.Of("segments")} chooses the level.");
        }

        if (Chi2 > 4)
        {
            double worst = Sounding.Readings.Zip(Residuals).MaxBy(pair => Math.Abs(pair.Second)).First.HalfAb;
            yield return FormattableString.Invariant($"the layers miss the readings by {100 * RelativeRms:0.0} % RMS (chi2 {Chi2:0.0}), ")
                + FormattableString.Invariant($"most at AB/2 = {worst:G6} m. The errors may be larger than assumed, ")
                + "the layers too few, or the ground not layered.";
        }
    }
}
