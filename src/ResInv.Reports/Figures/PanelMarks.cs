using ResInv.Core.Hydro;
using ResInv.Core.Sections;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Draws what lies over a panel's colours: the ground, boundaries, boreholes, electrodes and the traces of sections.</summary>
internal sealed class PanelMarks
{
    /// <summary>A borehole farther from a section than this share of its length says little about it, and is left out.</summary>
    private const double FarthestHole = 0.1;

    private const float LogWidth = 12;

    private readonly ModelPanel _panel;
    private readonly ColourScale _scale;
    private readonly ElectrodeMarks _marks;
    private readonly List<Spot<PlacedElectrode>> _electrodes = [];
    private readonly List<Spot<Borehole>> _holes = [];

    public PanelMarks(ModelPanel panel, ColourScale scale, DrawingStyle style)
    {
        (_panel, _scale) = (panel, scale);
        _marks = style.Electrodes ?? (Cut.IsSection || panel.IsMap ? ElectrodeMarks.Dots : ElectrodeMarks.None);
        (double[] us, double[] vs) = (View.Grid.U, View.Grid.V);
        double cell = Math.Max((us[^1] - us[0]) / (us.Length - 1), (vs[^1] - vs[0]) / (vs.Length - 1));
        foreach (PlacedElectrode electrode in _marks == ElectrodeMarks.None ? [] : View.Electrodes)
        {
            (double along, double offset) = Cut.IsSection ? panel.Project(electrode.U, electrode.V) : (electrode.Place.X, 0);
            if (View.Model.Dimension == 2 || offset <= 0.51 * cell)
            {
                // On a slope, an electrode beside a volume's section would hang above or below its ground.
                double up =
                    !Cut.IsSection ? electrode.Place.Y
                    : View.Model.Dimension == 2 ? electrode.Place.Z
                    : Cut.Path.MinBy(point => Math.Abs(point.Distance - along))!.Ground - electrode.Place.Depth;
                _electrodes.Add(new(electrode, along, up, offset));
            }
        }

        View.Boreholes.ForEach(Place);
    }

    /// <summary>The pixels that marks need above a section's highest ground.</summary>
    public int Headroom => !Cut.IsSection ? 0 : (_marks == ElectrodeMarks.Numbers ? 24 : 10) + (_holes.Count > 0 ? 22 : 0);

    private ModelView View => _panel.View;

    private Cut Cut => _panel.Cut;

    /// <summary>The lowest and highest elevation that a section's logs and boundaries above the ground reach.</summary>
    public (double Low, double High) Reach()
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        foreach (Spot<Borehole> hole in _holes.FindAll(hole => Cut.IsSection && ShowsLog(hole.Item)))
        {
            low = Math.Min(low, hole.Y - Math.Min(hole.Item.Resistivity!.Depths[^1], View.Grid.Depth[^1]));
        }

        foreach (Boundary level in View.Boundaries.FindAll(boundary => Cut.IsSection && boundary.IsAboveGround))
        {
            high = Math.Max(high, Elevations(level.Depth).Where(double.IsFinite).DefaultIfEmpty(high).Max());
        }

