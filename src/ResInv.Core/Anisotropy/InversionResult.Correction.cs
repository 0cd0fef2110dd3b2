namespace ResInv.Core.Inversion;

// It lives here so that the inversion itself knows nothing of anisotropy.
public sealed partial record InversionResult
{
    /// <summary>
    /// For each reading of <see cref="Survey"/>, one standard deviation of the logarithm of its correction for anisotropy.
    /// The errors count as fully correlated between readings. Empty if the readings are not corrected.
    /// </summary>
    internal IReadOnlyList<double> CorrectionDeviations { get; init; } = [];
}
