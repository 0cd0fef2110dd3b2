using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>One earth of a structure's family.</summary>
/// <param name="Structure">How it is built.</param>
/// <param name="Traits">One row of <see cref="Ensembles.Traits"/> per column.</param>
internal sealed record Earth(Structure Structure, DenseMatrix Traits)
{
    /// <summary>The depth in metres of a named boundary in each column; null if the earth has no such boundary.</summary>
    public double[]? DepthsOf(string boundary, Columns columns)
    {
        int index = Structure.IndexOf(boundary);
        return index < 0
            ? null
            : Array.ConvertAll(Traits.ColumnAt(Ensembles.Traits.OfBoundary(index).LogDepth), log =>
                Math.Exp(log) - Profile.DepthOffset(columns)
            );
    }
}
