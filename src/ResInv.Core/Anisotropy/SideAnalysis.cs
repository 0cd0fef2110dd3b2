namespace ResInv.Core.Anisotropy;

/// <summary>What the readings of one side length look like.</summary>
public enum PatternKind
{
    /// <summary>There are too few azimuths to test.</summary>
    Untested,

    /// <summary>The same in all directions, within the errors.</summary>
    Isotropic,

    /// <summary>That of uniform anisotropy.</summary>
    Uniform,

    /// <summary>One azimuth departs from it: a bad reading, or a body at one electrode.</summary>
    Outlier,

    /// <summary>It has four lobes, as with a second set of widely spaced fractures.</summary>
    SecondSet,

    /// <summary>It departs irregularly, as where the ground changes sideways.</summary>
    LateralChange,
}

/// <summary>The analysis of one side length. Resistivities are in Ω·m, and a value that cannot be found is NaN.</summary>
public sealed record SideAnalysis
{
    internal SideAnalysis(AzimuthalPattern readings) => Readings = readings;

    /// <summary>The square's side, or the Wenner spacing, in metres.</summary>
    public double Side => Readings.Side;

    /// <summary>The median depth of investigation over isotropic ground, in metres.</summary>
    public double Depth { get; internal init; }

    /// <summary>The lowest apparent resistivity.</summary>
    public double Minimum => Readings.Values.Min();

    /// <summary>The highest apparent resistivity.</summary>
    public double Maximum => Readings.Values.Max();

    /// <summary>The arithmetic mean over the azimuths.</summary>
    public double Mean => Readings.Values.Average();

    /// <summary>√(ρmax / ρmin) for squares, which exceeds n; ρmax / ρmin for collinear arrays.</summary>
    public double Coefficient { get; internal init; }

    /// <summary>The same, of three-point means about two axes.</summary>
    public double AveragedCoefficient { get; internal init; }

    /// <summary>Habberjam's analysis of each set of four azimuths 45° apart, from the lowest azimuth on.</summary>
    public IReadOnlyList<CrossedSquare> CrossedSquares { get; internal init; } = [];

    /// <summary>The secondary porosity of the first crossed set, as a fraction.</summary>
    public double Porosity => CrossedSquares.Count > 0 ? CrossedSquares[0].Porosity : double.NaN;

    /// <summary>The exact half-space that fits best; null with fewer than three azimuths.</summary>
    public HalfSpaceFit? Fit { get; internal init; }

    /// <summary>Whether uniform anisotropy explains the readings.</summary>
    public PatternKind Pattern { get; internal init; }

    /// <summary>The field checks of this side's squares.</summary>
    public IReadOnlyList<GammaCheck> Checks { get; internal init; } = [];

    internal AzimuthalPattern Readings { get; }

    internal static string Lengths(IEnumerable<SideAnalysis> sides) =>
        string.Join(", ", sides.Select(side => FormattableString.Invariant($"{side.Side:0.###}")));
}
