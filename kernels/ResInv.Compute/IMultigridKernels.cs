namespace ResInv.Compute;

/// <summary>A sparse matrix along one grid axis, in compressed rows: one row per node of the target axis.</summary>
internal sealed record AxisMap(DeviceArray<int> Starts, DeviceArray<int> Sources, DeviceArray<double> Weights) : IDisposable
{
    public void Dispose()
    {
        Starts.Dispose();
        Sources.Dispose();
        Weights.Dispose();
    }
}

/// <summary>A linear map between two 3D grids that is the product of one map per axis.</summary>
internal sealed record GridMap(GridShape From, GridShape To, AxisMap X, AxisMap Y, AxisMap Z) : IDisposable
{
    public void Dispose()
    {
        X.Dispose();
        Y.Dispose();
        Z.Dispose();
    }
}

/// <summary>
/// The arithmetic of the iterative solver, for one 27-point system. Each matrix has a row per node and
/// a multiple of 8 columns, one per right-hand side. An output never overlaps an input.
/// </summary>
internal interface IMultigridKernels
{
    /// <summary>b = the unit currents of <paramref name="count"/> electrodes from <paramref name="first"/>, and zero elsewhere.</summary>
    void Inject(DeviceElectrodes electrodes, int first, int count, DeviceMatrix<double> b);

    /// <summary>y = A x</summary>
    void Apply(GridShape shape, DeviceArray<double> stencil, DeviceMatrix<double> x, DeviceMatrix<double> y);

    /// <summary>y = b − A x</summary>
    void Residual(GridShape shape, DeviceArray<double> stencil, DeviceMatrix<double> b, DeviceMatrix<double> x, DeviceMatrix<double> y);

    /// <summary>y = x + damping · D⁻¹(b − A x), where D holds each row's sum of magnitudes. A null x is zero.</summary>
    void Relax(
        GridShape shape,
        DeviceArray<double> stencil,
        double damping,
        DeviceMatrix<double> b,
        DeviceMatrix<double>? x,
        DeviceMatrix<double> y
    );

    /// <summary>y = map · x, or y += map · x.</summary>
    void Transfer(GridMap map, DeviceMatrix<double> x, DeviceMatrix<double> y, bool add);

    /// <summary>coarse = restriction · fine · prolongation, which is again a 27-point stencil. Slots off the grid are zero.</summary>
    void Coarsen(GridMap restriction, GridMap prolongation, DeviceArray<double> fine, DeviceArray<double> coarse);

    /// <summary>dots[c] = Σ x[node, c] · y[node, c], summed in a fixed order.</summary>
    void ColumnDots(DeviceMatrix<double> x, DeviceMatrix<double> y, DeviceSpan<double> dots);

    /// <summary>y[·, c] += sign · numerators[c] / denominators[c] · x[·, c]; a column whose denominator is zero is left alone.</summary>
    void AddColumns(
        double sign,
        DeviceSpan<double> numerators,
        DeviceSpan<double> denominators,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    );

    /// <summary>y = x, where their strides may differ.</summary>
    void CopyColumns(DeviceMatrix<double> x, DeviceMatrix<double> y);
}
