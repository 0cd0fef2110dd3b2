using System.Globalization;

namespace ResInv.Core;

/// <summary>Amounts of memory as people write them.</summary>
internal static class MemorySize
{
    public static string Describe(double bytes) =>
        bytes < 1e9 ? FormattableString.Invariant($"{bytes / 1e6:0} MB") : FormattableString.Invariant($"{bytes / 1e9:0.0} GB");

    /// <summary>
    /// The bytes in "4GB", "500 M" or "2GiB"; null if that is no size. A bare number could mean anything, so it needs a unit.
    /// </summary>
    public static long? Parse(string text)
    {
        string upper = text.Trim().ToUpperInvariant(),
            number = upper.TrimEnd("KMGTIB".ToCharArray()),
            unit = upper[number.Length..];
        int power = unit.Length == 0 ? -1 : "BKMGT".IndexOf(unit[0], StringComparison.Ordinal);
        bool valid =
            double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && power >= 0
            && unit[1..] is "" or "B" or "IB";
        double bytes = value * Math.Pow(unit.EndsWith("IB", StringComparison.Ordinal) ? 1024 : 1000, power);
        return valid && bytes is >= 1 and < 1e18 ? (long)bytes : null;
    }
}
