using ResInv.Core.Sections;
using ResInv.Formats.Results;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Colours a cut through a model with one quantity: as bands between contours, or as cells.</summary>
/// <param name="cut">The section or slice.</param>
/// <param name="values">One for each of the model's cells; NaN is left blank.</param>
/// <param name="scale">Without levels, cells are drawn.</param>
/// <param name="style">Says whether to draw cells, which contours to mark, and what to do with unseen ground.</param>
internal sealed class CutPainter(Cut cut, double[] values, ColourScale scale, DrawingStyle style)
{
    private const float HatchSpacing = 9;

    /// <summary>A contour shorter than this many pixels gets no label, and a long one gets one in each such stretch.</summary>
    private const float ShortestLabelled = 70,
        LabelSpacing = 520;

    /// <summary>Below the last cells' centres contours could only run straight down, so a section with this many rows ends there.</summary>
    private const int RowsToTrim = 15;

    private readonly List<(string Text, List<CutPoint> Line)> _labelled = [];
    private readonly double[] _field = cut.Sample(Array.ConvertAll(values, scale.Place));
    private readonly double[] _visibility = cut.Sample(cut.Sampler.Visibility);

    /// <summary>Where the survey sees nothing at all, cutting would leave an empty frame, so that is hatched.</summary>
    public UnseenGround Unseen { get; } =
        style.Unseen == UnseenGround.Cut && !Array.Exists(cut.Sampler.Visibility, seen => seen >= ModelSampler.Seen)
            ? UnseenGround.Hatch
            : style.Unseen;

    private int RowsShown => cut.IsSection && cut.Rows >= RowsToTrim && !style.Cells && scale.Levels is not null ? cut.Rows - 1 : cut.Rows;

    /// <summary>Fills a box with the pattern of unseen ground. White beside black shows on every colour.</summary>
    public static void Hatch(SKCanvas canvas, SKRect box)
    {
        using var lines = new SKPath();
        for (float x = box.Left - box.Height; x < box.Right; x += HatchSpacing)
        {
            lines.MoveTo(x, box.Bottom);
            lines.LineTo(x + box.Height, box.Top);
        }

        canvas.Stroke(lines, SKColors.White, 2);
        canvas.Stroke(lines, Pen.Ink, 0.6f);
    }

    /// <summary>Whether any ground with a value is not seen, among some of the nodes.</summary>
    public bool HasUnseen(Predicate<int> among) =>
        Enumerable.Range(0, _field.Length).Any(node => _visibility[node] < ModelSampler.Seen && !double.IsNaN(_field[node]) && among(node));

    /// <summary>Whether a node has colour.</summary>
    public bool Shows(int node) =>
        !double.IsNaN(_field[node])
        && node % cut.Rows < RowsShown
        && (Unseen != UnseenGround.Cut || _visibility[node] >= ModelSampler.Seen);

    /// <summary>Paints, given where a node's <see cref="Cut.X"/> and <see cref="Cut.Y"/> lie on the canvas.</summary>
    public void Paint(SKCanvas canvas, Func<double, double, SKPoint> at, bool outlined = false)
    {
        SKPoint[] nodes = Nodes(at);
        int saved = canvas.Save();
        using SKPath known = Quadrilaterals(nodes, cell => !double.IsNaN(values[cell]));
        List<List<CutPoint>> sight = style.Cells ? [] : Contours.Outlines(cut, _visibility, ModelSampler.Seen);
        using SKPath seen = style.Cells
            ? Quadrilaterals(nodes, cell => cut.Sampler.Visibility[cell] >= ModelSampler.Seen)
            : PathOf(sight, nodes, closed: true);
        canvas.ClipPath(known, antialias: true);
        if (!cut.IsSection)
        {
            using SKPath underground = PathOf(Contours.Outlines(cut, cut.Inside(), 0), nodes, closed: true);
            canvas.ClipPath(underground, antialias: true);
        }

        if (Unseen == UnseenGround.Cut)
        {
            canvas.ClipPath(seen, antialias: true);
        }

        if (!style.Cells && scale.Levels is { } levels)
        {
            PaintBands(canvas, nodes, levels, known);
        }
        else
        {
            PaintCells(canvas, nodes);
        }

        if (outlined)
        {
            canvas.Stroke(known, Pen.Ink, 1.2f);
            canvas.Stroke(seen, Pen.Ink, 1.2f);
        }

        if (Unseen == UnseenGround.Hatch)
        {
            PaintHatching(canvas, seen, known.Bounds);
        }

        PaintMarked(canvas, nodes);
        canvas.RestoreToCount(saved);
        if (Unseen == UnseenGround.Cut && !outlined)
        {
            // The bands below show through along a clipped edge.
            using SKPath edge = PathOf(Contours.Lines(sight), nodes, closed: false);
            canvas.Stroke(edge, SKColors.White, 1.2f);
        }
    }

    /// <summary>Labels the marked contours that were last painted. It comes after whatever else is drawn over the colours.</summary>
    public void LabelContours(SKCanvas canvas, Func<double, double, SKPoint> at)
    {
        SKPoint[] nodes = _labelled.Count > 0 ? Nodes(at) : [];
        List<SKRect> taken = [];
        _labelled.ForEach(contour => Label(canvas, contour.Text, contour.Line, nodes, taken));
    }

    private static SKPoint Place(CutPoint point, SKPoint[] nodes)
    {
        (SKPoint from, SKPoint to, float t) = (nodes[point.From], nodes[point.To], (float)point.Fraction);
        return new SKPoint(from.X + (t * (to.X - from.X)), from.Y + (t * (to.Y - from.Y)));
    }

