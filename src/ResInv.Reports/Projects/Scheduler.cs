using System.Text.Json;
using ResInv.Formats.Output;

namespace ResInv.Reports.Projects;

/// <summary>
/// Works through jobs beside any number of other workers on the same folder. No job is assigned: each worker claims the next one that
/// is neither done nor held. So the load evens out, and a dead worker's job goes to whoever looks next.
/// </summary>
internal sealed class Scheduler(string output, IReadOnlyList<Job> jobs, RunSettings settings)
{
    private readonly DateTime _started = DateTime.UtcNow;
    private readonly Dictionary<string, Fault?> _ended = [];
    private readonly Dictionary<string, (Task<Fault?> Task, int Threads)> _running = [];
    private TimeSpan _pause = TimeSpan.FromMilliseconds(20);
    private int _computed;

    /// <summary>The jobs that have ended, by name, each with its fault if it failed.</summary>
    public IReadOnlyDictionary<string, Fault?> Ended => _ended;

    /// <summary>The steps that this worker computed.</summary>
    public int Computed => _computed;

    /// <summary>True when every job has ended; false when a task of a job array leaves the rest to those that hold it.</summary>
    public bool Run()
    {
        // Workers begin at different places, so that they seldom reach for the same job.
        int offset = (int)((long)jobs.Count * settings.Team.Rank / settings.Team.Size);
        List<Job> open = [.. jobs.Skip(offset).Concat(jobs.Take(offset)).OrderBy(job => job.Kind != JobKind.Baseline).ThenBy(job => !job.IsLarge)];
        try
        {
            for (bool told = false; ;)
            {
                settings.Cancellation.ThrowIfCancellationRequested();
                bool moreToCome = Dispatch(open);
                if (_running.Count > 0)
                {
                    Reap();
                }
                else if (open.Count == 0 || (settings.Team.JobArray is not null && !moreToCome))
                {
                    return open.Count == 0;
                }
                else
                {
                    if (!told && settings.Team.Speaks)
                    {
                        settings.Tell($"Waiting for other workers, which hold {open[0].Name}{(open.Count > 1 ? $" and {open.Count - 1} more" : "")}.");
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

    /// <summary>Runs the step that follows all jobs, unless another worker does.</summary>
    public void Finish(Step step)
    {
        while (!step.IsDone(settings.Figures))
        {
            using Claim? claim = Claim.TryTake(Path.Combine(output, ".resinv", "report.claim"), out _);
            if (claim is null)
            {
                Pause();
            }
            else if (!step.IsDone(settings.Figures))
            {
                step.Run(new StepContext(step, settings.Threads, settings));
                return;
            }
        }
    }

    /// <summary>Starts what can be started, and says whether this worker may yet have more to start.</summary>
    private bool Dispatch(List<Job> open)
    {
        bool moreToCome = false;
        int ready = open.Count(job => job.Needs is null || _ended.ContainsKey(job.Needs.Name));
        foreach (Job job in open.ToArray())
        {
            int free = settings.Threads - _running.Values.Sum(running => running.Threads);
            int threads = job.IsLarge || settings.OneAtATime ? settings.Threads : Math.Max(1, free / Math.Max(1, ready--));
            if (HasEnded(job))
            {
                open.Remove(job);
            }
            else if (job.Needs is not null && !_ended.ContainsKey(job.Needs.Name))
            {
                moreToCome = true;
            }
            else if (threads > free)
            {
                return true;
            }
            else if (Claim.TryTake(StatePath(job, ".claim"), out bool holderMayBeDead) is { } claim)
            {
                open.Remove(job);
                Start(job, threads, claim);
            }
            else
            {
                moreToCome |= holderMayBeDead;
            }
        }

        return moreToCome;
    }

    private void Start(Job job, int threads, Claim claim)
    {
        // Its last holder may have ended it between our look and our claim.
        if (HasEnded(job))
        {
            claim.Dispose();
            return;
        }

        _running[job.Name] = (Task.Factory.StartNew(() => Work(job, threads, claim), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default), threads);
    }

    private bool HasEnded(Job job)
    {
        Fault? fault = job.Fault ?? (job.Needs is { } needed && _ended.GetValueOrDefault(needed.Name) is { } cause ? cause with { Message = $"it needs {needed.Name}, which failed." } : null);
        if (fault is null && !job.Steps.All(step => step.IsDone(settings.Figures)) && (fault = FailureInThisRun(job)) is null)
        {
            return false;
        }

        _ended[job.Name] = fault;
        return true;
    }

    private Fault? Work(Job job, int threads, Claim claim)
    {
        using (claim)
        {
            try
            {
                foreach (Step step in job.Steps.Where(step => !step.IsDone(settings.Figures)))
                {
                    settings.Cancellation.ThrowIfCancellationRequested();
                    settings.Tell($"{job.Name}: {step.Run(new StepContext(step, threads, settings))}");
                    Interlocked.Increment(ref _computed);
                }

                return null;
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                var fault = Fault.Of(e);
                settings.Fail($"{job.Name}: {fault.Message}");
                var record = new JsonMap { [Step.Key] = job.Fingerprint, ["job_array"] = settings.Team.JobArray, ["message"] = fault.Message, ["bad_input"] = fault.IsBadInput };
                if (settings.Team.Size > 1)
                {
                    AtomicFile.WriteText(StatePath(job, ".failed"), record.ToString());
                }

                return fault;
            }
        }
    }

    /// <summary>A colleague's failure is not repeated. An earlier run's is, since its cause may have been a full disk or a small machine.</summary>
    private Fault? FailureInThisRun(Job job)
    {
        string path = StatePath(job, ".failed");
        try
        {
            return settings.Team.Size > 1 && File.Exists(path) && Json.Parse(File.ReadAllText(path)) is var record && record.Text(Step.Key) == job.Fingerprint
                && (File.GetLastWriteTimeUtc(path) > _started || (record.Text("job_array") is { Length: > 0 } array && array == settings.Team.JobArray))
                ? new Fault(record.Text("message"), record["bad_input"] is true) : null;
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
        settings.Cancellation.WaitHandle.WaitOne(_pause);
        settings.Cancellation.ThrowIfCancellationRequested();
        _pause = TimeSpan.FromSeconds(Math.Min(2, 1.2 * _pause.TotalSeconds));
    }

    private string StatePath(Job job, string extension) => Path.Combine(output, ".resinv", "jobs", job.Name + extension);
}
