namespace ResInv.Core.Inversion;

/// <summary>Where a boundary between two layers lies under one column of a model. Lengths are metres.</summary>
/// <param name="X">The column's x.</param>
/// <param name="Y">Its y.</param>
/// <param name="Interface">The boundary's number, from 1 at the top.</param>
/// <param name="Depth">Its most probable depth below the ground, or below the bed of surface water.</param>
/// <param name="Elevation">Its elevation there.</param>
/// <param name="DepthP10">One in ten of the layered earths that fit has it shallower than this.</param>
/// <param name="DepthP90">One in ten has it deeper than this.</param>
public sealed record InterfacePoint(double X, double Y, int Interface, double Depth, double Elevation, double DepthP10, double DepthP90);

/// <summary>A layer's mean resistivity in Ω·m, and the values that one in ten of the earths that fit lies below and above.</summary>
internal sealed record LayerResistivity(double Best, double P10, double P90);

public sealed partial record InversionOptions
{
    internal const int MostLayers = 6;

    /// <summary>Finds this many layers with sharp, free boundaries, in place of a smooth model.</summary>
    public int? Layers { get; init; }
}

public sealed partial record InversionResult
{
    /// <summary>The boundaries that were found, one after the other; empty unless layers were asked for.</summary>
    public IReadOnlyList<InterfacePoint> Interfaces { get; internal init; } = [];

    /// <summary>The layers between them, from the top. They are not stored.</summary>
    internal IReadOnlyList<LayerResistivity> LayerResistivities { get; init; } = [];
}
