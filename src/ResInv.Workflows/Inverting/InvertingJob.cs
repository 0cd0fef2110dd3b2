using ResInv.Compute;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Anisotropy;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>The one way from readings to a result folder, which lines, volumes and projects all take.</summary>
public abstract class InvertingJob : Job<StoredResult>, IReadsSurveys, IScreensReadings, IAllowsForFabric
{
    private protected InvertingJob()
    {
    }

    /// <summary>What the files do not say about their geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <summary>Which readings to trust.</summary>
    public QualityOptions Quality { get; set; } = new();

    /// <summary>The fit, the smoothing and the cells. The job supplies the device, the progress and the cancellation.</summary>
    public InversionOptions Inversion { get; set; } = new();

    /// <summary>A resistivity, an earth model's file or an earlier result, in place of <see cref="InversionOptions.Reference"/>.</summary>
    public string? Reference { get; set; }

    /// <summary>What to do about anisotropy.</summary>
    public FabricOptions Fabric { get; set; } = new();

    /// <summary>Whether to go on from the last finished iteration of an interrupted run.</summary>
    public bool Resume { get; set; }

    /// <summary>The settings of every such job, in the order of the help.</summary>
    private protected static Setting[] Shared { get; } =
    [
        .. ModelSettings.All,
        .. InversionSettings.All,
        .. ReadSettings.All,
        .. QualitySettings.All,
        .. AnisotropySettings.All,
        RunSettings.NoFigures,
        new Topic<InvertingJob>(RunSettings.Title) { DecidesResult = false }.Setting(
            "resume", Kind.Switch, "Go on from the last finished iteration of an interrupted run.",
            job => job.Resume, (job, v) => job.Resume = v),
        RunSettings.MaxMemory,
        .. RunSettings.Devices,
    ];

    /// <summary>Reads, screens and corrects the readings, and computes nothing more.</summary>
    private protected abstract PreparedReadings Prepare(JobContext context, AnisotropyStep? fabric);

    /// <summary>Over a strong fabric a negative apparent resistivity is valid.</summary>
    private protected QualityOptions QualityOver(AnisotropyStep? fabric) => fabric?.Inversion is null ? Quality : Quality with { KeepNegative = true };

    private protected sealed override StoredResult Execute(JobContext context)
    {
        (InversionOptions options, string? referenceFile) = OptionsFor(context);
        AnisotropyStep? fabric = Fabric.Open(context, Inversion.Anisotropy);
        PreparedReadings readings = Prepare(context, fabric);
        StoredResult about = context.About(readings.Title, [.. readings.Files, referenceFile]);
        using ComputeDevice? opened = options.Device is null ? Compute.Open(readings.Largest, context) : null;
        ResultWriter.WarmUp(Figures);

        options = (fabric?.Amend(options) ?? options) with { Device = options.Device ?? opened };
        StoredResult result = readings.Invert(options, about);
        result = fabric?.Describe(result, Figures) ?? result;
        ResultWriter.Write(context.Output, result, Figures, readings.AddFiles);
        readings.DeleteCheckpoints();
        Conclude(context, result);
        return result;
    }

    private static void Conclude(JobContext context, StoredResult result)
    {
        InversionResult inversion = result.Inversion!;
        int cells = 0;
        foreach (ModelCell cell in result.Model!.Cells)
        {
            cells += double.IsNaN(cell.Resistivity) ? 0 : 1;
        }

        context.Warn(inversion.Warnings);
        context.Tell(
            Invariant($"chi2 {inversion.Chi2:0.00}, RMS {inversion.RelativeRms * 100:0.0} %: {inversion.Survey.Readings.Count} readings, {cells} cells, ")
            + Invariant($"{inversion.Seconds:0.00} s on {inversion.Device}. The result is in {context.Output}."));
        context.Conclude(() => [], () => ResultSummary.Of(result));
    }

    private (InversionOptions Options, string? ReferenceFile) OptionsFor(JobContext context)
    {
        (Core.Forward.IEarth? earth, string? file) = Reference is null ? (Inversion.Reference, null) : ReferenceEarth.Read(Reference);
        InversionOptions options = Inversion with
        {
            Reference = earth,
            MaxMemoryBytes = Compute.MaxMemoryBytes ?? Inversion.MaxMemoryBytes,
            Announce = context.Tell,
            Progress = Inversion.Progress + (step => context.Report(new IterationProgress(step))),
            Cancellation = context.Cancellation.CanBeCanceled ? context.Cancellation : Inversion.Cancellation,
        };
        options.Check();
        return (options, file);
    }
}

/// <summary>Readings that are ready to be inverted, and what their kind of job adds to the result.</summary>
internal abstract class PreparedReadings
{
    public abstract string Title { get; }

    /// <summary>The data files and their side files.</summary>
    public abstract IEnumerable<string> Files { get; }

    /// <summary>The largest survey that will be inverted at once, which decides the device.</summary>
    public abstract Survey Largest { get; }

    /// <param name="options">With the device open.</param>
    /// <param name="about">The title, the command and the inputs, to which the result is added.</param>
    public abstract StoredResult Invert(InversionOptions options, StoredResult about);

    /// <summary>Writes more files than a result folder usually has.</summary>
    public virtual void AddFiles(OutputFolder folder)
    {
    }

    /// <summary>Called once the result is safely written.</summary>
    public abstract void DeleteCheckpoints();
}
