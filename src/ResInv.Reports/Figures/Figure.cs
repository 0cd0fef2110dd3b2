using ResInv.Formats.Results;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Rows of plots in one picture, which can be saved as pixels or as vectors. It owns the plots that it is given.</summary>
/// <example><code>
/// using var figure = new Figure("Sounding 1");
/// figure.AddRow(500, curve, layers);
/// figure.Save(folder.PathOf("sounding.png"));
/// </code></example>
/// <param name="title">A heading; none if empty.</param>
/// <param name="width">In pixels.</param>
internal sealed class Figure(string title = "", int width = Figure.UsualWidth) : IDisposable
{
    public const int UsualWidth = 1400,
        Indent = 20,
        TitleSize = 20;

    private const int TitleLine = 28,
        NoteLine = 20,
        Foot = 8;

    private readonly List<Row> _rows = [];
    private readonly List<Plot> _plots = [];
    private readonly List<string> _notes = [],
        _cautions = [];
    private readonly List<(string Label, Action<SKCanvas, SKRect> Draw)> _keys = [];

    public string Title => title;

    public int Width => width;

    public DrawingStyle Style { get; init; } = new();

    /// <summary>The paper; without one, the figure is as large as its content.</summary>
    public Page? Page { get; init; }

    /// <summary>The most pixels that a model's panel may be high, where the page has less room than usual.</summary>
    public double? PanelLimit { get; init; }

    /// <summary>The height of each row of a model's panels, without its margins.</summary>
    public List<double> PanelHeights { get; } = [];

    /// <summary>The names of the boreholes that its panels show.</summary>
    public HashSet<string> Boreholes { get; } = [];

    /// <summary>The height in pixels of the whole, on one sheet.</summary>
    public int Height => Head().Concat(_rows).Concat(Tail()).Sum(row => row.Height);

    /// <summary>Adds plots of equal width side by side, at a height in pixels. A null leaves a gap.</summary>
    public Figure AddRow(int height, params Plot?[] plots)
    {
        _plots.AddRange(plots.OfType<Plot>());
        return AddRow(height, canvas =>
        {
            int each = width / plots.Length;
            for (int column = 0; column < plots.Length; column++)
            {
                if (plots[column] is { } plot)
                {
                    int saved = canvas.Save();
                    canvas.Translate(column * each, 0);
                    canvas.ClipRect(new SKRect(0, 0, each, height));
                    plot.RenderManager.ClearCanvasBeforeEachRender = false;

                    // ScottPlot paints a new plot twice, to settle its layout. A vector file would keep both.
                    using var nowhere = new SKNoDrawCanvas(each, height);
                    plot.Render(nowhere, each, height);
                    plot.Render(canvas, each, height);
                    canvas.RestoreToCount(saved);
                }
            }
        });
    }

    /// <summary>Adds a row that draws itself, from its own top left corner.</summary>
    public Figure AddRow(int height, Action<SKCanvas> draw)
    {
        _rows.Add(new Row(height, draw));
        return this;
    }

    /// <summary>Adds a colour bar for all the rows above it. It is repeated on each of their pages.</summary>
    public Figure AddColourBar(ColourScale scale)
    {
        _rows.Add(new Row(ColourBar.RowHeight, canvas => new ColourBar(scale).DrawAcross(canvas, width), IsBar: true));
        return this;
    }

    /// <summary>Adds a sentence to the small print at the foot, unless it is there already.</summary>
    public Figure AddNote(string note) => AddOnce(_notes, note);

    /// <summary>Adds a warning in red below the heading, unless it is there already.</summary>
    public Figure AddCaution(string caution) => AddOnce(_cautions, caution);

    /// <summary>Adds an entry to the legend at the foot, unless it has one of that label. It draws its sample in the given box.</summary>
    public Figure AddKey(string label, Action<SKCanvas, SKRect> sample)
    {
        if (!_keys.Exists(key => key.Label == label))
        {
            _keys.Add((label, sample));
        }

        return this;
    }

    public void Save(string path) => File.WriteAllBytes(path, ToPng());

    public ReportFigure ToReport(string caption) => new(caption, ToPng());

    public byte[] ToPng() => FigureFile.Png(this);

    /// <summary>The rows, split into sheets of at most a height. No row is cut, and each sheet has the heading and the foot.</summary>
    public List<List<Row>> Sheets(int height = int.MaxValue)
    {
        List<Row> head = Head(),
            tail = Tail();
        int room = height - head.Concat(tail).Sum(row => row.Height),
            used = 0;
        List<List<Row>> sheets =
        [
            [],
        ];
        for (int r = 0; r < _rows.Count; r++)
        {
            Row? bar = _rows[r].IsBar ? null : _rows.Skip(r).FirstOrDefault(row => row.IsBar);
            if (used > 0 && !_rows[r].IsBar && used + _rows[r].Height + (bar?.Height ?? 0) > room)
            {
                sheets[^1].AddRange(bar is null || sheets[^1][^1].IsBar ? [] : [bar]);
                sheets.Add([]);
                used = 0;
            }

            sheets[^1].Add(_rows[r]);
            used += _rows[r].Height;
        }

        return sheets.ConvertAll<List<Row>>(rows => [.. head, .. rows, .. tail]);
    }

    public void Dispose() => _plots.ForEach(plot => plot.Dispose());

    private Figure AddOnce(List<string> lines, string line)
    {
        if (!lines.Contains(line))
        {
            lines.Add(line);
        }

        return this;
    }

    private List<Row> Head()
    {
        List<Row> rows = Paragraph(title, TitleSize, TitleLine, bold: true, Pen.Ink);
        if (rows.Count > 0)
        {
            rows = [new Row(10, _ => { }), .. rows, new Row(6, _ => { })];
        }

        _cautions.ForEach(caution => rows.AddRange(Paragraph(caution, 14, NoteLine + 2, bold: true, new SKColor(0xB3, 0x26, 0x1E))));
        return rows;
    }

    private List<Row> Tail()
    {
        const float Sample = 34,
            Spacing = 24;
        List<Row> rows = [];
        List<Action<SKCanvas>> line = [];
        float next = float.MaxValue;
        foreach ((string label, Action<SKCanvas, SKRect> draw) in _keys)
        {
            float length = Sample + 8 + Pen.WidthOf(label, 13);
            if (next + length > width - Indent)
            {
                List<Action<SKCanvas>> entries = line = [];
                rows.Add(new Row(NoteLine + 4, canvas => entries.ForEach(entry => entry(canvas))));
                next = Indent;
            }

            float left = next;
            line.Add(canvas =>
            {
                draw(canvas, SKRect.Create(left, 5, Sample, 14));
                canvas.Text(label, new SKPoint(left + Sample + 8, 12));
            });
            next += length + Spacing;
        }

        rows.AddRange(Paragraph(string.Join(' ', _notes), 13, NoteLine, bold: false, Pen.Ink));
        return [.. rows, new Row(Foot, _ => { })];
    }

    private List<Row> Paragraph(string text, float size, int height, bool bold, SKColor colour) =>
        Pen.Wrap(text, width - (2 * Indent), size, bold)
            .ConvertAll(line => new Row(height, canvas =>
                canvas.Text(line, new SKPoint(Indent, height / 2f), size, SKTextAlign.Left, bold, colour)
            )
            {
                Heading = size == TitleSize ? line : null,
            });

    /// <summary>A strip across the figure.</summary>
    internal sealed record Row(int Height, Action<SKCanvas> Draw, bool IsBar = false)
    {
        /// <summary>Its line of the title, if that is all it draws.</summary>
        public string? Heading { get; init; }
    }
}
