using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>A quadrilateral that shows the value of one cell or reading.</summary>
internal readonly record struct Tile(int Index, Coordinates A, Coordinates B, Coordinates C, Coordinates D);

/// <summary>The geometry of a section, slice or pseudosection, which figures and the report both colour.</summary>
/// <param name="Title">Where it lies, such as "Depth 2–3 m"; empty for a line's one section.</param>
/// <param name="XLabel">The horizontal axis.</param>
/// <param name="YLabel">The vertical axis.</param>
/// <param name="Tiles">What is coloured.</param>
internal sealed record Mosaic(string Title, string XLabel, string YLabel, IReadOnlyList<Tile> Tiles)
{
    /// <summary>How much of its colour a cell that the survey does not see keeps.</summary>
    public const double Faintest = 0.15;

    public IReadOnlyList<Coordinates> Electrodes { get; init; } = [];

    /// <summary>The ground surface, in a vertical section.</summary>
    public IReadOnlyList<Coordinates> Ground { get; init; } = [];

    /// <summary>Whether the vertical axis is a depth, which grows downwards.</summary>
    public bool Downwards { get; init; }

    public AxisLimits Limits()
    {
        double left = double.MaxValue, right = double.MinValue, low = double.MaxValue, high = double.MinValue;
        foreach (Tile tile in Tiles)
        {
            foreach (Coordinates at in (ReadOnlySpan<Coordinates>)[tile.A, tile.B, tile.C, tile.D])
            {
                (left, right, low, high) = (Math.Min(left, at.X), Math.Max(right, at.X), Math.Min(low, at.Y), Math.Max(high, at.Y));
            }
        }

        return right > left && high > low ? new AxisLimits(left, right, low, high) : new AxisLimits(0, 1, 0, 1);
    }

    /// <summary>A plot of one value per index. Tiles fade as their visibility falls from 1 to 0.</summary>
    public Plot Draw(string title, double[] values, ColourScale scale, double[]? visibility = null)
    {
        Plot plot = FigureStyle.NewPlot(title, XLabel, YLabel);
        plot.HideGrid();
        plot.Add.Plottable(new Layer(this, index => Faded(scale.ColourOf(values[index]), visibility?[index] ?? 1)));
        AxisLimits limits = Limits();
        plot.Axes.SetLimits(Downwards ? new AxisLimits(limits.Left, limits.Right, limits.Top, 0) : limits);
        return plot;
    }

    private static SKColor Faded(Color colour, double visibility)
    {
        double kept = Faintest + ((1 - Faintest) * visibility);
        return new SKColor(Mix(colour.R), Mix(colour.G), Mix(colour.B), colour.A);

        byte Mix(byte channel) => (byte)Math.Round(255 - (kept * (255 - channel)));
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
            foreach (Tile tile in mosaic.Tiles)
            {
                paint.Color = colourOf(tile.Index);
                path.Rewind();
                path.AddPoly([At(tile.A), At(tile.B), At(tile.C), At(tile.D)]);
                rp.Canvas.DrawPath(path, paint);
            }

            (paint.IsAntialias, paint.Color, paint.StrokeWidth) = (true, FigureStyle.Ink.ToSKColor(), 1.4f);
            rp.Canvas.DrawPoints(SKPointMode.Polygon, [.. mosaic.Ground.Select(At)], paint);
            float radius = mosaic.Ground.Count > 0 && mosaic.Electrodes.Count <= 150 ? 2.6f : 1.4f;
            foreach (Coordinates electrode in mosaic.Electrodes)
            {
                paint.Color = SKColors.White;
                rp.Canvas.DrawCircle(At(electrode), radius + 0.7f, paint);
                paint.Color = SKColors.Black;
                rp.Canvas.DrawCircle(At(electrode), radius, paint);
            }
        }

        private SKPoint At(Coordinates place) => Axes.GetPixel(place).ToSKPoint();
    }
}
