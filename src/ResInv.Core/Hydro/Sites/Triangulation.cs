using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using NetTopologySuite.Triangulate.QuadEdge;

namespace ResInv.Core.Hydro;

/// <summary>Linear interpolation on the Delaunay triangles of distinct points, or along them where they lie on one line.</summary>
internal sealed class Triangulation
{
    /// <summary>Picks along a line are off it by their rounding, and slivers between them would join distant picks.</summary>
    private const double WidestLine = 0.01;

    /// <summary>A place on an edge may fall this far outside both of its triangles, in barycentric weight.</summary>
    private const double Rounding = 1e-12;

    private readonly (double X, double Y)[] _points;
    private readonly (int A, int B, int C)[] _triangles = [];

    /// <summary>The edges of the hull, or the steps along the line.</summary>
    private readonly (int A, int B)[] _rim;

    public Triangulation((double X, double Y)[] points)
    {
        _points = points;
        IEnumerable<int> all = Enumerable.Range(0, points.Length);
        int start = all.MaxBy(i => Dot(0, i, points[i]));
        int end = all.MaxBy(i => Dot(start, i, points[i]));
        if (points.Max(point => Math.Abs(Cross(start, end, point))) <= WidestLine * Dot(start, end, points[end]))
        {
            int[] order = [.. all.OrderBy(i => Dot(start, end, points[i]))];
            _rim = [.. order.Zip(order.Skip(1))];
            return;
        }

        _triangles = Triangulate(points);
        HashSet<(int A, int B)> sides = [.. _triangles.SelectMany(t => ((int, int)[])[(t.A, t.B), (t.B, t.C), (t.C, t.A)])];
        _rim = [.. sides.Where(side => !sides.Contains((side.B, side.A)))];
    }

    /// <summary>Barycentric weights. Beyond the hull they are those of its nearest point.</summary>
    public (int Index, double Weight)[] Weights((double X, double Y) place)
    {
        foreach ((int a, int b, int c) in _triangles)
        {
            (double wa, double wb, double wc) = (Cross(b, c, place), Cross(c, a, place), Cross(a, b, place));
            double area = wa + wb + wc;
            if (area > 0 && Math.Min(wa, Math.Min(wb, wc)) >= -Rounding * area)
            {
                return [(a, wa / area), (b, wb / area), (c, wc / area)];
            }
        }

        (int A, int B) nearest = _rim.MinBy(edge =>
            double.Hypot(
                double.Lerp(_points[edge.A].X, _points[edge.B].X, Along(edge)) - place.X,
                double.Lerp(_points[edge.A].Y, _points[edge.B].Y, Along(edge)) - place.Y
            )
        );
        return [(nearest.A, 1 - Along(nearest)), (nearest.B, Along(nearest))];

        double Along((int A, int B) edge) => Math.Clamp(Dot(edge.A, edge.B, place) / Dot(edge.A, edge.B, _points[edge.B]), 0, 1);
    }

    // Each triangle is anticlockwise. A corner carries its point's index as its z.
    private static (int A, int B, int C)[] Triangulate((double X, double Y)[] points)
    {
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites([.. points.Select((point, index) => (Coordinate)new CoordinateZ(point.X, point.Y, index))]);
        IList<Vertex[]> triangles = builder.GetSubdivision().GetTriangleVertices(includeFrame: false);
        return [.. triangles.Select(corners => ((int)corners[0].Z, (int)corners[1].Z, (int)corners[2].Z))];
    }

    // (b − a) × (p − a)
    private double Cross(int a, int b, (double X, double Y) p) =>
        ((_points[b].X - _points[a].X) * (p.Y - _points[a].Y)) - ((_points[b].Y - _points[a].Y) * (p.X - _points[a].X));

    // (b − a) · (p − a)
    private double Dot(int a, int b, (double X, double Y) p) =>
        ((_points[b].X - _points[a].X) * (p.X - _points[a].X)) + ((_points[b].Y - _points[a].Y) * (p.Y - _points[a].Y));
}