        return (low, high);
    }

    public void AddKeys(Figure figure)
    {
        if (_electrodes.Count > 0)
        {
            figure.AddKey("Electrode", (canvas, box) => canvas.Dot(new SKPoint(box.MidX, box.MidY), 2.4f));
        }

        _holes.ForEach(hole => figure.Boreholes.Add(hole.Item.Name));
        View.Boundaries.FindAll(_ => Cut.IsSection).ForEach(boundary => boundary.AddKeys(figure));
        if (Cut.IsSection && _holes.Exists(hole => ShowsLog(hole.Item)))
        {
            figure.AddNote("Boreholes show their resistivity logs in the section's colours.");
        }
    }

    /// <summary>Draws, given where a place lies on the canvas, and the frame that is seen.</summary>
    public void Draw(SKCanvas canvas, Func<double, double, SKPoint> at, SKRect frame)
    {
        if (Cut.IsSection)
        {
            using SKPath ground = Line(Elevations((_, _, _) => 0), at);
            canvas.Stroke(ground, Pen.Ink, 1.4f);
            foreach (Boundary boundary in View.Boundaries)
            {
                foreach (DepthBelow depth in (DepthBelow[])[.. boundary.Range, boundary.Depth])
                {
                    using SKPath line = Line(Elevations(depth, boundary.IsAboveGround), at);
                    boundary.Stroke(canvas, line, range: depth != boundary.Depth);
                }
            }
        }

        DrawElectrodes(canvas, at, frame);
        _holes.ForEach(hole => DrawHole(canvas, hole, at, frame));
        foreach (ModelPanel section in _panel.Traces)
        {
            DrawTrace(canvas, section, at, frame);
        }
    }

    private static void Name(SKCanvas canvas, string text, SKPoint at, SKRect frame)
    {
        SKRect box = Pen.LabelBox(text, at, 13, bold: true);
        frame.Inflate(-2, -2);
        at.Offset(Math.Max(0, frame.Left - box.Left) - Math.Max(0, box.Right - frame.Right), 0);
        at.Offset(0, Math.Max(0, frame.Top - box.Top) - Math.Max(0, box.Bottom - frame.Bottom));
        canvas.Label(text, at, 13, bold: true);
    }

    private static void DrawTrace(SKCanvas canvas, ModelPanel section, Func<double, double, SKPoint> at, SKRect frame)
    {
        SKPoint[] points = [.. Enumerable.Range(0, section.Cut.Columns).Select(section.OnMap).Select(place => at(place.X, place.Y))];
        using SKPath trace = Pen.Through(points);
        canvas.Stroke(trace, SKColors.White, 3.2f);
        canvas.Stroke(trace, FigureStyle.Series(1).ToSKColor(), 1.8f);
        Name(canvas, section.Letter!, points[0], frame);
        Name(canvas, section.Letter + "′", points[^1], frame);
    }

    private bool ShowsLog(Borehole hole) => hole.Resistivity is not null && _panel.Quantity.Name == "resistivity";

    private void Place(Borehole hole)
    {
        // Without a y, a hole lies on the line where x is its own; a volume has no place for it.
        Core.Surveys.Frame frame = View.Grid.Frame;
        (double u, double v) = double.IsNaN(hole.Y) ? ((hole.X - frame.OriginX) / frame.Cos, 0) : frame.ToLocal(hole.X, hole.Y);
        if (!double.IsFinite(u) || (double.IsNaN(hole.Y) && View.Model.Dimension == 3))
        {
            return;
        }

        (double along, double offset) = Cut.IsSection ? _panel.Project(u, v) : (hole.X, 0);
        if (!Cut.IsSection || (offset <= FarthestHole * (Cut.X[^1] - Cut.X[0]) && along >= Cut.X[0] && along <= Cut.X[^1]))
        {
            _holes.Add(new(hole, along, Cut.IsSection ? View.Sampler.GroundAt(u, v) : hole.Y, offset));
        }
    }

    private double[] Elevations(DepthBelow depthBelow, bool aboveGround = true)
    {
        double[] elevations = new double[Cut.Columns];
        for (int n = 0; n < elevations.Length; n++)
        {
            (GroundPoint point, (double x, double y)) = (Cut.Path[n], _panel.OnMap(n));
            double depth = depthBelow(x, y, point.Ground);
            bool covered = View.Sampler.CellAt(point.U, point.V, 0) >= 0 || View.Model.Dimension == 2;
            elevations[n] = covered && (aboveGround || depth >= 0) ? point.Ground - depth : double.NaN;
        }

        return elevations;
    }

    private SKPath Line(double[] elevations, Func<double, double, SKPoint> at)
    {
        var points = new SKPoint[elevations.Length];
        for (int n = 0; n < points.Length; n++)
        {
            points[n] = double.IsNaN(elevations[n]) ? new SKPoint(float.NaN, 0) : at(Cut.Path[n].Distance, elevations[n]);
        }

        return Pen.Through(points);
    }

    private void DrawElectrodes(SKCanvas canvas, Func<double, double, SKPoint> at, SKRect frame)
    {
        // Dots shrink as they crowd, and numbers go in round steps.
        float gap = _electrodes.Count < 2 ? frame.Width : Step(_electrodes.Count / 2);
        float radius = Math.Clamp(gap / 4, 0.9f, Cut.IsSection ? 2.4f : 1.6f);
        int stride = Array.Find([1, 2, 5, 10, 20, 50], step => step * gap >= 26) is > 0 and int fitting ? fitting : 100;
        List<SKRect> taken = [];
        _electrodes.ForEach(electrode => canvas.Dot(at(electrode.X, electrode.Y), radius));
        foreach (Spot<PlacedElectrode> electrode in _marks == ElectrodeMarks.Numbers ? _electrodes : [])
        {
            bool buried = Cut.IsSection && electrode.Item.Place.Depth > 0;
            string number = FigureStyle.Plain(electrode.Item.Number);
            SKPoint place =
                at(electrode.X, electrode.Y) + (buried ? new SKPoint(7 + (Pen.WidthOf(number, 11) / 2), 0) : new SKPoint(0, -13));
            SKRect box = Pen.LabelBox(number, place, 11);
            if ((electrode.Item.Number == 1 || electrode.Item.Number % stride == 0) && !taken.Exists(box.IntersectsWith))
            {
                place.Offset(Math.Max(0, frame.Left + 1 - box.Left) - Math.Max(0, box.Right + 1 - frame.Right), 0);
                taken.Add(buried || !Cut.IsSection ? canvas.Label(number, place, 11) : box);
                if (!buried && Cut.IsSection)
                {
                    canvas.Text(number, place, 11, SKTextAlign.Center);
                }
            }
        }

        // The middle electrode may end a row or a string, so the lesser of two steps is taken.
        float Step(int n) => Math.Min(Gap(n), Gap(Math.Max(1, n - 1)));

        float Gap(int n) => SKPoint.Distance(at(_electrodes[n].X, _electrodes[n].Y), at(_electrodes[n - 1].X, _electrodes[n - 1].Y));
    }

    private void DrawHole(SKCanvas canvas, Spot<Borehole> hole, Func<double, double, SKPoint> at, SKRect frame)
    {
        SKPoint collar = at(hole.X, hole.Y);
        if (collar.X < frame.Left || collar.X > frame.Right)
        {
            return;
        }

        if (Cut.IsSection && ShowsLog(hole.Item))
        {
            // Each sample reaches halfway to its neighbours, and is covered from there on by the next.
            (double[] depths, double[] values) = hole.Item.Resistivity!;
            float top = at(hole.X, hole.Y - depths[0]).Y,
                bottom = at(hole.X, hole.Y - depths[^1]).Y;
            var column = new SKRect(collar.X - (LogWidth / 2), top, collar.X + (LogWidth / 2), bottom);
            canvas.Line(collar, new SKPoint(collar.X, top), SKColors.Black, 1.5f);
            canvas.Fill(SKRect.Inflate(column, 2.2f, 2.2f), SKColors.White);
            canvas.Fill(SKRect.Inflate(column, 1, 1), SKColors.Black);
            for (int n = 0; n < depths.Length; n++)
            {
                float from = at(hole.X, hole.Y - ((depths[Math.Max(0, n - 1)] + depths[n]) / 2)).Y;
                if (n == 0 || _scale.ColourOf(values[n]) != _scale.ColourOf(values[n - 1]))
                {
                    canvas.Fill(column with { Top = from }, _scale.ColourOf(values[n]).ToSKColor());
                }
            }
        }

        using SKPath mark = Pen.Through([collar, collar + new SKPoint(-5, -9), collar + new SKPoint(5, -9)], closed: true);
        canvas.Stroke(mark, SKColors.White, 2);
        canvas.Fill(mark, SKColors.Black);
        string offset = hole.Offset >= 0.5 ? $" ({FigureStyle.Rounded(hole.Offset, 2)} m off)" : "";
        Name(canvas, hole.Item.Name + offset, collar + new SKPoint(0, _marks == ElectrodeMarks.Numbers ? -32 : -20), frame);
    }

    /// <summary>Something at a place in the panel's own coordinates, and how far off a section it really lies.</summary>
    private sealed record Spot<T>(T Item, double X, double Y, double Offset);
}
