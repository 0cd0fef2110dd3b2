using ResInv.Core.Forward;

namespace ResInv.Core.Hydro;

/// <summary>A hydrogeological unit: the cells whose centres meet all its conditions.</summary>
/// <param name="Name">Its name in the results.</param>
public sealed record HydroUnit(string Name)
{
    /// <summary>Its upper boundary; by default the ground.</summary>
    public Horizon? Top { get; init; }

    /// <summary>Its lower boundary; by default it has none.</summary>
    public Horizon? Bottom { get; init; }

    /// <summary>One standard deviation in metres of <see cref="Bottom"/> at its picks; null if it is not given.</summary>
    public double? BottomUncertainty { get; init; }

    /// <summary>The same for a <see cref="Top"/> that is no other unit's bottom.</summary>
    public double? TopUncertainty { get; init; }

    /// <summary>Whether resistivity may jump at its boundaries. The top that it inherits is as sharp as the unit above says.</summary>
    public bool Sharp { get; init; } = true;

    /// <summary>Limits in Ω·m that an inversion keeps it within. Equal ends fix it.</summary>
    public Interval? KnownResistivity { get; init; }

    /// <summary>The greatest mean porosity that is plausible for it. By default this follows from its name.</summary>
    public double? MaxPorosity { get; init; }

    /// <summary>The resistivities in Ω·m that belong to it.</summary>
    public Interval Resistivity { get; init; } = Interval.Unbounded;

    /// <summary>Its extent in x.</summary>
    public Interval X { get; init; } = Interval.Unbounded;

    /// <summary>Its extent in y.</summary>
    public Interval Y { get; init; } = Interval.Unbounded;

    /// <summary>A law in place of the site's.</summary>
    public PetrophysicalLaw? Law { get; init; }

    /// <summary>Values in place of the site's defaults.</summary>
    public IReadOnlyDictionary<SiteParameter, RangedValue> Parameters { get; init; } = new Dictionary<SiteParameter, RangedValue>();

    /// <summary>Whether its cells' exchange capacity comes from their normalised chargeability.</summary>
    public bool CecFromIp { get; init; }

    /// <summary>Its line in the site file, or 0.</summary>
    internal int Line { get; init; }

    // A masked cell has no resistivity, and still belongs to a unit that does not ask for one.
    internal bool Admits(double x, double y, double resistivity) =>
        (Resistivity == Interval.Unbounded || Resistivity.Contains(resistivity)) && X.Contains(x) && Y.Contains(y);

    internal bool Contains(double x, double y, double depth, double ground, double resistivity) =>
        Admits(x, y, resistivity)
        && (Top is null || depth >= Top.DepthAt(x, y, ground))
        && (Bottom is null || depth < Bottom.DepthAt(x, y, ground));
}
