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
        int row = item / columns,
            column = item - (row * columns);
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
