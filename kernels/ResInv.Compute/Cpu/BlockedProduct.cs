using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>Large double-precision products, packed into cache-sized blocks (Goto and van de Geijn 2008).</summary>
internal static unsafe class BlockedProduct
{
    // A block of A stays in the second-level cache, and a strip of B in the first.
    private const int BlockRows = 240;
    private const int BlockDepth = 160;
    private const int StripWidth = 32;
    private const int TileRows = 6;

    /// <summary>Splits the product's rows among the workers.</summary>
    public static void Run(SimdKernels kernels, Product<double> p, bool upperOnly, Workers workers)
    {
        int rows = Math.Clamp(p.M / (4 * workers.Threads) / 24 * 24, 48, BlockRows);
        workers.For((p.M + rows - 1) / rows, (task, worker) =>
            RowBlock(kernels, p, upperOnly, task * rows, Math.Min(rows, p.M - (task * rows)), workers[worker])
        );
    }

    /// <summary>With <paramref name="upperOnly"/>, entries below the diagonal of C are left undefined.</summary>
    public static void Run(SimdKernels kernels, in Product<double> p, bool upperOnly, Scratch scratch)
    {
        // Packing does not pay while B sits in the first-level cache anyway.
        if ((long)p.K * p.N <= 4096 && p.N <= 256)
        {
            for (int row = 0; row < p.M; row += 24)
            {
                int column = upperOnly ? row : 0;
                kernels.Product(
                    new Product<double>(
                        Math.Min(24, p.M - row),
                        p.N - column,
                        p.K,
                        p.Scale,
                        p.A + (row * p.RowStepA),
                        p.RowStepA,
                        p.DepthStepA,
                        p.B + column,
                        p.StrideB,
                        p.C + (row * p.StrideC) + column,
                        p.StrideC,
                        p.Accumulate
                    )
                );
            }

            return;
        }

        for (int row = 0; row < p.M; row += BlockRows)
        {
            RowBlock(kernels, p, upperOnly, row, Math.Min(BlockRows, p.M - row), scratch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowBlock(SimdKernels kernels, in Product<double> p, bool upperOnly, int row, int rows, Scratch scratch)
    {
        double* packedA = scratch.Get<double>(Scratch.Slot.PackedA, BlockRows * BlockDepth);
        double* packedB = scratch.Get<double>(Scratch.Slot.PackedB, StripWidth * BlockDepth);
        int passes = (p.K + BlockDepth - 1) / BlockDepth,
            step = (p.K + passes - 1) / passes;
        for (int k = 0; k < p.K; k += step)
        {
            int depth = Math.Min(step, p.K - k);
            Pack(p.A + (row * p.RowStepA) + (k * p.DepthStepA), p.RowStepA, p.DepthStepA, rows, depth, packedA);
            for (int column = upperOnly ? row : 0; column < p.N; column += StripWidth)
            {
                int width = Math.Min(StripWidth, p.N - column),
                    needed = upperOnly ? Math.Min(rows, column + width - row) : rows;
                kernels.CopyRows(depth, (width + 7) & ~7, p.B + (k * p.StrideB) + column, p.StrideB, null, packedB, StripWidth, null);
                var tile = new Product<double>(
                    0,
                    width,
                    depth,
                    p.Scale,
                    packedA,
                    1,
                    TileRows,
                    packedB,
                    StripWidth,
                    p.C + (row * p.StrideC) + column,
                    p.StrideC,
                    p.Accumulate || k > 0
                );
                for (int i = 0; i < needed; i += TileRows)
                {
                    tile.M = Math.Min(TileRows, needed - i);
                    Prefetch(tile.C, p.StrideC);
                    kernels.Product(tile);
                    tile.A += TileRows * depth;
                    tile.C += TileRows * p.StrideC;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* c, nint stride)
    {
        for (int i = 0; i < TileRows; i++, c += stride)
        {
            for (int j = 0; j < StripWidth; j += 8)
            {
                Cache.Fetch(c + j);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(double* a, nint rowStep, nint depthStep, int rows, int depth, double* packed)
    {
        for (int row = 0; row < rows; row += TileRows)
        {
            int count = Math.Min(TileRows, rows - row);
            double* from = a + (row * rowStep);
            for (int k = 0; k < depth; k++, from += depthStep, packed += TileRows)
            {
                if (rowStep == 1 && count == TileRows)
                {
                    Unsafe.CopyBlockUnaligned(packed, from, TileRows * sizeof(double));
                    continue;
                }

                for (int i = 0; i < count; i++)
                {
                    packed[i] = from[i * rowStep];
                }
            }
        }
    }
}
