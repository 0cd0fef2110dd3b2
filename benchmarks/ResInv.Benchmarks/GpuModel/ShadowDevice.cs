using System.Runtime.CompilerServices;
using ResInv.Compute;

namespace ResInv.Benchmarks;

/// <summary>
/// Computes on one CPU core, and repeats every operation on a GPU whose mock driver only counts the work. So the counts are those of a real
/// job, which no emulation could run. Index arrays are copied to the GPU; any array of numbers stands in for another of its length.
/// </summary>
internal sealed class ShadowDevice(ComputeDevice cpu, ComputeDevice gpu) : ComputeDevice
{
    private readonly Dictionary<(Type, long), object> _numbers = [];
    private readonly Dictionary<object, object> _copies = new(ReferenceEqualityComparer.Instance);

    public override string Kind => cpu.Kind;

    public override string Name => cpu.Name;

    /// <summary>Processor time in the CPU's operations, and in the mock.</summary>
    public (double Cpu, double Mock) Seconds { get; private set; }

    /// <summary>The results that the host may read. Every one is counted as read, with a wait.</summary>
    public (long Waits, long Bytes) Reads { get; private set; }

    internal override long MemoryBytes => gpu.MemoryBytes;

    internal override int HostThreads => 1;

    internal override IMultigridKernels Multigrid => throw new NotSupportedException("The iterative solver is not modelled.");

    public static double Now() => Environment.CpuUsage.TotalTime.TotalSeconds;

    internal override DeviceArray<T> Allocate<T>(long length) => cpu.Allocate<T>(length);

    internal override void Assemble(DeviceGrid grid, DeviceSystems systems, DeviceSpan<Tensor> conductivity, DeviceSpan<double> stencil) =>
        Both(
            () => cpu.Assemble(grid, systems, conductivity, stencil),
            () => gpu.Assemble(On(grid), On(systems), On(conductivity), On(stencil))
        );

    internal override IStencilSolver CreateCholesky(EliminationTree tree, int systems, IStencilSolver? turnsWith = null) =>
        new Solver(
            this,
            cpu.CreateCholesky(tree, systems, ((Solver?)turnsWith)?.Real),
            gpu.CreateCholesky(tree, systems, ((Solver?)turnsWith)?.Shadow)
        );

    internal override void Measure(
        DeviceSystems systems,
        DeviceElectrodes electrodes,
        Fields fields,
        DeviceSpan<Quadrupole> readings,
        DeviceSpan<double> resistances
    ) =>
        Both(
            () => cpu.Measure(systems, electrodes, fields, readings, resistances),
            () => gpu.Measure(On(systems), On(electrodes), On(fields), On(readings), Read(resistances))
        );

    // An ensemble reads its rows of floats back; windows' brief rows stay on the device.
    internal override void Sensitivities<T>(
        DeviceGrid grid,
        DeviceSystems systems,
        DeviceArray<Tensor> derivatives,
        Fields fields,
        DeviceSpan<Quadrupole> readings,
        DeviceSpan<double> rowScale,
        DeviceMatrix<T> jacobian
    ) =>
        Both(
            () => cpu.Sensitivities(grid, systems, derivatives, fields, readings, rowScale, jacobian),
            () =>
                gpu.Sensitivities(
                    On(grid),
                    On(systems),
                    On(derivatives),
                    On(fields),
                    On(readings),
                    On(rowScale),
                    jacobian with
                    {
                        Values = typeof(T) == typeof(float) ? Read(jacobian.Values) : On(jacobian.Values),
                    }
                )
        );

    internal override void Multiply<T>(DeviceMatrix<T> a, DeviceSpan<double> x, DeviceSpan<double> y) =>
        Both(() => cpu.Multiply(a, x, y), () => gpu.Multiply(On(a), On(x), Read(y)));

    internal override void AddTransposed<T>(DeviceMatrix<T> a, double scale, DeviceSpan<double> x, DeviceSpan<double> y) =>
        Both(() => cpu.AddTransposed(a, scale, x, y), () => gpu.AddTransposed(On(a), scale, On(x), Read(y)));

    internal override void AddNormalProduct<T>(DeviceMatrix<T> a, DeviceSpan<double> weights, DeviceSpan<double> x, DeviceSpan<double> y) =>
        Both(() => cpu.AddNormalProduct(a, weights, x, y), () => gpu.AddNormalProduct(On(a), On(weights), Read(x), Read(y)));

