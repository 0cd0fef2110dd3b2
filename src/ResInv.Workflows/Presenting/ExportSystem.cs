using System.Globalization;
using ResInv.Core;

namespace ResInv.Workflows;

/// <summary>
/// Settles the coordinate system that an export is labelled with. A wrong one would put it in the wrong place in silence.
/// </summary>
internal static class ExportSystem
{
    /// <summary>The code of the system that was named, or else of the result's own; null if there is neither.</summary>
    public static int? Of(string? named, ShownResult shown, Action<string> warn)
    {
        int? own = shown.Result.Crs is { } stored ? Parse(stored) : null;
        if (named is null)
        {
            return own;
        }

        int code = Parse(named);
        if (own is not null && own != code)
        {
            throw Refuse($"is EPSG:{code}, but this result was projected to EPSG:{own}. Leave it out, and reproject the file in a GIS.");
        }

        // Eastings in WGS 84's and ETRS89's UTM zones lie within 400 km of 500 km.
        double east = shown.View.Model.Cells[0].X;
        if (code is (>= 32601 and <= 32660) or (>= 32701 and <= 32760) or (>= 25828 and <= 25838) && east is < 1e5 or > 9e5)
        {
            warn(
                $"x is about {Reports.Figures.FigureStyle.Plain(Math.Round(east))} m, which is no UTM easting, "
                    + "so the file will lie in the wrong place. Invert with the electrodes' map positions."
            );
        }

        return code;
    }

    private static int Parse(string text)
    {
        string digits = text.StartsWith("EPSG:", StringComparison.OrdinalIgnoreCase) ? text[5..] : text;
        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int code) || code is < 1024 or > 32766)
        {
            throw Refuse($"takes an EPSG code, such as EPSG:32633, not '{text}'.");
        }

        // The common systems of latitude and longitude.
        return code is (>= 4120 and <= 4326) or (>= 4600 and <= 4646) or (>= 4657 and <= 4765) or 4490 or 4979 or 6318 or 6668 or 7844
            ? throw Refuse($"is EPSG:{code}, which is in degrees, but x and y are metres. Name the projected system that they are in.")
            : code;
    }

    private static InvalidInputException Refuse(string complaint) => new(SettingName.Of("crs"), complaint);
}
