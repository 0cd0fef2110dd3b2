using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>Why the earths of an ensemble differ.</summary>
internal enum Doubt
{
    /// <summary>Where boundaries and zones lie.</summary>
    Geometry,

    /// <summary>The resistivities between them, and how sharply they change, as far as no reading tells.</summary>
    Resolution,

    /// <summary>The errors of the readings.</summary>
    Noise,

    /// <summary>The error of the correction for anisotropy.</summary>
    Anisotropy,
}

/// <summary>
/// Some of a family's unknowns: independent normal variables, each of which adds a pattern over the columns to one trait.
/// </summary>
/// <param name="Name">The same in any structure that has the same part.</param>
/// <param name="Trait">The trait that it changes.</param>
/// <param name="Modes">One row per column of the earth, and one column per unknown.</param>
/// <param name="Deviation">The unknowns' standard deviation, or what is expected of it if it has a <see cref="Scale"/>.</param>
/// <param name="Doubt">The part of a range to which it belongs.</param>
internal sealed record Term(string Name, int Trait, DenseMatrix Modes, double Deviation, Doubt Doubt)
{
    /// <summary>
    /// The name of a factor on the deviation that the readings settle; terms may share one. Null if the deviation is fixed.
    /// </summary>
    public string? Scale { get; init; }

    /// <summary>What its trait is expected to be, if the term is one number for all columns.</summary>
    public double Mean { get; init; }

    /// <summary>The index of its first unknown.</summary>
    public int First { get; init; }

    public int Count => Modes.Columns;
}
