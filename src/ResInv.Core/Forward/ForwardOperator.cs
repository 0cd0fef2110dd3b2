using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>
/// The discrete map from one conductivity tensor per zone to the resistances of a survey, and its derivative.
/// It is the same in 2.5D and 3D. Its answers carry the grid's error, which <see cref="GridCorrection"/> removes.
/// </summary>
internal sealed class ForwardOperator : IDisposable
{
    private readonly ComputeDevice _device;
    private readonly DeviceGrid _grid;
    private readonly DeviceSystems[] _batches;
    private readonly ReadingGroup _survey;
    private readonly List<ReadingGroup> _groups;
    private readonly DeviceArray<Tensor> _conductivity;
    private readonly DeviceArray<double> _stencil, _fields, _resistances;
    private readonly IStencilSolver _solver;
    private readonly int _columns;
    private readonly CancellationToken _cancellation;
    private ReadingGroup? _fieldsOf;
    private Tensor[] _solved = [];
    private double[] _response = [];
    private double _scale = 1;

    /// <summary>An operator for predictions alone.</summary>
    public ForwardOperator(Resources resources, Layout layout, Grid grid, Wavenumbers wavenumbers)
        : this(resources.Device, layout, grid, wavenumbers, MemoryPlan.ForPrediction(resources, layout, grid), resources.Cancellation)
    {
    }

    public ForwardOperator(
        ComputeDevice device, Layout layout, Grid grid, Wavenumbers wavenumbers, MemoryPlan plan, CancellationToken cancellation = default)
    {
        (_device, _columns, Plan, _cancellation) = (device, plan.Columns, plan, cancellation);
        GridShape shape = grid.Shape;
        _grid = grid.Upload(device);
        _batches = new DeviceSystems[wavenumbers.Values.Length / plan.Systems];
        for (int b = 0; b < _batches.Length; b++)
        {
            _batches[b] = OuterBoundary.Systems(device, layout, grid, wavenumbers.Batch(b * plan.Systems, plan.Systems));
        }

        _survey = ReadingGroup.Whole(device, layout, grid);
        _groups = plan.JacobianRows == 0 ? [] : _columns == layout.Stations.Length ? [_survey] : ReadingGroup.Split(device, layout, grid, _columns);
        _resistances = device.Allocate<double>(layout.Readings.Length);
        _conductivity = device.Allocate<Tensor>(_grid.Zones);
        _stencil = device.Allocate<double>((long)plan.Systems * shape.Nodes * shape.Slots);
        _fields = device.Allocate<double>((long)plan.Systems * shape.Nodes * Fields.StrideFor(_columns));
        _solver = plan.Multigrid is null ? device.CreateCholesky(new EliminationTree(shape), plan.Systems) : new MultigridSolver(device, plan.Multigrid);
        _solver.Cancellation = cancellation;
    }

    public MemoryPlan Plan { get; }

    public int Zones => _grid.Zones;

    /// <summary>The resistances in ohms over a uniform earth.</summary>
    public double[] Predict(Tensor uniform) => Predict(Filled(uniform));

    /// <summary>The same, were the ground level. It leaves no earth to find sensitivities about.</summary>
    public double[] PredictLevel(Tensor uniform)
    {
        using DeviceArray<double> noSlope = _device.Allocate<double>(_grid.SlopeX.Length);
        return Solve(_grid with { SlopeX = noSlope, SlopeY = noSlope }, Filled(uniform), keepFields: false);
    }

    /// <summary>The resistances in ohms, for one tensor per zone. The operator keeps the array, so leave it unchanged.</summary>
    public double[] Predict(Tensor[] conductivity)
    {
        _cancellation.ThrowIfCancellationRequested();

        // Potentials scale with resistivity, so a multiple of the last earth needs no solve.
        if (!IsMultipleOfSolved(conductivity))
        {
            _response = Solve(_grid, conductivity, keepFields: _groups.Contains(_survey));
            _solved = conductivity;
        }

        _scale = _solved[0].Xx / conductivity[0].Xx;
        return Array.ConvertAll(_response, resistance => _scale * resistance);
    }

    /// <summary>
    /// J[d, p] = rowScale[d] · ∂R_d/∂p at the earth last predicted, where ∂σ/∂p is given per component and zone.
    /// <paramref name="block"/> takes the rows from <paramref name="firstRow"/> on.
    /// </summary>
    public void Sensitivities(Tensor[] derivatives, double[] rowScale, int firstRow, DeviceMatrix<float> block)
    {
        if (_groups.Count == 0 || _solved.Length == 0)
        {
            throw new InvalidOperationException("Sensitivities need a plan that allows for them, and a prediction.");
        }

        using DeviceArray<Tensor> onDevice = _device.Upload(derivatives);
        using DeviceArray<double> scale = _device.Upload(Array.ConvertAll(rowScale, value => value * _scale * _scale));
        foreach (ReadingGroup group in _groups)
        {
            int first = Math.Max(firstRow, group.First), count = Math.Min(firstRow + block.Rows, group.End) - first;
            if (count <= 0)
            {
                continue;
            }

            _cancellation.ThrowIfCancellationRequested();
            var fields = new Fields(_fields, _grid.Shape.Nodes, 0, group.Electrodes.Count);
            if (!ReferenceEquals(_fieldsOf, group))
            {
                _solver.Solve(group.Electrodes, fields, atElectrodesOnly: false);
                _fieldsOf = group;
            }

            _device.Sensitivities(_grid, _batches[0], onDevice, fields, group.Readings.Slice(first - group.First, count), scale.Slice(first, count), block.RowRange(first - firstRow, count));
        }
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[_solver, _grid, _conductivity, _stencil, _fields, _resistances, .. _batches, .. _groups.Union([_survey])])
        {
            part.Dispose();
        }
    }

    private Tensor[] Filled(Tensor uniform)
    {
        var conductivity = new Tensor[Zones];
        Array.Fill(conductivity, uniform);
        return conductivity;
    }

    private double[] Solve(DeviceGrid grid, Tensor[] conductivity, bool keepFields)
    {
        DeviceElectrodes electrodes = _survey.Electrodes;
        (_solved, _fieldsOf) = ([], keepFields ? _survey : null);
        _conductivity.Write(conductivity);
        _device.Clear(_resistances);
        foreach (DeviceSystems systems in _batches)
        {
            _device.Assemble(grid, systems, _conductivity, _stencil);
            _solver.Factorise(_stencil);
            for (int first = 0; first < electrodes.Count; first += _columns)
            {
                var fields = new Fields(_fields, _grid.Shape.Nodes, first, Math.Min(_columns, electrodes.Count - first));
                _solver.Solve(electrodes, fields, atElectrodesOnly: !keepFields);
                _device.Measure(systems, electrodes, fields, _survey.Readings, _resistances);
            }
        }

        return _resistances.ToArray();
    }

    private bool IsMultipleOfSolved(Tensor[] conductivity)
    {
        if (_solved.Length == 0)
        {
            return false;
        }

        double ratio = conductivity[0].Xx / _solved[0].Xx;
        for (int zone = 0; zone < conductivity.Length; zone++)
        {
            if (conductivity[zone] != ratio * _solved[zone])
            {
                return false;
            }
        }

        return true;
    }
}
