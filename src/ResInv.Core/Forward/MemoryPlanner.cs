using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>Finds the fastest <see cref="MemoryPlan"/> that fits.</summary>
/// <param name="resources">The device and its budget.</param>
/// <param name="layout">The electrodes and readings.</param>
/// <param name="grid">The grid to solve on.</param>
/// <param name="systems">The wavenumbers solved together.</param>
/// <param name="columns">The electrodes whose fields it would be best to hold at once.</param>
internal sealed class MemoryPlanner(Resources resources, Layout layout, Grid grid, int systems, int columns)
{
    /// <summary>Fields are held a cache line of electrodes at a time.</summary>
    public const int LeastColumns = 8;

    /// <summary>With fewer rows of the Jacobian at a time, making them is all overhead.</summary>
    private const int LeastRows = 64;

    /// <summary>What the runtime and the libraries take.</summary>
    private const long RuntimeBytes = 70L << 20;

    /// <summary>A reading's record, its copies, and its entries in the vectors of data.</summary>
    private const long ReadingBytes = 600;

    /// <summary>Three copies of a zone's conductivity tensor.</summary>
    private const long ZoneBytes = 3 * 6 * sizeof(double);

    /// <summary>Flops of the direct solver that take as long as one node and electrode of the iterative one.</summary>
    private const double IterativeFlops = 3e4;

    private readonly GridShape _shape = grid.Shape;

    /// <summary>What is held whole, from the fastest choice to the slowest.</summary>
    private enum Keep
    {
        Jacobian,

        /// <summary>Every product then makes the Jacobian again.</summary>
        Fields,

        /// <summary>Every product solves for fields again too, which only the direct solver makes bearable.</summary>
        Neither,
    }

    /// <summary>The workspace of a Gauss–Newton step.</summary>
    public long StepBytes { get; init; }

    /// <summary>One row of the Jacobian; 0 if none is needed.</summary>
    public long RowBytes { get; init; }

    private long Rows => RowBytes > 0 ? layout.Readings.Length : 0;

    private long FewestRows => Math.Min(LeastRows, Rows);

    private long ColumnBytes => (long)systems * _shape.Nodes * sizeof(double);

    /// <summary>What every plan needs, the stencil above all.</summary>
    private long CommonBytes =>
        RuntimeBytes + StepBytes + (ColumnBytes * (_shape.Slots + 2)) + (ZoneBytes * grid.Zones.Nodes) + (ReadingBytes * layout.Readings.Length);

    public static long DirectBytes(GridShape shape, int systems)
    {
        FactorCost cost = EliminationTree.Cost(shape);
        long paddedFactor = systems * cost.Entries * 11 / 10;
        long liveSchurComplements = 8 * cost.LargestUpdate;
        long treeIndices = (long)shape.Nodes * (shape.Slots + 30);
        return (sizeof(double) * (paddedFactor + liveSchurComplements)) + (sizeof(int) * treeIndices);
    }

    /// <exception cref="InvalidInputException">No plan fits.</exception>
    public MemoryPlan Choose()
    {
        List<Solver> solvers = Solvers();
        foreach (Keep keep in (ReadOnlySpan<Keep>)[Keep.Jacobian, Keep.Fields, Keep.Neither])
        {
            foreach (Solver solver in solvers)
            {
                if (Fit(solver, keep) is { } plan)
                {
                    return plan;
                }
            }
        }

        throw resources.TooLarge(CommonBytes + solvers.Min(LeastBytes));
    }

    /// <summary>The solvers worth trying, the fastest first. In 2D the direct one is always both fast and small.</summary>
    private List<Solver> Solvers()
    {
        var direct = new Solver(null, DirectBytes(_shape, systems));
        if (!_shape.Is3D)
        {
            return [direct];
        }

        FactorCost cost = EliminationTree.Cost(_shape);
        int stations = layout.Stations.Length;
        bool directIsSlower = cost.Flops + (3.0 * cost.Entries * stations) > IterativeFlops * _shape.Nodes * stations;
        bool factorExceedsAnArray = cost.Entries * sizeof(double) > resources.Device.LargestArrayBytes;
        if (directIsSlower || factorExceedsAnArray)
        {
            return [Iterative(), direct];
        }

        bool everythingFits = CommonBytes + direct.Bytes + FieldBytes(columns) + (RowBytes * Rows) <= resources.Budget;
        return everythingFits ? [direct] : [direct, Iterative()];
    }

    private Solver Iterative()
    {
        var coarsening = new Coarsening([grid.U.Nodes, grid.V.Nodes, grid.Depth.Nodes]);
        return new Solver(coarsening, MultigridSolver.Bytes(coarsening) + DirectBytes(coarsening.Shape(coarsening.Levels.Length - 1), 1));
    }

    private MemoryPlan? Fit(Solver solver, Keep keep)
    {
        long free = resources.Budget - CommonBytes - solver.Bytes, largest = resources.Device.LargestArrayBytes;
        long forFields = keep switch
        {
            Keep.Jacobian => free - (RowBytes * Rows),
            Keep.Fields => free,
            _ => solver.Multigrid is null ? Math.Max(free / 2, ColumnBytes * LeastColumns) : 0,
        };
        long heldColumns = Math.Min(columns, Math.Min(forFields, largest) / ColumnBytes / LeastColumns * LeastColumns);
        if (solver.Multigrid is not null && Rows == 0)
        {
            // It solves no more at a time, and a prediction has no use for them afterwards.
            heldColumns = Math.Min(heldColumns, MultigridSolver.Columns);
        }

        long fields = FieldBytes((int)Math.Max(heldColumns, 0));
        long heldRows = Rows == 0 ? 0 : Math.Min(Rows, Math.Min(free - fields, largest) / RowBytes);
        bool enoughColumns = heldColumns >= (keep == Keep.Fields ? columns : Math.Min(LeastColumns, columns));
        bool enoughRows = heldRows >= (keep == Keep.Jacobian ? Rows : FewestRows);
        long bytes = CommonBytes + solver.Bytes + fields + (RowBytes * heldRows);
        return fields <= free && enoughColumns && enoughRows
            ? new MemoryPlan(solver.Multigrid, systems, (int)heldColumns, (int)heldRows, bytes)
            : null;
    }

    private long LeastBytes(Solver solver)
    {
        long fewRows = RowBytes * FewestRows, fewFields = ColumnBytes * LeastColumns;
        long oneWhole = Math.Min(fewFields + (RowBytes * Rows), FieldBytes(columns) + fewRows);
        return solver.Bytes + (solver.Multigrid is null ? fewFields + fewRows : oneWhole);
    }

    private long FieldBytes(int count) => ColumnBytes * Fields.StrideFor(count);

    private sealed record Solver(Coarsening? Multigrid, long Bytes);
}
