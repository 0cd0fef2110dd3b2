using ResInv.Core.Sections;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>Vertical sections standing in their places on the map, seen from above at an angle, without perspective.</summary>
internal sealed class FenceDiagram
{
    private const float Margin = 110,
        MarginAbove = 24,
        MarginBelow = 70;

    private readonly List<Piece> _pieces = [];

    /// <summary>The box that holds all that has colour, in x, y and elevation.</summary>
    private readonly double[] _low = [double.MaxValue, double.MaxValue, double.MaxValue];
    private readonly double[] _high = [double.MinValue, double.MinValue, double.MinValue];

    private readonly double _east,
        _north,
        _sinUp,
        _cosUp;
    private double _stretch,
        _perMetre = 1;
    private SKPoint _origin;

    private FenceDiagram(double azimuth, double above)
    {
        (_east, _north) = double.SinCosPi(azimuth / 180);
        (_sinUp, _cosUp) = double.SinCosPi(above / 180);
    }

    /// <param name="figure">Where to add it.</param>
    /// <param name="sections">Of one volume, or of several lines.</param>
    /// <param name="scale">Their colours.</param>
    /// <param name="masked">Whether ground that the survey does not see is treated as the figure's style says.</param>
    /// <param name="view">The azimuth from which they are seen, and the angle above the horizon, in degrees; by default a corner.</param>
    public static void Add(
        Figure figure,
        IReadOnlyList<ModelPanel> sections,
        ColourScale scale,
        bool masked,
        (double Azimuth, double Above)? view
    )
    {
        const double OffTheFirst = 128,
            UsualAngle = 35;
        (double x, double y) = sections[0].OnMap(0);
        (double toX, double toY) = sections[0].OnMap(sections[0].Cut.Columns - 1);
        (double azimuth, double above) = view
            ?? ((double.RadiansToDegrees(Math.Atan2(toX - x, toY - y)) + OffTheFirst + 360) % 360, UsualAngle);
        var fence = new FenceDiagram(azimuth, above);
        DrawingStyle style = masked ? figure.Style : figure.Style with { Unseen = UnseenGround.Show };
        foreach (ModelPanel section in sections)
        {
            fence.Split(section, sections, scale, style);
        }

        double tallest = figure.PanelLimit ?? figure.Page?.PixelsDown ?? 760;
        int height = fence.Fit(figure.Width, tallest, style.Exaggeration);
        figure.PanelHeights.Add(height - MarginAbove - MarginBelow);
        figure.AddRow(height, canvas => fence.Draw(canvas, sections));
        figure.AddNote(
            $"Seen from azimuth {FigureStyle.Plain(Math.Round(azimuth))}°, {FigureStyle.Plain(above)}° above the horizon."
                + (fence._stretch == 1 ? "" : $" Vertical exaggeration ×{FigureStyle.Plain(fence._stretch)}.")
        );
        fence._pieces.FindAll(piece => piece.Painter.HasUnseen(_ => true)).ForEach(piece => figure.ExplainUnseen(piece.Painter.Unseen));
    }

    private static double Side(Place from, Place to, Place point) =>
        ((to.X - from.X) * (point.Y - from.Y)) - ((to.Y - from.Y) * (point.X - from.X));

    private static Place[] Trace(ModelPanel section) =>
        [.. Enumerable.Range(0, section.Cut.Columns).Select(section.OnMap).Select(place => new Place(place.X, place.Y))];

    /// <summary>The columns at which a trace starts, bends and ends.</summary>
    private static int[] Corners(Place[] trace)
    {
        const double Straight = 1e-4;
        return
        [
            .. Enumerable
                .Range(0, trace.Length)
                .Where(n =>
                    n == 0
                    || n == trace.Length - 1
                    || Math.Abs(Side(trace[n - 1], trace[n], trace[n + 1]))
                        > Straight * trace[n].To(trace[n - 1]) * trace[n].To(trace[n + 1])
                ),
        ];
    }

