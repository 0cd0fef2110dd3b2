namespace ResInv.Core.Hydro;

/// <summary>Where an independent estimate of stored water comes from.</summary>
internal enum ObservationKind
{
    /// <summary>The water content of one layer of a magnetic resonance sounding.</summary>
    Mrs,

    /// <summary>A storativity.</summary>
    PumpingTest,

    /// <summary>Fracture volume over rock volume.</summary>
    Outcrop,

    /// <summary>Base-flow volume over drained volume.</summary>
    Recession,
}

/// <summary>An independent estimate, as a fraction, of the ground that its unit, place and depths select. Each may be left open.</summary>
internal sealed record Observation(ObservationKind Kind, string Name, RangedValue Value)
{
    public string? Unit { get; init; }

    public double X { get; init; } = double.NaN;

    public double Y { get; init; } = double.NaN;

    public double Top { get; init; }

    public double Bottom { get; init; } = double.PositiveInfinity;

    /// <summary>Whether a storativity is elastic, and not a specific yield.</summary>
    public bool Confined { get; init; }
}
