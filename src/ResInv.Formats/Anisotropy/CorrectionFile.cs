using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Anisotropy;

/// <summary>The reading table of a corrected survey. Its further columns record the correction, and mark the file as corrected.</summary>
internal static class CorrectionFile
{
    public const string Factor = "correction_factor",
        Original = "original_resistance_ohm";

    /// <summary>Finds out, before computing, whether the table can be written there without harm to an input.</summary>
    public static void CheckTarget(string path)
    {
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(
                "corrected readings go to a .csv file, since no other format records the factors and the original values.",
                path
            );
        }

        AtomicFile.CheckWritable(path);
    }

    /// <summary>Writes the table in place of any earlier file, and returns notes on what it cannot hold.</summary>
    public static List<string> Write(string path, CorrectedSurvey corrected)
    {
        Survey original = corrected.Original;
        AtomicFile.WriteVia(path, temporary =>
            ReadingTable.Write(
                temporary,
                corrected.Survey,
                null,
                ExtraColumn.Numbers(Factor, corrected.Factors),
                ExtraColumn.Numbers(Original, [.. original.Readings.Select(reading => reading.Resistance)]),
                new ExtraColumn("original_rhoa_ohm_m", (csv, row) =>
                    csv.Number(original.HalfSpaceFactor(original.Readings[row]) * original.Readings[row].Resistance, "G15")
                ),
                new ExtraColumn("extrapolated", (csv, row) => csv.Number(corrected.Extrapolated[row] ? 1 : 0)),
                new ExtraColumn("correction", (csv, _) => csv.Text(corrected.Label)),
                ExtraColumn.Numbers(CorrectionMark.Deviation, corrected.Deviations)
            )
        );
        return LostDetail.Notes(original, "The reading table", holdsTerrain: false);
    }
}
