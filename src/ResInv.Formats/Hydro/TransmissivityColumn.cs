using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>The column of a table of pumping tests, which people give per second or per day.</summary>
/// <param name="Column">The column.</param>
/// <param name="Seconds">The length of its unit of time; null if it names none.</param>
internal sealed record TransmissivityColumn(Column Column, double? Seconds)
{
    public const double Day = 86_400;

    private static readonly string[] PerDay = ["transmissivity_m2_per_day", "transmissivity_m2_day", "transmissivity_m2_d"],
        PerSecond = ["transmissivity_m2_per_s", "transmissivity_m2_s"];

    public static string[] Names { get; } = ["transmissivity", .. PerDay, .. PerSecond];

    /// <summary>Null if there is no such column, under its usual names or these others.</summary>
    public static TransmissivityColumn? Find(Header header, params string[] others) =>
        header.Find(PerDay) is { } daily ? new(daily, Day)
        : header.Find(PerSecond) is { } plain ? new(plain, 1)
        : header.Find(["transmissivity", .. others]) is { } column
            ? new(column, header.Scale(column, SecondsOf, 0) is > 0 and double seconds ? seconds : null)
        : null;

    private static double? SecondsOf(string unit) =>
        Column.Key(unit.Replace('²', '2')) switch
        {
            "m2/s" => 1,
            "m2/d" or "m2/day" => Day,
            _ => null,
        };
}
