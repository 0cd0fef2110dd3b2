using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Corrects a line for the paradox of anisotropy, and writes its readings with a figure beside them.</summary>
/// <param name="file">The survey, in any known format.</param>
/// <param name="square">A square sounding from the same ground.</param>
public sealed class CorrectJob(string file, string square) : Job<CorrectedSurvey>, IReadsSurveys, IAllowsForFabric
{
    private static readonly JobDescription Declared = new(
        "correct",
        "Correct a line for the paradox of anisotropy, with a square sounding.",
        "resinv correct line1.dat --square square.csv --azimuth 144 --out corrected.csv",
        JobOutput.File("The corrected reading table. The figure goes beside it, as OUT.png.", "OUT.csv"),
        [
            new Topic<CorrectJob>("").Argument(
                "file",
                Kind.File(),
                "The survey, in any known format.",
                job => job.File,
                (job, v) => job.File = v
            ),
            .. AnisotropySettings.Correcting.Select(setting =>
                setting.Name switch
                {
                    "square" => setting with { IsRequired = true },
                    "correction" => setting with { Alias = "method" },
                    _ => setting,
                }
            ),
            .. ReadSettings.All,
            RunSettings.NoFigures with
            {
                Help = "Skip the figure, which takes two inversions.",
            },
            .. RunSettings.Devices,
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The survey.</summary>
    public string File { get; set; } = file;

    /// <summary>The sounding, and how to correct with it.</summary>
    public FabricOptions Fabric { get; set; } = new() { SquareFile = square };

    /// <summary>What the survey's file does not say about its geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override CorrectedSurvey Execute(JobContext context)
    {
        AnisotropyStep step = (Fabric with { Anisotropic = false }).Open(context)!;
        Survey survey = context.ReadSurvey(File, Read).Survey;
        CorrectedSurvey corrected = step.Apply(survey);
        string picture = Path.ChangeExtension(context.Output, ".png");
        CorrectionFile.CheckTarget(context.Output);
        if (Figures)
        {
            AtomicFile.CheckWritable(picture);
        }

        byte[]? png = Figures ? Draw(corrected, context) : null;
        context.Warn(CorrectionFile.Write(context.Output, corrected));
        context.Tell(

                FormattableString.Invariant($"wrote {context.Output}: {corrected.Label}, ")
                    + FormattableString.Invariant($"factors from {corrected.Factors.Min():0.000} to {corrected.Factors.Max():0.000}")
        );
        if (png is not null)
        {
            SideFile.WriteBytes(picture, png);
            context.Tell($"wrote {picture}");
        }

        return corrected;
    }

    private byte[]? Draw(CorrectedSurvey corrected, JobContext context)
    {
        if (corrected.Survey.Dimension == 3)
        {
            context.Tell("note: the sections before and after are drawn only for a single line.");
            return null;
        }

        using ComputeDevice device = Compute.Open(corrected.Survey, context);
        try
        {
            return CorrectionSections.Draw(corrected, new InversionOptions { Device = device, Cancellation = context.Cancellation });
        }
        catch (InvalidInputException e)
        {
            context.Warn($"There is no figure, since the line cannot be inverted: {e.Cause}");
            return null;
        }
    }
}