    /// <summary>Cuts a section where it bends or crosses another. Straight pieces that do not cross can be drawn back to front.</summary>
    private void Split(ModelPanel section, IReadOnlyList<ModelPanel> all, ColourScale scale, DrawingStyle style)
    {
        Place[] trace = Trace(section);
        SortedSet<int> cuts = [.. Corners(trace)];
        foreach (Place[] other in all.Where(other => !ReferenceEquals(other, section)).Select(Trace))
        {
            Place[] corners = Array.ConvertAll(Corners(other), n => other[n]);
            foreach ((Place from, Place to) in corners.Zip(corners.Skip(1)))
            {
                for (int n = 1; n < trace.Length; n++)
                {
                    double before = Side(from, to, trace[n - 1]),
                        after = Side(from, to, trace[n]);
                    if (
                        before * after <= 0
                        && before != after
                        && Side(trace[n - 1], trace[n], from) * Side(trace[n - 1], trace[n], to) <= 0
                    )
                    {
                        cuts.Add(Math.Abs(before) < Math.Abs(after) ? n - 1 : n);
                    }
                }
            }
        }

        foreach ((int first, int last) in cuts.Zip(cuts.Skip(1)))
        {
            Cut part = section.Cut.Part(first, last);
            var piece = new Piece(part, new CutPainter(part, section.Quantity.Values, scale, style), trace[first], trace[last]);
            _pieces.Add(piece);
            for (int node = 0; node < part.X.Length; node++)
            {
                if (node % part.Rows == 0 || piece.Painter.Shows(node) || piece.Painter.Shows(node - 1))
                {
                    Place place = trace[first + (node / part.Rows)];
                    Include(0, place.X);
                    Include(1, place.Y);
                    Include(2, part.Y[node]);
                }
            }
        }

        void Include(int axis, double value) => (_low[axis], _high[axis]) = (Math.Min(_low[axis], value), Math.Max(_high[axis], value));
    }

    /// <summary>Chooses the scale at which the box fills the row, and returns the row's height.</summary>
    private int Fit(int width, double tallest, double? exaggeration)
    {
        const double LeastHeightShare = 0.08;
        double plan = double.Hypot(_high[0] - _low[0], _high[1] - _low[1]);
        _stretch = exaggeration ?? Math.Ceiling(LeastHeightShare * plan / Math.Max(_high[2] - _low[2], 1e-3 * plan));
        SKPoint[] corners = [.. Enumerable.Range(0, 8).Select(n => At(End(0, n & 1), End(1, n & 2), End(2, n & 4)))];
        float left = corners.Min(p => p.X),
            right = corners.Max(p => p.X),
            top = corners.Min(p => p.Y),
            bottom = corners.Max(p => p.Y);
        _perMetre = Math.Min((width - (2 * Margin)) / (right - left), tallest / (bottom - top));
        _origin = new SKPoint((float)((width - (_perMetre * (left + right))) / 2), MarginAbove - (float)(_perMetre * top));
        return (int)(MarginAbove + (_perMetre * (bottom - top)) + MarginBelow);
    }

    private double End(int axis, int high) => high == 0 ? _low[axis] : _high[axis];

    private double Across(Place place) => ((place.Y - _low[1]) * _east) - ((place.X - _low[0]) * _north);

    private double Nearness(Place place) => ((place.X - _low[0]) * _east) + ((place.Y - _low[1]) * _north);

    private SKPoint At(double x, double y, double z)
    {
        var place = new Place(x, y);
        double down = (Nearness(place) * _sinUp) - ((z - _low[2]) * _stretch * _cosUp);
        return _origin + new SKPoint((float)(_perMetre * Across(place)), (float)(_perMetre * down));
    }

    private void Draw(SKCanvas canvas, IReadOnlyList<ModelPanel> sections)
    {
        DrawBox(canvas);
        List<Piece> left = [.. _pieces.OrderBy(piece => Nearness(piece.From) + Nearness(piece.To))];
        while (left.Count > 0)
        {
            Piece piece = left.Find(candidate => !left.Exists(other => Hides(candidate, other))) ?? left[0];
            left.Remove(piece);
            piece.Painter.Paint(canvas, Project, outlined: true);
            piece.Painter.LabelContours(canvas, Project);

            SKPoint Project(double distance, double z)
            {
                double t = (distance - piece.Cut.X[0]) / (piece.Cut.X[^1] - piece.Cut.X[0]);
                return At(double.Lerp(piece.From.X, piece.To.X, t), double.Lerp(piece.From.Y, piece.To.Y, t), z);
            }
        }

        foreach (ModelPanel section in sections.Where(section => section.Letter is not null))
        {
            (double x, double y) = section.OnMap(0);
            canvas.Label(section.Letter!, At(x, y, section.Cut.Path[0].Ground) + new SKPoint(0, -12), 13, bold: true);
        }
    }

