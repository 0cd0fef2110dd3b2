using ResInv.Compute;
using ResInv.Core.Surveys;

namespace ResInv.Reports.Projects;

/// <summary>How a project runs. Nothing here changes its numbers.</summary>
internal sealed record RunSettings
{
    public Team Team { get; init; } = new();

    /// <summary>The most threads of all jobs together.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The most memory of all jobs together.</summary>
    public long? MaxMemoryBytes { get; init; }

    public bool Figures { get; init; } = true;

    /// <summary>For jobs that would share one GPU.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>Opens a device for a survey and a number of threads.</summary>
    public Func<Survey, int, ComputeDevice> OpenDevice { get; init; } = (_, threads) => ComputeDevice.Cpu(threads);

    /// <summary>The command line, for the reports.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>Told of progress, from any thread.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>Told of each job that fails, from any thread.</summary>
    public Action<string> Fail { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}
