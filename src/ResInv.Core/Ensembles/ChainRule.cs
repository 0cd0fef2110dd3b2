using System.Runtime.CompilerServices;
using ResInv.Compute;
using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>
/// Turns sensitivities to zones into sensitivities to a family's unknowns, by way of each column's traits. One thread owns it.
/// </summary>
/// <param name="columns">The zones.</param>
/// <param name="family">The unknowns.</param>
/// <param name="zonesByTrait">∂ ln ρ / ∂ trait, with one row per column, direction and zone, in that order.</param>
/// <param name="stride">The distance between the Jacobian's rows.</param>
internal sealed class ChainRule(Columns columns, EarthFamily family, DenseMatrix zonesByTrait, int stride)
{
    /// <summary>A zone has two unknowns to the forward operator: ln ρ along the layers, and across them.</summary>
    public const int Directions = 2;

    /// <summary>Rows of the Jacobian that are taken at once, so that they stay in the cache.</summary>
    public const int BlockRows = 48;

    private readonly float[] _block = new float[BlockRows * stride];
    private readonly DenseMatrix _ofColumn = DenseMatrix.Zeros(BlockRows, Directions * columns.Rows);
    private readonly DenseMatrix _byTrait = DenseMatrix.Zeros(columns.Count * BlockRows, family.Index.Count);

    /// <summary>Adds the sensitivities of up to <see cref="BlockRows"/> readings.</summary>
    public ChainRule Add(DeviceMatrix<float> jacobian, DenseMatrix sensitivities)
    {
        // A device serves one caller at a time.
        lock (jacobian.Values.Array)
        {
            jacobian.Values.Array.Read(_block.AsSpan(0, (int)jacobian.Values.Length), jacobian.Values.Offset);
        }

        Array.Clear(_byTrait.Values);
        int readings = jacobian.Rows,
            height = _ofColumn.Columns;
        for (int c = 0; c < columns.Count; c++)
        {
            Gather(readings, c);
            _byTrait
                .RowRange(c * BlockRows, readings)
                .AddProduct(_ofColumn.RowRange(0, readings), zonesByTrait.RowRange(c * height, height));
        }

        foreach (Term term in family.Terms)
        {
            var ofTrait = new DenseMatrix(
                _byTrait.Values,
                term.Trait,
                readings,
                columns.Count,
                _byTrait.RowStep,
                BlockRows * _byTrait.RowStep
            );
            sensitivities.ColumnRange(term.First, term.Count).AddProduct(ofTrait, term.Modes);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int readings, int column)
    {
        int rows = columns.Rows,
            zones = columns.Count * rows;
        for (int d = 0; d < readings; d++)
        {
            ReadOnlySpan<float> from = _block.AsSpan((d * stride) + (column * rows));
            Span<double> to = _ofColumn.Row(d);
            for (int k = 0; k < rows; k++)
            {
                (to[k], to[rows + k]) = (from[k], from[zones + k]);
            }
        }
    }
}
