using ResInv.Core.Anisotropy;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Reports.Hydro;
using static System.FormattableString;

namespace ResInv.Workflows.Projects;

/// <summary>
/// Turns a project's entries into tasks. Planning reads and checks the data but keeps only their fingerprints,
/// so that hundreds of surveys need not be in memory at once.
/// </summary>
/// <param name="output">The project's folder of results.</param>
/// <param name="cancellation">Stops the planning.</param>
internal sealed class TaskPlanner(string output, CancellationToken cancellation)
{
    public const string StorageFolderName = "storage";

    private static readonly string[] ModelProducts = ["model.csv", "model.vtu", "fit.csv"];

    public ProjectTask Square(SquareEntry entry) => ProjectTask.Plan(entry.Name, TaskKind.Square, () =>
        {
            List<InputFile> inputs = InputFile.Of(entry.File);

            // A sounding that cannot be analysed is refused before anything is computed.
            _ = SquareAnalysis.Run(SquareFile.Read(entry.File, entry.Array), entry.Options);
            string fingerprint = Step.Hash(TaskKind.Square, Contents(inputs), entry.Fingerprint, entry.Layers, entry.Dip);
            var job = new SquareJob(entry.File)
            {
                Array = entry.Array,
                Analysis = entry.Options,
                Layers = entry.Layers,
                Dip = entry.Dip,
            };
            var step = new Step(Path.Combine(output, entry.Name), fingerprint, [], context =>
                context.Run(job, entry.Name, entry.Name).Verdict
            );
            return new ProjectTask(entry.Name, TaskKind.Square, [step]);
        });

    /// <summary>A section or a volume, and then its storage if there is a site.</summary>
    public ProjectTask Model(ModelEntry entry, TaskKind kind) => ProjectTask.Plan(entry.Name, kind, () =>
        {
            InvertingJob job = entry.Job;
            (List<InputFile> inputs, bool large) = job.Examine(cancellation);
            job.Checkpoints = large ? CheckpointUse.WhereValid : CheckpointUse.None;
            string fingerprint = Step.Hash(job.Description.Name, Contents(inputs), job.Fingerprint(), entry.Square?.Fingerprint);
            var model = new Step(Path.Combine(output, entry.Name), fingerprint, ModelProducts, context =>
                Outcome(context.Run(job, entry.Name, entry.Name, large).Inversion!)
            );
            return new ProjectTask(entry.Name, kind, entry.Storage is null ? [model] : [model, Storage(entry.Name, entry.Storage, model)])
            {
                IsLarge = large,
            };
        });

    /// <summary>A later date's change in resistivity, and then in stored water if there is a site.</summary>
    public ProjectTask Date(MonitoringEntry series, DateEntry date, ProjectTask baseline) =>
        ProjectTask.Plan(date.Name, TaskKind.Date, () =>
        {
            if (baseline.Fault is not null)
            {
                return new ProjectTask(date.Name, TaskKind.Date, [])
                {
                    Fault = baseline.Fault with { Message = $"it needs {baseline.Name}, which failed." },
                };
            }

            (ChangeJob job, Step before) = (date.Job, baseline.Steps[0]);
            (job.BaselineResult, job.Checkpoints) = (before.Directory, series.Baseline.Job.Checkpoints);
            string fingerprint = Step.Hash(
                job.Description.Name,
                before.Fingerprint,
                Contents(job.Examine(cancellation).Inputs),
                job.Fingerprint()
            );
            var change = new Step(Path.Combine(output, date.Name), fingerprint, ModelProducts, context =>
                context.Run(job, date.Name, date.Name, baseline.IsLarge).Sections[^1].Findings[0]
            );
            Step[] steps = series.Baseline.Storage is { } storage ? [change, Water(date, storage, before, change)] : [change];
            return new ProjectTask(date.Name, TaskKind.Date, steps) { Needs = baseline, IsLarge = baseline.IsLarge };
        });

    private static string[] Contents(IEnumerable<InputFile> inputs) => [.. inputs.Select(input => input.Sha256)];

    private static string Outcome(InversionResult result) =>
        Invariant($"chi2 {result.Chi2:0.00}, RMS {100 * result.RelativeRms:0.0} %, {result.Survey.Readings.Count} readings, ")
        + Invariant($"{result.Model.Cells.Count} cells");

    private static Step Storage(string name, StorageJob job, Step model)
    {
        job.Model = model.Directory;
        string fingerprint = Step.Hash(model.Fingerprint, Contents(InputFile.Of(job.Site.Inputs)), job.Fingerprint());
        return new Step(Path.Combine(model.Directory, StorageFolderName), fingerprint, ["porosity.csv"], context =>
        {
            StorageResult result = context.Run(job, name, $"Groundwater storage: {name}");
            Estimate water = result.Total.StoredWater;
            return result.Verdict.Grade == Grade.Unusable
                ? "gives no stored water that can be trusted"
                : $"stores {PlainNumber.Of(water.Best)} {result.VolumeUnit} of water"
                    + (water.P90 > water.P10 ? $" (P10 {PlainNumber.Of(water.P10)}, P90 {PlainNumber.Of(water.P90)})" : "");
        });
    }

    private static Step Water(DateEntry date, StorageJob storage, Step baseline, Step change)
    {
        var job = new WaterChangeJob(baseline.Directory, change.Directory, storage.ChosenSite)
        {
            Temperature = date.Temperature,
            FromImage = storage.FromImage,
        };
        string fingerprint = Step.Hash(
            change.Fingerprint,
            Contents(InputFile.Of(job.Site.Inputs)),
            storage.Fingerprint(),
            job.Fingerprint()
        );
        return new Step(Path.Combine(change.Directory, StorageFolderName), fingerprint, [ChangeAccount.WaterTable], context =>
            context.Run(job, date.Name, $"Change in stored water: {date.Name}").Finding
        );
    }
}
