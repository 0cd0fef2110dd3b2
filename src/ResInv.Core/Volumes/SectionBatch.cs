using System.Runtime.ExceptionServices;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;

namespace ResInv.Core.Volumes;

/// <summary>Inverts lines in 2D, side by side.</summary>
internal static class SectionBatch
{
    /// <summary>Fewer lines run at once rather than with less memory than this each.</summary>
    private const long LeastShare = 200L << 20;

    /// <param name="lines">The lines.</param>
    /// <param name="options">For each of them. A GPU takes the lines in turn; on the CPU they share the threads and the memory.</param>
    /// <param name="threads">The most threads to use in all.</param>
    /// <param name="checkpoint">Where a line, by its index, keeps its state.</param>
    /// <param name="done">Told each section as it is finished, one at a time.</param>
    public static LineSection[] Run(
        IReadOnlyList<PlacedLine> lines,
        InversionOptions options,
        int threads,
        Func<int, ICheckpoint?>? checkpoint = null,
        Action<LineSection>? done = null
    )
    {
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu(threads) : null;
        options = options with { Device = options.Device ?? own, Progress = null, Announce = null };
        long budget = new Resources(options.Device!, options.MaxMemoryBytes).Budget;
        int workers = options.Device is { Kind: "cpu", Ranks: null }
                ? (int)Math.Min(Math.Min(threads, lines.Count), budget / LeastShare)
                : 1,
            next = -1;
        var sections = new LineSection?[lines.Count];
        var gate = new Lock();
        if (workers > 1)
        {
            try
            {
                Task.WaitAll(
                    Enumerable
                        .Range(0, workers)
                        .Select(worker =>
                            Task.Factory.StartNew(
                                () => Work((threads + worker) / workers),
                                CancellationToken.None,
                                TaskCreationOptions.LongRunning,
                                TaskScheduler.Default
                            )
                        )
                        .ToArray()
                );
            }
            catch (AggregateException e)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
            }
        }

        return [.. sections.Select((section, index) => section ?? Invert(index, options))];

        void Work(int share)
        {
            using var device = ComputeDevice.Cpu(share);
            for (int index; (index = Interlocked.Increment(ref next)) < lines.Count;)
            {
                try
                {
                    sections[index] = Invert(index, options with { Device = device, MaxMemoryBytes = budget / workers });
                }
                catch (InvalidInputException)
                {
                    // It is tried again alone, with all the memory. Any other cause is then reported, in the lines' order.
                }
            }
        }

        LineSection Invert(int index, InversionOptions given)
        {
            given.Cancellation.ThrowIfCancellationRequested();
            var section = LineSection.Invert(lines[index], given with { Checkpoint = checkpoint?.Invoke(index) });
            lock (gate)
            {
                done?.Invoke(section);
            }

            return section;
        }
    }
}
