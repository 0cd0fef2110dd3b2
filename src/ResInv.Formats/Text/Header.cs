using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>A table's column names. Look-ups ignore case, blanks, punctuation and units: "rhoa" finds <c>Rho_a (Ohm.m)</c>.</summary>
internal sealed class Header(TextFile file, int line, Column[] columns)
{
    public int Line => line;

    public IReadOnlyList<Column> Columns => columns;

    /// <summary>Whether the user gave the names, and the file has none.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The named columns that no look-up has found.</summary>
    public Column[] Unused => Array.FindAll(columns, column => !column.IsUsed && column.FullKey.Length > 0);

    /// <summary>Whether some column has one of these names.</summary>
    public bool Has(params ReadOnlySpan<string> names) => Match(names, out _) is not null;

    /// <summary>The column with the first of these names that occurs, or null. Two columns of that name are an error.</summary>
    public Column? Find(params ReadOnlySpan<string> names)
    {
        Column? found = Match(names, out Column? twin);
        found?.IsUsed = true;
        return twin is null
            ? found
            : throw file.Error(
                line,
                $"columns {found!.Index + 1} and {twin.Index + 1} are both named {TextFile.Quote(found.Name)}. Rename or remove one."
            );
    }

    /// <summary>As <see cref="Find"/>, but only among the columns that are <see cref="Unused"/>, and never an error.</summary>
    public Column? FindUnused(params ReadOnlySpan<string> names)
    {
        Column? found = new Header(file, line, Unused).Match(names, out _);
        found?.IsUsed = true;
        return found;
    }

    /// <summary>As <see cref="Find"/>, but a missing column is an error.</summary>
    public Column Require(params ReadOnlySpan<string> names) =>
        Find(names)
        ?? throw file.Error(
            line,
            $"the table has no column '{names[0]}'.{Spelling.Suggest(names[0], columns.Select(c => c.Name).Where(name => name.Length > 2))}"
        );

    /// <summary>
    /// The factor to SI from a column's unit, such as <c>Scale(column, Units.Metres)</c>. A unit of another kind is an error.
    /// </summary>
    /// <param name="column">The column, or null.</param>
    /// <param name="kind">One of the functions of <see cref="Units"/>.</param>
    /// <param name="unstated">The factor when the column names no unit.</param>
    public double Scale(Column? column, Func<string, double?> kind, double unstated = 1) =>
        column is null || column.Unit.Length == 0
            ? unstated
            : kind(column.Unit)
                ?? throw file.Error(
                    line,
                    $"the unit {TextFile.Quote(column.Unit)} of column {TextFile.Quote(column.Name)} is not known for this quantity."
                );

    private Column? Match(ReadOnlySpan<string> names, out Column? twin)
    {
        twin = null;
        foreach (string name in names)
        {
            string key = Column.Key(name);
            Column? whole = null,
                bare = null;
            foreach (Column column in columns)
            {
                if (column.FullKey == key)
                {
                    twin ??= whole is null ? null : column;
                    whole ??= column;
                }
                else if (column.BareKey == key)
                {
                    bare ??= column;
                }
            }

            if ((whole ?? bare) is { } found)
            {
                return found;
            }
        }

        return null;
    }
}
