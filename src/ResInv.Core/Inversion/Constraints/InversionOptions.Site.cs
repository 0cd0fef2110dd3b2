using ResInv.Core.Hydro;

namespace ResInv.Core.Inversion;

public sealed partial record InversionOptions
{
    /// <summary>What is known of the ground: its horizons, known resistivities, resistivity logs and surface water.</summary>
    public Site? Site { get; init; }

    /// <summary>Takes a straightened line's x and y to the site's coordinates; null if they are the same.</summary>
    internal Func<double, double, (double X, double Y)>? ToSite { get; init; }
}
