namespace ResInv.Core.Sections;

/// <summary>
/// A surface through a model, as a lattice with a node at every edge and centre of the cells that it crosses.
/// So each of its quadrilaterals lies in one cell, and contours pass through the cells' own values.
/// Node = column × <see cref="Rows"/> + row.
/// </summary>
internal sealed class Cut
{
    private Cut(ModelSampler sampler, int columns, int rows)
    {
        (Sampler, Columns, Rows) = (sampler, columns, rows);
        int nodes = columns * rows;
        (X, Y, U, V, Depth) = (new double[nodes], new double[nodes], new double[nodes], new double[nodes], new double[nodes]);
    }

    public ModelSampler Sampler { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>The nodes as drawn: distance in a section, and the user's x in a slice.</summary>
    public double[] X { get; }

    /// <summary>Elevation in a section, and the user's y in a slice.</summary>
    public double[] Y { get; }

    public double[] U { get; }

    public double[] V { get; }

    /// <summary>Below the ground. In a level slice it may lie above the ground or below the model.</summary>
    public double[] Depth { get; }

    /// <summary>A section's path, with one point for each column; empty for a slice.</summary>
    public IReadOnlyList<GroundPoint> Path { get; private init; } = [];

    public bool IsSection => Path.Count > 0;

    /// <summary>The section of a line; or that of a volume along one of its axes, at a place on the other.</summary>
    public static Cut Section(ModelSampler sampler, bool alongU = true, double across = 0)
    {
        (double[] u, double[] v) = (sampler.Grid.U, sampler.Grid.V);
        return alongU
            ? Through(sampler, [u[0], across, u[^1], across], u[0] + sampler.Shift.U)
            : Through(sampler, [across, v[0], across, v[^1]], v[0] + sampler.Shift.V);
    }

    /// <summary>The section below a path on the map, given as x, y, x, y and so on. Distance starts at 0.</summary>
    public static Cut Along(ModelSampler sampler, IReadOnlyList<double> path)
    {
        double[] local = new double[path.Count];
        for (int n = 0; n < local.Length; n += 2)
        {
            (local[n], local[n + 1]) = sampler.Grid.Frame.ToLocal(path[n], path[n + 1]);
        }

        return Through(sampler, local, 0);
    }

    /// <summary>The slice that follows the ground at a depth.</summary>
    public static Cut AtDepth(ModelSampler sampler, double depth) => Slice(sampler, _ => depth);

    /// <summary>The level slice at an elevation.</summary>
    public static Cut AtElevation(ModelSampler sampler, double elevation) => Slice(sampler, ground => ground - elevation);

    /// <summary>The part of a section from one column to another, both included.</summary>
    public Cut Part(int first, int last) => Below(Sampler, [.. Path.Skip(first).Take(last - first + 1)]);

    /// <summary>A quantity at each node; see <see cref="ModelSampler.Interpolate"/>.</summary>
    public double[] Sample(double[] cellValues)
    {
        double[] values = new double[X.Length];
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = Sampler.Interpolate(cellValues, U[n], V[n], Depth[n]);
        }

        return values;
    }

    /// <summary>How far each node lies below the ground and above the model's base, whichever is less; negative outside.</summary>
    public double[] Inside()
    {
        double bottom = Sampler.Grid.Depth[^1];
        return Array.ConvertAll(Depth, depth => Math.Min(depth, bottom - depth));
    }

    /// <summary>The model's cell in the quadrilateral whose first corner is this node, or −1.</summary>
    public int CellAt(int node)
    {
        int far = node + Rows + 1;
        return Sampler.CellAt((U[node] + U[far]) / 2, (V[node] + V[far]) / 2, (Depth[node] + Depth[far]) / 2);
    }

    private static double[] EdgesAndCentres(double[] edges)
    {
        double[] places = new double[(2 * edges.Length) - 1];
        for (int n = 0; n < places.Length; n++)
        {
            places[n] = (edges[n / 2] + edges[(n + 1) / 2]) / 2;
        }

        return places;
    }

    private static Cut Through(ModelSampler sampler, double[] corners, double distance)
    {
        const double SamePlace = 1e-9;
        double[][] lines = [EdgesAndCentres(sampler.Grid.U), EdgesAndCentres(sampler.Grid.V)];
        List<GroundPoint> path = [new(distance, corners[0], corners[1], sampler.GroundAt(corners[0], corners[1]))];
        for (int leg = 0; leg + 3 < corners.Length; leg += 2)
        {
            double du = corners[leg + 2] - corners[leg],
                dv = corners[leg + 3] - corners[leg + 1],
                length = double.Hypot(du, dv);
            List<double> fractions = [1];
            for (int axis = 0; axis < 2; axis++)
            {
                foreach (double line in lines[axis])
                {
                    fractions.Add((line - corners[leg + axis]) / (axis == 0 ? du : dv));
                }
            }

            fractions.Sort();
            foreach (double fraction in fractions)
            {
                double along = distance + (fraction * length);
                if (fraction is > 0 and <= 1 && along - path[^1].Distance > SamePlace * length)
                {
                    double u = corners[leg] + (fraction * du),
                        v = corners[leg + 1] + (fraction * dv);
                    path.Add(new GroundPoint(along, u, v, sampler.GroundAt(u, v)));
                }
            }

            distance += length;
        }

        return Below(sampler, path);
    }

    private static Cut Below(ModelSampler sampler, List<GroundPoint> path)
    {
        double[] depths = EdgesAndCentres(sampler.Grid.Depth);
        var cut = new Cut(sampler, path.Count, depths.Length) { Path = path };
        for (int n = 0; n < cut.X.Length; n++)
        {
            (GroundPoint point, double depth) = (path[n / depths.Length], depths[n % depths.Length]);
            (cut.X[n], cut.Y[n], cut.U[n], cut.V[n], cut.Depth[n]) = (point.Distance, point.Ground - depth, point.U, point.V, depth);
        }

        return cut;
    }

    private static Cut Slice(ModelSampler sampler, Func<double, double> depthBelow)
    {
        double[] us = EdgesAndCentres(sampler.Grid.U),
            vs = EdgesAndCentres(sampler.Grid.V);
        var cut = new Cut(sampler, us.Length, vs.Length);
        for (int n = 0; n < cut.X.Length; n++)
        {
            (double u, double v) = (us[n / vs.Length], vs[n % vs.Length]);
            (cut.X[n], cut.Y[n]) = sampler.Grid.Frame.ToUser(u, v);
            (cut.U[n], cut.V[n], cut.Depth[n]) = (u, v, depthBelow(sampler.GroundAt(u, v)));
        }

        return cut;
    }
}