    /// <summary>Whether one piece stands in front of another, where they overlap on the page.</summary>
    private bool Hides(Piece front, Piece back)
    {
        double from = Math.Max(Math.Min(Across(front.From), Across(front.To)), Math.Min(Across(back.From), Across(back.To)));
        double to = Math.Min(Math.Max(Across(front.From), Across(front.To)), Math.Max(Across(back.From), Across(back.To)));
        return (to - from) * _perMetre > 1 && NearnessAt(front) > NearnessAt(back);

        double NearnessAt(Piece piece) =>
            double.Lerp(
                Nearness(piece.From),
                Nearness(piece.To),
                (((from + to) / 2) - Across(piece.From)) / (Across(piece.To) - Across(piece.From))
            );
    }

    /// <summary>Draws the floor with its grid, the x and y axes along its near edges, and elevation at its left corner.</summary>
    private void DrawBox(SKCanvas canvas)
    {
        double nearX = End(0, _east > 0 ? 1 : 0),
            nearY = End(1, _north > 0 ? 1 : 0),
            floor = _low[2];
        double farX = _low[0] + _high[0] - nearX,
            farY = _low[1] + _high[1] - nearY;
        SKPoint corner = At(nearX, nearY, floor);
        Axis(0, "x (m)", x => At(x, nearY, floor), x => At(x, farY, floor), corner - At(nearX, farY, floor));
        Axis(1, "y (m)", y => At(nearX, y, floor), y => At(farX, y, floor), corner - At(farX, nearY, floor));
        (double leftX, double leftY) = At(nearX, farY, floor).X < At(farX, nearY, floor).X ? (nearX, farY) : (farX, nearY);
        Axis(2, "", z => At(leftX, leftY, z), z => At(leftX, leftY, z), new SKPoint(-1, 0));
        canvas.Text("Elevation (m)", At(leftX, leftY, _high[2]) + new SKPoint(-6, -18), 14, SKTextAlign.Right);

        void Axis(int axis, string name, Func<double, SKPoint> near, Func<double, SKPoint> far, SKPoint outward)
        {
            outward = outward.Length > 0 ? SKPoint.Normalize(outward) : new SKPoint(0, 1);
            (SKPoint start, SKPoint end) = (near(_low[axis]), near(_high[axis]));
            SKTextAlign align =
                Math.Abs(outward.X) < 0.5 ? SKTextAlign.Center
                : outward.X < 0 ? SKTextAlign.Right
                : SKTextAlign.Left;
            float widest = 0;
            canvas.Line(far(_low[axis]), far(_high[axis]), SKColors.LightGray);
            int most = Math.Max(2, (int)(SKPoint.Distance(start, end) / (axis == 2 ? 24 : 70)));
            foreach (double value in LogTicks.Linear(_low[axis], _high[axis], most))
            {
                canvas.Line(near(value), far(value), SKColors.LightGray);
                canvas.Line(near(value), Out(near(value), 5), Pen.Ink);
                canvas.Text(FigureStyle.Plain(value), Out(near(value), align == SKTextAlign.Center ? 16 : 10), 13, align);
                widest = Math.Max(widest, Pen.WidthOf(FigureStyle.Plain(value), 13));
            }

            canvas.Line(start, end, Pen.Ink);
            canvas.Text(name, Out(near((_low[axis] + _high[axis]) / 2), 38 + (widest * Math.Abs(outward.X))), 15, align);

            SKPoint Out(SKPoint from, float pixels) => from + new SKPoint(outward.X * pixels, outward.Y * pixels);
        }
    }

    private sealed record Place(double X, double Y)
    {
        public double To(Place other) => double.Hypot(X - other.X, Y - other.Y);
    }

    private sealed record Piece(Cut Cut, CutPainter Painter, Place From, Place To);
}
