using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;
using ScottPlot;

namespace ResInv.Workbench.Views;

/// <summary>The figures' own geometry and colours, as the page draws them.</summary>
internal static class Mosaics
{
    private const int Shades = 64;

    /// <summary>Tiles as eight coordinates each, to the millimetre.</summary>
    public static JsonMap Of(Mosaic mosaic, CellTiles? cells = null) =>
        new()
        {
            ["title"] = cells?.Title ?? "",
            ["xLabel"] = mosaic.XLabel,
            ["yLabel"] = mosaic.YLabel,
            ["downwards"] = mosaic.Downwards,
            ["corners"] = Flat(mosaic.Tiles.SelectMany(tile => (Coordinates[])[tile.A, tile.B, tile.C, tile.D])),
            ["ground"] = Flat(cells?.Ground ?? []),
            ["electrodes"] = Flat(cells?.Electrodes ?? []),
        };

    /// <summary>One value for each tile. Single precision halves the text.</summary>
    public static float[] PerTile(Mosaic mosaic, Func<int, double> value) => [.. mosaic.Tiles.Select(tile => (float)value(tile.Index))];

    public static JsonMap Of(ColourScale scale) =>
        new()
        {
            ["low"] = scale.Low,
            ["high"] = scale.High,
            ["isLog"] = scale.IsLog,
            ["label"] = scale.Caption,
            ["colours"] = Enumerable
                .Range(0, Shades)
                .Select(shade => scale.Colormap.GetColor(shade / (Shades - 1.0)).ToStringRGB())
                .ToList(),
        };

    public static JsonMap Scale(ScaleKind kind, string label, IEnumerable<float> values) =>
        Of(ColourScale.For(kind, label, values.Select(value => (double)value)));

    public static double[] Flat(IEnumerable<Coordinates> points) =>
        [.. points.SelectMany(at => (double[])[Math.Round(at.X, 3), Math.Round(at.Y, 3)])];
}
