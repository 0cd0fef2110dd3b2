using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>
/// The pivot rows of one front, which become those of U in A = UᵀU. Each diagonal block is stored inverted,
/// so that every triangular solve is a product.
/// </summary>
internal readonly unsafe struct DenseFront(SimdKernels kernels, double* rows, int pivots, int size)
{
    private const int Block = 24;
    private const int Panel = 6 * Block;

    public double* Rows => rows;

    public int Stride { get; } = StrideFor(size);

    public static int StrideFor(int size) => (size + 7) & ~7;

    /// <summary>Factorises the pivot rows, in p³/3 + p²q flops. With <paramref name="team"/>, all its threads help.</summary>
    public void Factorise(Scratch scratch, Workers? team)
    {
        for (int first = 0; first < pivots; first += Panel)
        {
            int end = Math.Min(first + Panel, pivots);
            int square = end == pivots && size <= 2 * Panel ? size : Math.Min(size, first + StrideFor(end - first));
            EliminatePanel(first, end, first, square, true);
            if (team is null)
            {
                for (int column = square; column < size; column += 64)
                {
                    EliminatePanel(first, end, column, Math.Min(column + 64, size), false);
                }
            }
            else if (square < size)
            {
                EliminateInParallel(first, end, square, team);
            }

            // A22 −= U12ᵀ U12, in the remaining pivot rows
            if (end < pivots)
            {
                Subtract(
                    new(
                        pivots - end,
                        size - end,
                        end - first,
                        -1,
                        At(first, end),
                        1,
                        Stride,
                        At(first, end),
                        Stride,
                        At(end, end),
                        Stride,
                        true
                    ),
                    scratch,
                    team
                );
            }
        }
    }

    /// <summary>update = −U12ᵀ U12, upper triangle only, in pq² flops.</summary>
    public void SchurComplement(double* update, Scratch scratch, Workers? team)
    {
        int q = size - pivots;
        Subtract(new(q, q, pivots, -1, At(0, pivots), 1, Stride, At(0, pivots), Stride, update, StrideFor(q), false), scratch, team);
    }

    /// <summary>Applies U⁻ᵀ to x, which has one row of <paramref name="width"/> values per node of the front.</summary>
    public void Forward(double* x, int width)
    {
        for (int b = 0; b < pivots; b += Block)
        {
            int count = Math.Min(Block, pivots - b),
                end = b + count;
            ApplyInverseTransposed(At(b, b), Stride, count, x + (b * width), width, width);
            if (end < size)
            {
                kernels.Product(
                    new Product<double>(
                        size - end,
                        width,
                        count,
                        -1,
                        At(b, end),
                        1,
                        Stride,
                        x + (b * width),
                        width,
                        x + (end * width),
                        width,
                        true
                    )
                );
            }
        }
    }

    /// <summary>Applies U⁻¹ to the pivot rows of x, given the solution in its boundary rows.</summary>
    public void Backward(double* x, int width)
    {
        for (int b = (pivots - 1) / Block * Block; b >= 0; b -= Block)
        {
            int count = Math.Min(Block, pivots - b),
                end = b + count;
            double* block = x + (b * width);
            if (end < size)
            {
                kernels.Product(
                    new Product<double>(count, width, size - end, -1, At(b, end), Stride, 1, x + (end * width), width, block, width, true)
                );
            }

            // In place from the top: a row needs only itself and the rows below.
            for (int r = 0; r < count; r += 6)
            {
                kernels.Product(
                    new Product<double>(
                        Math.Min(6, count - r),
                        width,
                        count - r,
                        1,
                        At(b + r, b + r),
                        Stride,
                        1,
                        block + (r * width),
                        width,
                        block + (r * width),
                        width,
                        false
                    )
                );
            }
        }
    }

    /// <summary>Applies U⁻ᵀ to a single vector.</summary>
    [SkipLocalsInit]
    public void Forward(double* x)
    {
        double* before = stackalloc double[Block];
        for (int b = 0; b < pivots; b += Block)
        {
            int count = Math.Min(Block, pivots - b),
                end = b + count;
            for (int i = 0; i < count; i++)
            {
                (before[i], x[b + i]) = (x[b + i], 0);
            }

            kernels.AddRows(At(b, b), Stride, count, count, 1, before, x + b);
            kernels.AddRows(At(b, end), Stride, count, size - end, -1, x + b, x + end);
        }
    }

    /// <summary>Applies U⁻¹ to a single vector.</summary>
    [SkipLocalsInit]
    public void Backward(double* x)
    {
        double* rest = stackalloc double[Block];
        for (int b = (pivots - 1) / Block * Block; b >= 0; b -= Block)
        {
            int count = Math.Min(Block, pivots - b),
                end = b + count;
            kernels.Dots(At(b, end), Stride, count, size - end, x + end, rest);
            for (int i = 0; i < count; i++)
            {
                rest[i] = x[b + i] - rest[i];
            }

            kernels.Dots(At(b, b), Stride, count, count, rest, x + b);
        }
    }

    /// <summary>
    /// Writes R⁻¹ for a = RᵀR, with zeros below the diagonal; <paramref name="inverse"/> has rows of <see cref="Block"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InvertCholesky(double* a, nint stride, int n, double* inverse)
    {
        // Column by column: with W = R⁻¹ so far, the new column of R is r = Wᵀa, and that of W is −W r / √(d − rᵀr).
        double* r = stackalloc double[Block];
        for (int j = 0; j < n; j++)
        {
            double pivot = a[(j * stride) + j];
            for (int i = 0; i < j; i++)
            {
                double sum = 0;
                for (int k = 0; k <= i; k++)
                {
                    sum += inverse[(k * Block) + i] * a[(k * stride) + j];
                }

                r[i] = sum;
                pivot -= sum * sum;
            }

            if (!(pivot > 0))
            {
                throw new ArithmeticException("The system matrix is not positive definite.");
            }

            double scale = 1 / Math.Sqrt(pivot);
            for (int i = 0; i < j; i++)
            {
                double sum = 0;
                for (int k = i; k < j; k++)
                {
                    sum += inverse[(i * Block) + k] * r[k];
                }

                inverse[(i * Block) + j] = -sum * scale;
                inverse[(j * Block) + i] = 0;
            }

            inverse[(j * Block) + j] = scale;
        }
    }

    private double* At(int row, int column) => rows + ((nint)row * Stride) + column;

    private void Subtract(in Product<double> product, Scratch scratch, Workers? team)
    {
        if (team is null)
        {
            BlockedProduct.Run(kernels, product, true, scratch);
        }
        else
        {
            BlockedProduct.Run(kernels, product, true, team);
        }
    }

    private void EliminateInParallel(int first, int end, int from, Workers team)
    {
        DenseFront front = this;
        int to = size;
        team.For((to - from + 63) / 64, (task, _) =>
            front.EliminatePanel(first, end, from + (task * 64), Math.Min(from + (task * 64) + 64, to), false)
        );
    }

    /// <summary>
    /// Finishes columns [from, to) of rows [first, end); <paramref name="diagonal"/> if they include those rows' own pivots.
    /// </summary>
    [SkipLocalsInit]
    private void EliminatePanel(int first, int end, int from, int to, bool diagonal)
    {
        double* inverse = stackalloc double[Block * Block];
        for (int b = first; b < end; b += Block)
        {
            int count = Math.Min(Block, end - b),
                column = diagonal ? b : from;
            if (b > first)
            {
                kernels.Product(
                    new Product<double>(
                        count,
                        to - column,
                        b - first,
                        -1,
                        At(first, b),
                        1,
                        Stride,
                        At(first, column),
                        Stride,
                        At(b, column),
                        Stride,
                        true
                    )
                );
            }

            if (!diagonal)
            {
                ApplyInverseTransposed(At(b, b), Stride, count, At(b, column), Stride, to - column);
                continue;
            }

            InvertCholesky(At(b, b), Stride, count, inverse);
            ApplyInverseTransposed(inverse, Block, count, At(b, b), Stride, to - b);
            for (int i = 0; i < count; i++)
            {
                new ReadOnlySpan<double>(inverse + (i * Block), count).CopyTo(new Span<double>(At(b + i, b), count));
            }
        }
    }

    // In place from the bottom: a row needs only itself and the rows above.
    private void ApplyInverseTransposed(double* inverse, nint inverseStride, int count, double* x, nint stride, int width)
    {
        for (int r = (count - 1) / 6 * 6; r >= 0; r -= 6)
        {
            int m = Math.Min(6, count - r);
            kernels.Product(
                new Product<double>(m, width, r + m, 1, inverse + r, 1, inverseStride, x, stride, x + (r * stride), stride, false)
            );
        }
    }
}
