using ResInv.Core.Hydro;

namespace ResInv.Core.Forward;

/// <summary>Anything that tells the resistivity at a place.</summary>
public interface IEarth
{
    /// <summary>The resistivity at a position and a depth below the ground, all in metres.</summary>
    Resistivity ResistivityAt(double x, double y, double depth);
}

/// <summary>A range of metres; either end may be infinite.</summary>
/// <param name="Low">Where it starts.</param>
/// <param name="High">Where it ends.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The range without ends.</summary>
    public static Interval Unbounded => new(double.NegativeInfinity, double.PositiveInfinity);

    internal bool Contains(double value) => value >= Low && value < High;
}

/// <summary>The ground that meets all its conditions, such as a layer, a box or a polygon. Its depths follow the ground surface.</summary>
/// <param name="Resistivity">What fills it.</param>
public sealed record Body(Resistivity Resistivity)
{
    /// <summary>Its chargeability in mV/V, from 0 up to 1000.</summary>
    public double Chargeability { get; init; }

    /// <summary>Its extent in x.</summary>
    public Interval X { get; init; } = Interval.Unbounded;

    /// <summary>Its extent in y.</summary>
    public Interval Y { get; init; } = Interval.Unbounded;

    /// <summary>Its extent below the ground.</summary>
    public Interval Depth { get; init; } = Interval.Unbounded;

    /// <summary>An uneven upper boundary, by depths.</summary>
    public Horizon? Top { get; init; }

    /// <summary>An uneven lower boundary, by depths.</summary>
    public Horizon? Bottom { get; init; }

    /// <summary>Its outline in x and depth, which extends along y.</summary>
    public Polygon? Section { get; init; }

    /// <summary>Its outline in x and y, which extends downwards.</summary>
    public Polygon? Plan { get; init; }

    /// <summary>Whether it has sides that a rectangular grid cannot follow.</summary>
    internal bool IsShaped => Top is not null || Bottom is not null || Section is not null || Plan is not null;

    /// <summary>A layer from a depth in metres downwards.</summary>
    public static Body Layer(double top, Resistivity resistivity) =>
        new(resistivity) { Depth = new Interval(top, double.PositiveInfinity) };

    internal bool Contains(double x, double y, double depth) =>
        X.Contains(x)
        && Y.Contains(y)
        && Depth.Contains(depth)
        && (Top is null || depth >= DepthOf(Top, x, y))
        && (Bottom is null || depth < DepthOf(Bottom, x, y))
        && Section?.Contains(x, depth) != false
        && Plan?.Contains(x, y) != false;

    private static double DepthOf(Horizon boundary, double x, double y) =>
        boundary.IsElevation
            ? throw new InvalidInputException("an earth model follows the ground, so its boundaries take depths and not elevations.")
            : boundary.DepthAt(x, y, 0);
}

/// <summary>A background with bodies in it.</summary>
/// <param name="Background">The resistivity where there is no body.</param>
/// <param name="Bodies">Later ones overwrite earlier ones.</param>
public sealed record EarthModel(Resistivity Background, params IReadOnlyList<Body> Bodies) : IEarth
{
    /// <summary>The chargeability in mV/V where there is no body.</summary>
    public double Chargeability { get; init; }

    internal bool IsChargeable => Chargeability != 0 || Bodies.Any(body => body.Chargeability != 0);

    /// <summary>The chargeability in mV/V at a position and a depth below the ground, all in metres.</summary>
    public double ChargeabilityAt(double x, double y, double depth) =>
        Bodies.LastOrDefault(body => body.Contains(x, y, depth))?.Chargeability ?? Chargeability;

    /// <inheritdoc/>
    public Resistivity ResistivityAt(double x, double y, double depth)
    {
        for (int b = Bodies.Count - 1; b >= 0; b--)
        {
            if (Bodies[b].Contains(x, y, depth))
            {
                return Bodies[b].Resistivity;
            }
        }

        return Background;
    }
}
