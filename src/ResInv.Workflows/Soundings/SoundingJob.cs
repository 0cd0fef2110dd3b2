using ResInv.Core;
using ResInv.Core.Soundings;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Inverts vertical soundings, and derives protection, storage and transmissivity; or simulates a sounding.</summary>
/// <param name="file">A sounding table, a table of layers, a list of either, or a section or volume.</param>
public sealed class SoundingJob(string file) : Job<StoredResult>
{
    private static readonly Topic<SoundingJob> Reading = new("Reading the table");
    private static readonly Topic<SoundingJob> Simulation = new("Simulation");

    private static readonly Topic<SoundingJob>.Part<SoundingOptions> Options = new Topic<SoundingJob>("Inversion").Over(
        job => job.Inversion,
        (job, o) => job.Inversion = o
    );

    private static readonly JobDescription Declared = new(
        "sounding",
        "Invert vertical soundings, and derive protection, storage and transmissivity.",
        "resinv sounding examples/sounding/limestone.csv --out sounding --layers 4",
        JobOutput.Folder(SoundingRun.ResultKind),
        [
            new Topic<SoundingJob>("").Argument(
                "file",
                Kind.File(),
                "A sounding table, a layers.csv, a list of either, or a section or volume (a result folder or model.csv).",
                job => job.File,
                (job, v) => job.File = v
            ),
            Options.Setting(
                "layers",
                Kind.Integer("N", int.MinValue),
                "The number of layers, with the half-space. Default: as many as the data justify.",
                o => o.Layers,
                (o, v) => o with { Layers = v }
            ),
            Options.Setting("smooth", Kind.Switch, "Give the smooth model as the result.", o => o.Smooth, (o, v) => o with { Smooth = v }),
            Options.Setting(
                "error",
                Kind.Fraction(),
                "The relative error of every reading. Default: the table's, or 0.03.",
                o => o.RelativeError,
                (o, v) => o with { RelativeError = v }
            ),
            Options.Setting("robust", Kind.Switch, "Give less weight to outliers.", o => o.Robust, (o, v) => o with { Robust = v }),
            Options.Setting(
                "segments",
                Kind.Choice<SegmentLevel>(),
                "The level to which overlapping MN segments are shifted. Default: mean.",
                o => o.Segments,
                (o, v) => o with { Segments = v }
            ),
            Reading.Setting(
                "columns",
                new NamesKind(),
                "The columns of a table without a usable header, such as ab/2,mn/2,rhoa. A - passes one over.",
                job => job.Columns,
                (job, v) => job.Columns = v
            ),
            Reading.Setting(
                "error-unit",
                Kind.Choice<ErrorUnit>(),
                "What the table's errors are in. Default: as its header says, else fraction.",
                job => job.ErrorUnit,
                (job, v) => job.ErrorUnit = v
            ),
            .. KnownLayerSettings.All,
            .. AquiferTopic.All,
            Simulation.Setting(
                "model",
                Kind.File("LAYERS.csv"),
                "Do not invert: simulate FILE's spacings over these layers.",
                job => job.Model,
                (job, v) => job.Model = v
            ),
            Simulation.Setting(
                "noise",
                Kind.Fraction(0),
                "Relative noise on a simulation. Default: none.",
                job => job.Noise,
                (job, v) => job.Noise = v
            ),
            Simulation.Setting(
                "seed",
                Kind.Integer("N", int.MinValue),
                "The seed of that noise. Default: 1.",
                job => job.Seed,
                (job, v) => job.Seed = v
            ),
            RunSettings.NoFigures,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The soundings, layers, section or volume.</summary>
    public string File { get; set; } = file;

    /// <summary>The names of the table's columns, such as ab/2, mn/2, rhoa, if it has no usable header.</summary>
    public IReadOnlyList<string> Columns { get; set; } = [];

    /// <summary>What the table's errors are in, if its header does not say.</summary>
    public ErrorUnit? ErrorUnit { get; set; }

    /// <summary>How to invert.</summary>
    public SoundingOptions Inversion { get; set; } = new();

    /// <summary>Which ground is the aquifer, and what to derive for it.</summary>
    public AquiferOptions Aquifer { get; set; } = new();

    /// <summary>A table of layers to simulate the file's spacings over, in place of inverting.</summary>
    public string? Model { get; set; }

    /// <summary>The relative noise of a simulation.</summary>
    public double? Noise { get; set; }

    /// <summary>The seed of that noise; by default 1.</summary>
    public int? Seed { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override StoredResult Execute(JobContext context)
    {
        if (Model is null && (Noise is not null || Seed is not null))
        {
            throw new InvalidInputException(
                $"{SettingName.Of("noise")} and {SettingName.Of("seed")} belong to a simulation, which needs {SettingName.Of("model")}. "
                    + $"For the readings' error, use {SettingName.Of("error")}."
            );
        }

        var run = new SoundingRun(this, context, Compute.OnCpu(context));
        StoredResult result = Model is null ? run.Interpret() : run.Simulate(Model, Noise ?? 0, Seed ?? 1);
        context.Conclude(result);
        return result;
    }
}
