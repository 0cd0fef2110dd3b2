namespace ResInv.Core.Inversion;

/// <summary>All that is needed to go on with an inversion, or to report it.</summary>
/// <param name="Model">The unknowns.</param>
/// <param name="History">The steps so far.</param>
/// <param name="Stop">Why it ended; null while it runs.</param>
internal sealed record InversionState(double[] Model, IReadOnlyList<InversionStep> History, StopReason? Stop)
{
    /// <summary>The model that the correction of the grid's error last followed; empty if none has changed it.</summary>
    public double[] CorrectedAt { get; init; } = [];

    /// <summary>The model that the regulariser last adapted to; empty if it has not.</summary>
    public double[] SteeredAt { get; init; } = [];

    /// <summary>
    /// What was learnt of the data: the factor on assumed errors, the noise found, 1 if the screening is closed, and then
    /// any shares of the readings.
    /// </summary>
    public double[] Weighting { get; init; } = [];

    public static InversionState Start(double[] model) => new(model, [], null);
}
