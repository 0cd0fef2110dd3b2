using ResInv.Core.Surveys;

namespace ResInv.Core.Volumes;

/// <summary>
/// The course of a line on the map: straight legs between points, continued beyond the first and the last. Lengths are in metres.
/// </summary>
internal sealed class LineTrace
{
    private readonly Frame[] _legs;
    private readonly double[] _starts;

    /// <param name="points">Two or more, each apart from the one before it. Distance counts from the first.</param>
    public LineTrace(IReadOnlyList<(double X, double Y)> points)
    {
        (_legs, _starts) = (new Frame[points.Count - 1], new double[points.Count]);
        for (int leg = 0; leg < _legs.Length; leg++)
        {
            double dx = points[leg + 1].X - points[leg].X,
                dy = points[leg + 1].Y - points[leg].Y,
                length = double.Hypot(dx, dy);
            (_legs[leg], _starts[leg + 1]) = (new Frame(points[leg].X, points[leg].Y, dx / length, dy / length), _starts[leg] + length);
        }
    }

    /// <summary>From the first point to the last.</summary>
    public double Length => _starts[^1];

    public bool IsStraight => Array.TrueForAll(_legs, leg => double.Hypot(leg.Cos - _legs[0].Cos, leg.Sin - _legs[0].Sin) < 1e-9);

    /// <summary>The place at a distance along the line, and to the left of it.</summary>
    public (double X, double Y) At(double along, double across = 0)
    {
        int found = Array.BinarySearch(_starts, along),
            leg = Math.Clamp(found >= 0 ? found : ~found - 1, 0, _legs.Length - 1);
        return _legs[leg].ToUser(along - _starts[leg], across);
    }

    /// <summary>The point of the line that is nearest to a place, among those between two distances.</summary>
    public (double Along, double Distance) Nearest(
        double x,
        double y,
        double from = double.NegativeInfinity,
        double to = double.PositiveInfinity
    )
    {
        (double Along, double Distance) best = (double.NaN, double.PositiveInfinity);
        for (int leg = 0; leg < _legs.Length; leg++)
        {
            double low = leg == 0 ? from : Math.Max(from, _starts[leg]),
                high = leg == _legs.Length - 1 ? to : Math.Min(to, _starts[leg + 1]);
            if (low <= high)
            {
                (double u, double v) = _legs[leg].ToLocal(x, y);
                double along = Math.Clamp(_starts[leg] + u, low, high),
                    past = _starts[leg] + u - along,
                    distance = Math.Sqrt((past * past) + (v * v));
                best = distance < best.Distance ? (along, distance) : best;
            }
        }

        return best;
    }

    /// <summary>The distances of the ends of a stretch, and of the bends between them.</summary>
    public double[] Corners(double from, double to) => [from, .. _starts[1..^1].Where(start => start > from && start < to), to];
}
