using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

// Each zone gets its own copy of its nodes: one row per system and node, holding every electrode's potential u
// and the current w = weight · A(∂σ) u that the zone alone would draw. Then J = −Σ (u_A − u_B)(w_M − w_N) over its rows.

/// <summary>One zone's cells, and its rows in the workspace.</summary>
internal readonly struct Zone(Point low, Point high, Point nodes, int firstRow)
{
    public Point Low { get; } = low;

    public Point High { get; } = high;

    /// <summary>Its node counts along each axis.</summary>
    public Point Size { get; } = nodes;

    public int FirstRow { get; } = firstRow;

    public int Nodes => Size.I * Size.J * Size.K;
}

/// <summary>The zones from one x index onwards, which are as many as the workspace holds.</summary>
internal readonly struct ZoneSlab(
    ArrayView<int> startsX,
    ArrayView<int> startsY,
    ArrayView<int> startsZ,
    int firstX,
    int zonesY,
    int zonesZ,
    int is3D,
    int systems
)
{
    public int Systems => systems;

    public Zone this[int number]
    {
        get
        {
            Point at = Point.Of(number, zonesY, zonesZ);
            Point low = new(startsX[firstX + at.I], startsY[at.J], startsZ[at.K]),
                high = new(startsX[firstX + at.I + 1], startsY[at.J + 1], startsZ[at.K + 1]);
            Point nodes = new(high.I - low.I + 1, high.J - low.J + is3D, high.K - low.K + 1);

            // Along an axis, the nodes before a zone are the cells before it and one more per zone.
            int allY = startsY[zonesY] + (is3D * zonesY),
                allZ = startsZ[zonesZ] + zonesZ;
            int before =
                ((low.I - startsX[firstX] + at.I) * allY * allZ) + (nodes.I * (((low.J + at.J) * allZ) + (nodes.J * (low.K + at.K))));
            return new Zone(low, high, nodes, before * systems);
        }
    }
}

/// <summary>Assembles A(∂σ) over each zone alone, one group per zone.</summary>
internal readonly struct ZoneStencilKernel(Medium medium, ZoneSlab zones, Rows<double> stencil) : IGroupKernel
{
    public void Run(int group)
    {
        Zone zone = zones[group];
        int slots = medium.Shape.Slots;
        for (int entry = Group.IdxX; entry < zone.Nodes * slots; entry += Team.Size)
        {
            int node = entry / slots;
            Point at = Point.Of(node, zone.Size.J, zone.Size.K);
            medium.Assemble(
                new Point(zone.Low.I + at.I, zone.Low.J + at.J, zone.Low.K + at.K),
                entry - (node * slots),
                zone.Low,
                zone.High,
                stencil,
                zone.FirstRow + node,
                zone.Nodes
            );
        }
    }
}

/// <summary>
/// Fills a zone's rows, one thread per zone, system and electrode. Potentials are stored as differences from the
/// first node, whose row carries the zone's whole current instead. The sum is the same, and single precision will do for it.
/// </summary>
internal readonly struct ZoneCurrentsKernel(
    GridShape shape,
    int nodes,
    ZoneSlab zones,
    Rows<double> stencil,
    ArrayView<double> weights,
    Rows<double> fields,
    int electrodes,
    Rows<float> potentials,
    Rows<float> currents
) : IItemKernel
{
    public void Run(int item)
    {
        Point task = Point.Of(item, zones.Systems, electrodes);
        Zone zone = zones[task.I];
        int e = task.K,
            firstRow = zone.FirstRow + (task.J * zone.Nodes),
            origin = (task.J * nodes) + shape.Node(zone.Low.I, zone.Low.J, zone.Low.K);
        double weight = weights[task.J],
            reference = fields[origin, e],
            total = 0;
        for (int n = 0; n < zone.Nodes; n++)
        {
            Point at = Point.Of(n, zone.Size.J, zone.Size.K);
            int node = origin + shape.Node(at.I, at.J, at.K),
                row = firstRow + n,
                above = at.K > 0 ? -1 : 0,
                below = at.K + 1 < zone.Size.K ? 1 : 0;
            double current = 0;
            for (int di = at.I > 0 ? -1 : 0; di < Math.Min(2, zone.Size.I - at.I); di++)
            {
                for (int dj = at.J > 0 ? -1 : 0; dj < Math.Min(2, zone.Size.J - at.J); dj++)
                {
                    int line = node + shape.Node(di, dj, 0),
                        slot = shape.Slot(di, dj, 0);
                    current +=
                        (stencil[row, slot - 1] * fields[line + above, e])
                        + (stencil[row, slot] * fields[line, e])
                        + (stencil[row, slot + 1] * fields[line + below, e]);
                }
            }

            total += current;
            potentials[row, e] = (float)(fields[node, e] - reference);
            currents[row, e] = (float)(weight * current);
        }

        potentials[firstRow, e] = (float)reference;
        currents[firstRow, e] = (float)(weight * total);
    }
}