    private static SKPath PathOf(List<List<CutPoint>> lines, SKPoint[] nodes, bool closed)
    {
        var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (List<CutPoint> line in lines)
        {
            var points = new SKPoint[line.Count];
            for (int n = 0; n < points.Length; n++)
            {
                points[n] = Place(line[n], nodes);
            }

            path.AddPoly(points, closed);
        }

        return path;
    }

    private static void PaintHatching(SKCanvas canvas, SKPath seen, SKRect bounds)
    {
        // Inside a frame, the even-odd rule turns the seen ground into a hole; SVG has no other way to clip outside a path.
        using var outside = new SKPath(seen) { FillType = SKPathFillType.EvenOdd };
        bounds.Inflate(2, 2);
        outside.AddRect(bounds);
        canvas.Save();
        canvas.ClipPath(outside, antialias: true);
        Hatch(canvas, SKRect.Intersect(bounds, canvas.LocalClipBounds));
        canvas.Restore();
    }

    private SKPoint[] Nodes(Func<double, double, SKPoint> at)
    {
        var nodes = new SKPoint[cut.X.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = at(cut.X[node], cut.Y[node]);
        }

        return nodes;
    }

    private SKPath Quadrilaterals(SKPoint[] nodes, Predicate<int> holds)
    {
        var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (
            List<int> outline in Contours.Around(cut, node =>
                (node % cut.Rows) + 1 < RowsShown && cut.CellAt(node) is >= 0 and int cell && holds(cell)
            )
        )
        {
            path.MoveTo(nodes[outline[0]]);
            outline.ForEach(node => path.LineTo(nodes[node]));
            path.Close();
        }

        return path;
    }

    // Each band covers those below it, so no seam can open between two.
    private void PaintBands(SKCanvas canvas, SKPoint[] nodes, double[] levels, SKPath known)
    {
        canvas.Fill(known.Bounds, scale.BandColour(0).ToSKColor());
        List<List<CutPoint>> lines = [];
        for (int n = 0; n < levels.Length; n++)
        {
            List<List<CutPoint>> outlines = Contours.Outlines(cut, _field, scale.Place(levels[n]));
            using SKPath band = PathOf(outlines, nodes, closed: true);
            canvas.Fill(band, scale.BandColour(n + 1).ToSKColor());
            lines.AddRange(Contours.Lines(outlines));
        }

        using SKPath contours = PathOf(lines, nodes, closed: false);
        canvas.Stroke(contours, SKColors.Black.WithAlpha(0x50), 0.5f);
        if (scale.IsLog)
        {
            // A logarithm has no place for these, and they must not pass for the lowest band.
            using SKPath negative = Quadrilaterals(nodes, cell => values[cell] <= 0);
            canvas.Fill(negative, ColourScale.OffScale.ToSKColor());
        }
    }

    // The quadrilaterals of one colour are joined, and a line of that colour closes the seams that vector viewers leave.
    private void PaintCells(SKCanvas canvas, SKPoint[] nodes)
    {
        Dictionary<uint, SKPath> paths = [];
        for (int column = 0; column < cut.Columns - 1; column++)
        {
            for (int first = column * cut.Rows, last = first + cut.Rows - 1, end; first < last; first = end)
            {
                int cell = cut.CellAt(first);
                for (end = first + 1; end < last && cut.CellAt(end) == cell;)
                {
                    end++;
                }

                if (cell >= 0 && !double.IsNaN(values[cell]))
                {
                    uint colour = scale.ColourOf(values[cell]).ARGB;
                    SKPath path = paths.TryGetValue(colour, out SKPath? found) ? found : paths[colour] = new SKPath();
                    path.AddPoly([nodes[first], nodes[first + cut.Rows], nodes[end + cut.Rows], nodes[end]]);
                }
            }
        }

        foreach ((uint colour, SKPath path) in paths)
        {
            canvas.Fill(path, new SKColor(colour), smooth: false);
            canvas.Stroke(path, new SKColor(colour), 0.4f);
            path.Dispose();
        }
    }

    private void PaintMarked(SKCanvas canvas, SKPoint[] nodes)
    {
        _labelled.Clear();
        double[] inside = cut.Inside();
        foreach (double value in scale.Kind == ScaleKind.Axial ? [] : style.Contours)
        {
            List<List<CutPoint>> outlines = Contours.Outlines(cut, _field, scale.Place(value));
            using SKPath path = PathOf(Contours.Lines(outlines), nodes, closed: false);
            canvas.Stroke(path, SKColors.Black, 1.6f);
            foreach (List<CutPoint> line in Contours.Lines(outlines, point => Shows(point.From) && point.Of(inside) >= 0))
            {
                _labelled.Add((FigureStyle.Rounded(value, 5), line));
            }
        }
    }

    private static void Label(SKCanvas canvas, string text, List<CutPoint> line, SKPoint[] nodes, List<SKRect> taken)
    {
        using SKPath path = PathOf([line], nodes, closed: false);
        using var measure = new SKPathMeasure(path);
        int count = measure.Length < ShortestLabelled ? 0 : 1 + (int)(measure.Length / LabelSpacing);
        for (int n = 0; n < count; n++)
        {
            SKPoint at = measure.GetPosition((n + 0.5f) * measure.Length / count);
            SKRect box = Pen.LabelBox(text, at, 11);
            if (canvas.LocalClipBounds.Contains(box) && !taken.Exists(box.IntersectsWith))
            {
                taken.Add(canvas.Label(text, at, 11));
            }
        }
    }
}
