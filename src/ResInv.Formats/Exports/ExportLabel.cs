using ResInv.Core.Sections;

namespace ResInv.Formats.Exports;

/// <summary>What an exported file says about itself, where its format has room.</summary>
/// <param name="Title">The result's title, which is the user's text.</param>
/// <param name="Name">The quantity, as a column's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Epsg">The coordinate system's code; null for a section, or for local coordinates.</param>
internal sealed record ExportLabel(string Title, string Name, string Unit, int? Epsg)
{
    /// <summary>A text without the control characters that would end a line or a field.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}

/// <summary>A line of one value. Its points have two coordinates, or three in space.</summary>
internal sealed record ValueLine(double Value, double[][] Points)
{
    /// <summary>A contour as it lies on its cut, or in space.</summary>
    public static ValueLine Of(double value, IEnumerable<ContourPoint> points, bool inSpace) =>
        new(value, [.. points.Select(point => inSpace ? (double[])[point.X, point.Y, point.Elevation] : [point.Across, point.Up])]);
}
