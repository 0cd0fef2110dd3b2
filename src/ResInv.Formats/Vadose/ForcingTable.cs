using System.Globalization;
using ResInv.Core.Vadose;
using ResInv.Formats.Text;

namespace ResInv.Formats.Vadose;

/// <summary>Consecutive days of forcing.</summary>
/// <param name="Days">The values.</param>
/// <param name="First">The first day's number; for dates, its <see cref="DateOnly.DayNumber"/>.</param>
/// <param name="Dated">Whether the days are dates.</param>
internal sealed record Forcing(IReadOnlyList<DailyForcing> Days, int First, bool Dated)
{
    public string NameOf(int index) =>
        Dated
            ? DateOnly.FromDayNumber(First + index).ToString("O", CultureInfo.InvariantCulture)
            : (First + index).ToString(CultureInfo.InvariantCulture);

    public int? IndexOf(string name) =>
        ForcingTable.ParseDay(name, Dated) - First is >= 0 and int index && index < Days.Count ? index : null;
}

/// <summary>Reads daily net infiltration and the depth of the water table.</summary>
internal static class ForcingTable
{
    private static readonly string[] Infiltration = ["net_infiltration", "infiltration", "net_infiltration_mm_day"];
    private static readonly string[] DateForms =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "d.M.yyyy",
        "d MMM yyyy",
        "d-MMM-yyyy",
        "d MMMM yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
    ];

    /// <param name="path">The table.</param>
    /// <param name="waterTable">A constant depth, in place of a column.</param>
    public static Forcing Read(string path, double? waterTable)
    {
        Table table = Table.Read(path, "the column net_infiltration (mm/day)", header => header.Has(Infiltration));
        (Column flux, Column? day, Column? level) = (
            table.Header.Require(Infiltration),
            table.Header.Find("date", "day"),
            table.Header.Find("water_table", "water_table_depth")
        );
        if (level is null == waterTable is null)
        {
            throw table.File.Error(
                table.Header.Line,
                "give the water table in one way: a column 'water_table' here, or the key 'water_table' in [richards]."
            );
        }

        TableRow[] rows = table.Rows;
        bool dated = day is not null && !double.IsFinite(rows[0].Lenient(day));
        int first = day is null ? 1 : DayOf(rows[0]);
        if (Enumerable.Range(0, day is null ? 0 : rows.Length).FirstOrDefault(i => DayOf(rows[i]) != first + i, -1) is >= 0 and int gap)
        {
            throw rows[gap]
                .Error(
                    $"{TextFile.Quote(rows[gap][day])} is not the day after the row before. "
                        + "The forcing needs one row for every day, in order."
                );
        }

        double scale = table.Header.Scale(
            flux,
            unit => Column.Key(unit).Split('/') is [string length, .. [] or ["d" or "day"]] ? Units.Metres(length) : null,
            1e-3
        );
        double[] depths = waterTable is { } constant ? Array.ConvertAll(rows, _ => constant) : WaterTable(table, level!);
        return new Forcing(
            [
                .. rows.Select(
                    (row, i) =>
                        new DailyForcing(
                            row.Number(flux) * scale is >= -0.1 and <= 2 and double value
                                ? value
                                : throw row.Error(
                                    $"a net infiltration of {TextFile.Quote(row[flux])} is outside -100 to 2000 mm in a day."
                                ),
                            depths[i]
                        )
                ),
            ],
            first,
            dated
        );

        int DayOf(TableRow row) =>
            !dated
                ? row.Integer(day!)
                : ParseDay(row.Text(day), true)
                    ?? throw row.Error($"write the date {TextFile.Quote(row[day])} as year-month-day, such as 2019-01-24.");
    }

    /// <summary>Null if the text is not a day of that kind. Dates with slashes and the year last are ambiguous, and are refused.</summary>
    public static int? ParseDay(string text, bool dated) =>
        !dated ? (int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null)
        : DateOnly.TryParseExact(
            text.Contains(':') ? text[..Math.Max(0, text.LastIndexOfAny([' ', 'T'], text.IndexOf(':')))] : text,
            DateForms,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date.DayNumber
        : null;

    // Wells are dipped less often than rain is gauged: days between two readings are interpolated, and those beyond take the nearest.
    private static double[] WaterTable(Table table, Column column)
    {
        double scale = table.Header.Scale(column, Units.Metres);
        double[] depths = Array.ConvertAll(table.Rows, row =>
            row.Optional(column) is not < 0 and double depth
                ? depth * scale
                : throw row.Error("the water table is a depth below the ground, so it cannot be negative.")
        );
        int[] known = [.. Enumerable.Range(0, depths.Length).Where(i => !double.IsNaN(depths[i]))];
        return known.Length == 0
            ? throw table.File.Error(table.Header.Line, $"the column {TextFile.Quote(column.Name)} is empty.")
            :
            [
                .. depths.Select(
                    (_, i) =>
                    {
                        int next = Array.BinarySearch(known, i);
                        (int before, int after) =
                            next >= 0 ? (i, i) : (known[Math.Max(~next - 1, 0)], known[Math.Min(~next, known.Length - 1)]);
                        return before == after
                            ? depths[before]
                            : double.Lerp(depths[before], depths[after], (i - before) / (double)(after - before));
                    }
                ),
            ];
    }
}
