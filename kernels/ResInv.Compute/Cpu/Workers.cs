using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ResInv.Compute.Cpu;

/// <summary>
/// Runs numbered tasks on a bounded number of threads, each with its own scratch memory. The caller is worker 0.
/// The others stay awake for a moment between jobs: a Lanczos step is several jobs of about a millisecond,
/// and waking a pool thread for each loses a good part of that.
/// </summary>
internal sealed class Workers : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(2);

    private readonly Scratch[] _scratch;
    private readonly object _bell = new();
    private volatile Job? _job;
    private volatile bool _disposed;
    private int _started = 1;

    public Workers(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        _scratch = new Scratch[threads];
        for (int t = 0; t < threads; t++)
        {
            _scratch[t] = new Scratch();
        }
    }

    public int Threads => _scratch.Length;

    public Scratch this[int worker] => _scratch[worker];

    /// <summary>Calls body(task, worker) once per task. Tasks start in order, so put the longest first.</summary>
    public void For(int tasks, Action<int, int> body, bool alone = false)
    {
        var job = new Job(tasks, body);
        if (!alone && Math.Min(Threads, tasks) > 1)
        {
            Announce(job);
            for (; _started < Math.Min(Threads, tasks); _started++)
            {
                new Thread(worker => Serve((int)worker!)) { IsBackground = true, Name = "resinv worker" }.Start(_started);
            }
        }

        job.Work(0);
        if (!SpinUntil(() => job.IsDone))
        {
            job.Wait();
        }

        job.Failure?.Throw();
    }

    public void Dispose()
    {
        _disposed = true;
        Announce(null);
        foreach (Scratch scratch in _scratch)
        {
            scratch.Dispose();
        }
    }

    private static bool SpinUntil(Func<bool> ready)
    {
        long start = Stopwatch.GetTimestamp();
        for (SpinWait spin = default; !ready(); spin.SpinOnce(sleep1Threshold: -1))
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                return false;
            }
        }

        return true;
    }

    private void Announce(Job? job)
    {
        lock (_bell)
        {
            _job = job;
            Monitor.PulseAll(_bell);
        }
    }

    private void Serve(int worker)
    {
        Job? served = null;
        while (!_disposed)
        {
            served = _job;
            served?.Work(worker);
            if (!SpinUntil(HasNews))
            {
                lock (_bell)
                {
                    while (!HasNews())
                    {
                        Monitor.Wait(_bell);
                    }
                }
            }
        }

        bool HasNews() => _disposed || _job != served;
    }

    // Done when its tasks are, so a worker that wakes late holds nobody up.
    private sealed class Job(int tasks, Action<int, int> body)
    {
        private readonly object _finished = new();
        private int _next = -1,
            _done;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public bool IsDone => Volatile.Read(ref _done) >= tasks;

        public void Work(int worker)
        {
            for (int task; (task = Interlocked.Increment(ref _next)) < tasks;)
            {
                try
                {
                    if (Failure is null)
                    {
                        body(task, worker);
                    }
                }
                catch (Exception e)
                {
                    Failure ??= ExceptionDispatchInfo.Capture(e);
                }

                if (Interlocked.Increment(ref _done) == tasks && worker > 0)
                {
                    lock (_finished)
                    {
                        Monitor.Pulse(_finished);
                    }
                }
            }
        }

        public void Wait()
        {
            lock (_finished)
            {
                while (!IsDone)
                {
                    Monitor.Wait(_finished);
                }
            }
        }
    }
}
