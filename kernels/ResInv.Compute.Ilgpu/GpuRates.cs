namespace ResInv.Compute.Ilgpu;

/// <summary>A card's peak rates, from its own figures.</summary>
/// <param name="SingleFlops">Per second, in single precision.</param>
/// <param name="DoubleFlops">In double precision.</param>
/// <param name="BytesPerSecond">To and from its memory.</param>
internal sealed record GpuRates(double SingleFlops, double DoubleFlops, double BytesPerSecond)
{
    /// <summary>
    /// Refinement takes three solves in place of one, so it pays only where single precision is at least this much faster.
    /// </summary>
    private const double WeakRatio = 8;

    public bool IsWeakInDouble => SingleFlops >= WeakRatio * DoubleFlops;
}
