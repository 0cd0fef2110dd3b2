namespace ResInv.Core.Soundings;

/// <summary>One reading of a symmetric collinear array: Schlumberger, or Wenner where MN is a third of AB.</summary>
/// <param name="HalfAb">AB/2 in metres.</param>
/// <param name="HalfMn">MN/2 in metres; 0 for the ideal Schlumberger array.</param>
/// <param name="ApparentResistivity">In Ω·m.</param>
internal sealed record SoundingReading(double HalfAb, double HalfMn, double ApparentResistivity = double.NaN)
{
    /// <summary>A fraction; NaN if the table gives none.</summary>
    public double RelativeError { get; init; } = double.NaN;

    /// <summary>The geometric factor K in metres.</summary>
    public double GeometricFactor => Math.PI * (HalfAb - HalfMn) * (HalfAb + HalfMn) / (2 * HalfMn);
}

/// <summary>A vertical electrical sounding.</summary>
internal sealed record Sounding(string Name, IReadOnlyList<SoundingReading> Readings)
{
    /// <summary>The file that it came from, for messages.</summary>
    public string? File { get; init; }

    /// <summary>What the reader left out or found inconsistent.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool IsWenner => Readings.Count(r => Math.Abs((3 * r.HalfMn / r.HalfAb) - 1) < 0.05) > 0.8 * Readings.Count;
}
