using System.Globalization;
using System.Text.RegularExpressions;
using ResInv.Core.Anisotropy;
using ResInv.Formats.Text;

namespace ResInv.Formats.Anisotropy;

/// <summary>Reads apparent resistivities laid out as side length by azimuth, either way round.</summary>
internal static partial class SquareTable
{
    public static readonly string[] SideNames = ["side", "side length", "a spacing", "spacing", "a", "square side", "length"];
    public static readonly string[] AzimuthNames = ["azimuth", "az", "azi", "bearing", "orientation", "direction", "angle"];

    /// <summary>Columns that a published table adds, and that the analysis finds again.</summary>
    private static readonly string[] Statistics =
    [
        "min",
        "max",
        "mean",
        "av",
        "coef",
        "anisotropy",
        "lambda",
        "site",
        "note",
        "remark",
        "comment",
        "date",
    ];

    /// <summary>A sentence such as "Spread direction = 0" has a key and a heading too, but more words that are neither.</summary>
    public static bool IsHeader(Header header) =>
        header.Has(SideNames) != header.Has(AzimuthNames)
        && Headings(header) is int headings
        && headings >= (header.Has(SideNames) ? 2 : 1)
        && header.Columns.Count(column => column.Name.Length > 0 && !IsStatistic(column)) - 1 <= 2 * headings;

    /// <summary>How many columns are headed by an azimuth or a side length.</summary>
    public static int Headings(Header header) => header.Columns.Count(column => Heading().IsMatch(column.Name));

    public static AzimuthalSounding Read(Table table, AzimuthalArray array)
    {
        bool sidesInRows = table.Header.Has(SideNames);
        Column key = table.Header.Require(sidesInRows ? SideNames : AzimuthNames);
        List<(Column Column, double Heading)> columns = [];
        List<string> notes = [];
        foreach (Column column in table.Header.Columns.Where(column => column != key && column.Name.Length > 0))
        {
            if (Heading().Match(column.Name) is { Success: true } match)
            {
                double heading = double.Parse(match.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
                heading *= sidesInRows
                    ? 1
                    : Units.Metres(match.Groups["unit"].Value) ?? Units.Metres(column.Unit) ?? table.TitleMetres ?? 1;

                // A unit in brackets is that of the heading, or of the values below it.
                _ = table.Header.Scale(column, unit =>
                    sidesInRows && Units.IsDegrees(unit) ? 1 : Units.OhmMetres(unit) ?? (sidesInRows ? null : Units.Metres(unit))
                );
                string? fault =
                    columns.Exists(other => other.Heading == heading) ? "occurs twice"
                    : sidesInRows ? (Math.Abs(heading) > 360 ? "is no azimuth" : null)
                    : (heading <= 0 ? "is no side length" : null);
                columns.Add(
                    fault is null
                        ? (column, heading)
                        : throw table.File.Error(table.Header.Line, $"the heading {TextFile.Quote(column.Name)} {fault}.")
                );
            }
            else if (!IsStatistic(column))
            {
                notes.Add(
                    $"The column {TextFile.Quote(column.Name)} names no {(sidesInRows ? "azimuth" : "side length")}, and was not used."
                );
            }
        }

        List<AzimuthalReading> readings = [];
        int empty = 0;
        foreach (TableRow row in table.Rows)
        {
            double own = sidesInRows ? Side(table, row, key) : Azimuth(row, key);
            foreach ((Column column, double heading) in columns)
            {
                double value = row.Optional(column) * (Units.OhmMetres(column.Unit) ?? 1);
                if (double.IsNaN(value))
                {
                    empty++;
                }
                else
                {
                    readings.Add(sidesInRows ? new AzimuthalReading(own, heading, value) : new AzimuthalReading(heading, own, value));
                }
            }
        }

        return new AzimuthalSounding(array, readings)
        {
            Notes = empty > 0 ? [.. notes, $"{empty} cells of the table have no value."] : notes,
        };
    }

    public static double Side(Table table, TableRow row, Column column) =>
        row.Number(column) * table.Header.Scale(column, Units.Metres, table.TitleMetres ?? 1) is var side and >= 1e-3 and <= 1e5
            ? side
            : throw row.Error(
                $"{TextFile.Quote(column.Name)} is {TextFile.Quote(row[column])}, but a side length runs from 0.001 to 100,000 m."
            );

    public static double Azimuth(TableRow row, Column column)
    {
        double azimuth =
            row[column].EndsWith('°') && Numbers.TryParse(row[column][..^1], DecimalMarks.Point, out double degrees)
                ? degrees
                : row.Number(column);
        return Math.Abs(azimuth) <= 360
            ? azimuth
            : throw row.Error($"{TextFile.Quote(column.Name)} is {TextFile.Quote(row[column])}, but an azimuth runs up to 360°.");
    }

    private static bool IsStatistic(Column column) =>
        Array.Exists(Statistics, name => column.FullKey.StartsWith(name, StringComparison.Ordinal));

    // 15, 015°, az_15, N15E, rho_45, 7.1 m, a=5 m
    [GeneratedRegex(
        @"^\s*(az(imuth)?|rho_?a?|deg|side|a(?=\s*=)|n(?=[0-9.]+e))?[\s_=]*(?<number>-?[0-9]{1,6}([.,][0-9]{1,15})?)"
            + @"[\s_]*(?<unit>°|º|deg(rees)?|e|c?m|ft|feet)?\s*([(\[].*[)\]])?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Heading();
}
