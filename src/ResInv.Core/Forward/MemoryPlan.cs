using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>The device that a job runs on, and how much memory it may take.</summary>
/// <param name="Device">Where the arithmetic is done.</param>
/// <param name="MaxBytes">The user's limit, if any.</param>
/// <param name="Remedy">The setting that makes the job smaller, to follow the word "make".</param>
internal sealed record Resources(ComputeDevice Device, long? MaxBytes = null, string Remedy = "--cells-per-spacing lower")
{
    /// <summary>The rest is left to the system and to other programs.</summary>
    private const double UsableShare = 0.85;

    public long Budget => Math.Min(MaxBytes ?? long.MaxValue, (long)(UsableShare * Device.MemoryBytes));
}

/// <summary>
/// How a problem is fitted into memory, settled before anything large is allocated. In order of what it costs in time, it gives up
/// keeping every electrode's field, then the factorisation, then keeping the whole Jacobian.
/// </summary>
/// <param name="Multigrid">The grids of the iterative solver; null for the direct one.</param>
/// <param name="Systems">The wavenumbers solved together.</param>
/// <param name="Columns">The electrodes whose fields are held at once.</param>
/// <param name="JacobianRows">The readings whose sensitivities are held at once; 0 if none are needed.</param>
/// <param name="Bytes">The estimated peak.</param>
internal sealed record MemoryPlan(Coarsening? Multigrid, int Systems, int Columns, int JacobianRows, long Bytes)
{
    /// <summary>The most Lanczos vectors that a Gauss–Newton step keeps.</summary>
    public const int KrylovVectors = 400;

    private const long Runtime = 70L << 20;
    private const int LeastColumns = 8, LeastRows = 64;

    /// <summary>Without sensitivities, electrodes are solved in blocks of about this many values.</summary>
    private const long BlockValues = 1 << 23;

    /// <summary>Flops of the direct solver that take as long as one node and electrode of the iterative one.</summary>
    private const double IterativeFlops = 3e4;

    /// <summary>What is held whole. With neither, every product solves for fields again, which only the direct solver makes bearable.</summary>
    private enum Keep
    {
        Jacobian,
        Fields,
        Neither,
    }

    /// <summary>Refuses a grid that is plainly too large, before even its nodes are counted in 32 bits.</summary>
    public static void CheckSize(Resources resources, Axis u, Axis v, Axis depth)
    {
        double nodes = (double)u.Nodes.Length * v.Nodes.Length * depth.Nodes.Length, least = nodes * sizeof(double) * ((v.Nodes.Length > 1 ? 27 : 9) + LeastColumns);
        if (least > resources.Budget || nodes > int.MaxValue / 2)
        {
            throw TooLarge(least, resources);
        }
    }

    public static MemoryPlan ForPrediction(Resources resources, Layout layout, Grid grid)
    {
        int systems = grid.Shape.Is3D ? 1 : 2;
        int columns = (int)Math.Min(layout.Stations.Length, Math.Max(64, BlockValues / systems / grid.Shape.Nodes / 32 * 32));
        return Choose(resources, layout, grid, systems, columns, 0, 0);
    }

    public static MemoryPlan ForInversion(Resources resources, Layout layout, Grid grid, int wavenumbers, int components)
    {
        long unknowns = (long)components * grid.Zones.Nodes;
        long step = (unknowns * sizeof(double) * ((2 * KrylovVectors) + (2 * grid.Zones.Slots) + 60)) + Direct(grid.Zones, components);
        return Choose(resources, layout, grid, wavenumbers, layout.Stations.Length, step, (unknowns + 32) * sizeof(float));
    }

    private static MemoryPlan Choose(Resources resources, Layout layout, Grid grid, int systems, int columns, long other, long perRow)
    {
        GridShape shape = grid.Shape;
        int readings = layout.Readings.Length, stations = layout.Stations.Length;
        long perColumn = (long)systems * shape.Nodes * sizeof(double), rows = perRow > 0 ? readings : 0, largest = resources.Device.LargestArrayBytes;
        long common = Runtime + other + (perColumn * (shape.Slots + 2)) + (3L * 6 * sizeof(double) * grid.Zones.Nodes) + (600L * readings);

        List<(Coarsening? Multigrid, long Bytes)> solvers = [(null, Direct(shape, systems))];
        if (shape.Is3D)
        {
            FactorCost cost = EliminationTree.Cost(shape);
            bool slow = cost.Flops + (3.0 * cost.Entries * stations) > IterativeFlops * shape.Nodes * stations || cost.Entries * sizeof(double) > largest;
            if (slow || common + solvers[0].Bytes + (perColumn * Fields.StrideFor(columns)) + (perRow * rows) > resources.Budget)
            {
                var coarsening = new Coarsening([grid.U.Nodes, grid.V.Nodes, grid.Depth.Nodes]);
                solvers.Insert(slow ? 0 : 1, (coarsening, MultigridSolver.Bytes(coarsening) + Direct(coarsening.Shape(coarsening.Levels.Length - 1), 1)));
            }
        }

        foreach (Keep keep in (ReadOnlySpan<Keep>)[Keep.Jacobian, Keep.Fields, Keep.Neither])
        {
            foreach ((Coarsening? multigrid, long bytes) in solvers)
            {
                long free = resources.Budget - common - bytes;
                long forFields = keep switch { Keep.Jacobian => free - (perRow * rows), Keep.Fields => free, _ => multigrid is null ? Math.Max(free / 2, perColumn * LeastColumns) : 0 };
                long held = Math.Min(columns, Math.Min(forFields, largest) / perColumn / 8 * 8);
                held = multigrid is not null && perRow == 0 ? Math.Min(held, MultigridSolver.Columns) : held;
                long fields = perColumn * Fields.StrideFor((int)Math.Max(held, 0)), kept = perRow == 0 ? 0 : Math.Min(rows, Math.Min(free - fields, largest) / perRow);
                if (fields <= free && held >= (keep == Keep.Fields ? columns : Math.Min(LeastColumns, columns)) && kept >= (keep == Keep.Jacobian ? rows : Math.Min(LeastRows, rows)))
                {
                    return new MemoryPlan(multigrid, systems, (int)held, (int)kept, common + bytes + fields + (perRow * kept));
                }
            }
        }

        long fewRows = perRow * Math.Min(LeastRows, rows), fewFields = perColumn * LeastColumns;
        long least = solvers.Min(solver => solver.Bytes + (solver.Multigrid is null ? fewFields + fewRows : Math.Min(fewFields + (perRow * rows), (perColumn * Fields.StrideFor(columns)) + fewRows)));
        throw TooLarge(common + least, resources);
    }

    // The factor with its padding, the Schur complements alive at once, and the tree's index lists
    private static long Direct(GridShape shape, int systems)
    {
        FactorCost cost = EliminationTree.Cost(shape);
        return (sizeof(double) * ((systems * cost.Entries * 11 / 10) + (8 * cost.LargestUpdate))) + ((long)shape.Nodes * sizeof(int) * (shape.Slots + 30));
    }

    private static InvalidInputException TooLarge(double bytes, Resources resources) => new(
        $"this problem needs at least {MemorySize.Describe(bytes)} of memory, but {MemorySize.Describe(resources.Budget)} is " +
        (resources.Budget == resources.MaxBytes ? $"allowed. Raise --max-memory, or make {resources.Remedy}." : $"available on the {resources.Device.Kind} device. Make {resources.Remedy}."));
}
