using System.Runtime.ExceptionServices;

namespace ResInv.Compute.Cpu;

/// <summary>One thread's reusable working memory. Each slot keeps its largest block.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private readonly HostArray<byte>?[] _blocks = new HostArray<byte>?[(int)Slot.Count];

    public enum Slot
    {
        PackedA,
        PackedB,
        Rows,
        Indices,
        Vector,
        Count,
    }

    /// <summary>The contents are whatever was left there.</summary>
    public T* Get<T>(Slot slot, long count) where T : unmanaged
    {
        ref HostArray<byte>? block = ref _blocks[(int)slot];
        if (block is null || block.Length < count * sizeof(T))
        {
            block?.Dispose();
            block = new HostArray<byte>(count * sizeof(T) * 5 / 4);
        }

        return (T*)block.Pointer;
    }

    public void Dispose()
    {
        foreach (HostArray<byte>? block in _blocks)
        {
            block?.Dispose();
        }
    }
}

/// <summary>Runs numbered tasks on a bounded number of threads, each with its own scratch memory.</summary>
internal sealed class Workers : IDisposable
{
    private readonly Scratch[] _scratch;
    private readonly ParallelOptions _options;

    public Workers(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        _scratch = new Scratch[threads];
        for (int t = 0; t < threads; t++)
        {
            _scratch[t] = new Scratch();
        }

        _options = new ParallelOptions { MaxDegreeOfParallelism = threads };
    }

    public int Threads => _scratch.Length;

    public Scratch this[int worker] => _scratch[worker];

    /// <summary>Calls body(task, worker) once per task. Tasks start in order, so put the longest first.</summary>
    public void For(int tasks, Action<int, int> body, bool alone = false)
    {
        if (alone || Threads == 1 || tasks == 1)
        {
            for (int task = 0; task < tasks; task++)
            {
                body(task, 0);
            }

            return;
        }

        int next = -1;
        try
        {
            Parallel.For(0, Math.Min(Threads, tasks), _options, worker =>
            {
                for (int task; (task = Interlocked.Increment(ref next)) < tasks;)
                {
                    body(task, worker);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    public void Dispose()
    {
        foreach (Scratch scratch in _scratch)
        {
            scratch.Dispose();
        }
    }
}
