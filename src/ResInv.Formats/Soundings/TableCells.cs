using ResInv.Formats.Output;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>Cells as the tables of soundings and calibrations hold them.</summary>
internal static class TableCells
{
    /// <summary>A number above 0; anything else is an error.</summary>
    public static double Positive(this TableRow row, Column column) =>
        row.Number(column) is > 0 and < 1e12 and double value
            ? value
            : throw row.Error($"{TextFile.Quote(column.Name)} must be above 0 and below 1e12, not {TextFile.Quote(row[column])}.");

    /// <summary>Writes computed numbers to eight digits.</summary>
    public static CsvWriter Rounded(this CsvWriter csv, params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            csv.Number(value, "G8");
        }

        return csv;
    }
}
