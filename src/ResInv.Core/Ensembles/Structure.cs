namespace ResInv.Core.Ensembles;

/// <summary>A normal distribution.</summary>
internal readonly record struct Belief(double Mean, double Deviation);

/// <summary>
/// A place in the user's coordinates at which a boundary's depth is known. With y = NaN it is known across the whole survey at that x.
/// </summary>
internal readonly record struct Pick(double X, double Y, double Uncertainty);

/// <summary>A surface across which ln ρ steps. Deviations of its depth are relative.</summary>
/// <param name="Name">Unique within a structure.</param>
/// <param name="Depths">The expected depth in metres in each column.</param>
internal sealed record Boundary(string Name, double[] Depths)
{
    /// <summary>How far the whole surface may lie from <see cref="Depths"/>.</summary>
    public required double Shift { get; init; }

    /// <summary>How far it is expected to undulate, away from its picks. The readings adjust this.</summary>
    public required double Relief { get; init; }

    public IReadOnlyList<Pick> Picks { get; init; } = [];

    /// <summary>ln ρ above it, less that below.</summary>
    public required Belief Step { get; init; }

    /// <summary>How far the step is expected to vary from place to place. The readings adjust this.</summary>
    public double StepVariation { get; init; }

    /// <summary>The thickness over which 80 % of the step is made, as a share of the depth; 0 if it is sharp.</summary>
    public double Transition { get; init; }

    /// <summary>Whether only the readings suggest it.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether it is one of the site's, set free because the readings may contradict the site.</summary>
    public bool IsDoubted { get; init; }

    /// <summary>Whether it is a boundary between rocks, which may be gradual, and not a water table or the face of a block.</summary>
    public bool IsHorizon { get; init; }
}

/// <summary>A steep, planar zone that conducts better than the rock around it.</summary>
/// <param name="Name">Unique within a structure.</param>
/// <param name="U">Where it is expected to cross the depth that the readings see best, along u, in metres.</param>
/// <param name="V">The same along v.</param>
/// <param name="Normal">The direction across it, in radians from u towards v.</param>
/// <param name="Top">The depth in metres at which it is expected to start.</param>
/// <param name="LogResistivity">Its expected ln ρ.</param>
internal sealed record FractureZone(string Name, double U, double V, double Normal, double Top, double LogResistivity);

/// <summary>A body with a known outline and a resistivity of its own.</summary>
/// <param name="Name">Unique within a structure.</param>
/// <param name="Inside">Whether each column passes through it.</param>
/// <param name="Top">The index of the boundary above it; −1 for the ground.</param>
/// <param name="Bottom">The index of the boundary below it; −1 for none.</param>
internal sealed record Block(string Name, bool[] Inside, int Top, int Bottom);

/// <summary>ln ρ as it was measured, or is known, at a depth in metres in one column.</summary>
internal readonly record struct Sighting(int Column, double Depth, Belief LogResistivity);

/// <summary>
/// One idea of how the ground is built: its boundaries, zones and blocks, with a texture over them all.
/// Everything that it leaves open is a normal variable, so it stands for a whole family of earths.
/// </summary>
/// <param name="Level">ln ρ below all boundaries.</param>
/// <param name="Texture">The expected deviation of ln ρ within the layers. The readings adjust this.</param>
internal sealed record Structure(Belief Level, double Texture)
{
    public IReadOnlyList<Boundary> Boundaries { get; init; } = [];

    public IReadOnlyList<FractureZone> Zones { get; init; } = [];

    public IReadOnlyList<Block> Blocks { get; init; } = [];

    /// <summary>An earth to which this one's ln ρ is added, when this is a change.</summary>
    public Earth? Background { get; init; }

    /// <summary>The logarithm of its probability before the readings are seen, up to a constant.</summary>
    public double LogPrior { get; init; }

    /// <summary>The same structure, with its prior probability multiplied by some odds.</summary>
    public Structure Times(double odds) => this with { LogPrior = LogPrior + Math.Log(odds) };

    /// <summary>The place of a named boundary among them; −1 if there is none.</summary>
    public int IndexOf(string boundary) => Boundaries.ToList().FindIndex(other => other.Name == boundary);

    public Structure With(Boundary boundary) => this with { Boundaries = [.. Boundaries, boundary] };

    public Structure Without(string boundary) => this with { Boundaries = [.. Boundaries.Where(other => other.Name != boundary)] };

    public Structure Select(Func<Boundary, Boundary> change) => this with { Boundaries = [.. Boundaries.Select(change)] };
}