/// <summary>How the Jacobian holds a number.</summary>
internal interface IEntry<T>
    where T : unmanaged, IEntry<T>
{
    /// <summary>Rounds a value; the instance plays no part.</summary>
    T From(float value);
}

internal readonly struct SingleEntry(float number) : IEntry<SingleEntry>
{
    public float Number { get; } = number;

    public SingleEntry From(float value) => new(value);
}

/// <summary>A <see cref="Brief"/> number.</summary>
internal readonly struct BriefEntry(ushort bits) : IEntry<BriefEntry>
{
    public ushort Bits { get; } = bits;

    public BriefEntry From(float value) => new((ushort)((Interop.FloatAsInt(value) + Brief.Rounding) >> 16));
}

/// <summary>
/// The Jacobian for 64 readings and 16 zones: 4 flops per reading and row. A warp reads within one short row at a time,
/// and the block is turned in shared memory so that the Jacobian's rows are written in whole segments.
/// </summary>
internal readonly struct JacobianKernel<TEntry>(
    ZoneSlab zones,
    int zoneCount,
    Rows<float> potentials,
    Rows<float> currents,
    ArrayView<int> readings,
    int readingCount,
    ArrayView<double> rowScale,
    Rows<TEntry> jacobian,
    int firstColumn
) : IGroupKernel
    where TEntry : unmanaged, IEntry<TEntry>
{
    public const int Zones = 16;

    public void Run(int group)
    {
        ArrayView<float> block = SharedMemory.Allocate<float>(Team.Size * (Zones + 1));
        int blocks = Team.Blocks(readingCount, Team.Size),
            firstZone = group / blocks * Zones,
            firstReading = group % blocks * Team.Size;
        int thread = Group.IdxX,
            d = Math.Min(firstReading + thread, readingCount - 1),
            count = Math.Min(Zones, zoneCount - firstZone);
        int a = readings[4 * d],
            b = readings[(4 * d) + 1],
            m = readings[(4 * d) + 2],
            n = readings[(4 * d) + 3];
        float scale = (float)-rowScale[d];
        for (int z = 0; z < count; z++)
        {
            Zone zone = zones[firstZone + z];
            float sum = 0;
            for (int row = zone.FirstRow, end = row + (zone.Nodes * zones.Systems); row < end; row++)
            {
                sum += (At(potentials, row, a) - At(potentials, row, b)) * (At(currents, row, m) - At(currents, row, n));
            }

            block[(thread * (Zones + 1)) + z] = scale * sum;
        }

        Group.Barrier();
        int column = thread & (Zones - 1),
            rows = column < count ? Math.Min(Team.Size, readingCount - firstReading) : 0;
        for (int row = thread >> 4; row < rows; row += Team.Size / Zones)
        {
            jacobian[firstReading + row, firstColumn + firstZone + column] = default(TEntry).From(block[(row * (Zones + 1)) + column]);
        }
    }

    private static float At(Rows<float> values, int row, int electrode) => electrode < 0 ? 0 : values[row, electrode];
}
