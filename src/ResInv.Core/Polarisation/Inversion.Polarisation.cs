using ResInv.Core.Polarisation;

namespace ResInv.Core.Inversion;

// These live here so that the inversion of resistivity knows little of polarisation.
public sealed partial record InversionOptions
{
    /// <summary>What to do with chargeability or phase.</summary>
    public PolarisationOptions Polarisation { get; init; } = new();

    /// <summary>The same options, for a run whose resistivity alone is wanted.</summary>
    internal InversionOptions WithoutPolarisation() => this with { Polarisation = new PolarisationOptions { Enabled = false } };
}

public sealed partial record InversionResult
{
    /// <summary>What became of the readings' induced polarisation; null if they have none, or it was not asked for.</summary>
    public PolarisationResult? Polarisation { get; internal init; }
}
