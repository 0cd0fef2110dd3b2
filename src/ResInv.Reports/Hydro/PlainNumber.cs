using System.Globalization;

namespace ResInv.Reports.Hydro;

/// <summary>Numbers to three digits for text that also goes to a terminal, where no drawing library may be loaded.</summary>
internal static class PlainNumber
{
    /// <summary>A dash if the value is unknown.</summary>
    public static string Of(double value) =>
        !double.IsFinite(value) ? "–"
        : value != 0 && Math.Abs(value) < 1e-3 ? value.ToString("0.##e0", CultureInfo.InvariantCulture)
        : double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.#####", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) => Of(100 * fraction);
}
