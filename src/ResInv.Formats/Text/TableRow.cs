using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>
/// A data row of a <see cref="Table"/>. A column that is null reads as an empty cell. Errors name the file, line and column.
/// </summary>
internal sealed class TableRow(Table table, int line)
{
    /// <summary>The row's line in the file, from 1.</summary>
    public int Line => line;

    /// <summary>The cell without its quotes and outer blanks.</summary>
    public ReadOnlySpan<char> this[Column? column] => column is null ? default : table.CellsOf(line)[column.Index];

    public string Text(Column? column) => this[column].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

    /// <summary>Whether the cell is empty, or holds a mark such as - or N/A.</summary>
    public bool IsMissing(Column? column) => Numbers.IsMissing(this[column]);

    /// <summary>A finite number; anything else is an error.</summary>
    public double Number(Column column) => Parse(column, this[column]);

    /// <summary>A finite number, or NaN if the cell <see cref="IsMissing"/>; anything else is an error, the text NaN too.</summary>
    public double Optional(Column? column) => IsMissing(column) ? double.NaN : Number(column!);

    /// <summary>A finite number, or NaN for anything else. For columns that only inform.</summary>
    public double Lenient(Column? column) =>
        Numbers.TryParse(this[column], table.Marks, out double value) ? value * (RowUnit(column!) ?? double.NaN) : double.NaN;

    /// <summary>As <see cref="Optional"/>, but divided by 100 if the cell ends in % or the column's unit is %.</summary>
    public double Fraction(Column? column) =>
        IsMissing(column) ? double.NaN
        : this[column].EndsWith('%') || (column!.Unit.Length > 0 && Units.IsPercent(column.Unit))
            ? Parse(column!, this[column].TrimEnd('%')) / 100
        : Number(column);

    /// <summary>A whole number, which may be written 3.0.</summary>
    public int Integer(Column column) =>
        Number(column) is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw Error($"{TextFile.Quote(column.Name)} is {TextFile.Quote(this[column])}, but needs a whole number.");

    /// <summary>1/0, true/false or yes/no; false if the cell is missing.</summary>
    public bool Flag(Column? column) =>
        !IsMissing(column)
        && Text(column).ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "T" or "WAHR" or "VRAI" => true,
            "FALSE" or "NO" or "N" or "F" or "FALSCH" or "FAUX" => false,
            _ => Lenient(column) switch
            {
                0 => false,
                1 => true,
                _ => throw Error($"{TextFile.Quote(column!.Name)} is {TextFile.Quote(this[column])}, but needs 1 or 0, or true or false."),
            },
        };

    /// <summary>Refuses a row that stops before this column, where an empty cell would have a meaning.</summary>
    public void RequireCells(Column? column)
    {
        if (column?.Index >= table.CellsOf(line).Count)
        {
            throw Error($"the row ends before the column {TextFile.Quote(column.Name)}. It looks truncated.");
        }
    }

    /// <summary>An error to throw, naming this row.</summary>
    public InvalidInputException Error(string cause) => table.File.Error(line, cause);

    private double Parse(Column column, ReadOnlySpan<char> text) =>
        !Numbers.TryParse(text, table.Marks, out double value)
            ? throw Error($"{TextFile.Quote(column.Name)} {Numbers.Complaint(text)}")
            : value * RowUnit(column)
                ?? throw Error(
                    $"the unit {TextFile.Quote(table.CellsOf(line)[column.Index + 1])} is not known for {TextFile.Quote(column.Name)}."
                );

    private double? RowUnit(Column column) =>
        column.RowUnits is null ? 1 : column.RowUnits(table.CellsOf(line)[column.Index + 1].ToString());
}
