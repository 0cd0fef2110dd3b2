using ResInv.Formats.Results;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>A colour scale's key, in vectors. A banded one has equal steps, and points for what lies beyond its ends.</summary>
internal sealed class ColourBar(ColourScale scale) : IPanel
{
    /// <summary>The height in pixels of a horizontal bar with its labels.</summary>
    public const int RowHeight = 74;

    private const float Thickness = 16,
        Gap = 14,
        FontSize = 13;

    /// <summary>So many steps look smooth.</summary>
    private const int SmoothSteps = 96;

    public bool IsVisible { get; set; } = true;

    public float MinimumSize { get; set; }

    public float MaximumSize { get; set; } = float.MaxValue;

    public Edge Edge => Edge.Right;

    public bool ShowDebugInformation { get; set; }

    public float Measure(Paint paint) => 104;

    public PixelRect GetPanelRect(PixelRect dataRect, float size, float offset, Paint paint) =>
        new(dataRect.Right + offset, dataRect.Right + offset + size, dataRect.Bottom, dataRect.Top);

    public void Render(RenderPack rp, float size, float offset) => DrawBeside(rp.Canvas, rp.DataRect.ToSKRect());

    /// <summary>Draws the bar upright, to the right of a plot's frame.</summary>
    public void DrawBeside(SKCanvas canvas, SKRect frame)
    {
        float left = frame.Right + Gap,
            widest = 0;
        foreach (
            (float along, string label) in Draw(canvas, frame.Height, _ => 1.35f * FontSize, (s, t) => new(left + t, frame.Bottom - s))
        )
        {
            canvas.Text(label, new SKPoint(left + Thickness + 7, frame.Bottom - along), FontSize);
            widest = Math.Max(widest, Pen.WidthOf(label, FontSize));
        }

        // The caption may overhang a low frame into its margins, and beyond that it shrinks.
        float size = Math.Min(14, 14 * (frame.Height + 64) / Math.Max(1, Pen.WidthOf(scale.Caption, 14)));
        canvas.Save();
        canvas.Translate(left + Thickness + widest + 22, frame.MidY);
        canvas.RotateDegrees(-90);
        canvas.Text(scale.Caption, SKPoint.Empty, size, SKTextAlign.Center);
        canvas.Restore();
    }

    /// <summary>Draws the bar lying down, in the middle of a row of this width.</summary>
    public void DrawAcross(SKCanvas canvas, float width)
    {
        const float Top = 8,
            Longest = 860;
        float length = Math.Min(Longest, width - 80),
            left = (width - length) / 2;
        foreach (
            (float along, string label) in Draw(canvas, length, text => Pen.WidthOf(text, FontSize) + 8, (s, t) => new(left + s, Top + t))
        )
        {
            canvas.Text(label, new SKPoint(left + along, Top + Thickness + 14), FontSize, SKTextAlign.Center);
        }

        canvas.Text(scale.Caption, new SKPoint(width / 2, Top + Thickness + 36), 15, SKTextAlign.Center);
    }

    /// <summary>
    /// Draws the colours and ticks, given where a place along and across the bar lies. Returns the labels that have room.
    /// </summary>
    private List<(float Along, string Label)> Draw(SKCanvas canvas, float length, Func<string, float> room, Func<float, float, SKPoint> at)
    {
        double[]? levels = scale.Levels;
        int steps = levels is null ? SmoothSteps : Math.Max(1, levels.Length - 1);
        float point = levels is null ? 0 : Math.Min(Thickness, length / 12),
            step = (length - (2 * point)) / steps,
            end = length - point;
        using SKPath outline = Pen.Through(
            [at(0, Thickness / 2), at(point, 0), at(end, 0), at(length, Thickness / 2), at(end, Thickness), at(point, Thickness)],
            closed: true
        );

        // Each colour runs to the far end and the next covers it, which leaves no seams.
        canvas.Save();
        canvas.ClipPath(outline, antialias: true);
        for (int n = levels is null ? 0 : -1; n < (levels is null ? steps : steps + 1); n++)
        {
            Color colour = levels is null ? scale.Colormap.GetColor((n + 0.5) / steps) : scale.BandColour(n + 1);
            float from = n < 0 ? 0 : point + (n * step);
            using SKPath band = Pen.Through([at(from, 0), at(length, 0), at(length, Thickness), at(from, Thickness)], closed: true);
            canvas.Fill(band, colour.ToSKColor(), smooth: false);
        }

        canvas.Restore();
        canvas.Stroke(outline, Pen.Ink, 0.8f);

        double[] values = levels ?? scale.Labelled(Math.Clamp((int)(length / 30), 3, 8));
        string[] labels = Array.ConvertAll(values, value => FigureStyle.Rounded(value, scale.Kind == ScaleKind.Ratio ? 3 : 5));
        float needed = 0;
        Array.ForEach(labels, label => needed = Math.Max(needed, room(label)));
        int stride = levels is null ? 1 : (int)Math.Ceiling(needed / step);
        bool mirrored = levels is not null && Math.Abs(scale.Place(levels[0]) + scale.Place(levels[^1])) < 1e-9 * scale.Place(levels[^1]);
        List<(float, string)> shown = [];
        for (int n = 0, first = FirstLabel(values, stride); n < values.Length; n++)
        {
            double share = scale.Kind == ScaleKind.Axial ? values[n] / 180 : scale.Fraction(values[n]);
            float along = levels is null ? (float)share * length : point + (n * step);
            bool labelled = mirrored
                ? (Math.Max(n, values.Length - 1 - n) - (values.Length / 2)) % stride == stride / 2
                : n % stride == first;
            canvas.Line(at(along, Thickness), at(along, Thickness + (labelled ? 4 : 2)), Pen.Ink, 0.8f);
            if (labelled)
            {
                shown.Add((along, labels[n]));
            }
        }

        return shown;
    }

    // Where only some levels are labelled, 0 or a power of ten should be among them.
    private static int FirstLabel(double[] values, int stride)
    {
        int round = Array.IndexOf(values, 0.0) is >= 0 and int zero
            ? zero
            : Array.FindIndex(values, value => Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-9);
        return Math.Max(round, 0) % stride;
    }
}
