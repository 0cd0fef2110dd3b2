namespace ResInv.Formats.Text;

/// <summary>Finds columns such as "V unit", in which a sheet copies the instrument's display: µV in one row and mV in the next.</summary>
internal static class RowUnits
{
    private static readonly string[] Words = ["unit", "unid", "unité", "einheit", "satuan"];

    private static readonly (Func<string, double?> Factor, string Unit)[] Kinds =
    [
        (Units.Volts, "V"),
        (Units.Amperes, "A"),
        (Units.Ohms, "ohm"),
        (Units.OhmMetres, "ohm m"),
        (Units.Metres, "m"),
    ];

    /// <summary>The header's columns, with those that a column of units follows marked so; null if there are none.</summary>
    /// <param name="header">The header.</param>
    /// <param name="row">The first row of values.</param>
    public static Column[]? Mark(Header header, Cells row)
    {
        Column[]? columns = null;
        for (int i = 1; i < header.Columns.Count; i++)
        {
            (Column values, Column units) = (header.Columns[i - 1], header.Columns[i]);
            if (!Numbers.IsNumber(row[i - 1]) || !Array.Exists(Words, word => units.FullKey.Contains(word, StringComparison.Ordinal)))
            {
                continue;
            }

            string first = row[i].ToString();
            if (Array.Find(Kinds, kind => kind.Factor(first) is not null) is { Factor: not null } kind)
            {
                columns ??= [.. header.Columns];
                columns[i - 1] = new Column(i - 1, values.BareKey == values.FullKey ? values.Name : values.BareKey, kind.Unit)
                {
                    RowUnits = kind.Factor,
                };
                units.IsUsed = true;
            }
        }

        return columns;
    }
}
