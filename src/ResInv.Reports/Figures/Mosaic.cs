using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>A quadrilateral that shows the value of one reading or place.</summary>
internal readonly record struct Tile(int Index, Coordinates A, Coordinates B, Coordinates C, Coordinates D);

/// <summary>Tiles to colour, such as a pseudosection's.</summary>
/// <param name="XLabel">The horizontal axis.</param>
/// <param name="YLabel">The vertical axis.</param>
/// <param name="Tiles">What is coloured.</param>
internal sealed record Mosaic(string XLabel, string YLabel, IReadOnlyList<Tile> Tiles)
{
    /// <summary>Whether the vertical axis is a depth, which grows downwards.</summary>
    public bool Downwards { get; init; }

    public AxisLimits Limits()
    {
        double left = double.MaxValue,
            right = double.MinValue,
            low = double.MaxValue,
            high = double.MinValue;
        foreach (Tile tile in Tiles)
        {
            foreach (Coordinates at in (ReadOnlySpan<Coordinates>)[tile.A, tile.B, tile.C, tile.D])
            {
                (left, right, low, high) = (Math.Min(left, at.X), Math.Max(right, at.X), Math.Min(low, at.Y), Math.Max(high, at.Y));
            }
        }

        return right > left && high > low ? new AxisLimits(left, right, low, high) : new AxisLimits(0, 1, 0, 1);
    }

    /// <summary>A plot of one value per index.</summary>
    public Plot Draw(string title, double[] values, ColourScale scale)
    {
        Plot plot = FigureStyle.NewPlot(title, XLabel, YLabel);
        plot.HideGrid();
        plot.Add.Plottable(new Layer(this, index => scale.ColourOf(values[index]).ToSKColor()));
        AxisLimits limits = Limits();
        plot.Axes.SetLimits(Downwards ? new AxisLimits(limits.Left, limits.Right, limits.Top, 0) : limits);
        return plot;
    }

    // One plottable for all tiles: a polygon object for each would take most of a second.
    private sealed class Layer(Mosaic mosaic, Func<int, SKColor> colourOf) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => mosaic.Limits();

        public void Render(RenderPack rp)
        {
            // Without anti-aliasing, neighbours meet with no seam.
            using var paint = new SKPaint { IsAntialias = false };
            using var path = new SKPath();
            foreach (Tile tile in rp.Canvas is SKNoDrawCanvas ? [] : mosaic.Tiles)
            {
                paint.Color = colourOf(tile.Index);
                path.Rewind();
                path.AddPoly([At(tile.A), At(tile.B), At(tile.C), At(tile.D)]);
                rp.Canvas.DrawPath(path, paint);
            }
        }

        private SKPoint At(Coordinates place) => Axes.GetPixel(place).ToSKPoint();
    }
}
