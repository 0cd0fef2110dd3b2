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

/// <summary>A layer or a box of one resistivity. Its depths follow the ground surface.</summary>
/// <param name="Resistivity">What fills it.</param>
public sealed record Body(Resistivity Resistivity)
{
    /// <summary>Its extent in x.</summary>
    public Interval X { get; init; } = Interval.Unbounded;

    /// <summary>Its extent in y.</summary>
    public Interval Y { get; init; } = Interval.Unbounded;

    /// <summary>Its extent below the ground.</summary>
    public Interval Depth { get; init; } = Interval.Unbounded;

    /// <summary>A layer from a depth in metres downwards.</summary>
    public static Body Layer(double top, Resistivity resistivity) => new(resistivity) { Depth = new Interval(top, double.PositiveInfinity) };
}

/// <summary>A background with layers and boxes in it.</summary>
/// <param name="Background">The resistivity where there is no body.</param>
/// <param name="Bodies">Later ones overwrite earlier ones.</param>
public sealed record EarthModel(Resistivity Background, params IReadOnlyList<Body> Bodies) : IEarth
{
    /// <inheritdoc/>
    public Resistivity ResistivityAt(double x, double y, double depth)
    {
        for (int b = Bodies.Count - 1; b >= 0; b--)
        {
            if (Bodies[b].X.Contains(x) && Bodies[b].Y.Contains(y) && Bodies[b].Depth.Contains(depth))
            {
                return Bodies[b].Resistivity;
            }
        }

        return Background;
    }
}
