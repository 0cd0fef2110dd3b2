using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>The products of a matrix of <see cref="Brief"/> numbers, four rows at a time.</summary>
/// <param name="kernels">The inner loops.</param>
/// <param name="workers">The threads.</param>
/// <param name="a">The matrix.</param>
/// <param name="rowsPerTask">A multiple of four that does not depend on the threads.</param>
internal sealed unsafe class CpuBriefMatrix(SimdKernels kernels, Workers workers, DeviceMatrix<Brief> a, int rowsPerTask)
{
    private readonly int _pairs = (a.Columns + Brief.PerLine - 1) / Brief.PerLine * Brief.PerLine / 2;

    private int Tasks => (a.Rows + rowsPerTask - 1) / rowsPerTask;

    /// <summary>y = A x</summary>
    public void Multiply(double* x, double* y)
    {
        float* split = Split(x);
        workers.For(Tasks, (task, _) =>
        {
            for (int row = task * rowsPerTask; row < End(task); row += 4)
            {
                kernels.Dots(Row(row), a.Stride / 2, Math.Min(4, End(task) - row), _pairs, split, y + row);
            }
        });
    }

    /// <summary>
    /// y += scale · Aᵀ(factors), of the magnitudes of A if asked. With x, each factor is first multiplied by its row of A x.
    /// </summary>
    public void AddRows(double scale, double* factors, double* x, double* y, bool magnitudes)
    {
        int width = 2 * _pairs;
        float* split = x == null ? null : Split(x),
            partial = workers[0].Get<float>(Scratch.Slot.Rows, (long)Tasks * width);
        workers.For(Tasks, (task, _) => AddRows(task, factors, split, partial + ((long)task * width), magnitudes));

        double* ones = stackalloc double[Tasks],
            sum = workers[0].Get<double>(Scratch.Slot.PackedA, width);
        new Span<double>(ones, Tasks).Fill(1);
        new Span<double>(sum, width).Clear();
        kernels.AddRows(partial, width, Tasks, width, scale, ones, sum, false);
        Join(sum, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(int task, double* factors, float* split, float* sum, bool magnitudes)
    {
        new Span<float>(sum, 2 * _pairs).Clear();
        double* dots = stackalloc double[4];
        for (int row = task * rowsPerTask, end = End(task); row < end; row += 4)
        {
            int rows = Math.Min(4, end - row);
            if (split != null)
            {
                kernels.Dots(Row(row), a.Stride / 2, rows, _pairs, split, dots);
            }

            for (int r = 0; r < rows; r++)
            {
                dots[r] = factors[row + r] * (split == null ? 1 : dots[r]);
            }

            kernels.AddRows(Row(row), a.Stride / 2, rows, _pairs, dots, sum, magnitudes);
        }
    }

    private int End(int task) => Math.Min(a.Rows, (task + 1) * rowsPerTask);

    private uint* Row(int row) => (uint*)(a.Values.Pointer() + ((long)row * a.Stride));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float* Split(double* x)
    {
        float* split = workers[0].Get<float>(Scratch.Slot.Vector, 2 * _pairs);
        new Span<float>(split, 2 * _pairs).Clear();
        for (int column = 0, end = a.Columns, pairs = _pairs; column < end; column++)
        {
            split[((column & 1) * pairs) + (column >> 1)] = (float)x[column];
        }

        return split;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(double* split, double* y)
    {
        for (int column = 0, end = a.Columns, pairs = _pairs; column < end; column++)
        {
            y[column] += split[((column & 1) * pairs) + (column >> 1)];
        }
    }
}
