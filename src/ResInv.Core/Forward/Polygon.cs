using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace ResInv.Core.Forward;

/// <summary>A closed outline in metres. The last corner joins the first.</summary>
public sealed class Polygon
{
    private readonly Coordinate[] _ring;
    private readonly Envelope _bounds;

    /// <summary>A polygon through corners: x and depth for a section, or x and y for a plan.</summary>
    /// <exception cref="InvalidInputException">The corners enclose nothing, or the sides cross.</exception>
    public Polygon(IReadOnlyList<(double First, double Second)> corners)
    {
        if (corners.Distinct().Count() < 3 || corners.Any(corner => !double.IsFinite(corner.First + corner.Second)))
        {
            throw new InvalidInputException("a polygon needs three or more different corners, and finite numbers.");
        }

        Corners = [.. corners];
        _ring = [.. corners.Append(corners[0]).Select(corner => new Coordinate(corner.First, corner.Second))];
        var outline = new LinearRing(_ring);
        _bounds = outline.EnvelopeInternal;
        if (!outline.IsValid)
        {
            throw new InvalidInputException("the polygon's sides cross or overlap. List its corners in order around it.");
        }
    }

    /// <summary>The corners, as they were given.</summary>
    public IReadOnlyList<(double First, double Second)> Corners { get; }

    internal bool Contains(double first, double second) =>
        _bounds.Contains(first, second) && PointLocation.IsInRing(new Coordinate(first, second), _ring);

    /// <summary>The first coordinates of the sides along the second axis, and the reverse. A grid can follow those.</summary>
    internal (double[] First, double[] Second) StraightSides()
    {
        (Coordinate From, Coordinate To)[] sides = [.. _ring.Zip(_ring.Skip(1)).Where(side => !side.First.Equals2D(side.Second))];
        return (
            [.. sides.Where(side => side.From.X == side.To.X).Select(side => side.From.X)],
            [.. sides.Where(side => side.From.Y == side.To.Y).Select(side => side.From.Y)]
        );
    }
}
