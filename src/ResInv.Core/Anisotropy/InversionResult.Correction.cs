namespace ResInv.Core.Inversion;

// It lives here so that the inversion itself knows nothing of anisotropy.
public sealed partial record InversionResult
{
    /// <summary>
    /// For corrected readings from a file that did not keep their deviations: about the error of the half-space method under soil.
    /// </summary>
    private const double UnrecordedDeviation = 0.1;

    /// <summary>
    /// For each reading of <see cref="Survey"/>, one standard deviation of the logarithm of its correction for anisotropy.
    /// The errors count as fully correlated between readings. Empty if the readings are not corrected.
    /// </summary>
    internal IReadOnlyList<double> CorrectionDeviations
    {
        get => field ?? DeviationsOfReadings();
        init;
    }

    private double[] DeviationsOfReadings() =>
        Survey.Readings.Any(reading => reading.CorrectionDeviation > 0)
            ? [.. Survey.Readings.Select(reading => reading.CorrectionDeviation)]
        : Anisotropy.ParadoxCorrection.IsCorrected(Survey) ? [.. Survey.Readings.Select(_ => UnrecordedDeviation)]
        : [];
}
