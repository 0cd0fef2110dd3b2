using System.Diagnostics;
using ResInv.Compute;

namespace ResInv.Core.Benchmarking;

/// <summary>The parts of an inversion's time.</summary>
internal enum Stage
{
    Assemble,
    Factorise,
    Solve,
    Sensitivities,

    /// <summary>The Gauss–Newton step, with its small solves.</summary>
    Step,

    /// <summary>Grids, allocation, uploads and the rest.</summary>
    Host,
}

/// <summary>
/// Passes every operation on to a device, and keeps the time of each stage and a sample of its first answer.
/// It waits for the device only where the stage changes, so queued work overlaps as it would without it.
/// </summary>
internal sealed class TimedDevice(ComputeDevice inner) : ComputeDevice
{
    private const int SampleRuns = 32,
        SampleRun = 256;

    private Stage _stage = Stage.Host;
    private long _since = Stopwatch.GetTimestamp();
    private bool _iterative;

    public override string Kind => inner.Kind;

    public override string Name => inner.Name;

    /// <summary>Indexed by <see cref="Stage"/>.</summary>
    public double[] Seconds { get; } = new double[Enum.GetValues<Stage>().Length];

    /// <summary>What stages gave for the starting model, which is the same on every device.</summary>
    public Dictionary<Stage, double[]> Samples { get; } = [];

    internal override long MemoryBytes => inner.MemoryBytes;

    internal override long LargestArrayBytes => inner.LargestArrayBytes;

    internal override long BatchBytes => inner.BatchBytes;

    internal override IMultigridKernels Multigrid
    {
        get
        {
            _iterative = true;
            return inner.Multigrid;
        }
    }

    private bool AtStart => !Samples.ContainsKey(Stage.Sensitivities);

    /// <summary>Charges the time up to now.</summary>
    public void Lap()
    {
        inner.Synchronise();
        long now = Stopwatch.GetTimestamp();
        Seconds[(int)_stage] += Stopwatch.GetElapsedTime(_since, now).TotalSeconds;
        _since = now;
    }

    internal override long WorkspaceBytes(GridShape shape, int systems, int columns, long budget) =>
        inner.WorkspaceBytes(shape, systems, columns, budget);

    internal override void KeepWithin(long budget) => inner.KeepWithin(budget);

    internal override DeviceArray<T> Allocate<T>(long length) => In(Stage.Host).Allocate<T>(length);

    internal override void Synchronise() => inner.Synchronise();

    internal override void Assemble(DeviceGrid grid, DeviceSystems systems, DeviceSpan<Tensor> conductivity, DeviceSpan<double> stencil)
    {
        In(Stage.Assemble).Assemble(grid, systems, conductivity, stencil);
        Sample(() =>
            Runs(stencil.Length, SampleRun).SelectMany(first => stencil.Slice(first, Math.Min(SampleRun, stencil.Length)).ToArray())
        );
        In(Stage.Factorise);
    }

    internal override IStencilSolver CreateCholesky(EliminationTree tree, int systems, IStencilSolver? turnsWith = null) =>
        new TimedSolver(this, inner.CreateCholesky(tree, systems, ((TimedSolver?)turnsWith)?.Inner));

    internal override void Measure(
        DeviceSystems systems,
        DeviceElectrodes electrodes,
        Fields fields,
        DeviceSpan<Quadrupole> readings,
        DeviceSpan<double> resistances
    )
    {
        In(Stage.Solve).Measure(systems, electrodes, fields, readings, resistances);
        Sample(resistances.ToArray);
        AwaitSolve();
    }

    internal override void Sensitivities<T>(
        DeviceGrid grid,
        DeviceSystems systems,
        DeviceArray<Tensor> derivatives,
        Fields fields,
        DeviceSpan<Quadrupole> readings,
        DeviceSpan<double> rowScale,
        DeviceMatrix<T> jacobian
    )
    {
        In(Stage.Sensitivities).Sensitivities(grid, systems, derivatives, fields, readings, rowScale, jacobian);
        Sample(() =>
            Runs(jacobian.Rows, 1)
                .SelectMany(row => jacobian.Row((int)row).ToArray())
                .Select(value => value is Brief brief ? brief.Value : (double)(float)(object)value)
        );
        AwaitSolve();
    }

    internal override void Multiply<T>(DeviceMatrix<T> a, DeviceSpan<double> x, DeviceSpan<double> y) => In(Stage.Step).Multiply(a, x, y);

    internal override void AddTransposed<T>(DeviceMatrix<T> a, double scale, DeviceSpan<double> x, DeviceSpan<double> y) =>
        In(Stage.Step).AddTransposed(a, scale, x, y);

    internal override void AddNormalProduct<T>(DeviceMatrix<T> a, DeviceSpan<double> weights, DeviceSpan<double> x, DeviceSpan<double> y) =>
        In(Stage.Step).AddNormalProduct(a, weights, x, y);

    internal override void AddMagnitudes<T>(DeviceMatrix<T> a, DeviceSpan<double> x, DeviceSpan<double> y) =>
        In(Stage.Step).AddMagnitudes(a, x, y);

    internal override void Normalise(DeviceSpan<double> x, DeviceSpan<double> squaredNorm, DeviceSpan<double> y) =>
        inner.Normalise(x, squaredNorm, y);

    internal override void Copy(DeviceSpan<double> source, DeviceSpan<double> destination) => inner.Copy(source, destination);

    internal override void Clear(DeviceSpan<double> values) => inner.Clear(values);

    private protected override void Release()
    {
        // The inner device is the caller's.
    }

    private static IEnumerable<long> Runs(long length, int run) =>
        Enumerable.Range(0, SampleRuns).Select(n => n * Math.Max(0, length - run) / (SampleRuns - 1));

    private ComputeDevice In(Stage stage)
    {
        if (stage != _stage)
        {
            Lap();
            _stage = stage;
        }

        return inner;
    }

    // The iterative solver goes straight to the inner device's kernels, so its time can only be caught beforehand.
    private void AwaitSolve() => In(_iterative ? Stage.Solve : Stage.Host);

    private void Sample(Func<IEnumerable<double>> read)
    {
        if (AtStart)
        {
            Lap();
            Samples[_stage] = [.. read()];
            _since = Stopwatch.GetTimestamp();
        }
    }

    private sealed class TimedSolver(TimedDevice clock, IStencilSolver solver) : IStencilSolver
    {
        public IStencilSolver Inner => solver;

        public CancellationToken Cancellation
        {
            get => solver.Cancellation;
            set => solver.Cancellation = value;
        }

        // Only the earth's matrices come straight from Assemble; any other is the roughness, which belongs to the step.
        public void Factorise(DeviceArray<double> stencil)
        {
            bool earth = clock._stage == Stage.Factorise;
            clock.In(earth ? Stage.Factorise : Stage.Step);
            solver.Factorise(stencil);
            clock.In(earth ? Stage.Solve : Stage.Step);
        }

        public void Solve(DeviceSpan<double> values, int columns) => solver.Solve(values, columns);

        public void Solve(DeviceElectrodes electrodes, Fields fields, bool atElectrodesOnly)
        {
            clock.In(Stage.Solve);
            solver.Solve(electrodes, fields, atElectrodesOnly);
        }

        public void Dispose() => solver.Dispose();
    }
}
