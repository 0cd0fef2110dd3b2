using ILGPU;
using ResInv.Compute.Ilgpu.Kernels;
using ResInv.Compute.Ilgpu.Runtime;
using ResInv.Compute.Ilgpu.Solver;

namespace ResInv.Compute.Ilgpu;

/// <summary>Every operation as ILGPU kernels. Work is queued, and the host waits only when it reads or writes an array.</summary>
/// <param name="queue">The accelerator.</param>
/// <param name="kind">cuda or opencl.</param>
/// <param name="name">The hardware.</param>
/// <param name="limits">What it allows.</param>
/// <param name="precision">That of the direct solver.</param>
/// <param name="ownsQueue">False where several devices share one queue's compiled kernels.</param>
internal sealed class GpuDevice(GpuQueue queue, string kind, string name, GpuLimits limits, Precision precision, bool ownsQueue = true) : ComputeDevice
{
    /// <summary>A reduction is split until it has about this many threads, which fill a large card.</summary>
    private const int BusyThreads = 1 << 17;

    /// <summary>The workspace slot of partial sums. The solver and the sensitivities share those before it.</summary>
    private const int PartsSlot = 4;

    public override string Kind => kind;

    public override string Name => precision == Precision.Double ? name : $"{name}, mixed precision{(SolvedInDouble ? " given up for double" : "")}";

    /// <summary>Whether any electrode's field has been solved for in double precision.</summary>
    public bool SolvedInDouble { get; set; }

    public GpuLimits Limits => limits;

    public GpuMemory Memory { get; } = new(queue, limits);

    public GpuQueue Queue => queue;

    /// <summary>The rest is left for the workspace, which holds the Schur complements of two whole levels at once.</summary>
    internal override long MemoryBytes => limits.MemoryBytes * 6 / 10;

    internal override long LargestArrayBytes => limits.LargestArrayBytes;

    /// <summary>With half a gigabyte of systems, even the few fronts at the top of the tree fill a large card.</summary>
    internal override long BatchBytes => 1 << 29;

    internal override IMultigridKernels Multigrid => new GpuMultigrid(this);

    /// <summary>Into how many interleaved parts to split a sum down the columns of a tall matrix.</summary>
    public static int PartsOfColumn(int rows, int columns) => Math.Clamp(Math.Min(BusyThreads / columns, (int)Math.Sqrt(4.0 * rows)), 1, Math.Max(rows, 1));

    public void Groups<TKernel>(TKernel kernel, long groups, double workPerGroup) where TKernel : struct, IGroupKernel =>
        queue.Groups(kernel, groups, workPerGroup, limits.LaunchWork);

    public void Items<TKernel>(TKernel kernel, long items, double workPerItem) where TKernel : struct, IItemKernel =>
        queue.Items(kernel, items, workPerItem, limits.LaunchWork);

    /// <summary>Room for partial sums, as [part][count]. It starts ample, so that a growing Krylov basis does not keep reallocating it.</summary>
    public ArrayView<double> Parts(int parts, int count) =>
        Memory.Workspace<double>(PartsSlot, Math.Max((long)parts * count, 2 * BusyThreads)).SubView(0, Math.Max(1, (long)parts * count));

    public void AddParts(ArrayView<double> sums, int parts, int count, double scale, bool add, ArrayView<double> y) =>
        Items(new AddPartsKernel(new Rows<double>(sums, count), parts, scale, add ? 1 : 0, y), count, 8.0 * (parts + 2));

    public void Clear(ArrayView<double> values)
    {
        for (long first = 0; first < values.Length; first += 1 << 30)
        {
            Items(new ClearKernel(new Rows<double>(values.SubView(first), 1), 1), Math.Min(1 << 30, values.Length - first), 8);
        }
    }

    internal override DeviceArray<T> Allocate<T>(long length) => Memory.Allocate<T>(length);

    internal override void Synchronise() => queue.Synchronise();

    internal override void Assemble(DeviceGrid grid, DeviceSystems systems, DeviceSpan<Tensor> conductivity, DeviceSpan<double> stencil) =>
        Items(new AssembleKernel(grid.View(systems, conductivity), new Rows<double>(stencil.View(), grid.Shape.Slots)), (long)grid.Shape.Nodes * grid.Shape.Slots, 400);

    internal override IStencilSolver CreateCholesky(EliminationTree tree, int systems, IStencilSolver? turnsWith = null) =>
        new GpuCholesky(this, tree, systems, precision, (GpuCholesky?)turnsWith);

    internal override void Measure(DeviceSystems systems, DeviceElectrodes electrodes, Fields fields, DeviceSpan<Quadrupole> readings, DeviceSpan<double> resistances) => Items(
        new MeasureKernel(electrodes.View(), systems.Weights.View(), systems.Count, fields.Nodes, fields.View(), fields.First, fields.Count, readings.View().Cast<int>(), resistances.View()),
        readings.Length,
        128.0 * systems.Count * electrodes.Nodes.Length / electrodes.Count);

