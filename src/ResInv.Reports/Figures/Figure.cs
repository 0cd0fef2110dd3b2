using ResInv.Formats.Results;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Rows of plots in one picture. It owns the plots that it is given.</summary>
/// <example><code>
/// using var figure = new Figure("Sounding 1");
/// figure.AddRow(500, curve, layers);
/// figure.Save(folder.PathOf("sounding.png"));
/// </code></example>
/// <param name="title">A heading; none if empty.</param>
/// <param name="width">In pixels.</param>
internal sealed class Figure(string title = "", int width = 1400) : IDisposable
{
    private const int TitleHeight = 44, NoteHeight = 22, Margin = 8;

    private readonly List<(int Height, Plot?[] Plots)> _rows = [];
    private readonly List<string> _notes = [];

    public int Width => width;

    /// <summary>Adds plots of equal width side by side, at a height in pixels. A null leaves a gap.</summary>
    public Figure AddRow(int height, params Plot?[] plots)
    {
        _rows.Add((height, plots));
        return this;
    }

    /// <summary>Adds a line of small print at the foot, unless it is there already.</summary>
    public Figure AddNote(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }

        return this;
    }

    public void Save(string path) => File.WriteAllBytes(path, ToPng());

    public ReportFigure ToReport(string caption) => new(caption, ToPng());

    public byte[] ToPng()
    {
        int top = title.Length > 0 ? TitleHeight : 0, height = top + _rows.Sum(row => row.Height) + (_notes.Count * NoteHeight) + Margin;
        using var bitmap = new SKBitmap(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        Print(canvas, title, 30, EmbeddedFont.Instance.Bold, 20);
        foreach ((int rowHeight, Plot?[] plots) in _rows)
        {
            int each = width / plots.Length;
            for (int column = 0; column < plots.Length; column++)
            {
                if (plots[column] is { } plot)
                {
                    int saved = canvas.Save();
                    canvas.Translate(column * each, top);
                    canvas.ClipRect(new SKRect(0, 0, each, rowHeight));
                    plot.RenderManager.ClearCanvasBeforeEachRender = false;
                    plot.Render(canvas, each, rowHeight);
                    canvas.RestoreToCount(saved);
                }
            }

            top += rowHeight;
        }

        foreach (string note in _notes)
        {
            top += NoteHeight;
            Print(canvas, note, top - 6, EmbeddedFont.Instance.Regular, 13);
        }

        // Trying every filter on every row takes several times as long, and gains little on flat colours.
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 3))!;
        return png.ToArray();
    }

    public void Dispose() => _rows.ForEach(row => Array.ForEach(row.Plots, plot => plot?.Dispose()));

    private void Print(SKCanvas canvas, string text, float baseline, SKTypeface typeface, float size)
    {
        using var font = new SKFont(typeface, size) { Subpixel = true };
        using var paint = new SKPaint { Color = FigureStyle.Ink.ToSKColor(), IsAntialias = true };
        font.Size *= Math.Min(1, (width - 40) / Math.Max(1, font.MeasureText(text)));
        canvas.DrawText(text, 20, baseline, SKTextAlign.Left, font, paint);
    }
}