    internal override void AddMagnitudes<T>(DeviceMatrix<T> a, DeviceSpan<double> x, DeviceSpan<double> y) =>
        Both(() => cpu.AddMagnitudes(a, x, y), () => gpu.AddMagnitudes(On(a), On(x), Read(y)));

    internal override void Normalise(DeviceSpan<double> x, DeviceSpan<double> squaredNorm, DeviceSpan<double> y) =>
        Both(() => cpu.Normalise(x, squaredNorm, y), () => gpu.Normalise(On(x), On(squaredNorm), On(y)));

    internal override void Copy(DeviceSpan<double> source, DeviceSpan<double> destination) =>
        Both(() => cpu.Copy(source, destination), () => gpu.Copy(On(source), On(destination)));

    internal override void Clear(DeviceSpan<double> values) => Both(() => cpu.Clear(values), () => gpu.Clear(On(values)));

    private protected override void Release()
    {
        // Both devices are the caller's.
    }

    private void Both(Action real, Action shadow)
    {
        double start = Now();
        real();
        double middle = Now();
        shadow();
        Seconds = (Seconds.Cpu + middle - start, Seconds.Mock + Now() - middle);
    }

    private DeviceSpan<T> Read<T>(DeviceSpan<T> span)
        where T : unmanaged
    {
        Reads = (Reads.Waits + 1, Reads.Bytes + (span.Length * Unsafe.SizeOf<T>()));
        return On(span);
    }

    private T Copy<T>(T original, Func<T> copy)
        where T : class => (T)(_copies.GetValueOrDefault(original) ?? (_copies[original] = copy()));

    private DeviceArray<T> On<T>(DeviceArray<T> array)
        where T : unmanaged =>
        typeof(T) == typeof(int) || typeof(T) == typeof(Quadrupole)
            ? Copy(array, () => gpu.Upload(array.ToArray()))
            : (DeviceArray<T>)(
                _numbers.GetValueOrDefault((typeof(T), array.Length))
                ?? (_numbers[(typeof(T), array.Length)] = gpu.Allocate<T>(array.Length))
            );

    private DeviceSpan<T> On<T>(DeviceSpan<T> span)
        where T : unmanaged => span with { Array = On(span.Array) };

    private DeviceMatrix<T> On<T>(DeviceMatrix<T> matrix)
        where T : unmanaged => matrix with { Values = On(matrix.Values) };

    private Fields On(Fields fields) => fields with { Values = On(fields.Values) };

    private DeviceSystems On(DeviceSystems systems) => new(On(systems.SquaredWavenumbers), On(systems.Weights), On(systems.Leak));

    private DeviceElectrodes On(DeviceElectrodes electrodes) => new(On(electrodes.Starts), On(electrodes.Nodes), On(electrodes.Weights));

    private DeviceAxis On(DeviceAxis axis) => Copy(axis, () => new DeviceAxis(gpu, axis.Widths.ToArray(), axis.ZoneStarts.ToArray()));

    private DeviceGrid On(DeviceGrid grid) => new(grid.Shape, On(grid.X), On(grid.Y), On(grid.Z), On(grid.SlopeX), On(grid.SlopeY));

    private sealed record Solver(ShadowDevice Device, IStencilSolver Real, IStencilSolver Shadow) : IStencilSolver
    {
        public CancellationToken Cancellation { get; set; }

        public void Factorise(DeviceArray<double> stencil) =>
            Device.Both(() => Real.Factorise(stencil), () => Shadow.Factorise(Device.On(stencil)));

        public void Solve(DeviceSpan<double> values, int columns) =>
            Device.Both(() => Real.Solve(values, columns), () => Shadow.Solve(Device.Read(values), columns));

        // With no numbers to correct, refinement stops after one pass. Solving twice counts four substitutions, where three are usual.
        public void Solve(DeviceElectrodes electrodes, Fields fields, bool atElectrodesOnly) =>
            Device.Both(
                () => Real.Solve(electrodes, fields, atElectrodesOnly),
                () =>
                {
                    Shadow.Solve(Device.On(electrodes), Device.On(fields), atElectrodesOnly);
                    Shadow.Solve(Device.On(electrodes), Device.On(fields), atElectrodesOnly);
                }
            );

        public void Dispose()
        {
            Real.Dispose();
            Shadow.Dispose();
        }
    }
}
