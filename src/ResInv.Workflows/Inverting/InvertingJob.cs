using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;
using static System.FormattableString;

namespace ResInv.Workflows;

/// <summary>The one way from readings to a result folder, which lines, volumes and projects all take.</summary>
public abstract class InvertingJob : Job<StoredResult>, IReadsSurveys, IScreensReadings, IAllowsForFabric
{
    /// <summary>Electrodes × (electrodes + readings) from which a line gains from many threads, or from a GPU.</summary>
    private const double LargeSize = 2e6;

    /// <summary>
    /// In electrode spacings. Even the shortest array sees ten times as deep, and thinner cells ruin the solver's accuracy.
    /// </summary>
    private const double LeastDepth = 0.02;

    private SharedRun? _shared;

    private protected InvertingJob() { }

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

    /// <summary>What is known of the ground.</summary>
    public Site? Site { get; set; }

    /// <summary>Whether to go on from the last finished iteration of an interrupted run.</summary>
    public bool Resume { get; set; }

    /// <summary>Whether all the MPI ranks that were launched together share this job. Rank 0 alone then has a result.</summary>
    public bool Distributed { get; set; }

    internal CheckpointUse Checkpoints { get; set; }

    /// <summary>The settings of every such job, in the order of the help.</summary>
    private protected static Setting[] Shared { get; } =
    [
        .. ModelSettings.All,
        .. SiteSettings.All,
        .. InversionSettings.All,
        .. ReadSettings.All,
        .. QualitySettings.All,
        .. AnisotropySettings.All,
        .. PolarisationSettings.All,
        RunSettings.NoFigures,
        new Topic<InvertingJob>(RunSettings.Title) { DecidesResult = false }.Setting(
            "resume",
            Kind.Switch,
            "Go on from the last finished iteration of an interrupted run.",
            job => job.Resume,
            (job, v) => job.Resume = v
        ),
        new Topic<InvertingJob>(RunSettings.Title) { DecidesResult = false }.Setting(
            "distributed",
            Kind.Switch,
            "Under mpirun or srun, share this one inversion among all the ranks.",
            job => job.Distributed,
            (job, v) => job.Distributed = v
        ),
        RunSettings.MaxMemory,
        .. RunSettings.Devices,
    ];

    /// <summary>Reads and checks all that a run would, and computes nothing.</summary>
    /// <returns>The files that the result depends on, and whether the job is large enough to want a whole machine.</returns>
    internal (List<InputFile> Inputs, bool IsLarge) Examine(CancellationToken cancellation)
    {
        CheckSettings();
        using var context = JobContext.ForPlanning(this, cancellation);
        OptionsFor(context);
        PreparedReadings readings = Prepare(context, Fabric.Open(context, Inversion.Anisotropy));
        context.Reads(readings.Files);
        Survey survey = readings.Largest;
        double size = (double)survey.Electrodes.Count * (survey.Electrodes.Count + survey.Readings.Count);
        return (InputFile.Of(context.Inputs), this is VolumeJob || (Inversion.Dimension ?? survey.Dimension) == 3 || size >= LargeSize);
    }

    /// <summary>Where an inversion keeps its state after each iteration, if anywhere.</summary>
    internal ICheckpoint? CheckpointIn(string folder, Action<string> tell) =>
        Checkpoints switch
        {
            CheckpointUse.None => null,
            CheckpointUse.WhereValid => new LenientCheckpoint(new CheckpointFile(folder, true, tell)),
            _ => new CheckpointFile(folder, Resume, tell),
        };

    /// <summary>Reads, screens and corrects the readings, and computes nothing more.</summary>
    private protected abstract PreparedReadings Prepare(JobContext context, AnisotropyStep? fabric);

    /// <summary>Over a strong fabric a negative apparent resistivity is valid.</summary>
    private protected QualityOptions QualityOver(AnisotropyStep? fabric) =>
        fabric?.Inversion is null ? Quality : Quality with { KeepNegative = true };

