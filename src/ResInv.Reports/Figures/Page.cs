using System.Globalization;

namespace ResInv.Reports.Figures;

/// <summary>A sheet of paper, in millimetres.</summary>
internal sealed record Page(double Width, double Height)
{
    /// <summary>The printed size of a figure's pixel, at which its 13-pixel labels are 7.4 points high.</summary>
    public const double MillimetresPerPixel = 0.2;

    /// <summary>Below the least the labels leave no room for a section; beyond the greatest a PDF reader gives up.</summary>
    public const double Least = 80,
        Greatest = 5000;

    /// <summary>What a printer cannot reach. A size given in millimetres is for placing in a document, and has none.</summary>
    public double Margin { get; init; }

    /// <summary>The room inside the margins, in pixels.</summary>
    public int PixelsAcross => (int)((Width - (2 * Margin)) / MillimetresPerPixel);

    public int PixelsDown => (int)((Height - (2 * Margin)) / MillimetresPerPixel);

    /// <summary>Reads "a4", "a3-portrait", "letter" or "180x120"; null if it is none of these. Named pages lie on their side.</summary>
    public static Page? Parse(string text)
    {
        string[] words = text.ToLowerInvariant().Split(['-', ' ', ',', '_'], StringSplitOptions.RemoveEmptyEntries);
        if (words is [string name, .. string[] rest] && rest is [] or ["portrait" or "landscape"] && Named(name) is var (longer, shorter))
        {
            return (rest is ["portrait"] ? new Page(shorter, longer) : new Page(longer, shorter)) with { Margin = 8 };
        }

        return
            text.ToLowerInvariant().Replace("mm", "", StringComparison.Ordinal).Split('x', '×') is [string across, string down]
            && Length(across) is { } width
            && Length(down) is { } height
            ? new Page(width, height)
            : null;
    }

    private static double? Length(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= Least / 2 and <= Greatest
            ? value
            : null;

    private static (double Longer, double Shorter)? Named(string name) =>
        name switch
        {
            "a5" => (210, 148),
            "a4" => (297, 210),
            "a3" => (420, 297),
            "a2" => (594, 420),
            "a1" => (841, 594),
            "a0" => (1189, 841),
            "letter" => (279.4, 215.9),
            "legal" => (355.6, 215.9),
            "tabloid" => (431.8, 279.4),
            _ => null,
        };
}
