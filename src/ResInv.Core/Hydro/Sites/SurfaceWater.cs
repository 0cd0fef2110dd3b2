namespace ResInv.Core.Hydro;

/// <summary>A lake, river or sea. Electrodes below its level lie on its bed, unless the bed is given.</summary>
/// <param name="Level">The elevation of its surface in metres.</param>
public sealed record SurfaceWater(double Level)
{
    /// <summary>In Ω·m. If it is null, the inversion seeks one value for all the water.</summary>
    public double? Resistivity { get; init; }

    /// <summary>The bed under floating electrodes. Its depths are below <see cref="Level"/>.</summary>
    public Horizon? Bed { get; init; }
}
