namespace ResInv.Core.Soundings;

/// <summary>A polygon on the map, in metres. The last corner joins the first.</summary>
internal sealed record Outline(IReadOnlyList<(double X, double Y)> Corners)
{
    /// <summary>In m².</summary>
    public double Area => Math.Abs(Sides.Sum(side => Turn(Corners[0], side.From, side.To))) / 2;

    private IEnumerable<((double X, double Y) From, (double X, double Y) To)> Sides =>
        Corners.Select((corner, i) => (corner, Corners[(i + 1) % Corners.Count]));

    /// <summary>The convex hull, by Andrew's monotone chain.</summary>
    public static Outline Around(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] sorted = [.. points.Distinct().Order()];
        return new Outline(sorted.Length < 3 ? sorted : [.. Chain(sorted), .. Chain(sorted.Reverse())]);

        static IEnumerable<(double X, double Y)> Chain(IEnumerable<(double X, double Y)> ordered)
        {
            List<(double X, double Y)> chain = [];
            foreach ((double X, double Y) point in ordered)
            {
                while (chain.Count > 1 && Turn(chain[^2], chain[^1], point) <= 0)
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain.SkipLast(1);
        }
    }

    /// <summary>The x at which the sides cross a line of constant y.</summary>
    public double[] Crossings(double y) =>
        [
            .. Sides
                .Where(side => side.From.Y > y != side.To.Y > y)
                .Select(side => double.Lerp(side.From.X, side.To.X, (y - side.From.Y) / (side.To.Y - side.From.Y))),
        ];

    public bool Contains(double x, double y) => Crossings(y).Count(crossing => crossing > x) % 2 == 1;

    /// <summary>The first corner whose side crosses an earlier side, or −1.</summary>
    public int FirstCrossedSide()
    {
        var sides = Sides.ToArray();
        return Enumerable
            .Range(0, sides.Length)
            .FirstOrDefault(i => sides.Take(i).Any(other => Straddles(sides[i], other) && Straddles(other, sides[i])), -1);

        static bool Straddles(((double, double) From, (double, double) To) line, ((double, double) From, (double, double) To) side) =>
            Turn(line.From, line.To, side.From) * Turn(line.From, line.To, side.To) < 0;
    }

    private static double Turn((double X, double Y) a, (double X, double Y) b, (double X, double Y) c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));
}
