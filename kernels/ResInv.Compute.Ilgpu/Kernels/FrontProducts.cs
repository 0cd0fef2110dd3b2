using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

/// <summary>The size of a product, which sums over k from First up to End. With no rows, the block is skipped.</summary>
internal readonly struct Extent(int rows, int columns, int first, int end)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public int First { get; } = first;

    public int End { get; } = end;
}

/// <summary>A dense product on a front, told entry by entry, so that gathering and scattering are part of it.</summary>
internal interface IFrontProduct<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>Whether <see cref="Left"/> is contiguous in k, and not in the row. Loads are coalesced either way.</summary>
    bool LeftRunsAlongK { get; }

    Extent Extent(FrontSite site);

    T Left(FrontSite site, int row, int k);

    T Right(FrontSite site, int k, int column);

    void Store(FrontSite site, int row, int column, T sum);
}

/// <summary>The shapes of the blocks.</summary>
internal static class Tile
{
    public const int Side = 32;

    /// <summary>An odd pitch keeps a column of shared memory out of a single bank.</summary>
    public const int Pitch = Side + 1;

    /// <summary>The rows of a <see cref="ColumnKernel{T, TProduct}"/>'s block, and the threads that share each.</summary>
    public const int Strip = 8;
}

/// <summary>
/// A 32 × 32 block of a product. Operands pass through shared memory 16 values of k at a time, and each thread
/// keeps 4 × 4 sums in registers: 32 flops per 8 shared loads, and 32 flops per value loaded from global memory.
/// </summary>
internal readonly struct TileKernel<T, TProduct>(FrontBatch batch, TProduct product) : IGroupKernel
    where T : unmanaged, IReal<T>
    where TProduct : struct, IFrontProduct<T>
{
    private const int Side = Tile.Side,
        Pitch = Tile.Pitch,
        Depth = Side / 2,
        Step = 8;

    public void Run(int group)
    {
        ArrayView<T> shared = SharedMemory.Allocate<T>(Side * Pitch);
        FrontSite site = batch.Locate(group, Side, Side);
        Extent extent = product.Extent(site);

        // A block outside the front does nothing, but does not return early: PoCL 3 miscompiles a barrier under a condition.
        int last = site.Row < extent.Rows && site.Column < extent.Columns ? extent.End : 0;
        int thread = Group.IdxX,
            down = thread >> 3,
            across = thread & 7;
        Four s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        for (int first = extent.First; first < last; first += Depth)
        {
            Load(shared, site, extent, first);
            Group.Barrier();
            for (int at = 0, end = Math.Min(Depth, extent.End - first) * Pitch; at < end; at += Pitch)
            {
                int a = at + down,
                    b = (Depth * Pitch) + at + across;
                var right = new Four(shared[b], shared[b + Step], shared[b + (2 * Step)], shared[b + (3 * Step)]);
                s0 = s0.Plus(shared[a], right);
                s1 = s1.Plus(shared[a + Step], right);
                s2 = s2.Plus(shared[a + (2 * Step)], right);
                s3 = s3.Plus(shared[a + (3 * Step)], right);
            }

            Group.Barrier();
        }

        // The sums go back through shared memory, so that a warp stores one whole row.
        int corner = (down * Pitch) + across;
        s0.Write(shared, corner);
        s1.Write(shared, corner + (Step * Pitch));
        s2.Write(shared, corner + (2 * Step * Pitch));
        s3.Write(shared, corner + (3 * Step * Pitch));
        Group.Barrier();
        int j = thread & (Side - 1),
            rows = site.Column + j < extent.Columns ? Math.Min(Side, extent.Rows - site.Row) : 0;
        for (int i = thread >> 5; i < rows; i += Team.Size / Side)
        {
            product.Store(site, site.Row + i, site.Column + j, shared[(i * Pitch) + j]);
        }
    }

    private void Load(ArrayView<T> shared, FrontSite site, Extent extent, int first)
    {
        for (int at = Group.IdxX; at < Depth * Side; at += Team.Size)
        {
            int j = at & (Side - 1),
                k = at >> 5;
            int i = product.LeftRunsAlongK ? at >> 4 : j,
                leftK = product.LeftRunsAlongK ? at & (Depth - 1) : k;
            T left = default,
                right = default;
            if (site.Row + i < extent.Rows && first + leftK < extent.End)
            {
                left = product.Left(site, site.Row + i, first + leftK);
            }

            if (site.Column + j < extent.Columns && first + k < extent.End)
            {
                right = product.Right(site, first + k, site.Column + j);
            }

            shared[(leftK * Pitch) + i] = left;
            shared[((Depth + k) * Pitch) + j] = right;
        }
    }

    private readonly struct Four(T a, T b, T c, T d)
    {
        private readonly T _a = a,
            _b = b,
            _c = c,
            _d = d;

        public Four Plus(T scale, Four x) =>
            new(_a.Plus(scale.Times(x._a)), _b.Plus(scale.Times(x._b)), _c.Plus(scale.Times(x._c)), _d.Plus(scale.Times(x._d)));

        public void Write(ArrayView<T> shared, int at)
        {
            shared[at] = _a;
            shared[at + Step] = _b;
            shared[at + (2 * Step)] = _c;
            shared[at + (3 * Step)] = _d;
        }
    }
}

/// <summary>Eight rows of one column of a product, for right-hand sides too few to fill a tile. It is bound by memory.</summary>
internal readonly struct ColumnKernel<T, TProduct>(FrontBatch batch, TProduct product) : IGroupKernel
    where T : unmanaged, IReal<T>
    where TProduct : struct, IFrontProduct<T>
{
    private const int Strip = Tile.Strip;

    public void Run(int group)
    {
        ArrayView<T> shared = SharedMemory.Allocate<T>(Team.Size);
        FrontSite site = batch.Locate(group, Strip, 1);
        Extent extent = product.Extent(site);
        int thread = Group.IdxX,
            i = product.LeftRunsAlongK ? thread >> 3 : thread & 7,
            lane = product.LeftRunsAlongK ? thread & 7 : thread >> 3;
        T sum = default;
        for (int k = extent.First + lane, end = site.Row + i < extent.Rows ? extent.End : 0; k < end; k += Strip)
        {
            sum = sum.Plus(product.Left(site, site.Row + i, k).Times(product.Right(site, k, site.Column)));
        }

        shared[(lane * Strip) + i] = sum;
        Group.Barrier();
        if (thread < Strip && site.Row + thread < extent.Rows)
        {
            T total = default;
            for (int at = thread; at < Team.Size; at += Strip)
            {
                total = total.Plus(shared[at]);
            }

            product.Store(site, site.Row + thread, site.Column, total);
        }
    }
}
