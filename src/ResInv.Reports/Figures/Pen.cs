using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Lines, fills and text on a canvas, in the figures' own style.</summary>
internal static class Pen
{
    public static SKColor Ink => new(0x22, 0x22, 0x22);

    public static void Fill(this SKCanvas canvas, SKPath path, SKColor colour, bool smooth = true)
    {
        using var paint = new SKPaint { Color = colour, IsAntialias = smooth };
        canvas.DrawPath(path, paint);
    }

    public static void Fill(this SKCanvas canvas, SKRect box, SKColor colour)
    {
        using var paint = new SKPaint { Color = colour };
        canvas.DrawRect(box, paint);
    }

    /// <summary>Draws a path's line; <paramref name="dashes"/> are the lengths of ink and gap in turn.</summary>
    public static void Stroke(this SKCanvas canvas, SKPath path, SKColor colour, float width, float[]? dashes = null)
    {
        using SKPathEffect? effect = dashes is null ? null : SKPathEffect.CreateDash(dashes, 0);
        using var paint = new SKPaint
        {
            Color = colour,
            IsAntialias = true,
            Style = SKPaintStyle.Stroke,
            StrokeWidth = width,
            StrokeJoin = SKStrokeJoin.Round,
            PathEffect = effect,
        };
        canvas.DrawPath(path, paint);
    }

    public static void Line(this SKCanvas canvas, SKPoint from, SKPoint to, SKColor colour, float width = 1)
    {
        using SKPath path = Through([from, to]);
        canvas.Stroke(path, colour, width);
    }

    /// <summary>A dot with a white rim, which shows on any colour.</summary>
    public static void Dot(this SKCanvas canvas, SKPoint at, float radius)
    {
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
        canvas.DrawCircle(at, radius + 0.6f, paint);
        paint.Color = SKColors.Black;
        canvas.DrawCircle(at, radius, paint);
    }

    /// <summary>A path through points, which breaks at any that is not finite.</summary>
    public static SKPath Through(ReadOnlySpan<SKPoint> points, bool closed = false)
    {
        var path = new SKPath();
        bool drawing = false;
        foreach (SKPoint point in points)
        {
            bool known = float.IsFinite(point.X + point.Y);
            if (known && drawing)
            {
                path.LineTo(point);
            }
            else if (known)
            {
                path.MoveTo(point);
            }

            drawing = known;
        }

        if (closed)
        {
            path.Close();
        }

        return path;
    }

    public static float WidthOf(string text, float size, bool bold = false)
    {
        using SKFont font = EmbeddedFont.Instance.For(text, size, bold);
        return font.MeasureText(text);
    }

    /// <summary>Writes one line, with the middle of its capitals at the given height.</summary>
    public static void Text(
        this SKCanvas canvas,
        string text,
        SKPoint at,
        float size = 13,
        SKTextAlign align = SKTextAlign.Left,
        bool bold = false,
        SKColor? colour = null
    )
    {
        const float HalfCapital = 0.36f;
        using SKFont font = EmbeddedFont.Instance.For(text, size, bold);
        using var paint = new SKPaint { Color = colour ?? Ink, IsAntialias = true };
        canvas.DrawText(text, at.X, at.Y + (HalfCapital * size), align, font, paint);
    }

    /// <summary>Writes centred text on a white ground, to be read over colours. Returns the room that it takes.</summary>
    public static SKRect Label(this SKCanvas canvas, string text, SKPoint at, float size = 12, bool bold = false)
    {
        SKRect box = LabelBox(text, at, size, bold);
        canvas.Fill(box, SKColors.White);
        canvas.Text(text, at, size, SKTextAlign.Center, bold);
        return box;
    }

    public static SKRect LabelBox(string text, SKPoint at, float size = 12, bool bold = false)
    {
        float across = (WidthOf(text, size, bold) / 2) + 2,
            up = 0.6f * size;
        return new SKRect(at.X - across, at.Y - up, at.X + across, at.Y + up);
    }

    /// <summary>Breaks text at blanks into lines of at most a width.</summary>
    public static List<string> Wrap(string text, float width, float size, bool bold = false)
    {
        List<string> lines = [];
        foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", size, bold) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
