namespace ResInv.Core.Hydro;

/// <summary>
/// A layer of an inverted magnetic resonance sounding: depths in metres, water content as a fraction, and a decay time in ms or NaN.
/// </summary>
internal sealed record MrsLayer(double Top, double Bottom, double WaterContent, double DecayMs)
{
    /// <summary>Its own specific retention, or NaN.</summary>
    public double Retention { get; init; } = double.NaN;

    public double Thickness => Bottom - Top;

    /// <summary>Its metres between two depths.</summary>
    public double Within(double top, double bottom) => Math.Max(0, Math.Min(Bottom, bottom) - Math.Max(Top, top));
}

/// <summary>A sounding's layers from the top down, and which decay time they hold if the file says so.</summary>
internal sealed record MrsProfile(string Name, IReadOnlyList<MrsLayer> Layers, DecayTime? Decay = null);

/// <summary>A pumping test at a sounding, over the depths tested. Transmissivity is in m²/s; an unknown value is NaN.</summary>
internal sealed record PumpingTest(
    string Sounding,
    double Transmissivity,
    double SpecificYield,
    double Top = 0,
    double Bottom = double.PositiveInfinity,
    string? File = null,
    int Line = 0
);

/// <summary>Which relaxation time a magnetic resonance sounding measured.</summary>
public enum DecayTime
{
    /// <summary>The longitudinal time, T1.</summary>
    T1,

    /// <summary>The observed transverse time, T2*.</summary>
    T2,
}

/// <summary>The rocks that have a published transmissivity factor.</summary>
public enum Lithology
{
    /// <summary>Weathered or fractured granite.</summary>
    Granite,

    /// <summary>Sand.</summary>
    Sand,

    /// <summary>Chalk.</summary>
    Chalk,
}

/// <summary>How a water content is written.</summary>
public enum WaterContentUnit
{
    /// <summary>From 0 to 1.</summary>
    Fraction,

    /// <summary>From 0 to 100.</summary>
    Percent,
}

/// <summary>
/// What turns water content and decay time into aquifer parameters. What is null is fitted to the tests, or left unknown.
/// </summary>
internal sealed record MrsSettings
{
    /// <summary>C_T, in m/(s ms²).</summary>
    public double? TransmissivityFactor { get; init; }

    /// <summary>Takes C_T from the published table.</summary>
    public Lithology? Lithology { get; init; }

    public DecayTime? Decay { get; init; }

    /// <summary>
    /// The unit of θ that C_T goes with. Published constants leave it in doubt, so it has no default unless C_T is fitted.
    /// </summary>
    public WaterContentUnit? FactorUnit { get; init; }

    /// <summary>The power a of θ: 1 or 4.</summary>
    public int Exponent { get; init; } = 1;

    /// <summary>Cy.</summary>
    public double? YieldFactor { get; init; }

    /// <summary>Sr, for layers without their own.</summary>
    public double? Retention { get; init; }

    /// <summary>The skeleton's α in 1/Pa.</summary>
    public double? Compressibility { get; init; }

    /// <summary>
    /// The depth of the water table, or of the top of a confined aquifer. Layers above it hold water, but neither yield nor transmit it.
    /// </summary>
    public double AquiferTop { get; init; }

    public double AquiferBottom { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the yield is to be called specific drainage.</summary>
    public bool Confined { get; init; }

    public IReadOnlyList<PumpingTest> Tests { get; init; } = [];
}

/// <summary>A factor, where it came from, and for a fitted one each test beside its prediction.</summary>
internal sealed record MrsFactor(double Value, string Source, IReadOnlyList<(string Sounding, double Observed, double Predicted)> Tests)
{
    /// <summary>
    /// The factor by which tests typically differ from the fit: exp of the deviation of their log ratios. NaN with fewer than two.
    /// </summary>
    public double Scatter =>
        Tests.Count < 2
            ? double.NaN
            : Math.Exp(Math.Sqrt(Tests.Sum(test => Math.Pow(Math.Log(test.Observed / test.Predicted), 2)) / (Tests.Count - 1)));
}

/// <summary>
/// A layer's parameters: its metres in the aquifer, Sy (or Sd), Ss in 1/m, and K in m/s. They are NaN outside the aquifer.
/// </summary>
internal sealed record MrsLayerResult(
    MrsLayer Layer,
    double AquiferThickness,
    double SpecificYield,
    double SpecificStorage,
    double Conductivity
)
{
    public double WaterColumn => Layer.WaterContent * Layer.Thickness;

    public double ElasticStorativity => SpecificStorage * AquiferThickness;

    public double Transmissivity => Conductivity * AquiferThickness;
}

/// <summary>A sounding's layers and their sums. The water column is that of all layers, and the rest is the aquifer's.</summary>
internal sealed record MrsSoundingResult(string Name, IReadOnlyList<MrsLayerResult> Layers)
{
    public double WaterColumn => Layers.Sum(layer => layer.WaterColumn);

    public double AquiferThickness => Layers.Sum(layer => layer.AquiferThickness);

    public double WaterContent => Sum(layer => layer.Layer.WaterContent) / AquiferThickness;

    public double DrainableColumn => Sum(layer => layer.SpecificYield);

    public double SpecificYield => DrainableColumn / AquiferThickness;

    public double ElasticStorativity => Sum(layer => layer.SpecificStorage);

    public double Transmissivity => Sum(layer => layer.Conductivity);

    public double Conductivity => Transmissivity / AquiferThickness;

    private double Sum(Func<MrsLayerResult, double> perMetre) =>
        Layers.Where(layer => layer.AquiferThickness > 0).Sum(layer => perMetre(layer) * layer.AquiferThickness);
}

internal sealed record MrsResult(
    IReadOnlyList<MrsSoundingResult> Soundings,
    MrsSettings Settings,
    MrsFactor? TransmissivityFactor,
    MrsFactor? YieldFactor,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The name of what gravity drains, in files.</summary>
    public string YieldName => Settings.Confined ? "specific_drainage" : "specific_yield";
}
