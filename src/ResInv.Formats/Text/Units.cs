namespace ResInv.Formats.Text;

/// <summary>The one parser of units. Each function gives the factor from a unit that a file names, or null for any other.</summary>
internal static class Units
{
    public const double MetresPerFoot = 0.3048;

    public static double? Metres(string unit) =>
        Plain(unit) switch
        {
            "m" or "meter" or "meters" or "metre" or "metres" or "masl" or "mbgl" or "mbgs" or "mamsl" => 1,
            "ft" or "feet" or "foot" => MetresPerFoot,
            "inch" or "inches" => MetresPerFoot / 12,
            "yd" or "yard" or "yards" => 3 * MetresPerFoot,
            "cm" => 0.01,
            "mm" => 0.001,
            "km" => 1000,
            _ => null,
        };

    // No survey has megavolts or megamperes, so MV and MA are only capitals. "pp" is from peak to peak.
    public static double? Volts(string unit) =>
        Plain(unit) switch
        {
            "v" or "volt" or "volts" or "vpp" => 1,
            "mv" or "mvolt" or "millivolt" or "millivolts" or "mvpp" => 1e-3,
            "uv" => 1e-6,
            _ => null,
        };

    public static double? Amperes(string unit) =>
        Plain(unit) switch
        {
            "a" or "amp" or "amps" or "ampere" => 1,
            "ma" or "mamp" or "mamps" or "milliamps" or "mapp" => 1e-3,
            "ua" => 1e-6,
            _ => null,
        };

    public static double? Ohms(string unit) =>
        Plain(unit) switch
        {
            "ohm" or "o" or "v/a" or "mv/ma" => 1,
            "kohm" or "kiloohm" or "kilohm" => 1e3,
            "megohm" or "megaohm" => 1e6,
            "milliohm" or "mv/a" => 1e-3,
            "mohm" => MilliOrMega(unit),
            "uohm" => 1e-6,
            _ => null,
        };

    public static double? OhmMetres(string unit) =>
        Plain(unit) switch
        {
            "ohmm" or "om" or "ohmmeter" or "ohmmetre" or "ohmmeters" or "ohmmetres" => 1,
            "ohmft" or "ohmfeet" => MetresPerFoot,
            "ohmcm" => 0.01,
            "kohmm" => 1e3,
            "kohmcm" => 10,
            "mohmm" => MilliOrMega(unit),
            _ => null,
        };

    /// <summary>To mV/V.</summary>
    public static double? Chargeability(string unit) =>
        unit.Trim() == "‰"
            ? 1
            : Plain(unit) switch
            {
                "mv/v" or "mvv" or "mvperv" or "promille" or "permille" or "permil" => 1,
                "%" or "percent" or "pct" => 10,
                "v/v" => 1000,
                _ => null,
            };

    /// <summary>To milliradians.</summary>
    public static double? Phase(string unit) =>
        IsDegrees(unit)
            ? 1000 * Math.PI / 180
            : Plain(unit) switch
            {
                "mrad" or "mrads" or "mr" or "milliradian" or "milliradians" => 1,
                "rad" or "radian" or "radians" => 1000,
                _ => null,
            };

    public static double? Seconds(string unit) =>
        Plain(unit) switch
        {
            "s" or "sec" or "secs" or "seconds" => 1,
            "ms" or "msec" or "msecs" or "millisec" or "milliseconds" => 1e-3,
            _ => null,
        };

    /// <summary>To a plain ratio.</summary>
    public static double? Fraction(string unit) =>
        IsPercent(unit) ? 0.01
        : unit.Trim() == "‰" ? 0.001
        : Plain(unit) switch
        {
            "1" or "fraction" or "frac" or "rel" or "relative" => 1,
            "promille" or "permille" or "permil" or "tenths%" => 0.001,
            _ => null,
        };

    public static bool IsPercent(string unit) => Plain(unit) is "%" or "percent" or "pct";

    public static bool IsDegrees(string unit) => Plain(unit) is "deg" or "degree" or "degrees" or "°";

    /// <summary>Whether a word can be told for a unit without brackets, as in <c>U_mV</c>.</summary>
    public static bool IsKnown(string unit) =>
        (Metres(unit) ?? Volts(unit) ?? Amperes(unit) ?? Ohms(unit) ?? OhmMetres(unit)) is not null
        || IsPercent(unit)
        || IsDegrees(unit)
        || Plain(unit) is "mohm" or "mv/v" or "mvv" or "mrad";

    // The prefix's case tells, unless the whole unit is in capitals.
    private static double? MilliOrMega(string unit) =>
        !unit.TrimStart(' ', '_', '/').StartsWith('M') ? 1e-3
        : unit.Contains("OHM", StringComparison.Ordinal) ? null
        : 1e6;

    private static string Plain(string unit) =>
        unit.Contains('°', StringComparison.Ordinal) ? unit.Trim() : Column.Key(unit).Replace("ohms", "ohm", StringComparison.Ordinal);
}
