using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Reports.Anisotropy;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows;

/// <summary>Measures anisotropy from a square or azimuthal Wenner sounding, or from crossing lines.</summary>
/// <param name="files">A table of side by azimuth, a field sheet or a survey file; or the files of lines that cross.</param>
public sealed class SquareJob(params IReadOnlyList<string> files) : Job<SquareAnalysis>, IReadsSurveys
{
    private const string ResultKind = "square";

    private static readonly Topic<SquareJob> Topic = new("The sounding", "square"),
        Lines = new("Crossing lines");
    private static readonly Topic<SquareJob>.Part<SquareOptions> Options = Topic.Over(job => job.Analysis, (job, o) => job.Analysis = o);

    private static readonly JobDescription Declared = new(
        "square",
        "Measure anisotropy from a square or azimuthal Wenner sounding, or from crossing lines.",
        "resinv square shale-hills.csv --strike 54 --out out",
        JobOutput.Folder(ResultKind) with
        {
            IsRequired = false,
        },
        [
            Topic.Argument(
                "file",
                Kind.Files("TABLE"),
                "A table of side by azimuth, a field sheet or a survey file; or the files of lines that cross.",
                job => job.Files,
                (job, v) => job.Files = v
            ),
            Options.Setting(
                "conductance",
                Kind.Number("US_CM", 1e-2, 1e7),
                "The groundwater's specific conductance, for secondary porosity. Default: 250.",
                o => o.Conductance,
                (o, v) => o with { Conductance = v }
            ),
            Options.Setting(
                "error",
                Kind.Fraction(),
                "The readings' relative error. Default: 0.03.",
                o => o.Error,
                (o, v) => o with { Error = v }
            ),
            Options.Setting(
                "strike",
                Kind.Degrees(),
                "The mapped strike, to compare with.",
                o => o.MappedStrike,
                (o, v) => o with { MappedStrike = v }
            ),
            Options.Setting(
                "axes",
                Kind.Pair("DEG,DEG"),
                "The azimuths of the averaged coefficient. Default: the fitted strike and its normal.",
                o => o.Axes,
                (o, v) => o with { Axes = v }
            ),
            Topic.Setting(
                "array",
                Kind.Choice<AzimuthalArray>(),
                "The array that a table was read with. Default: square.",
                job => job.Array,
                (job, v) => job.Array = v
            ),
            Topic.Setting(
                "layers",
                Kind.Integer("N", 1),
                "Also invert for so many anisotropic layers.",
                job => job.Layers,
                (job, v) => job.Layers = v
            ),
            Topic.Setting(
                "dip",
                Kind.Degrees(),
                "The dip of the layers' fabric. Default: 90.",
                job => job.Dip,
                (job, v) => job.Dip = v
            ) with
            {
                OnlyWith = Topic.When(job => job.Layers is not null, () => $"with {SettingName.Of("layers")}"),
            },
            Lines.Setting(
                "centre",
                Kind.Pair("X,Y"),
                "Where in a survey the sounding or crossing lies. Default: found.",
                job => job.Centre,
                (job, v) => job.Centre = v
            ),
            Lines.Setting(
                "azimuths",
                Kind.NumberList("DEG,DEG"),
                "The direction of each line that has no map coordinates.",
                job => job.Azimuths?.ToArray(),
                (job, v) => job.Azimuths = v
            ),
            Lines.Setting(
                "crossing",
                Kind.NumberList("M,M"),
                "The distance along each such line at which they cross. Default: their middles.",
                job => job.Crossing?.ToArray(),
                (job, v) => job.Crossing = v
            ),
            .. ReadSettings.All,
            RunSettings.NoFigures,
            .. RunSettings.Devices,
        ]
    );

    /// <summary>The sounding, or the lines that cross.</summary>
    public IReadOnlyList<string> Files { get; set; } = files;

    /// <summary>How the sounding is analysed.</summary>
    public SquareOptions Analysis { get; set; } = new();

    /// <summary>The array that a table was read with; by default, as its file says.</summary>
    public AzimuthalArray? Array { get; set; }

    /// <summary>How many anisotropic layers to invert for, if any.</summary>
    public int? Layers { get; set; }

    /// <summary>The dip of those layers' fabric, in degrees.</summary>
    public double Dip { get; set; } = 90;

    /// <summary>Where in a survey the sounding or the crossing lies.</summary>
    public (double X, double Y)? Centre { get; set; }

    /// <summary>The direction of each line that has no map coordinates, in degrees.</summary>
    public IReadOnlyList<double>? Azimuths { get; set; }

    /// <summary>The distance along each such line at which they cross, in metres.</summary>
    public IReadOnlyList<double>? Crossing { get; set; }

    /// <summary>What the files do not say about their geometry.</summary>
    public ReadOptions Read { get; set; } = new();

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override SquareAnalysis Execute(JobContext context)
    {
        Compute.OnCpu(context);
        AzimuthalSounding sounding = ReadSounding(context);
        StoredResult? about = context.OptionalOutput is null
            ? null
            : context.About(string.Join(" and ", Files.Select(Path.GetFileNameWithoutExtension)), Files);

        SquareAnalysis analysis = SharedAnalysis.Of(sounding, Analysis);
        AnisotropicLayers? layers = Layers is { } count ? AnisotropicLayers.Invert(analysis, count, Dip) : null;
        ReportSection section = SquareReport.Section(analysis, layers, Figures && about is not null);
        JsonMap summary = SquareResults.Summary(analysis, layers);
        if (about is not null)
        {
            ResultWriter.Write(context.Output, about with { Summary = summary, Sections = [section] }, Figures, AddFiles, ResultKind);
            context.Tell($"wrote {context.Output}");
        }

        context.Conclude(section, () => summary);
        return analysis;

        void AddFiles(OutputFolder folder)
        {
            SquareResults.WriteTables(folder, analysis, layers);
            foreach ((ReportFigure figure, string name) in section.Figures.Zip(["polar.png", "coefficients.png", "layers.png"]))
            {
                File.WriteAllBytes(folder.PathOf(name), figure.Png);
            }
        }
    }

    private AzimuthalSounding ReadSounding(JobContext context)
    {
        if (Azimuths is null ? Crossing is not null : Centre is not null)
        {
            throw new InvalidInputException(
                $"{SettingName.Of("crossing")} goes with {SettingName.Of("azimuths")}, for lines in their own coordinates. "
                    + $"{SettingName.Of("centre")} is for map coordinates."
            );
        }

        if (Files is [string only] && Azimuths is null)
        {
            return SquareFile.Read(only, Array, Centre, Read);
        }

        Survey[] lines = [.. Files.Select(file => context.ReadSurvey(file, Read).Survey)];
        AzimuthalSounding sounding = Azimuths is null
            ? CrossingLines.Find(lines, Centre)
            : CrossingLines.Of(lines, [.. Azimuths], Crossing?.ToArray());
        return lines.Any(ParadoxCorrection.IsCorrected)
            ? sounding with
            {
                Notes = [.. sounding.Notes, "A line is already corrected, so this is the anisotropy that is left."],
            }
            : sounding;
    }
}
