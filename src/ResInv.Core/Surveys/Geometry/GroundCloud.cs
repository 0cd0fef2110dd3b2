using ResInv.Core.Grids;

namespace ResInv.Core.Surveys;

/// <summary>Interpolates among any number of ground points, from the few that are nearest.</summary>
internal sealed class GroundCloud
{
    private const int Neighbours = 20;

    private readonly GroundPoint[] _points;
    private readonly double[] _x;

    public GroundCloud(IEnumerable<GroundPoint> points)
    {
        _points = [.. points];
        _x = Array.ConvertAll(_points, p => p.X);
        Array.Sort(_x, _points);
    }

    public double ElevationAt(double x, double y)
    {
        // Walk outwards in x until no nearer point is possible. The queue's head is the farthest of those held.
        PriorityQueue<int, double> nearest = new();
        int start = Array.BinarySearch(_x, x) is var found && found < 0 ? ~found : found;
        double reach = double.PositiveInfinity;
        for (int left = start - 1, right = start; left >= 0 || right < _x.Length;)
        {
            int i = right == _x.Length || (left >= 0 && x - _x[left] < _x[right] - x) ? left-- : right++;
            double dx = _x[i] - x,
                dy = _points[i].Y - y;
            if (dx * dx >= reach)
            {
                break;
            }

            if ((dx * dx) + (dy * dy) < reach)
            {
                nearest.Enqueue(i, -((dx * dx) + (dy * dy)));
                if (nearest.Count > Neighbours && nearest.Dequeue() >= 0 && nearest.TryPeek(out _, out double farthest))
                {
                    reach = -farthest;
                }
            }
        }

        GroundPoint[] local =
        [
            .. nearest.UnorderedItems.Select(item => _points[item.Element]).Select(p => new GroundPoint(p.X - x, p.Y - y, p.Z)),
        ];
        return GroundSurface.Through(local, 3).ElevationAt(0, 0);
    }
}
