namespace ResInv.Formats.Text;

/// <summary>Factors that take a value to SI from the unit that a file names. Each is null for a unit of another kind.</summary>
internal static class Units
{
    public const double MetresPerFoot = 0.3048;

    public static double? Metres(string unit) => Plain(unit) switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" or "masl" or "mbgl" or "mbgs" or "mamsl" => 1,
        "ft" or "feet" or "foot" => MetresPerFoot,
        "cm" => 0.01,
        "mm" => 0.001,
        "km" => 1000,
        _ => null,
    };

    public static double? Volts(string unit) => Plain(unit) switch { "v" or "volt" or "volts" => 1, "mv" => 1e-3, "uv" => 1e-6, _ => null };

    public static double? Amperes(string unit) => Plain(unit) switch { "a" or "amp" or "amps" or "ampere" => 1, "ma" => 1e-3, "ua" => 1e-6, _ => null };

    public static double? Ohms(string unit) => Plain(unit) switch { "ohm" or "o" or "v/a" or "mv/ma" => 1, "kohm" => 1e3, "mohm" => 1e-3, _ => null };

    public static double? OhmMetres(string unit) => Plain(unit) switch
    {
        "ohmm" or "om" or "ohmmeter" or "ohmmetre" or "ohmmeters" or "ohmmetres" => 1,
        "ohmft" or "ohmfeet" => MetresPerFoot,
        "ohmcm" => 0.01,
        "kohmm" => 1e3,
        _ => null,
    };

    public static bool IsPercent(string unit) => Plain(unit) is "%" or "percent" or "pct";

    public static bool IsKnown(string unit) =>
        (Metres(unit) ?? Volts(unit) ?? Amperes(unit) ?? Ohms(unit) ?? OhmMetres(unit)) is not null || IsPercent(unit) || Plain(unit) is "deg" or "degrees" or "°";

    private static string Plain(string unit) => unit.Contains('°', StringComparison.Ordinal) ? unit.Trim() : Column.Key(unit).Replace("ohms", "ohm", StringComparison.Ordinal);
}
