using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Workflows.Projects;

/// <summary>
/// The making of one result folder. Its fingerprint covers all that decides the result, and is stored in the result's own summary.
/// A folder is replaced as a whole, so a result and the record that it is done cannot part.
/// </summary>
/// <param name="Directory">The result folder.</param>
/// <param name="Fingerprint">From <see cref="Hash"/>.</param>
/// <param name="Products">Files that must be there, beside the summary, the stored result and the report.</param>
/// <param name="Run">Computes and writes, and returns a line about it.</param>
internal sealed record Step(string Directory, string Fingerprint, IReadOnlyList<string> Products, Func<StepContext, string> Run)
{
    public const string Key = "fingerprint";

    /// <summary>A hash of the release and of anything that JSON can hold. Inputs count by content, so a project can be moved.</summary>
    public static string Hash(params object?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(StoredResult.ThisVersion + Json.Write(parts, false))))[..32];

    /// <summary>The summary of this very result; null if the folder holds another, or none.</summary>
    public JsonMap? Summary()
    {
        string path = Path.Combine(Directory, "summary.json");
        try
        {
            return
                File.Exists(path) && Json.Parse(File.ReadAllText(path)) is var summary && summary.Map("settings").Text(Key) == Fingerprint
                ? summary
                : null;
        }
        catch (Exception e) when (e is IOException or JsonException)
        {
            return null;
        }
    }

    public bool IsDone(bool figures) =>
        Products
            .Append(ResultFolder.ResultFile)
            .Concat(figures ? ["report.html"] : [])
            .All(name => File.Exists(Path.Combine(Directory, name))) && Summary() is not null;
}

/// <summary>What a running step may use.</summary>
internal sealed record StepContext(Step Step, int Threads, Worker Worker)
{
    public string Directory => Step.Directory;

    public bool Figures => Worker.Figures;

    private JsonMap Stamp => new() { [Step.Key] = Step.Fingerprint };

    /// <summary>The start of a result that no job writes.</summary>
    public StoredResult About(string title, IReadOnlyList<InputFile> inputs) =>
        new()
        {
            Title = title,
            Inputs = inputs,
            Command = Worker.Command,
            Settings = Stamp,
        };

    /// <summary>Runs a job into the step's folder, with the step's share of the machine.</summary>
    /// <param name="job">It is left as it is.</param>
    /// <param name="name">The entry's name, which opens what the job tells.</param>
    /// <param name="heading">The title of its result.</param>
    /// <param name="isLong">Whether to pass on its iterations.</param>
    public TResult Run<TResult>(Job<TResult> job, string name, string heading, bool isLong = false)
    {
        var own = (Job<TResult>)job.Copy();
        own.Compute = Worker.Compute with { Threads = Threads, MaxMemoryBytes = Worker.Compute.MaxMemoryBytes / Worker.Threads * Threads };
        (own.Figures, own.CommandLine, own.Heading, own.Stamp) = (Figures, Worker.Command, heading, Stamp);
        return own.Run(Directory, new Relay(Worker, name, isLong ? Reach.LongJobs : Reach.Always), Worker.Cancellation);
    }

    private sealed class Relay(Worker worker, string name, Reach least) : IProgress<JobProgress>
    {
        public void Report(JobProgress value)
        {
            if (value.Reach >= least || worker.HearsAll)
            {
                value.Subject = name;
                worker.Report(value);
            }
        }
    }
}
