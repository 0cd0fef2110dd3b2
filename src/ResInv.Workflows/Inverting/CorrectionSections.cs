using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Reports.Anisotropy;

namespace ResInv.Workflows;

/// <summary>Inverts a line as measured and as corrected, for the figure that compares the two.</summary>
internal static class CorrectionSections
{
    /// <summary>Takes the readings that have a positive apparent resistivity.</summary>
    public static byte[] Draw(CorrectedSurvey corrected, InversionOptions options)
    {
        Survey survey = corrected.Survey;
        int[] usable = [.. Enumerable.Range(0, survey.Readings.Count).Where(d => IsPositive(survey.Readings[d]))];
        InversionResult after = Inverter.Run(survey with { Readings = Array.ConvertAll(usable, d => survey.Readings[d]) }, options);
        return Draw(after, Array.ConvertAll(usable, d => corrected.Factors[d]), corrected.Label, options);

        bool IsPositive(Reading reading) => survey.HalfSpaceFactor(reading) * reading.Resistance is > 0 and < double.PositiveInfinity;
    }

    /// <summary>Takes the factors off an inversion's readings, and inverts them again.</summary>
    public static byte[] Draw(InversionResult after, double[] factors, string label, InversionOptions options)
    {
        Reading[] measured = [.. after.Survey.Readings.Select((reading, d) => reading with { Resistance = reading.Resistance / factors[d] })];
        return CorrectionFigure.Of(Inverter.Run(after.Survey with { Readings = measured }, options), after, factors, label);
    }
}
