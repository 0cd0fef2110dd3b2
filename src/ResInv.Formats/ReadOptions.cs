using ResInv.Core.Surveys;

namespace ResInv.Formats;

/// <summary>How distances along a line were measured.</summary>
public enum DistanceKind
{
    /// <summary>In the horizontal.</summary>
    Horizontal,

    /// <summary>With a tape along the ground. They are shortened to horizontal distances.</summary>
    Tape,
}

/// <summary>The unit of a file's coordinates.</summary>
public enum LengthUnit
{
    /// <summary>Metres.</summary>
    Metres,

    /// <summary>International feet. Apparent resistivities are then in ohm-feet.</summary>
    Feet,
}

/// <summary>What a negative z means.</summary>
public enum NegativeZ
{
    /// <summary>The electrode is on the ground, which lies below the datum.</summary>
    Terrain,

    /// <summary>The electrode is that far below the ground.</summary>
    Burial,
}

/// <summary>What a file's errors are in.</summary>
public enum ErrorUnit
{
    /// <summary>A share of the reading, such as 0.03.</summary>
    Fraction,

    /// <summary>Per cent of the reading.</summary>
    Percent,

    /// <summary>Ohms of resistance.</summary>
    Ohm,
}

/// <summary>What a survey's file does not say, or says wrongly. A null leaves the matter to the file.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// A table of true positions, one row per electrode. A sparser table of x and z is taken as a <see cref="TopographyFile"/>.
    /// </summary>
    public string? ElectrodeFile { get; init; }

    /// <summary>The ground's elevation: a table along the line, an AGI terrain file, XYZ points or an ESRI ASCII grid.</summary>
    public string? TopographyFile { get; init; }

    /// <summary>
    /// The true distance between neighbouring electrodes, for a file that has only their numbers or a placeholder spacing.
    /// </summary>
    public double? Spacing { get; init; }

    /// <summary>How x was measured.</summary>
    public DistanceKind? Distances { get; init; }

    /// <summary>The unit of the survey's coordinates, of <see cref="Spacing"/>, and of side files that name none.</summary>
    public LengthUnit? LengthUnit { get; init; }

    /// <summary>By default z is terrain, except where electrodes stand above one another as in boreholes.</summary>
    public NegativeZ? NegativeZ { get; init; }

    /// <summary>
    /// Electrodes to treat as infinitely far, numbered from 1 in the order of <see cref="Core.Surveys.Survey.Electrodes"/>.
    /// </summary>
    public IReadOnlyList<int> RemoteElectrodes { get; init; } = [];

    /// <summary>The file holds magnitudes only, so each resistance takes the sign of its geometric factor.</summary>
    public bool RestoreSigns { get; init; }

    /// <summary>The names of a bare table's columns, such as a, b, m, n, r. They replace a header, and "-" passes a column over.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>What the file's errors are in.</summary>
    public ErrorUnit? ErrorUnit { get; init; }

    /// <summary>Where to project degrees, so that several lines share one map.</summary>
    internal UtmZone? Zone { get; init; }

    internal ErrorBasis? ErrorBasis =>
        ErrorUnit switch
        {
            Formats.ErrorUnit.Fraction => Core.Surveys.ErrorBasis.Fraction,
            Formats.ErrorUnit.Percent => Core.Surveys.ErrorBasis.Percent,
            Formats.ErrorUnit.Ohm => Core.Surveys.ErrorBasis.Ohm,
            _ => null,
        };

    internal bool? NegativeIsBurial => NegativeZ is null ? null : NegativeZ == Formats.NegativeZ.Burial;

    internal bool? IsTaped => Distances is null ? null : Distances == DistanceKind.Tape;
}
