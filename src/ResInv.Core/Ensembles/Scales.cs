namespace ResInv.Core.Ensembles;

/// <summary>
/// The factors that the readings put on the stated errors and on the expected deviations of a family's terms.
/// They are those that make the readings most probable (MacKay 1992).
/// </summary>
/// <param name="Noise">On the readings' errors; at least 1.</param>
/// <param name="OfTerms">By <see cref="Term.Scale"/>; 1 if absent.</param>
internal sealed record Scales(double Noise, IReadOnlyDictionary<string, double> OfTerms)
{
    /// <summary>
    /// What is expected of a deviation counts as this many well measured unknowns, so that it holds where the readings say little.
    /// </summary>
    private const double Conviction = 2;

    /// <summary>How many of the unknowns the readings fix, and not the prior.</summary>
    public double Fixed { get; init; }

    /// <summary>A stronger trend would stand in for a missing boundary, and blur it as a smooth image does.</summary>
    private const double MostTrend = 2;

    private const double StrainedNoise = 1.15,
        StrainedTerm = 1.5;

    public static Scales Expected { get; } = new(1, new Dictionary<string, double>());

    /// <summary>
    /// Whether the readings need much more noise, or more of some term, than was expected. The structure may then be wrong.
    /// </summary>
    public bool AreStrained => Noise > StrainedNoise || OfTerms.Values.Any(factor => factor > StrainedTerm);

    public double Of(string? scale) => scale is null ? 1 : OfTerms.GetValueOrDefault(scale, 1);

    /// <summary>The logarithm of these factors' own prior probability, which is greatest, and 0, when all are 1.</summary>
    public double LogPrior => OfTerms.Values.Sum(factor => -Conviction * (Math.Log(factor) + (((1 / (factor * factor)) - 1) / 2)));

    /// <summary>The standard deviation of each unknown before the readings are seen.</summary>
    public double[] Deviations(EarthFamily family) =>
        [.. family.Terms.SelectMany(term => Enumerable.Repeat(term.Deviation * Of(term.Scale), term.Count))];

    /// <summary>
    /// factor² = (Σ x²/deviation² + conviction) / (unknowns that the readings fix + conviction), and likewise for the noise.
    /// </summary>
    /// <param name="family">The terms.</param>
    /// <param name="unknowns">Their best values under the present factors.</param>
    /// <param name="variances">Their variances, given the readings.</param>
    /// <param name="misfit">The sum of squared residuals there.</param>
    /// <param name="readings">How many residuals there are.</param>
    public Scales Updated(EarthFamily family, double[] unknowns, double[] variances, double misfit, int readings)
    {
        Dictionary<string, (double Squares, double Fixed)> sums = [];
        double allFixed = 0;
        foreach (Term term in family.Terms)
        {
            double prior = Math.Pow(term.Deviation * Of(term.Scale), 2),
                squares = 0,
                settled = 0;
            for (int p = term.First; p < term.First + term.Count; p++)
            {
                squares += Math.Pow(unknowns[p] / term.Deviation, 2);
                settled += 1 - (variances[p] / prior);
            }

            allFixed += settled;
            if (term.Scale is { } scale)
            {
                (double Squares, double Fixed) sum = sums.GetValueOrDefault(scale);
                sums[scale] = (sum.Squares + squares, sum.Fixed + settled);
            }
        }

        double noise = Math.Sqrt(Math.Max(1, misfit / Math.Max(1, readings - allFixed)));
        return new Scales(noise, sums.ToDictionary(sum => sum.Key, sum => Factor(sum.Key, sum.Value.Squares, sum.Value.Fixed)))
        {
            Fixed = allFixed,
        };
    }

    private static double Factor(string scale, double squares, double settled) =>
        Math.Min(Math.Sqrt((squares + Conviction) / (settled + Conviction)), scale == TextureTerms.Trend ? MostTrend : double.MaxValue);
}
