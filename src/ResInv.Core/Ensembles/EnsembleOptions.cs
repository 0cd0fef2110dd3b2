using ResInv.Compute;

namespace ResInv.Core.Ensembles;

/// <summary>Where and how an ensemble is computed. Only the seed changes its result.</summary>
internal sealed record EnsembleOptions(ComputeDevice Device)
{
    public long? MaxMemoryBytes { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Told of each stage as it ends.</summary>
    public Action<string>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
