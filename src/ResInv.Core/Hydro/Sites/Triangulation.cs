namespace ResInv.Core.Hydro;

/// <summary>Linear interpolation on the Delaunay triangles of distinct points, or along them where they lie on one line.</summary>
internal sealed class Triangulation
{
    /// <summary>The corner at infinity, which closes the hull's edges into triangles.</summary>
    private const int Outside = -1;

    private readonly (double X, double Y)[] _points;
    private readonly List<(int A, int B, int C)> _triangles = [];
    private readonly (int A, int B)[] _edges;

    public Triangulation((double X, double Y)[] points)
    {
        _points = points;
        IEnumerable<int> all = Enumerable.Range(0, points.Length);
        int a = all.MaxBy(i => Dot(0, i, points[i])), b = all.MaxBy(i => Dot(a, i, points[i])), c = all.MaxBy(i => Math.Abs(Cross(a, b, points[i])));

        // Picks along a line are off it by their rounding, and slivers between them would join distant picks.
        if (Math.Abs(Cross(a, b, points[c])) <= 0.01 * Dot(a, b, points[b]))
        {
            int[] order = [.. all.OrderBy(i => Dot(a, b, points[i]))];
            _edges = [.. order.Zip(order.Skip(1))];
            return;
        }

        (a, b) = Cross(a, b, points[c]) > 0 ? (a, b) : (b, a);
        _triangles = [(a, b, c), (b, a, Outside), (c, b, Outside), (a, c, Outside)];
        foreach (int point in all.Except([a, b, c]))
        {
            Insert(point);
        }

        _edges = [.. _triangles.Where(t => t.C == Outside).Select(t => (t.A, t.B))];
        _triangles.RemoveAll(t => t.C == Outside);
    }

    /// <summary>Barycentric weights. Beyond the hull they are those of its nearest point.</summary>
    public (int Index, double Weight)[] Weights((double X, double Y) place)
    {
        foreach ((int a, int b, int c) in _triangles)
        {
            double wa = Cross(b, c, place), wb = Cross(c, a, place), wc = Cross(a, b, place), area = wa + wb + wc;
            if (area > 0 && Math.Min(wa, Math.Min(wb, wc)) >= -1e-12 * area)
            {
                return [(a, wa / area), (b, wb / area), (c, wc / area)];
            }
        }

        (int A, int B) nearest = _edges.MinBy(edge => double.Hypot(
            double.Lerp(_points[edge.A].X, _points[edge.B].X, Along(edge)) - place.X, double.Lerp(_points[edge.A].Y, _points[edge.B].Y, Along(edge)) - place.Y));
        return [(nearest.A, 1 - Along(nearest)), (nearest.B, Along(nearest))];

        double Along((int A, int B) edge) => Math.Clamp(Dot(edge.A, edge.B, place) / Dot(edge.A, edge.B, _points[edge.B]), 0, 1);
    }

    // Bowyer and Watson: the triangles whose circles hold the point make a cavity, and its rim is joined to the point.
    private void Insert(int point)
    {
        (int A, int B, int C)[] cavity = [.. _triangles.Where(t => Encircles(t, _points[point]))];
        HashSet<(int, int)> sides = [.. cavity.SelectMany(t => ((int, int)[])[(t.A, t.B), (t.B, t.C), (t.C, t.A)])];
        _triangles.RemoveAll(cavity.Contains);
        foreach ((int a, int b) in sides.Where(side => !sides.Contains((side.Item2, side.Item1))))
        {
            _triangles.Add(a == Outside ? (b, point, Outside) : b == Outside ? (point, a, Outside) : (a, b, point));
        }
    }

    private bool Encircles((int A, int B, int C) triangle, (double X, double Y) p)
    {
        (int a, int b, int c) = triangle;
        if (c == Outside)
        {
            double side = Cross(a, b, p), length = Dot(a, b, _points[b]);
            return Math.Abs(side) > 1e-9 * length ? side > 0 : Dot(a, b, p) > 0 && Dot(a, b, p) < length;
        }

        double ta = Squared(a) * Cross(b, c, p), tb = Squared(b) * Cross(c, a, p), tc = Squared(c) * Cross(a, b, p);
        return ta + tb + tc > 1e-10 * (Math.Abs(ta) + Math.Abs(tb) + Math.Abs(tc));

        double Squared(int corner) => Math.Pow(_points[corner].X - p.X, 2) + Math.Pow(_points[corner].Y - p.Y, 2);
    }

    // (b − a) × (p − a)
    private double Cross(int a, int b, (double X, double Y) p) => ((_points[b].X - _points[a].X) * (p.Y - _points[a].Y)) - ((_points[b].Y - _points[a].Y) * (p.X - _points[a].X));

    // (b − a) · (p − a)
    private double Dot(int a, int b, (double X, double Y) p) => ((_points[b].X - _points[a].X) * (p.X - _points[a].X)) + ((_points[b].Y - _points[a].Y) * (p.Y - _points[a].Y));
}
