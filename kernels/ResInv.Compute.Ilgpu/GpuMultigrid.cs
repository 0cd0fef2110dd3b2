using ILGPU;
using ResInv.Compute.Ilgpu.Kernels;
using ResInv.Compute.Ilgpu.Runtime;

namespace ResInv.Compute.Ilgpu;

/// <summary>The iterative solver's operations, none of which waits for the device.</summary>
internal sealed class GpuMultigrid(GpuDevice device) : IMultigridKernels
{
    public void Inject(DeviceElectrodes electrodes, int first, int count, DeviceMatrix<double> b)
    {
        device.Items(new ClearKernel(b.View(), b.Columns), Entries(b), 8);
        device.Items(
            new InjectKernel<Real64>(electrodes.View(), first, count, b.Rows, new Rows<Real64>(b.Values.View().Cast<Real64>(), b.Stride)),
            count,
            4096
        );
    }

    public void Apply(GridShape shape, DeviceArray<double> stencil, DeviceMatrix<double> x, DeviceMatrix<double> y) =>
        Run(Sweep.Apply, shape, stencil, 0, x, x, y);

    public void Residual(
        GridShape shape,
        DeviceArray<double> stencil,
        DeviceMatrix<double> b,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    ) => Run(Sweep.Residual, shape, stencil, 0, b, x, y);

    public void Relax(
        GridShape shape,
        DeviceArray<double> stencil,
        double damping,
        DeviceMatrix<double> b,
        DeviceMatrix<double>? x,
        DeviceMatrix<double> y
    ) => Run(x is null ? Sweep.RelaxFromZero : Sweep.Relax, shape, stencil, damping, b, x ?? b, y);

    public void Transfer(GridMap map, DeviceMatrix<double> x, DeviceMatrix<double> y, bool add) =>
        device.Items(new TransferKernel(map.View(), y.Columns, add ? 1 : 0, x.View(), y.View()), (long)map.To.Nodes * y.Columns, 128);

    public void Coarsen(GridMap restriction, GridMap prolongation, DeviceArray<double> fine, DeviceArray<double> coarse) =>
        device.Items(
            new CoarsenKernel(restriction.View(), prolongation.View(), new Rows<double>(fine.View(), 27), coarse.View()),
            27L * restriction.To.Nodes,
            3000
        );

    public void ColumnDots(DeviceMatrix<double> x, DeviceMatrix<double> y, DeviceSpan<double> dots)
    {
        int parts = GpuDevice.PartsOfColumn(x.Rows, x.Columns);
        ArrayView<double> sums = device.Parts<double>(parts, x.Columns);
        device.Items(
            new ColumnDotsKernel(x.Rows, x.Columns, parts, x.View(), y.View(), sums),
            (long)parts * x.Columns,
            16.0 * x.Rows / parts
        );
        device.AddParts(sums, parts, x.Columns, 1, false, dots.View());
    }

    public void AddColumns(
        double sign,
        DeviceSpan<double> numerators,
        DeviceSpan<double> denominators,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    ) => device.Items(new AddColumnsKernel(sign, numerators.View(), denominators.View(), x.Columns, x.View(), y.View()), Entries(x), 32);

    public void CopyColumns(DeviceMatrix<double> x, DeviceMatrix<double> y) =>
        device.Items(new CopyKernel(x.View(), y.View(), x.Columns), Entries(x), 16);

    private static long Entries(DeviceMatrix<double> matrix) => (long)matrix.Rows * matrix.Columns;

    private void Run(
        Sweep sweep,
        GridShape shape,
        DeviceArray<double> stencil,
        double damping,
        DeviceMatrix<double> b,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    ) =>
        device.Items(
            new SweepKernel(sweep, new Stencils(stencil.View(), shape), damping, y.Columns, b.View(), x.View(), y.View()),
            (long)shape.Nodes * y.Columns,
            128
        );
}
