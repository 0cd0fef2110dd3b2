using ResInv.Workflows;

namespace ResInv.Tests.Support;

/// <summary>Hears a job's progress at once, on the thread that reports it.</summary>
internal sealed class Listener(Action<JobProgress> hear) : IProgress<JobProgress>
{
    public void Report(JobProgress value) => hear(value);
}
