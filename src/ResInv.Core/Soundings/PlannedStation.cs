namespace ResInv.Core.Soundings;

/// <summary>A station as the user lists it: with readings to invert, or with layers that are already known.</summary>
internal sealed record PlannedStation(string Name, double X, double Y, Sounding? Sounding, LayeredEarth? Earth)
{
    /// <summary>The count of layers, in place of the survey's.</summary>
    public int? Layers { get; init; }

    /// <inheritdoc cref="Station.Aquifer"/>
    public AquiferRule Aquifer { get; init; } = new();

    /// <inheritdoc cref="Station.WaterResistivity"/>
    public double WaterResistivity { get; init; } = double.NaN;

    public Station Invert(SoundingOptions options, bool layerExtents)
    {
        SoundingOptions own = options.Smooth ? options : options with { Layers = Layers ?? options.Layers };
        SoundingResult? fit = Sounding is null ? null : SoundingInverter.Run(Sounding, own, layerExtents, (X, Y));
        return new Station(Name, X, Y, fit?.Earth ?? Earth!)
        {
            Fit = fit,
            EndsAboveHalfSpace = fit is not null && options.Smooth,
            Aquifer = Aquifer,
            WaterResistivity = WaterResistivity,
        };
    }
}
