using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>The device that a job runs on, and how much memory it may take.</summary>
/// <param name="Device">Where the arithmetic is done.</param>
/// <param name="MaxBytes">The user's limit, if any.</param>
internal sealed record Resources(ComputeDevice Device, long? MaxBytes = null)
{
    /// <summary>The rest is left to the system and to other programs.</summary>
    private const double UsableShare = 0.85;

    public CancellationToken Cancellation { get; init; }

    /// <summary>An inversion is made smaller by other settings than a simulation is.</summary>
    public bool IsInversion { get; init; }

    /// <summary>Whether to solve every reading on the whole grid, however much faster windows would be.</summary>
    public bool WholeGrid { get; init; }

    /// <summary>The ranks that share the job; null if it is this process's alone.</summary>
    public IRanks? Ranks => IsInversion ? Device.Ranks : null;

    /// <summary>For each rank.</summary>
    public long Budget => Math.Min(MaxBytes ?? long.MaxValue, Device.Ranks?.Budget ?? (long)(UsableShare * Device.MemoryBytes));

    public InvalidInputException TooLarge(double bytes)
    {
        string smaller = IsInversion
            ? $"{SettingName.Of("cell-size")} larger or {SettingName.Of("depth")} smaller"
            : $"{SettingName.Of("cells-per-spacing")} lower";
        string remedy =
            Device.Ranks is not null ? $"each rank's share. Start fewer ranks on each machine, or make {smaller}."
            : Budget == MaxBytes ? $"allowed. Raise {SettingName.Of("max-memory")}, or make {smaller}."
            : $"available on the {Device.Kind} device. Make {smaller}.";
        return new($"this problem needs at least {MemorySize.Describe(bytes)} of memory, but {MemorySize.Describe(Budget)} is {remedy}");
    }
}

/// <summary>
/// How a problem is fitted into memory, settled before anything large is allocated. A large survey is cut into windows.
/// Where that is not enough, in order of what it costs in time, it gives up keeping every electrode's field, then the factorisation,
/// then keeping the whole Jacobian.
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

    /// <summary>The models, gradients and weights that a step holds beside its Lanczos vectors.</summary>
    private const int WorkVectors = 60;

    /// <summary>The windows that the readings are solved in; null if all are solved on the whole grid.</summary>
    public IReadOnlyList<Window>? Windows { get; init; }

    /// <summary>The part of <see cref="Bytes"/> that solving one earth takes.</summary>
    public long RoomBytes { get; init; }

    /// <summary>The ranks that share the readings, if any do.</summary>
    public IRanks? Ranks { get; init; }

    /// <summary>The most bytes that the job may take.</summary>
    public long Budget { get; init; } = long.MaxValue;

    /// <summary>Refuses a grid that is plainly too large, before even its nodes are counted in 32 bits.</summary>
    public static void CheckSize(Resources resources, Axis u, Axis v, Axis depth)
    {
        double nodes = (double)u.Nodes.Length * v.Nodes.Length * depth.Nodes.Length;
        int slots = v.Nodes.Length > 1 ? 27 : 9;
        double least = nodes * sizeof(double) * (slots + MemoryPlanner.LeastColumns);
        if (least > resources.Budget || nodes > int.MaxValue / 2)
        {
            throw resources.TooLarge(least);
        }
    }

    public static MemoryPlan ForPrediction(Resources resources, Layout layout, Grid grid)
    {
        int systems = grid.Shape.Is3D ? 1 : 2;
        return new MemoryPlanner(resources, layout, grid, systems, components: 0).Choose();
    }

    public static MemoryPlan ForInversion(Resources resources, Layout layout, Grid grid, int wavenumbers, int components)
    {
        long unknowns = (long)components * grid.Zones.Nodes;
        long vectors = (2 * KrylovVectors) + (2 * grid.Zones.Slots) + WorkVectors;
        return new MemoryPlanner(resources, layout, grid, wavenumbers, components)
        {
            StepBytes = (unknowns * sizeof(double) * vectors) + MemoryPlanner.DirectBytes(grid.Zones, components),
        }.Choose();
    }
}
