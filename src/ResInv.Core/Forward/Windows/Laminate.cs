using System.Runtime.CompilerServices;
using ResInv.Compute;

namespace ResInv.Core.Forward;

/// <summary>
/// The conductivity of a stack of thin slabs (Schoenberg and Muir 1989): in series across them, and in parallel along them.
/// The current across the slabs and the field along them are the same in each, so the terms that multiply those are averaged.
/// </summary>
/// <param name="axis">The axis across the slabs: 0 for x, 1 for y and 2 for z.</param>
internal struct Laminate(int axis)
{
    // With n across the slabs and a, b along them, the means of 1/σnn, of σna/σnn, and of σab − σna σnb/σnn
    private double _nn,
        _na,
        _nb,
        _aa,
        _bb,
        _ab;

    /// <summary>The whole stack's tensor, once the shares add up to 1.</summary>
    public readonly Tensor Mean
    {
        get
        {
            double nn = 1 / _nn,
                na = _na * nn,
                nb = _nb * nn;
            return SwapWithX(new Tensor(nn, _aa + (na * _na), _bb + (nb * _nb), na, nb, _ab + (na * _nb)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Tensor slab, double share)
    {
        (double nn, double aa, double bb, double na, double nb, double ab) = SwapWithX(slab);
        double resistance = share / nn;
        _nn += resistance;
        _na += resistance * na;
        _nb += resistance * nb;
        _aa += (share * aa) - (resistance * na * na);
        _bb += (share * bb) - (resistance * nb * nb);
        _ab += (share * ab) - (resistance * na * nb);
    }

    private readonly Tensor SwapWithX(in Tensor t) =>
        axis switch
        {
            0 => t,
            1 => new Tensor(t.Yy, t.Xx, t.Zz, t.Xy, t.Yz, t.Xz),
            _ => new Tensor(t.Zz, t.Yy, t.Xx, t.Yz, t.Xz, t.Xy),
        };
}
