using ResInv.Compute;

namespace ResInv.Core.Grids;

/// <summary>A logically rectangular grid in (u, v, depth) that hangs from the ground surface.</summary>
/// <param name="U">The axis along the survey.</param>
/// <param name="V">The axis across it.</param>
/// <param name="Depth">The axis down from the ground.</param>
/// <param name="Ground">The elevation in metres of each column of nodes, with v fastest.</param>
internal sealed record Grid(Axis U, Axis V, Axis Depth, double[] Ground)
{
    public GridShape Shape => new(U.Nodes.Length, V.Nodes.Length, Depth.Nodes.Length);

    /// <summary>
    /// See <see cref="Axis.Footprint"/>. It needs a smooth potential, which a break of slope at an electrode does not give.
    /// </summary>
    public bool SpreadsElectrodes { get; init; }

    /// <summary>The zones, counted as the nodes of a grid.</summary>
    public GridShape Zones => new(U.Zones, V.Zones, Depth.Zones);

    public static Grid Under(Layout layout, Axis u, Axis v, Axis depth)
    {
        double[] ground = new double[u.Nodes.Length * v.Nodes.Length];
        for (int column = 0; column < ground.Length; column++)
        {
            ground[column] = layout.Ground.ElevationAt(u.Nodes[column / v.Nodes.Length], v.Nodes[column % v.Nodes.Length]);
        }

        return new Grid(u, v, depth, ground) { SpreadsElectrodes = layout.IsFlat };
    }

    public double GroundAt(int i, int j) => Ground[(i * V.Nodes.Length) + Math.Min(j, V.Nodes.Length - 1)];

    public DeviceGrid Upload(ComputeDevice device)
    {
        double[] du = U.Widths(),
            dv = V.Widths(),
            slopeU = new double[du.Length * dv.Length],
            slopeV = new double[slopeU.Length];
        for (int i = 0; i < du.Length; i++)
        {
            for (int j = 0; j < dv.Length; j++)
            {
                slopeU[(i * dv.Length) + j] =
                    (GroundAt(i + 1, j) - GroundAt(i, j) + (GroundAt(i + 1, j + 1) - GroundAt(i, j + 1))) / (2 * du[i]);
                slopeV[(i * dv.Length) + j] =
                    (GroundAt(i, j + 1) - GroundAt(i, j) + (GroundAt(i + 1, j + 1) - GroundAt(i + 1, j))) / (2 * dv[j]);
            }
        }

        return new DeviceGrid(
            Shape,
            new DeviceAxis(device, du, U.ZoneStarts),
            new DeviceAxis(device, dv, V.ZoneStarts),
            new DeviceAxis(device, Depth.Widths(), Depth.ZoneStarts),
            device.Upload(slopeU),
            device.Upload(slopeV)
        );
    }

    /// <summary>Connects each station to the nodes around it.</summary>
    public DeviceElectrodes Connect(ComputeDevice device, Station[] stations)
    {
        List<int> starts = [0],
            nodes = [];
        List<double> weights = [];
        GridShape shape = Shape;
        foreach (Station station in stations)
        {
            (int i0, double[] wu) = U.Footprint(station.U, station.Spacing, SpreadsElectrodes);
            (int j0, double[] wv) = V.Footprint(station.V, station.Spacing, SpreadsElectrodes);
            (int k0, double[] wd) = Depth.Footprint(station.Depth, station.Spacing, SpreadsElectrodes);
            for (int n = 0; n < wu.Length * wv.Length * wd.Length; n++)
            {
                int i = n / wd.Length / wv.Length,
                    j = n / wd.Length % wv.Length,
                    k = n % wd.Length;
                nodes.Add(shape.Node(i0 + i, j0 + j, k0 + k));
                weights.Add(wu[i] * wv[j] * wd[k]);
            }

            starts.Add(nodes.Count);
        }

        return new DeviceElectrodes(device.Upload(starts.ToArray()), device.Upload(nodes.ToArray()), device.Upload(weights.ToArray()));
    }
}
