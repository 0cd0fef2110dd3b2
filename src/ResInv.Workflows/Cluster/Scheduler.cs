using System.Text.Json;
using ResInv.Formats.Output;

namespace ResInv.Workflows.Projects;

/// <summary>
/// Works through tasks beside any number of other workers on the same folder. No task is assigned: each worker claims the next one that
/// is neither done nor held. So the load evens out, and a dead worker's task goes to whoever looks next.
/// </summary>
internal sealed class Scheduler(string output, IReadOnlyList<ProjectTask> tasks, Worker worker)
{
    private readonly DateTime _started = DateTime.UtcNow;
    private readonly Dictionary<string, Fault?> _ended = [];
    private readonly Dictionary<string, (Task<Fault?> Task, int Threads)> _running = [];
    private TimeSpan _pause = TimeSpan.FromMilliseconds(20);
    private int _computed;

    /// <summary>The tasks that have ended, by name, each with its fault if it failed.</summary>
    public IReadOnlyDictionary<string, Fault?> Ended => _ended;

    /// <summary>The steps that this worker computed.</summary>
    public int Computed => _computed;

    /// <summary>True when every task has ended; false when a task of a job array leaves the rest to those that hold it.</summary>
    public bool Run()
    {
        // Workers begin at different places, so that they seldom reach for the same task.
        int offset = (int)((long)tasks.Count * worker.Team.Rank / worker.Team.Size);
        List<ProjectTask> open =
        [
            .. tasks.Skip(offset).Concat(tasks.Take(offset)).OrderBy(task => task.Kind != TaskKind.Baseline).ThenBy(task => !task.IsLarge),
        ];
        try
        {
            for (bool told = false; ;)
            {
                worker.Cancellation.ThrowIfCancellationRequested();
                bool moreToCome = Dispatch(open);
                if (_running.Count > 0)
                {
                    Reap();
                }
                else if (open.Count == 0 || (worker.Team.JobArray is not null && !moreToCome))
                {
                    return open.Count == 0;
                }
                else
                {
                    if (!told && worker.Team.Speaks)
                    {
                        string held = open[0].Name + (open.Count > 1 ? $" and {open.Count - 1} more" : "");
                        worker.Report(new ProgressNote($"Waiting for other workers, which hold {held}."));
                    }

                    told = true;
                    Pause();
                }
            }
        }
        finally
        {
            // Nothing may go on writing after the run has returned.
            Task.WhenAll(_running.Values.Select(running => running.Task)).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        }
    }

    /// <summary>Runs the step that follows all tasks, unless another worker does.</summary>
    public void Finish(Step step)
    {
        while (!step.IsDone(worker.Figures))
        {
            using Claim? claim = Claim.TryTake(Path.Combine(output, ".resinv", "report.claim"), out _);
            if (claim is null)
            {
                Pause();
            }
            else if (!step.IsDone(worker.Figures))
            {
                step.Run(new StepContext(step, worker.Threads, worker));
                return;
            }
        }
    }

    /// <summary>Starts what can be started, and says whether this worker may yet have more to start.</summary>
    private bool Dispatch(List<ProjectTask> open)
    {
        bool moreToCome = false;
        int ready = open.Count(task => task.Needs is null || _ended.ContainsKey(task.Needs.Name));
        foreach (ProjectTask task in open.ToArray())
        {
            int free = worker.Threads - _running.Values.Sum(running => running.Threads);
            int threads = task.IsLarge || worker.Compute.WantsGpu ? worker.Threads : Math.Max(1, free / Math.Max(1, ready--));
            if (HasEnded(task))
            {
                open.Remove(task);
            }
            else if (task.Needs is not null && !_ended.ContainsKey(task.Needs.Name))
            {
                moreToCome = true;
            }
            else if (threads > free)
            {
                return true;
            }
            else if (Claim.TryTake(StatePath(task, ".claim"), out bool holderMayBeDead) is { } claim)
            {
                open.Remove(task);
                Start(task, threads, claim);
            }
            else
            {
                moreToCome |= holderMayBeDead;
            }
        }

        return moreToCome;
    }

    private void Start(ProjectTask task, int threads, Claim claim)
    {
        // Its last holder may have ended it between our look and our claim.
        if (HasEnded(task))
        {
            claim.Dispose();
            return;
        }

        _running[task.Name] = (
            Task.Factory.StartNew(
                () => Work(task, threads, claim),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            ),
            threads
        );
    }

    private bool HasEnded(ProjectTask task)
    {
        Fault? fault = task.Fault
            ?? (
                task.Needs is { } needed && _ended.GetValueOrDefault(needed.Name) is { } cause
                    ? cause with
                    {
                        Message = $"it needs {needed.Name}, which failed.",
                    }
                    : null
            );
        if (fault is null && !task.Steps.All(step => step.IsDone(worker.Figures)) && (fault = FailureInThisRun(task)) is null)
        {
            return false;
        }

        _ended[task.Name] = fault;
        return true;
    }

    private Fault? Work(ProjectTask task, int threads, Claim claim)
    {
        using (claim)
        {
            try
            {
                foreach (Step step in task.Steps.Where(step => !step.IsDone(worker.Figures)))
                {
                    worker.Cancellation.ThrowIfCancellationRequested();
                    worker.Report(new ProgressNote(step.Run(new StepContext(step, threads, worker))) { Subject = task.Name });
                    Interlocked.Increment(ref _computed);
                }

                return null;
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                var fault = Fault.Of(e);
                worker.Report(new ProgressFailure(fault.Message) { Subject = task.Name });
                var record = new JsonMap
                {
                    [Step.Key] = task.Fingerprint,
                    ["job_array"] = worker.Team.JobArray,
                    ["message"] = fault.Message,
                    ["bad_input"] = fault.IsBadInput,
                };
                if (worker.Team.Size > 1)
                {
                    AtomicFile.WriteText(StatePath(task, ".failed"), record.ToString());
                }

                return fault;
            }
        }
    }

    /// <summary>
    /// A colleague's failure is not repeated. An earlier run's is, since its cause may have been a full disk or a small machine.
    /// </summary>
    private Fault? FailureInThisRun(ProjectTask task)
    {
        string path = StatePath(task, ".failed");
        try
        {
            return
                worker.Team.Size > 1
                && File.Exists(path)
                && Json.Parse(File.ReadAllText(path)) is var record
                && record.Text(Step.Key) == task.Fingerprint
                && (
                    File.GetLastWriteTimeUtc(path) > _started
                    || (record.Text("job_array") is { Length: > 0 } array && array == worker.Team.JobArray)
                )
                ? new Fault(record.Text("message"), record["bad_input"] is true)
                : null;
        }
        catch (Exception e) when (e is IOException or JsonException)
        {
            return null;
        }
    }

    private void Reap()
    {
        Task.WaitAny([.. _running.Values.Select(running => running.Task)], TimeSpan.FromSeconds(1));
        foreach ((string name, (Task<Fault?> task, _)) in _running.Where(running => running.Value.Task.IsCompleted).ToArray())
        {
            _running.Remove(name);
            _ended[name] = task.GetAwaiter().GetResult();
        }
    }

    // Hundreds of idle workers must not keep a shared file system busy.
    private void Pause()
    {
        worker.Cancellation.WaitHandle.WaitOne(_pause);
        worker.Cancellation.ThrowIfCancellationRequested();
        _pause = TimeSpan.FromSeconds(Math.Min(2, 1.2 * _pause.TotalSeconds));
    }

    private string StatePath(ProjectTask task, string extension) => Path.Combine(output, ".resinv", "jobs", task.Name + extension);
}