    private protected sealed override StoredResult AmongRanks(
        Func<StoredResult> run,
        IProgress<JobProgress>? progress,
        CancellationToken cancellation
    )
    {
        using JobContext? context = Distributed ? JobContext.ForRank(this, progress, cancellation) : null;
        using SharedRun? shared = _shared = context is null ? null : SharedRun.Join(Compute, context);
        if (shared is not { IsLeader: false })
        {
            return run();
        }

        shared.Serve();
        return new StoredResult();
    }

    private protected sealed override StoredResult Execute(JobContext context)
    {
        using var device = new InversionDevice(this, _shared, context);
        (InversionOptions options, string? referenceFile) = OptionsFor(context);
        AnisotropyStep? fabric = Fabric.Open(context, Inversion.Anisotropy);
        PreparedReadings readings = Prepare(context, fabric);
        CheckDepth(readings.Largest);
        StoredResult about = context.About(readings.Title, [.. readings.Files, referenceFile, .. options.Site?.Inputs ?? []]);
        WarnOfSite(context);
        options = options with { Device = device.Open(readings.Largest) };
        ResultWriter.WarmUp(Figures);

        options = fabric?.Amend(options) ?? options;
        StoredResult result = device.Finish(readings.Invert(options, about));
        result = fabric?.Describe(result, Figures) ?? result;
        result = LayerAccount.Describe(result, context);
        ResultWriter.Write(context.Output, result, Figures, readings.AddFiles);
        new CheckpointFile(context.Output, false, context.Tell).Delete();
        readings.CleanUp();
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
        FitReview.Findings(inversion).ForEach(context.Tell);
        context.Tell(string.Join($"{Environment.NewLine}  ", [$"Verdict: {result.Verdict!.Name}.", .. result.Verdict.Reasons]));
        context.Tell(
            Invariant($"chi2 {inversion.Chi2:0.00}, RMS {inversion.RelativeRms * 100:0.0} %: ")
                + Invariant($"{inversion.Survey.Readings.Count} readings, {cells} cells, ")
                + Invariant($"{inversion.Seconds:0.00} s on {inversion.Device}. The result is in {context.Output}.")
        );
        if (inversion.Polarisation is { } polarisation)
        {
            PolarisationAccount.Tell(context, polarisation);
        }

        context.Conclude(() => [], () => ResultSummary.Of(result));
    }

    private void WarnOfSite(JobContext context)
    {
        context.Warn(Site?.Warnings ?? []);
        if (Site is not null && !SiteGuidance.Guides(Site))
        {
            context.Tell("note: The site has no horizon, known resistivity, resistivity log or surface water to guide the inversion.");
        }
    }

    private void CheckDepth(Survey survey)
    {
        if (Inversion.Depth is { } depth && new SurveyPlan(survey).MedianSpacing is var spacing && depth < LeastDepth * spacing)
        {
            throw new InvalidInputException(
                SettingName.Of("depth"),
                Invariant($"is {depth} m, which is far less than electrodes {spacing:0.###} m apart can resolve.")
            );
        }
    }

    private (InversionOptions Options, string? ReferenceFile) OptionsFor(JobContext context)
    {
        (Core.Forward.IEarth? earth, string? file) = Reference is null ? (Inversion.Reference, null) : ReferenceEarth.Read(Reference);
        InversionOptions options = Inversion with
        {
            Reference = earth,
            MaxSetAside = Quality.Enabled ? Inversion.MaxSetAside : 0,
            Site = Site ?? Inversion.Site,
            MaxMemoryBytes = Compute.MaxMemoryBytes ?? Inversion.MaxMemoryBytes,
            Announce = context.Announce,
            Progress = Inversion.Progress + (step => context.Report(new IterationProgress(step) { Reach = Reach.LongJobs })),
            Cancellation = context.Cancellation.CanBeCanceled ? context.Cancellation : Inversion.Cancellation,
        };
        options.Check();
        return (options, file);
    }
}
