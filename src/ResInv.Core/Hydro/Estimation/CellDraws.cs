using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>The porosity and water content of eight cells in every realisation. One thread owns it.</summary>
internal sealed class CellDraws(int draws)
{
    private readonly double[] _lane = new double[draws];

    public Lanes[] Pores { get; } = new Lanes[draws];

    public Lanes[] Water { get; } = new Lanes[draws];

    /// <summary>One cell's draws that have a solution. They hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Lane(Lanes[] values, int lane)
    {
        ReadOnlySpan<double> flat = MemoryMarshal.Cast<Lanes, double>(values);
        int count = 0;
        for (int at = lane; at < flat.Length; at += CellPack.Width)
        {
            _lane[count] = flat[at];
            count += double.IsNaN(flat[at]) ? 0 : 1;
        }

        return _lane.AsSpan(0, count);
    }
}
