namespace ResInv.Workflows.Projects;

/// <summary>How this process works on a project. Nothing here changes its numbers.</summary>
internal sealed record Worker
{
    public Team Team { get; init; } = new();

    /// <summary>The threads and memory are those of all tasks together. Tasks that would share one GPU run one at a time.</summary>
    public ComputeOptions Compute { get; init; } = new();

    public int Threads => Compute.Threads ?? Team.Threads;

    public bool Figures { get; init; } = true;

    /// <summary>The command line, for the reports.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>Told of progress and of each task that fails, from any thread.</summary>
    public Action<JobProgress> Report { get; init; } = _ => { };

    /// <summary>Whether to pass on all that the jobs tell, for a page that follows one entry.</summary>
    public bool HearsAll { get; init; }

    public CancellationToken Cancellation { get; init; }
}
