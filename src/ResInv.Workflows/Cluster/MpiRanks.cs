using System.Diagnostics;
using System.Runtime.InteropServices;
using ResInv.Compute;
using ResInv.Core;

namespace ResInv.Workflows;

/// <summary>
/// Orders and sums over MPI. Every exchange is started and then polled, so a waiting rank can be interrupted, gives up on a rank that
/// has stopped answering, and leaves its core to others.
/// </summary>
/// <param name="mpi">The library.</param>
/// <param name="patience">How long rank 0 waits for the others, beyond the time that its own share of an order explains.</param>
/// <param name="cancellation">Ends a wait.</param>
internal sealed unsafe class MpiRanks(MpiLibrary mpi, TimeSpan patience, CancellationToken cancellation) : IRanks
{
    /// <summary>A sound rank may take this many times as long as rank 0: it may have a CPU where that has a GPU.</summary>
    private const double Slowness = 50;

    /// <summary>The other ranks also wait while rank 0 reads files and works alone, so they have this many times its patience.</summary>
    private const double WorkersPatience = 30;

    /// <summary>A wait polls without a pause for this long, which covers the gaps between a step's products.</summary>
    private static readonly TimeSpan Eager = TimeSpan.FromMilliseconds(20);

    private readonly Queue<byte[]> _unsent = [];
    private long _ordered = Stopwatch.GetTimestamp();

    public int Rank => mpi.Rank;

    public int Count => mpi.Count;

    public long Budget { get; set; }

    /// <summary>The broadcasts and sums so far, and the bytes in them.</summary>
    public (long Exchanges, long Bytes) Traffic { get; private set; }

    public static string HowToGoOn => $"{SettingName.Of("resume")} continues from the last finished iteration, on any number of ranks.";

    public void Send(ReadOnlySpan<byte> order)
    {
        SendLater(order);
        while (_unsent.TryDequeue(out byte[]? next))
        {
            Broadcast(BitConverter.GetBytes(next.Length));
            Broadcast(next);
        }

        _ordered = Stopwatch.GetTimestamp();
    }

    public void SendLater(ReadOnlySpan<byte> order) => _unsent.Enqueue(order.ToArray());

    public byte[] Receive() => Broadcast(new byte[BitConverter.ToInt32(Broadcast(new byte[sizeof(int)]))]);

    public void Sum(double[] values)
    {
        double[] sums = Rank == 0 ? new double[values.Length] : [];
        (GCHandle own, GCHandle all) = (GCHandle.Alloc(values, GCHandleType.Pinned), GCHandle.Alloc(sums, GCHandleType.Pinned));
        Wait(
            mpi.StartSum((double*)own.AddrOfPinnedObject(), (double*)all.AddrOfPinnedObject(), values.Length),
            sizeof(double) * values.LongLength,
            isSum: true
        );
        own.Free();
        all.Free();
        sums.CopyTo(values, 0);
    }

    // A buffer stays pinned if its exchange is abandoned, since the library may still write to it.
    private byte[] Broadcast(byte[] bytes)
    {
        var pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);
        Wait(mpi.StartBroadcast((void*)pin.AddrOfPinnedObject(), bytes.Length), bytes.Length);
        pin.Free();
        return bytes;
    }

    private void Wait(nint request, long bytes, bool isSum = false)
    {
        long started = Stopwatch.GetTimestamp();
        TimeSpan limit =
            Rank == 0 ? patience + (isSum ? Slowness * Stopwatch.GetElapsedTime(_ordered) : TimeSpan.Zero) : WorkersPatience * patience;
        while (!mpi.IsDone(&request))
        {
            cancellation.ThrowIfCancellationRequested();
            TimeSpan waited = Stopwatch.GetElapsedTime(started);
            if (waited > limit)
            {
                throw new IOException(
                    FormattableString.Invariant(
                        $"{(Rank == 0 ? "a rank" : "rank 0")} was lost: it has not answered for {waited.TotalSeconds:0} s. {HowToGoOn}"
                    )
                );
            }

            Thread.Sleep(waited < Eager ? 0 : 1);
        }

        Traffic = (Traffic.Exchanges + 1, Traffic.Bytes + bytes);
    }
}
