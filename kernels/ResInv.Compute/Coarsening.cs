namespace ResInv.Compute;

/// <summary>
/// A sequence of ever coarser 3D grids. Each step merges only the cells that are narrow at its scale, axis by axis.
/// A stretched cell is thus coarsened along its strong coupling first, and a point smoother suffices.
/// </summary>
internal sealed class Coarsening
{
    /// <summary>A grid this small is solved directly.</summary>
    private const int CoarsestNodes = 4000;

    /// <param name="axes">The places of the nodes along each of the three axes.</param>
    public Coarsening(double[][] axes)
    {
        List<double[][]> levels = [axes];
        while (levels.Count == 1 || ShapeOf(levels[^1]).Nodes > CoarsestNodes)
        {
            double[][] fine = levels[^1],
                coarse;
            double narrowest = fine.Where(x => x.Length > 2).Min(x => Enumerable.Range(0, x.Length - 2).Min(i => x[i + 2] - x[i])),
                widest = 1.45 * narrowest;
            do
            {
                coarse = Array.ConvertAll(fine, x => Merge(x, widest));
                widest *= 1.2;
            } while (ShapeOf(coarse).Nodes > 0.6 * ShapeOf(fine).Nodes && widest < 4 * narrowest);
            levels.Add(coarse);
        }

        Levels = [.. levels];
    }

    /// <summary>The axes of each grid, finest first.</summary>
    public double[][][] Levels { get; }

    public GridShape Shape(int level) => ShapeOf(Levels[level]);

    /// <summary>Linear interpolation from the next level to this one, and its transpose.</summary>
    public (GridMap Prolongation, GridMap Restriction) Maps(ComputeDevice device, int level)
    {
        var up = new AxisMap[3];
        var down = new AxisMap[3];
        for (int axis = 0; axis < 3; axis++)
        {
            double[] fine = Levels[level][axis],
                coarse = Levels[level + 1][axis];
            List<Entry> entries = [];
            for (int node = 0; node < fine.Length; node++)
            {
                int at = Array.BinarySearch(coarse, fine[node]);
                double share = at >= 0 ? 0 : (fine[node] - coarse[~at - 1]) / (coarse[~at] - coarse[~at - 1]);
                entries.AddRange(at >= 0 ? [new(node, at, 1)] : [new(node, ~at - 1, 1 - share), new Entry(node, ~at, share)]);
            }

            up[axis] = Compress(device, entries, fine.Length);
            down[axis] = Compress(device, entries.Select(e => new Entry(e.Column, e.Row, e.Weight)), coarse.Length);
        }

        return (
            new GridMap(Shape(level + 1), Shape(level), up[0], up[1], up[2]),
            new GridMap(Shape(level), Shape(level + 1), down[0], down[1], down[2])
        );
    }

    private static GridShape ShapeOf(double[][] axes) => new(axes[0].Length, axes[1].Length, axes[2].Length);

    private static double[] Merge(double[] nodes, double widest)
    {
        List<double> kept = [nodes[0]];
        for (int i = 0; i < nodes.Length - 1; kept.Add(nodes[i]))
        {
            i += i + 2 < nodes.Length && nodes[i + 2] - nodes[i] <= widest ? 2 : 1;
        }

        return [.. kept];
    }

    private static AxisMap Compress(ComputeDevice device, IEnumerable<Entry> entries, int rows)
    {
        Entry[] sorted = [.. entries.OrderBy(e => e.Row)];
        int[] starts = new int[rows + 1];
        for (int at = 0; at < sorted.Length; at++)
        {
            starts[sorted[at].Row + 1] = at + 1;
        }

        return new AxisMap(
            device.Upload(starts),
            device.Upload(Array.ConvertAll(sorted, e => e.Column)),
            device.Upload(Array.ConvertAll(sorted, e => e.Weight))
        );
    }

    private sealed record Entry(int Row, int Column, double Weight);
}
