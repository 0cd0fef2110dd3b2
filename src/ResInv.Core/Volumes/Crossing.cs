namespace ResInv.Core.Volumes;

/// <summary>The resistivities, in Ω·m, that two sections give at one depth below their crossing.</summary>
internal readonly record struct CrossingLevel(double Depth, double First, double Second);

/// <summary>A place where two lines cross or touch. Lengths are in metres.</summary>
/// <param name="First">The index of one line.</param>
/// <param name="Second">The index of the other, which is greater.</param>
/// <param name="X">East.</param>
/// <param name="Y">North.</param>
/// <param name="AlongFirst">The distance along the first line.</param>
/// <param name="AlongSecond">The distance along the second.</param>
/// <param name="ElevationDifference">The first line's ground minus the second's, as their files state them.</param>
internal sealed record Crossing(
    int First,
    int Second,
    double X,
    double Y,
    double AlongFirst,
    double AlongSecond,
    double ElevationDifference
)
{
    /// <summary>Legs that differ by less than this angle (about 3°) run side by side.</summary>
    private const double LeastSine = 0.05;

    /// <summary>The depths that both 2D sections see.</summary>
    public IReadOnlyList<CrossingLevel> Levels { get; init; } = [];

    /// <summary>The geometric mean of the first section over the second; NaN if they share no depth.</summary>
    public double Ratio => Math.Exp(Levels.Sum(level => Math.Log(level.First / level.Second)) / Levels.Count);

    /// <summary>How far the sections differ, as a fraction: exp(RMS of ln ratio) − 1. NaN if they share no depth.</summary>
    public double Difference =>
        Math.Exp(Math.Sqrt(Levels.Sum(level => Math.Pow(Math.Log(level.First / level.Second), 2)) / Levels.Count)) - 1;

    /// <summary>Finds every crossing. A line that stops within half a spacing of another touches it.</summary>
    public static List<Crossing> Among(IReadOnlyList<PlacedLine> lines)
    {
        List<Crossing> crossings = [];
        for (int first = 0; first < lines.Count; first++)
        {
            for (int second = first + 1; second < lines.Count; second++)
            {
                int known = crossings.Count;
                PlacedLine a = lines[first],
                    b = lines[second];
                foreach ((double s, double t) in Meetings(a, b))
                {
                    (double x, double y) = a.Trace.At(s);
                    if (crossings.Skip(known).All(other => double.Hypot(other.X - x, other.Y - y) > 2 * a.Spacing))
                    {
                        crossings.Add(new Crossing(first, second, x, y, s, t, a.GroundAt(s) - b.GroundAt(t)));
                    }
                }
            }
        }

        return crossings;
    }

    /// <summary>Compares the two lines' sections, at the middle of each of the first one's layers.</summary>
    public Crossing Compare(LineSection first, LineSection second) =>
        this with
        {
            Levels =
            [
                .. first
                    .Depths.Where(depth => first.VisibilityAt(AlongFirst, depth) >= 0.5 && second.VisibilityAt(AlongSecond, depth) >= 0.5)
                    .Select(depth => new CrossingLevel(
                        depth,
                        first.ResistivityAt(AlongFirst, depth),
                        second.ResistivityAt(AlongSecond, depth)
                    )),
            ],
        };

    private static IEnumerable<(double, double)> Meetings(PlacedLine a, PlacedLine b)
    {
        const double slack = 1e-6;
        double[] s = a.Trace.Corners(a.From - (0.5 * a.Spacing), a.To + (0.5 * a.Spacing)),
            t = b.Trace.Corners(b.From - (0.5 * b.Spacing), b.To + (0.5 * b.Spacing));
        (double X, double Y)[] p = Array.ConvertAll(s, along => a.Trace.At(along)),
            q = Array.ConvertAll(t, along => b.Trace.At(along));
        for (int i = 1; i < s.Length; i++)
        {
            for (int j = 1; j < t.Length; j++)
            {
                double px = p[i].X - p[i - 1].X,
                    py = p[i].Y - p[i - 1].Y,
                    qx = q[j].X - q[j - 1].X,
                    qy = q[j].Y - q[j - 1].Y;
                double dx = q[j - 1].X - p[i - 1].X,
                    dy = q[j - 1].Y - p[i - 1].Y,
                    cross = (px * qy) - (py * qx);
                double f = ((dx * qy) - (dy * qx)) / cross,
                    g = ((dx * py) - (dy * px)) / cross;
                if (
                    Math.Abs(cross) > LeastSine * (s[i] - s[i - 1]) * (t[j] - t[j - 1])
                    && f is >= -slack and <= 1 + slack
                    && g is >= -slack and <= 1 + slack
                )
                {
                    yield return (double.Lerp(s[i - 1], s[i], f), double.Lerp(t[j - 1], t[j], g));
                }
            }
        }
    }
}
