using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Formats.Text;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Live;

/// <summary>An entry's model, and the one before it, to compare with.</summary>
internal sealed record ShownModel(string Fingerprint, string Directory, StoredResult Result, JsonMap Summary, StoredResult? Previous);

/// <summary>The storage of a model, with the water content of each of its cells that counts.</summary>
internal sealed record ShownWater(string Fingerprint, string ModelFingerprint, JsonMap Summary, double[] WaterContent);

/// <summary>Keeps one entry's results up to date, through the very steps that <c>resinv run</c> takes, and in the same folders.</summary>
internal sealed class EntryRun(Action changed)
{
    public BackgroundJob Job { get; } = new(changed);

    /// <summary>How many pages show it.</summary>
    public int Watchers { get; set; }

    /// <summary>The revision that the latest run is of.</summary>
    public string? Revision { get; private set; }

    public ShownModel? Model { get; private set; }

    public ShownWater? Water { get; private set; }

    /// <summary>Refuses a folder of results in which a link leads outside the workbench's folder.</summary>
    public static void CheckResults(string directory)
    {
        Fence.Check(directory);
        foreach (FileSystemInfo item in Directory.Exists(directory) ? new DirectoryInfo(directory).GetFileSystemInfos() : [])
        {
            if (item.LinkTarget is not null)
            {
                Fence.Check(item.FullName);
            }
            else if (item is DirectoryInfo)
            {
                CheckResults(item.FullName);
            }
        }
    }

    public void Start(Snapshot snapshot, ModelEntry entry)
    {
        Revision = snapshot.Revision;
        Job.Start("model", run => Work(snapshot.Project!.Output, entry, run));
    }

    public void Stop()
    {
        Revision = null;
        Job.Reset();
    }

    private static double[] WaterContentIn(string directory)
    {
        var table = Table.Read(Path.Combine(directory, "porosity.csv"), "the column water_content", header => header.Has("water_content"));
        (Column content, Column counted) = (table.Header.Require("water_content"), table.Header.Require("counted"));
        return [.. table.Rows.Select(row => row.Flag(counted) ? row.Optional(content) : double.NaN)];
    }

    private void Work(string output, ModelEntry entry, BackgroundJob.Run run)
    {
        CheckResults(Path.Combine(output, entry.Name));
        ProjectTask task = new TaskPlanner(output, run.Cancellation).Model(
            entry,
            entry.Job is VolumeJob ? TaskKind.Volume : TaskKind.Survey
        );
        if (task.Fault is { } fault)
        {
            throw new InvalidInputException(fault.Message);
        }

        var worker = new Worker
        {
            Figures = false,
            HearsAll = true,
            Command = ["resinv", "run", ProjectFile.UsualName],
            Report = run.Report,
            Cancellation = run.Cancellation,
        };
        Step model = task.Steps[0];
        JsonMap summary = Complete(model);
        if (Model?.Fingerprint != model.Fingerprint)
        {
            Model = new ShownModel(model.Fingerprint, model.Directory, ResultFolder.Read(model.Directory), summary, Model?.Result);
        }

        if (task.Steps is [_, Step storage])
        {
            run.Begin("water");
            Water = new ShownWater(storage.Fingerprint, model.Fingerprint, Complete(storage), WaterContentIn(storage.Directory));
        }
        else
        {
            Water = null;
        }

        JsonMap Complete(Step step)
        {
            if (!step.IsDone(figures: false))
            {
                step.Run(new StepContext(step, worker.Threads, worker));
            }

            return step.Summary() ?? throw new IOException($"{step.Directory} changed during the run. Is another program writing there?");
        }
    }
}
