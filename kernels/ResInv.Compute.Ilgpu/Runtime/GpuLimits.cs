namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>What a device allows.</summary>
/// <param name="MemoryBytes">All the memory that may be filled.</param>
/// <param name="LargestArrayBytes">The largest single allocation.</param>
internal sealed record GpuLimits(long MemoryBytes, long LargestArrayBytes)
{
    /// <summary>A block is at most the memory divided by this.</summary>
    public const int BlocksInMemory = 16;

    /// <summary>
    /// The most work in one launch, in flops or bytes, whichever are more. Even at 25 GFLOP/s or 25 GB/s
    /// that takes 0.4 s, against the 2 s after which a display's watchdog resets the driver.
    /// </summary>
    public double LaunchWork { get; init; } = 1e10;

    /// <summary>Solves and sensitivities work in blocks of at most this much. A quarter of a gigabyte keeps any card busy.</summary>
    public long BlockBytes { get; init; } = Math.Min(Math.Min(MemoryBytes / BlocksInMemory, LargestArrayBytes), 1 << 28);

    /// <summary>How much of the last cache a kernel may count on.</summary>
    public long CacheBytes { get; init; } = 1 << 21;

    /// <summary>With fewer groups at work than this, the device would wait on its memory.</summary>
    public int LeastGroups { get; init; } = 64;
}

/// <summary>What has passed between the host and a device.</summary>
/// <param name="Launches">Kernels and fills queued.</param>
/// <param name="Synchronisations">Times that the host waited, which it does for every transfer.</param>
/// <param name="BytesToDevice">Written by the host.</param>
/// <param name="BytesToHost">Read by the host.</param>
internal readonly record struct GpuTraffic(long Launches, long Synchronisations, long BytesToDevice, long BytesToHost)
{
    public static GpuTraffic operator +(GpuTraffic a, GpuTraffic b) =>
        new(
            a.Launches + b.Launches,
            a.Synchronisations + b.Synchronisations,
            a.BytesToDevice + b.BytesToDevice,
            a.BytesToHost + b.BytesToHost
        );

    public static GpuTraffic operator -(GpuTraffic a, GpuTraffic b) =>
        new(
            a.Launches - b.Launches,
            a.Synchronisations - b.Synchronisations,
            a.BytesToDevice - b.BytesToDevice,
            a.BytesToHost - b.BytesToHost
        );
}
