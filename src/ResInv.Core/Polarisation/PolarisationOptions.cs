namespace ResInv.Core.Polarisation;

/// <summary>Settings for the inversion of induced polarisation, which follows that of resistivity wherever the readings have any.</summary>
public sealed record PolarisationOptions
{
    /// <summary>Whether to invert it at all.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>One error for all readings, in mV/V or mrad. By default the errors are the file's, or else are estimated.</summary>
    public double? Error { get; init; }

    /// <summary>Whether the file gives polarisable ground a negative sign.</summary>
    public bool Negate { get; init; }
}
