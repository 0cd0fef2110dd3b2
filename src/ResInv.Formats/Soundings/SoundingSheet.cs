using System.Globalization;
using ResInv.Core;
using ResInv.Core.Soundings;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>Sounding tables without a column of spacings: those with a row for each station, and those without a header.</summary>
internal static class SoundingSheet
{
    /// <summary>Fewer rising numbers in a header could be anything.</summary>
    private const int FewestSpacings = 4;

    /// <summary>Whether a header can only be a sounding's.</summary>
    public static bool IsCertain(Header header) => SoundingTable.NamesAb(header) || (HasStationRows(header) && header.Has(MapTables.Names));

    /// <summary>Whether the columns are headed by rising spacings, as in "name, x, y, 1.5m, 2m, 3m, 4m".</summary>
    public static bool HasStationRows(Header header) =>
        Spacings(header) is { Length: >= FewestSpacings } spacings
        && spacings.Zip(spacings.Skip(1)).All(pair => pair.First.Value <= pair.Second.Value)
        && spacings[^1].Value > 2 * spacings[0].Value
        && !Numbers.IsNumber(header.Columns[0].Name)
        && !header.Has(Anisotropy.SquareTable.AzimuthNames);

    /// <summary>The stations of such a table. A row named MN/2 gives that for each column.</summary>
    public static List<(TableRow Row, Sounding Sounding)> ReadStationRows(Table table)
    {
        Header header = table.Header;
        (Column Column, double Value, string Unit)[] spacings = Spacings(header);
        Column? name = header.Find(MapTables.Names)
            ?? header.Columns.FirstOrDefault(column => column.Index < spacings[0].Column.Index && !column.IsUsed);
        name?.IsUsed = true;
        double unit = header.Scale(name is not null && SoundingTable.IsHalfAb(name) ? name : null, Units.Metres, table.TitleMetres ?? 1);
        TableRow? mn = Array.Find(table.Rows, row => SoundingTable.IsHalfMn(new Column(0, row.Text(name))));
        string[] assumed = mn is not null
            ? []
            :
            [
                "the headings are taken as AB/2 of an ideal Schlumberger array, and the values as ohm m. "
                    + "A row named MN/2 gives that spacing.",
            ];
        List<(TableRow, Sounding)> stations = [];
        foreach (TableRow row in table.Rows.Where(row => row != mn))
        {
            List<SoundingReading> readings = [];
            List<string> warnings = [.. stations.Count == 0 ? assumed : []];
            foreach ((Column column, double spacing, string own) in spacings)
            {
                column.IsUsed = true;
                double metres =
                    own.Length == 0
                        ? unit
                        : Units.Metres(own)
                            ?? throw table.File.Error(header.Line, $"the unit of the heading {TextFile.Quote(column.Name)} is not known.");
                var reading = new SoundingReading(spacing * metres, (mn?.Number(column) ?? 0) * metres, row.Optional(column));
                if (!(reading.HalfAb is >= 1e-3 and <= 1e6 && reading.HalfMn >= 0 && reading.HalfMn < 0.999 * reading.HalfAb))
                {
                    throw table.File.Error(
                        mn?.Line ?? header.Line,
                        $"under {TextFile.Quote(column.Name)}, AB/2 must be from 1 mm to 1000 km, with MN/2 between 0 and it."
                    );
                }

                if (reading.ApparentResistivity is > 1e-6 and < 1e9)
                {
                    readings.Add(reading);
                }
                else if (!row.IsMissing(column))
                {
                    warnings.Add(
                        $"line {row.Line}: {TextFile.Quote(row[column])} is left out, "
                            + $"because layers cannot give that apparent resistivity."
                    );
                }
            }

            string title = row.IsMissing(name) ? $"line {row.Line}" : row.Text(name);
            stations.Add(
                (
                    row,
                    readings.Count > 0
                        ? new Sounding(title, readings) { File = table.File.Path, Warnings = warnings }
                        : throw row.Error($"'{title}' has no usable reading.")
                )
            );
        }

        return stations.Count > 0 ? stations : throw table.File.Error(header.Line, "the table has spacings but no station.");
    }

    /// <summary>
    /// Names the columns of a table that has no header, where their values leave no doubt; null if the file is no such table.
    /// </summary>
    public static Table? WithoutHeader(TextFile file, List<string> warnings)
    {
        if (BareTable.Shape(file) is not var (line, width))
        {
            return null;
        }

        // A header that was not understood is not passed over in silence.
        string[][] layouts = HasWordsAbove(file, line, width)
            ? []
            : width switch
            {
                2 =>
                [
                    ["AB/2", "rhoa"],
                ],
                3 =>
                [
                    ["AB/2", "MN/2", "rhoa"],
                    ["MN/2", "AB/2", "rhoa"],
                ],
                _ => [],
            };
        foreach (string[] names in layouts)
        {
            Table table = BareTable.Read([file], names);
            double[] ab = Values(table, "AB/2"),
                mn = width == 3 ? Values(table, "MN/2") : new double[ab.Length];
            if (
                Rises(ab)
                && Rises(mn)
                && ab.Zip(mn).All(pair => pair.First > 2 * pair.Second)
                && ab[^1] > ab[0]
                && !(SoundingValues.Slope(ab.Zip(Values(table, "rhoa"))) < -1.5)
            )
            {
                warnings.Add(
                    $"the table has no header, and its columns are taken as {string.Join(", ", names)}. "
                        + $"Otherwise name them with {SettingName.Of("columns")}."
                );
                return table;
            }
        }

        throw file.Error(
            line,
            $"no header names the spacings and measurements of these {width} columns. "
                + $"Name them with {SettingName.Of("columns", "ab/2,mn/2,rhoa")}, with r for each resistance, "
                + $"a for Wenner's spacing and - for any other."
        );

        static double[] Values(Table table, string name) => [.. table.Rows.Select(row => row.Lenient(table.Header.Require(name)))];

        // AB/2 steps back a little where MN changes.
        static bool Rises(double[] values) => values.Zip(values.Skip(1)).Count(pair => !(pair.Second >= pair.First)) <= values.Length / 5;
    }

    private static bool HasWordsAbove(TextFile file, int line, int width) =>
        Table.Find(file, header => header.Line == line - 1 && header.Columns.Count == width && !TextFile.IsComment(file[header.Line]))
            is not null;

    // 1.5, 1.5m, 1,5 (ft) or AB/2=1.5
    private static (Column Column, double Value, string Unit)[] Spacings(Header header)
    {
        List<(Column, double, string)> found = [];
        foreach (Column column in header.Columns)
        {
            string text = column.Name[(column.Name.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim();
            int end = text.TakeWhile(c => char.IsAsciiDigit(c) || c is '.' or ',').Count();
            if (
                double.TryParse(text[..end].Replace(',', '.'), CultureInfo.InvariantCulture, out double value)
                && !text.AsSpan(end).ContainsAnyInRange('0', '9')
            )
            {
                found.Add((column, value, text[end..].Trim(' ', '(', ')', '[', ']')));
            }
        }

        return [.. found];
    }
}
