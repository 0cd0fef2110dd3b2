namespace ResInv.Core.Surveys;

/// <summary>A rectangle on the map.</summary>
internal sealed record MapExtent(double West, double East, double South, double North)
{
    /// <summary>The longer side.</summary>
    public double Size => Math.Max(East - West, North - South);

    public static MapExtent Of(IEnumerable<GroundPoint> points)
    {
        double west = double.PositiveInfinity,
            east = double.NegativeInfinity,
            south = west,
            north = east;
        foreach (GroundPoint p in points)
        {
            (west, east, south, north) = (Math.Min(west, p.X), Math.Max(east, p.X), Math.Min(south, p.Y), Math.Max(north, p.Y));
        }

        return new MapExtent(west, east, south, north);
    }

    public MapExtent Widened(double margin) => new(West - margin, East + margin, South - margin, North + margin);

    public bool Contains(double x, double y) => x >= West && x <= East && y >= South && y <= North;
}
