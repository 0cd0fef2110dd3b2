namespace ResInv.Core.Surveys;

/// <summary>
/// Settles what a file's induced polarisation means, whatever its format. Judging single values is left to quality control.
/// </summary>
internal static class IpCheck
{
    /// <summary>Negative phases occur beside a polarisable body, but never in this share of a survey.</summary>
    private const double MostNegative = 0.6;

    public static void Apply(SurveyDraft draft)
    {
        List<Reading> readings = draft.Readings;
        (int measured, int negativePhases) = (0, 0);
        foreach (Reading reading in readings)
        {
            measured += reading.Ip is { Value: not 0 } ? 1 : 0;
            negativePhases += reading.Ip is { Kind: IpKind.Phase, Value: < 0 } ? 1 : 0;
        }

        // Instruments write a column of zeros when they measure no IP.
        bool reversed = negativePhases > MostNegative * measured;
        for (int i = 0; i < readings.Count && (measured == 0 || reversed); i++)
        {
            if (readings[i].Ip is { } ip)
            {
                readings[i] = readings[i] with { Ip = reversed ? ip with { Value = -ip.Value } : null };
            }
        }

        if (reversed)
        {
            draft.Note($"The file's phases are mostly negative. Their sign was reversed, so that polarisable ground is positive.");
        }
    }
}