    internal override void Sensitivities(
        DeviceGrid grid, DeviceSystems systems, DeviceArray<Tensor> derivatives, Fields fields,
        DeviceSpan<Quadrupole> readings, DeviceSpan<double> rowScale, DeviceMatrix<float> jacobian) =>
        GpuSensitivities.Run(this, grid, systems, derivatives, fields, readings, rowScale, jacobian);

    internal override void Multiply<T>(DeviceMatrix<T> a, DeviceSpan<double> x, DeviceSpan<double> y)
    {
        if (typeof(T) == typeof(float))
        {
            RowDots(a.Values.View().Cast<Real32>(), a.Rows, a.Columns, a.Stride, x.View(), y.View());
        }
        else
        {
            RowDots(a.Values.View().Cast<Real64>(), a.Rows, a.Columns, a.Stride, x.View(), y.View());
        }
    }

    internal override void AddTransposed<T>(DeviceMatrix<T> a, double scale, DeviceSpan<double> x, DeviceSpan<double> y)
    {
        if (typeof(T) == typeof(float))
        {
            AddColumnSums(a.Values.View().Cast<Real32>(), a.Rows, a.Columns, a.Stride, scale, false, x.View(), y.View());
        }
        else
        {
            AddColumnSums(a.Values.View().Cast<Real64>(), a.Rows, a.Columns, a.Stride, scale, false, x.View(), y.View());
        }
    }

    internal override void AddNormalProduct(DeviceMatrix<float> a, DeviceSpan<double> weights, DeviceSpan<double> x, DeviceSpan<double> y)
    {
        ArrayView<Real32> values = a.Values.View().Cast<Real32>();
        ArrayView<double> product = Memory.Workspace<double>(0, a.Rows);
        RowDots(values, a.Rows, a.Columns, a.Stride, x.View(), product);
        Items(new WeighKernel(weights.View(), product), a.Rows, 24);
        AddColumnSums(values, a.Rows, a.Columns, a.Stride, 1, false, product, y.View());
    }

    internal override void AddMagnitudes(DeviceMatrix<float> a, DeviceSpan<double> x, DeviceSpan<double> y) =>
        AddColumnSums(a.Values.View().Cast<Real32>(), a.Rows, a.Columns, a.Stride, 1, true, x.View(), y.View());

    internal override void Normalise(DeviceSpan<double> x, DeviceSpan<double> squaredNorm, DeviceSpan<double> y) =>
        Items(new NormaliseKernel(x.View(), squaredNorm.View(), y.View()), x.Length, 64);

    internal override void Copy(DeviceSpan<double> source, DeviceSpan<double> destination) =>
        Items(new CopyKernel(new Rows<double>(source.View(), 1), new Rows<double>(destination.Slice(0, source.Length).View(), 1), 1), source.Length, 16);

    internal override void Clear(DeviceSpan<double> values)
    {
        if (values.Length > 0)
        {
            Clear(values.View());
        }
    }

    private protected override void Release()
    {
        Memory.Dispose();
        if (ownsQueue)
        {
            queue.Dispose();
        }
    }

    // A few long rows would leave most of the device idle, so they are cut into spans.
    private void RowDots<T>(ArrayView<T> a, int rows, int columns, int stride, ArrayView<double> x, ArrayView<double> y) where T : unmanaged, IReal<T>
    {
        int wanted = Math.Max(1, BusyThreads / Team.Size / Math.Max(rows, 1));
        int span = Team.Size * Math.Max(32, Team.Blocks(columns, Team.Size * wanted)), parts = Math.Max(1, Team.Blocks(columns, span));
        ArrayView<double> sums = parts == 1 ? y : Parts(parts, rows);
        Groups(new RowDotsKernel<T>(new Rows<T>(a, stride), rows, columns, span, x, sums), (long)parts * rows, 8.0 * span);
        if (parts > 1)
        {
            AddParts(sums, parts, rows, 1, false, y);
        }
    }

    private void AddColumnSums<T>(ArrayView<T> a, int rows, int columns, int stride, double scale, bool magnitudes, ArrayView<double> x, ArrayView<double> y)
        where T : unmanaged, IReal<T>
    {
        int span = Math.Max(32, Team.Blocks(rows, Team.Blocks(BusyThreads, Math.Max(columns, 1)))), parts = Team.Blocks(rows, span);
        ArrayView<double> sums = Parts(parts, columns);
        Items(new ColumnSumsKernel<T>(new Rows<T>(a, stride), rows, columns, span, magnitudes ? 1 : 0, x, sums), (long)parts * columns, 8.0 * span);
        AddParts(sums, parts, columns, scale, true, y);
    }
}
