namespace ResInv.Core.Ensembles;

/// <summary>Where each of the numbers that describe one column's profile stands among them.</summary>
internal sealed class Traits(Structure structure)
{
    /// <summary>ln ρ below all boundaries.</summary>
    public const int Level = 0;

    /// <summary>The texture is a sum of this many cosines of the depth.</summary>
    public const int TextureOrders = 9;

    private const int PerBoundary = 4,
        PerZone = 7;

    private readonly int _firstZone = 1 + (PerBoundary * structure.Boundaries.Count);

    public int FirstBlock => _firstZone + (PerZone * structure.Zones.Count);

    /// <summary>The traits before this one shape the layers; from here on they only add to ln ρ.</summary>
    public int FirstTexture => FirstBlock + structure.Blocks.Count;

    public int Count => FirstTexture + TextureOrders;

    /// <summary>
    /// The logarithm of its depth, its step, the logarithm of its transition, and how far below it the step is centred, in transitions.
    /// </summary>
    public static (int LogDepth, int Step, int LogTransition, int Lag) OfBoundary(int boundary)
    {
        int first = 1 + (PerBoundary * boundary);
        return (first, first + 1, first + 2, first + 3);
    }

    /// <summary>
    /// The column's distance across the zone, the logarithm of the zone's half width, its drift per metre of depth,
    /// its ln ρ, the share of the host's contrast that it keeps, and the logarithms of the depths at which it starts and dies out.
    /// </summary>
    public (int Offset, int LogHalfWidth, int Drift, int Level, int Kept, int LogTop, int LogBottom) OfZone(int zone)
    {
        int first = _firstZone + (PerZone * zone);
        return (first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6);
    }
}
