namespace ResInv.Core.Soundings;

/// <summary>The level to which a Schlumberger curve's overlapping MN segments are shifted.</summary>
public enum SegmentLevel
{
    /// <summary>The shifts cancel over the readings.</summary>
    Mean,

    /// <summary>The shortest MN is taken as right.</summary>
    First,

    /// <summary>The longest MN is taken as right.</summary>
    Last,

    /// <summary>Nothing is shifted.</summary>
    Fixed,
}

/// <summary>How to invert a sounding.</summary>
public sealed record SoundingOptions
{
    internal const int MostLayers = 12;

    /// <summary>Including the half-space. By default, as many as the data justify.</summary>
    public int? Layers { get; init; }

    /// <summary>Whether the smooth model is the result, in place of a few layers.</summary>
    public bool Smooth { get; init; }

    /// <summary>Of every reading. By default the table's, and 0.03 where it has none.</summary>
    public double? RelativeError { get; init; }

    /// <summary>Whether outliers count by their size and not by its square.</summary>
    public bool Robust { get; init; }

    /// <summary>The level to which overlapping MN segments are shifted.</summary>
    public SegmentLevel Segments { get; init; }

    /// <summary>What is known of single layers. It needs <see cref="Layers"/>.</summary>
    public IReadOnlyList<FixedLayer> Fixed { get; init; } = [];

    /// <summary>A site whose horizons are bases of layers, and whose known resistivities hold.</summary>
    public Hydro.Site? Site { get; init; }

    internal bool KnowsLayers => Fixed.Count > 0 || Site is not null;

    internal void Validate()
    {
        string? fault =
            Layers is < 1 or > MostLayers
                ? FormattableString.Invariant(
                    $"{SettingName.Of("layers")} runs from 1 to {MostLayers}, not {Layers}. For more, use {SettingName.Of("smooth")}."
                )
            : Layers is not null && Smooth ? $"give {SettingName.Of("layers")} or {SettingName.Of("smooth")}, not both."
            : Smooth && KnowsLayers ? $"a {SettingName.Of("smooth")} model has no layers to fix."
            : Fixed.Count > 0 && Layers is null ? $"{SettingName.Of("fix")} numbers the layers, so it needs {SettingName.Of("layers")}."
            : Fixed.Select(FaultOf).FirstOrDefault(found => found is not null) is { } ofLayer ? $"{SettingName.Of("fix")} {ofLayer}"
            : RelativeError is not (null or (>= 1e-6 and < 1))
                ? FormattableString.Invariant(
                    $"{SettingName.Of("error")} is a fraction above 0 and below 1, such as 0.03 for 3 %, not {RelativeError}."
                )
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }

    private string? FaultOf(FixedLayer layer) =>
        layer.Layer < 1 || layer.Layer > Layers ? $"names layer {layer.Layer}, but they run from 1 to {Layers}."
        : layer.Layer == Layers && (layer.Thickness ?? layer.Depth) is not null
            ? $"gives a base to layer {layer.Layer}, which is the half-space."
        : Array.Exists([layer.Resistivity, layer.Thickness, layer.Depth], value =>
            value is not (null or (> 0 and < double.PositiveInfinity))
        )
            ? $"needs values above 0 for layer {layer.Layer}."
        : null;
}
