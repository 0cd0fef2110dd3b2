using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

/// <summary>Zeros the columns in use of a matrix.</summary>
internal readonly struct ClearKernel(Rows<double> y, int columns) : IItemKernel
{
    public void Run(int item) => y[item / columns, item % columns] = 0;
}

internal readonly struct CopyKernel(Rows<double> x, Rows<double> y, int columns) : IItemKernel
{
    public void Run(int item)
    {
        int row = item / columns, column = item - (row * columns);
        y[row, column] = x[row, column];
    }
}

internal readonly struct WeighKernel(ArrayView<double> weights, ArrayView<double> y) : IItemKernel
{
    public void Run(int item) => y[item] *= weights[item];
}

internal readonly struct NormaliseKernel(ArrayView<double> x, ArrayView<double> squaredNorm, ArrayView<double> y) : IItemKernel
{
    public void Run(int item)
    {
        double squared = squaredNorm[0];
        y[item] = (squared > 0 ? 1 / Math.Sqrt(squared) : 0) * x[item];
    }
}

/// <summary>sums[part][row] = A[row, ·] x over one <paramref name="span"/> of columns, one group each.</summary>
internal readonly struct RowDotsKernel<T>(Rows<T> a, int rows, int columns, int span, ArrayView<double> x, ArrayView<double> sums) : IGroupKernel
    where T : unmanaged, IReal<T>
{
    public void Run(int group)
    {
        ArrayView<double> shared = SharedMemory.Allocate<double>(Team.Size);
        int part = group / rows, row = group - (part * rows), thread = Group.IdxX;
        double sum = 0;
        for (int column = (part * span) + thread, end = Math.Min(columns, (part + 1) * span); column < end; column += Team.Size)
        {
            sum += a[row, column].Value * x[column];
        }

        shared[thread] = sum;
        Group.Barrier();
        if (thread < 8)
        {
            shared[thread] = SumOfEight(shared, thread, 8);
        }

        Group.Barrier();
        if (thread == 0)
        {
            sums[group] = SumOfEight(shared, 0, 1);
        }
    }

    private static double SumOfEight(ArrayView<double> v, int at, int step) =>
        v[at] + v[at + step] + (v[at + (2 * step)] + v[at + (3 * step)]) + (v[at + (4 * step)] + v[at + (5 * step)] + (v[at + (6 * step)] + v[at + (7 * step)]));
}

/// <summary>sums[part][column] = Σ x[row] A[row, column] over one <paramref name="span"/> of rows, of |A| if asked.</summary>
internal readonly struct ColumnSumsKernel<T>(Rows<T> a, int rows, int columns, int span, int magnitudes, ArrayView<double> x, ArrayView<double> sums) : IItemKernel
    where T : unmanaged, IReal<T>
{
    public void Run(int item)
    {
        int part = item / columns, column = item - (part * columns);
        double sum = 0;
        for (int row = part * span, end = Math.Min(rows, row + span); row < end; row++)
        {
            double value = a[row, column].Value;
            sum += x[row] * (magnitudes == 0 ? value : Math.Abs(value));
        }

        sums[item] = sum;
    }
}

/// <summary>The second half of every reduction: y = scale · Σ sums[part], in order, added to y if asked.</summary>
internal readonly struct AddPartsKernel(Rows<double> sums, int parts, double scale, int add, ArrayView<double> y) : IItemKernel
{
    public void Run(int item)
    {
        double sum = 0;
        for (int part = 0; part < parts; part++)
        {
            sum += sums[part, item];
        }

        y[item] = (add == 0 ? 0 : y[item]) + (scale * sum);
    }
}
