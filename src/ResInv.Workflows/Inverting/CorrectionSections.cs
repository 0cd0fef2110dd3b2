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
        InversionResult after = Inverter.Run(
            survey with
            {
                Readings = Array.ConvertAll(usable, d => survey.Readings[d]),
            },
            options.WithoutPolarisation()
        );
        return Draw(after, [.. after.Origins.Select(d => corrected.Factors[usable[d]])], corrected.Label, options);

        bool IsPositive(Reading reading) => survey.HalfSpaceFactor(reading) * reading.Resistance is > 0 and < double.PositiveInfinity;
    }

    /// <summary>Takes the factors off an inversion's readings, and inverts them again.</summary>
    public static byte[] Draw(InversionResult after, double[] factors, string label, InversionOptions options)
    {
        Reading[] measured =
        [
            .. after.Survey.Readings.Select((reading, d) => reading with { Resistance = reading.Resistance / factors[d] }),
        ];

        // The two are compared cell by cell, and readings set aside can have widened the grid.
        InversionResult before = Inverter.Run(after.Survey with { Readings = measured }, options);
        ModelCell[] cells =
        [
            .. after.Model.Cells.Select(cell => cell with { Resistivity = before.Model.ResistivityAt(cell.X, cell.Y, cell.Depth).Mean }),
        ];
        return CorrectionFigure.Of(before with { Model = after.Model with { Cells = cells } }, after, factors, label);
    }
}
