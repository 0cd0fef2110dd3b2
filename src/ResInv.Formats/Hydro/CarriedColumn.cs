using ResInv.Formats.Output;
using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>A column of another program's cell table that the model has no place for, and that <c>porosity.csv</c> repeats.</summary>
internal sealed class CarriedColumn(Table table, Column column)
{
    public string Name => column.Name.Length > 0 ? column.Name : $"column_{column.Index + 1}";

    /// <summary>Its value in each cell; NaN where that is no number.</summary>
    public double[] Numbers() => Array.ConvertAll(table.Rows, row => row.Lenient(column));

    /// <summary>Numbers are written with a point. Plain digits may be a label such as 007, so they stay as typed.</summary>
    public void Write(CsvWriter csv, int cell)
    {
        TableRow row = table.Rows[cell];
        double value = row[column].ContainsAnyExceptInRange('0', '9') ? row.Lenient(column) : double.NaN;
        _ = double.IsFinite(value) ? csv.Number(value) : csv.Text(row.Text(column));
    }
}
