using ResInv.Formats;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows.Topics;

/// <summary>A job that reads surveys.</summary>
internal interface IReadsSurveys
{
    ReadOptions Read { get; set; }
}

/// <summary>What a survey's file does not say, or says wrongly.</summary>
internal static class ReadSettings
{
    private static readonly Topic<IReadsSurveys>.Part<ReadOptions> Read = new Topic<IReadsSurveys>("Reading the survey", "read", "").Over(
        job => job.Read,
        (job, o) => job.Read = o
    );

    public static Setting[] All { get; } =
    [
        Read.Setting(
            "electrodes",
            Kind.File(),
            "True electrode positions: a table of x, y, z with one row per electrode.",
            o => o.ElectrodeFile,
            (o, v) => o with { ElectrodeFile = v }
        ),
        Read.Setting(
            "topography",
            Kind.File(),
            "The ground's elevation: a table of x and z, an AGI .trn file, XYZ points or an ESRI ASCII grid.",
            o => o.TopographyFile,
            (o, v) => o with { TopographyFile = v }
        ),
        Read.Setting(
            "spacing",
            Kind.Number("M", 0.0011, 99_999),
            "The true electrode spacing, for a file with electrode numbers or a placeholder spacing.",
            o => o.Spacing,
            (o, v) => o with { Spacing = v }
        ),
        Read.Setting(
            "distances",
            Kind.Choice<DistanceKind>(),
            "How x was measured; tape distances are shortened. Default: as the file says, else horizontal.",
            o => o.Distances,
            (o, v) => o with { Distances = v }
        ),
        Read.Setting(
            "length-unit",
            Kind.Choice<LengthUnit>(),
            "The unit of the input's coordinates. Default: as the file says, else metres.",
            o => o.LengthUnit,
            (o, v) => o with { LengthUnit = v }
        ),
        Read.Setting(
            "negative-z",
            Kind.Choice<NegativeZ>(),
            "What a negative z means. Default: terrain, except in boreholes.",
            o => o.NegativeZ,
            (o, v) => o with { NegativeZ = v }
        ),
        Read.Setting(
            "remote",
            Kind.Electrodes(),
            "Electrodes to treat as infinitely far, by number from 1, such as 65,66.",
            o => o.RemoteElectrodes,
            (o, v) => o with { RemoteElectrodes = v }
        ),
        Read.Setting(
            "restore-signs",
            Kind.Switch,
            "The file holds magnitudes only: give each resistance the sign of its geometric factor.",
            o => o.RestoreSigns,
            (o, v) => o with { RestoreSigns = v }
        ),
        Read.Setting(
            "columns",
            new NamesKind(),
            "The columns of a table without a usable header, such as a,b,m,n,r. A - passes one over.",
            o => o.Columns,
            (o, v) => o with { Columns = v }
        ),
        Read.Setting(
            "error-unit",
            Kind.Choice<ErrorUnit>(),
            "What the file's errors are in. Default: as the file says or shows.",
            o => o.ErrorUnit,
            (o, v) => o with { ErrorUnit = v }
        ),
    ];
}
