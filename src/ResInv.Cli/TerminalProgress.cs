using ResInv.Workflows;

namespace ResInv.Cli;

/// <summary>Prints what a job tells: its conclusion on standard output, and all else on standard error.</summary>
internal sealed class TerminalProgress(Terminal terminal, bool json) : IProgress<JobProgress>
{
    private readonly Lock _gate = new();

    public JobStatus Status { get; private set; }

    public void Report(JobProgress value)
    {
        lock (_gate)
        {
            switch (value)
            {
                case JobConclusion conclusion:
                    Status = conclusion.Status;
                    if ((json ? conclusion.Json : conclusion.Text) is { Length: > 0 } text)
                    {
                        terminal.Output.WriteLine(text);
                    }

                    break;
                case ProgressWarning:
                    terminal.Warn(value.ToString());
                    break;
                case ProgressFailure:
                    terminal.Fail(value.ToString());
                    break;
                default:
                    terminal.Progress(value.ToString());
                    break;
            }
        }
    }
}
