using ResInv.Formats.Output;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Live;

/// <summary>Work that a page follows. Starting it again cancels the older run, and waits until that has stopped writing.</summary>
/// <param name="changed">Called whenever there is something new to show.</param>
internal sealed class BackgroundJob(Action changed)
{
    private readonly Lock _gate = new();
    private Run _latest = new(changed) { Stage = "idle" };
    private Task _work = Task.CompletedTask;

    /// <summary>Of the latest run alone: what an older one still tells is not heard.</summary>
    public JsonMap Describe(Func<string, string> shorten)
    {
        Run run = _latest;
        return new JsonMap
        {
            ["stage"] = run.Stage,
            ["ending"] = run.Ending,
            ["progress"] = shorten(run.Progress),
            ["error"] = run.Error is null ? null : shorten(run.Error),
        };
    }

    public void Start(string stage, Action<Run> work)
    {
        lock (_gate)
        {
            Cancel();
            var run = _latest = new Run(changed) { Stage = stage };
            _work = _work.ContinueWith(
                _ => run.Do(work),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        changed();
    }

    public void Cancel() => _latest.Cancel();

    /// <summary>Cancels, and forgets what the run said, which no longer holds.</summary>
    public void Reset()
    {
        lock (_gate)
        {
            Cancel();
            _latest = new Run(changed) { Stage = "idle" };
        }
    }

    public void Wait() => _work.Wait();

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Design",
        "CA1001",
        Justification = "A source without a timer holds nothing to release."
    )]
    internal sealed class Run(Action changed) : IProgress<JobProgress>
    {
        private readonly CancellationTokenSource _cancellation = new();

        /// <summary>What it is working on, or was when it ended.</summary>
        public required string Stage { get; set; }

        /// <summary>done, cancelled or failed; null while it runs.</summary>
        public string? Ending { get; private set; }

        public string Progress { get; private set; } = "";

        public string? Error { get; private set; }

        public CancellationToken Cancellation => _cancellation.Token;

        public void Cancel() => _cancellation.Cancel();

        public void Begin(string stage)
        {
            (Stage, Progress) = (stage, "");
            changed();
        }

        public void Report(JobProgress value)
        {
            if (value is ProgressFailure)
            {
                Error = $"{Error}\n{value}".Trim();
            }
            else if (value is not (JobConclusion or ProgressWarning))
            {
                Progress = Stage == "report" ? value.ToString() : value.Text;
                changed();
            }
        }

        public void Do(Action<Run> work)
        {
            try
            {
                Cancellation.ThrowIfCancellationRequested();
                work(this);
                Ending = "done";
            }
            catch (Exception) when (Cancellation.IsCancellationRequested)
            {
                Ending = "cancelled";
            }
            catch (Exception e)
            {
                (Error, Ending) = (Fault.Of(e).Message, "failed");
            }

            changed();
        }
    }
}
