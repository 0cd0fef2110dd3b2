using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Simulates a survey over an earth model, and writes its readings.</summary>
/// <param name="survey">The electrodes and readings, in any survey format.</param>
/// <param name="model">The earth model's file.</param>
public sealed class ForwardJob(string survey, string model) : Job<SimulationResult>, IReadsSurveys
{
    private static readonly Topic<ForwardJob> Topic = new("");

    private static readonly Topic<ForwardJob>.Part<SimulationOptions> Options = new Topic<ForwardJob>("The simulation").Over(
        job => job.Simulation,
        (job, o) => job.Simulation = o
    );

    private static readonly JobDescription Declared = new(
        "forward",
        "Simulate a survey over an earth model.",
        "resinv forward --survey line.csv --model earth.toml --noise 0.02 --out simulated.csv",
        JobOutput.File(SurveyJob.OutputHelp),
        [
            Topic.Setting(
                "survey",
                Kind.File(),
                "The electrodes and readings, in any survey format.",
                job => job.Survey,
                (job, v) => job.Survey = v
            ) with
            {
                IsRequired = true,
            },
            Topic.Setting("model", Kind.File("TOML"), "The earth model.", job => job.Model, (job, v) => job.Model = v) with
            {
                IsRequired = true,
            },
            Options.Setting(
                "noise",
                Kind.Fraction(0),
                "The relative noise to add, such as 0.02.",
                o => o.Noise,
                (o, v) => o with { Noise = v }
            ),
            Options.Setting(
                "seed",
                Kind.Integer("N", int.MinValue),
                "The seed of the noise. Default: 1.",
                o => o.Seed,
                (o, v) => o with { Seed = v }
            ),
            Options.Setting(
                "dimension",
                Kind.Integer("2|3", 2, 3),
                "Model in 2D or 3D. Default: the survey's own dimension.",
                o => o.Dimension,
                (o, v) => o with { Dimension = v }
            ),
            Options.Setting(
                "cells-per-spacing",
                Kind.Number("N", 1, 64),
                "How fine the grid is. Default: 8 in 2D, and up to 6 in 3D.",
                o => o.CellsPerSpacing,
                (o, v) => o with { CellsPerSpacing = v }
            ),
            .. ReadSettings.All,
            RunSettings.MaxMemory,
            .. RunSettings.Devices,
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The survey's file.</summary>
    public string Survey { get; set; } = survey;

    /// <summary>The earth model's file.</summary>
    public string Model { get; set; } = model;

    /// <summary>The noise and the grid. The job supplies the device and the cancellation.</summary>
    public SimulationOptions Simulation { get; set; } = new();

    /// <summary>What the survey's file does not say about its geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override SimulationResult Execute(JobContext context)
    {
        SurveyFormat format = SurveyFile.FormatOf(context.Output);
        EarthModel earth = EarthModelFile.Read(Model);
        Survey plan = context.ReadSurvey(Survey, Read).Survey;
        context.CheckOutput();

        using ComputeDevice device = Compute.Open(
            () => JobSize.OfSimulation(plan, Simulation.CellsPerSpacing, Simulation.Dimension),
            context
        );
        SimulationResult result = Simulator.Run(
            plan,
            earth,
            Simulation with
            {
                MaxMemoryBytes = Compute.MaxMemoryBytes ?? Simulation.MaxMemoryBytes,
                Device = device,
                Cancellation = context.Cancellation,
            }
        );
        context.Warn(result.Warnings);
        if (format == SurveyFormat.Table)
        {
            AtomicFile.WriteVia(context.Output, temporary => ReadingTable.Write(temporary, result.Survey, result.GeometricFactors));
        }
        else
        {
            context.Warn(SurveyFile.Write(context.Output, result.Survey, format));
        }

        context.Tell(
            $"Simulated {plan.Readings.Count} readings on a {result.Dimension}D grid of {result.Nodes} nodes ({device.Kind}), "
                + $"and wrote {context.Output}."
        );
        return result;
    }
}
