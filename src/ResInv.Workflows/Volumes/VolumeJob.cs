using ResInv.Core;
using ResInv.Core.Volumes;
using ResInv.Formats.Results;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>Builds a volume from lines on a map, and writes its result folder.</summary>
/// <example><code>StoredResult volume = new VolumeJob("lines.csv") { Method = VolumeMethod.Stack }.Run("site");</code></example>
public sealed class VolumeJob : InvertingJob
{
    private static readonly Topic<VolumeJob> Topic = new("The volume", "");

    private static readonly JobDescription Declared = new(
        "volume",
        "Build a volume from lines.",
        "resinv volume lines.csv --out site",
        JobOutput.Folder(ResultFolder.InversionKind),
        [
            Topic.Argument(
                "lines",
                Kind.Files("LINES"),
                "A table of file,x1,y1,x2,y2; a .pro list; or the lines' own files, such as R2 protocols with one electrode table.",
                job => job.Lines,
                (job, v) => job.Lines = v
            ),
            Topic.Setting(
                "method",
                Kind.Choice<VolumeMethod>(),
                "One 3D inversion of all lines, or their 2D sections interpolated. Default: joint.",
                job => job.Method,
                (job, v) => job.Method = v
            ),
            Topic.Setting(
                "reach",
                Kind.Number("METRES", 1e-3, 1e6),
                "For stack: how far to its side a line fills the volume. Default: two electrode spacings plus the depth.",
                job => job.Reach,
                (job, v) => job.Reach = v
            ) with
            {
                OnlyWith = Topic.When(job => job.Method == VolumeMethod.Stack, () => $"with {SettingName.Of("method", "stack")}"),
            },
            .. Array.ConvertAll(Shared, setting => setting.Name switch
                {
                    "azimuth" => setting with { IsHidden = true, Tables = [] },
                    "topography" => setting with { Help = "The ground's elevation over the whole area: XYZ points or an ESRI ASCII grid." },
                    _ => setting,
                }),
        ]
    );

    /// <summary>A job for a list of lines, or for the lines' own files.</summary>
    public VolumeJob(params IReadOnlyList<string> lines) => Lines = lines;

    /// <summary>A table of <c>file,x1,y1,x2,y2</c>, a <c>.pro</c> list, or the lines' own files.</summary>
    public IReadOnlyList<string> Lines { get; set; }

    /// <summary>One 3D inversion of all lines, or their 2D sections interpolated.</summary>
    public VolumeMethod Method { get; set; }

    /// <summary>How far to its side a line fills a stacked volume, in metres. By default, two electrode spacings plus the depth.</summary>
    public double? Reach { get; set; }

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override PreparedReadings Prepare(JobContext context, AnisotropyStep? fabric)
    {
        if (Method == VolumeMethod.Stack && fabric?.Inversion is not null)
        {
            throw new InvalidInputException(
                $"a single line cannot tell a strike, so {SettingName.Of("anisotropic")} needs {SettingName.Of("method", "joint")}. "
                    + $"{SettingName.Of("square")} alone corrects the lines of a stack."
            );
        }

        if (Fabric.Correction.Azimuth is not null)
        {
            throw new InvalidInputException(
                SettingName.Of("azimuth"),
                "does not apply to a volume: each line's direction comes from its place on the map, where y is north."
            );
        }

        return new LineVolume(this, context, QualityOver(fabric), fabric);
    }
}
