using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>How collinear readings are corrected for the paradox of anisotropy.</summary>
public enum CorrectionMethod
{
    /// <summary>With the half-space fitted at each side length. It is exact over uniform ground, at any azimuth.</summary>
    HalfSpace,

    /// <summary>
    /// Yoxtheimer's (2019): divide a line along the strike by √(ρmax / ρmin), and multiply one across it. It overcorrects.
    /// </summary>
    Published,

    /// <summary>The same, with the coefficient of three-point means.</summary>
    Averaged,

    /// <summary>With the sounding's fabric, in layers fitted to the line. It is exact over level layers, as under soil.</summary>
    Layered,
}

/// <summary>The resistivity that the half-space or layered correction makes a line read.</summary>
public enum CorrectionTarget
{
    /// <summary>√(ρl ρt), on which lines agree where they cross.</summary>
    Mean,

    /// <summary>ρl, within the fabric's plane.</summary>
    Longitudinal,

    /// <summary>ρt, across it.</summary>
    Transverse,
}

/// <summary>Settings for a correction.</summary>
public sealed record CorrectionOptions
{
    /// <summary>The method; by default the layered one.</summary>
    public CorrectionMethod Method { get; init; } = CorrectionMethod.Layered;

    /// <summary>What the half-space and layered methods correct to.</summary>
    public CorrectionTarget Target { get; init; }

    /// <summary>
    /// The direction of the line, or of a 3D survey's x axis, in degrees clockwise from north.
    /// Without it the electrodes must be in map coordinates.
    /// </summary>
    public double? Azimuth { get; init; }

    /// <summary>A strike in degrees, in place of the fitted ones.</summary>
    public double? Strike { get; init; }

    /// <summary>The fabric's dip in degrees. The longitudinal and transverse targets depend on it.</summary>
    public double Dip { get; init; } = 90;

    /// <summary>How many layers the layered method fits. By default, as many as clearly improve the fit.</summary>
    public int? Layers { get; init; }

    internal bool HasTarget => Method is CorrectionMethod.HalfSpace or CorrectionMethod.Layered;

    internal void Check()
    {
        Fabric.CheckDip(Dip);
        if (!double.IsFinite((Azimuth ?? 0) + (Strike ?? 0)))
        {
            throw new InvalidInputException("the azimuth and the strike are numbers of degrees.");
        }

        if (Layers is not null && Method != CorrectionMethod.Layered)
        {
            throw new InvalidInputException("only the layered method takes a number of layers.");
        }

        if (!HasTarget && Target != CorrectionTarget.Mean)
        {
            throw new InvalidInputException(
                "only the half-space and layered methods take a target. The published methods aim at the resistivity along the line."
            );
        }
    }
}

/// <summary>A survey corrected for the paradox of anisotropy.</summary>
public sealed class CorrectedSurvey
{
    internal CorrectedSurvey() { }

    /// <summary>The corrected readings. A note marks them, so that they cannot be corrected again.</summary>
    public Survey Survey { get; internal init; } = null!;

    /// <summary>The readings as measured.</summary>
    public Survey Original { get; internal init; } = null!;

    /// <summary>What each reading was multiplied by.</summary>
    public IReadOnlyList<double> Factors { get; internal init; } = [];

    /// <summary>One standard deviation of the logarithm of each factor. The readings' errors are far from independent.</summary>
    public IReadOnlyList<double> Deviations { get; internal init; } = [];

    /// <summary>Whether each reading sees shallower or deeper than the sounding did.</summary>
    public IReadOnlyList<bool> Extrapolated { get; internal init; } = [];

    /// <summary>The settings used.</summary>
    public CorrectionOptions Options { get; internal init; } = null!;

    /// <summary>What limits trust in the result, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The method in a few words, such as "half-space to mean".</summary>
    internal string Label =>
        $"{(Options.Method == CorrectionMethod.HalfSpace ? "half-space" : Options.Method)}{(Options.HasTarget ? $" to {Options.Target}" : "")}".ToLowerInvariant();
}
