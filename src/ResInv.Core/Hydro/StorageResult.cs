using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>A best estimate with its uncertainty. An unknown value is NaN.</summary>
/// <param name="Best">At the best value of every input; for an ensemble, the mean of its earths there.</param>
/// <param name="Min">In the minimum model of an image, or the least realisation of an ensemble.</param>
/// <param name="Max">In the maximum model of an image, or the greatest realisation of an ensemble.</param>
/// <param name="P10">A tenth of the Monte Carlo realisations lie below this.</param>
/// <param name="P50">Their median.</param>
/// <param name="P90">A tenth of them lie above this.</param>
public readonly record struct Estimate(double Best, double Min, double Max, double P10, double P50, double P90)
{
    internal static Estimate Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    internal Estimate Over(double divisor) =>
        new(Best / divisor, Min / divisor, Max / divisor, P10 / divisor, P50 / divisor, P90 / divisor);
}

/// <summary>Whether a cell counts in the totals, or why not.</summary>
public enum CellStatus
{
    /// <summary>It counts.</summary>
    Counted,

    /// <summary>The survey does not see it.</summary>
    Unseen,

    /// <summary>No porosity or saturation from 0 to 1 gives its resistivity.</summary>
    NoSolution,
}

/// <summary>The water in one cell. An unknown value is NaN.</summary>
public readonly record struct CellStorage
{
    /// <summary>The name of its unit.</summary>
    public string Unit { get; internal init; }

    /// <summary>Whether it counts in the totals.</summary>
    public CellStatus Status { get; internal init; }

    /// <summary>
    /// The share of it that the totals cover: less than 1 where the greatest depth or an end of the survey cuts it, and 0 if it does not
    /// count.
    /// </summary>
    public double CountedShare { get; internal init; }

    /// <summary>Total porosity, as a fraction.</summary>
    public Estimate Porosity { get; internal init; }

    /// <summary>The volume of water per volume of ground.</summary>
    public Estimate WaterContent { get; internal init; }

    /// <summary>The water-filled fraction of the pores.</summary>
    public double Saturation { get; internal init; }

    /// <summary>The water that gravity can drain from it when it is saturated, per volume of ground.</summary>
    public double SpecificYield { get; internal init; }

    /// <summary>Ss in 1/m.</summary>
    public double SpecificStorage { get; internal init; }

    /// <summary>In metres.</summary>
    public double Thickness { get; internal init; }

    /// <summary>The share of it that lies below the water table; 1 if there is none.</summary>
    public double Submerged { get; internal init; }

    /// <summary>The water that gravity can drain from below the water table, per volume of ground.</summary>
    internal double DrainableContent { get; init; }

    /// <summary>Its water as a depth in metres.</summary>
    public double WaterColumn => WaterContent.Best * Thickness;

    /// <summary>Ss times its thickness below the water table.</summary>
    public double ElasticStorativity => SpecificStorage * Thickness * Submerged;
}

/// <summary>
/// The water in the counted cells of a unit or of the whole model. Volumes are m³, or m³ per metre across the line in 2D. An unknown value
/// is NaN.
/// </summary>
public sealed record UnitStorage
{
    internal UnitStorage() { }

    /// <summary>The unit's name, or "total".</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The number of its cells, counted or not.</summary>
    public int Cells { get; internal init; }

    /// <summary>How many of them the survey does not see.</summary>
    public int UnseenCells { get; internal init; }

    /// <summary>How many of the others have no physical solution.</summary>
    public int NoSolutionCells { get; internal init; }

    /// <summary>The unseen cells' share of the volume of all its cells.</summary>
    public double UnseenShare { get; internal init; }

    /// <summary>The share of that volume without a solution.</summary>
    public double NoSolutionShare { get; internal init; }

    /// <summary>The volume of the counted cells.</summary>
    public double Volume { get; internal init; }

    /// <summary>The ground over them: m², or metres of line in 2D.</summary>
    public double Footprint { get; internal init; }

    /// <summary>The volume of water.</summary>
    public Estimate StoredWater { get; internal init; }

    /// <summary>The volume that gravity can drain from below the water table. It has no minimum or maximum model.</summary>
    public Estimate DrainableWater { get; internal init; }

    /// <summary>The mean porosity.</summary>
    public Estimate Porosity { get; internal init; }

    /// <summary>The mean water content.</summary>
    public Estimate WaterContent => StoredWater.Over(Volume);

    /// <summary>The water as a mean depth over the footprint, in metres.</summary>
    public Estimate WaterColumn => StoredWater.Over(Footprint);

    /// <summary>The mean specific yield.</summary>
    public double SpecificYield { get; internal init; }

    /// <summary>Σ Ss Δz below the water table, as a mean over the footprint.</summary>
    public double ElasticStorativity { get; internal init; }
}

/// <summary>One source of the range of the stored water.</summary>
/// <param name="Source">petrophysics, geometry, resolution, noise or anisotropy.</param>
/// <param name="Share">Its share of the variance; the shares add up to 1.</param>
/// <param name="HalfWidth">Half of P10–P90 if it were the only source, as a fraction of the stored water.</param>
public sealed record RangePart(string Source, double Share, double HalfWidth);

/// <summary>Porosity and stored water, with their uncertainty.</summary>
public sealed record StorageResult
{
    internal StorageResult() { }

    /// <summary>The model that it was estimated from.</summary>
    public ResistivityModel Model { get; internal init; } = null!;

    /// <summary>The site that it was estimated with.</summary>
    public Site Site { get; internal init; } = null!;

    /// <summary>One entry per cell of the model.</summary>
    public IReadOnlyList<CellStorage> Cells { get; internal init; } = [];

    /// <summary>The units that hold cells.</summary>
    public IReadOnlyList<UnitStorage> Units { get; internal init; } = [];

    /// <summary>All units together.</summary>
    public UnitStorage Total { get; internal init; } = null!;

    /// <summary>The best estimate of the stored water: m³, or m³ per metre across the line in 2D.</summary>
    public double StoredWater => Total.StoredWater.Best;

    /// <summary>How far it can be trusted, given the section, the fit and the porosities.</summary>
    public Verdict Verdict { get; internal init; } = Verdict.Good;

    /// <summary>Where the range of the stored water comes from, the largest part first. Empty if an image was converted.</summary>
    public IReadOnlyList<RangePart> RangeParts { get; internal init; } = [];

    /// <summary>The one measurement that would narrow the range most, as a phrase; null if an image was converted.</summary>
    public string? NextMeasurement { get; internal init; }

    /// <summary>What limits trust in the result, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The inputs as they were applied, in the order of <see cref="Units"/>.</summary>
    internal StorageSetup Setup { get; init; } = null!;

    /// <summary>The most sensitive input first.</summary>
    internal IReadOnlyList<InputSensitivity> Sensitivities { get; init; } = [];

    /// <summary>The strongest driver of the Monte Carlo spread first.</summary>
    internal IReadOnlyList<SpreadDriver> Drivers { get; init; } = [];

    /// <summary>The stored water of each realisation; empty if none was drawn.</summary>
    internal IReadOnlyList<double> Realisations { get; init; } = [];

    internal IReadOnlyList<Comparison> Comparisons { get; init; } = [];

    /// <summary>What the earths behind it were like; null if an image was converted.</summary>
    internal EnsembleAccount? Ensemble { get; init; }

    internal string VolumeUnit => Model.Dimension == 2 ? "m³/m" : "m³";
}
