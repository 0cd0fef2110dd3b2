using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>
/// The discrete map from one conductivity tensor per zone to the resistances of a survey, and its derivative.
/// It is the same in 2.5D and 3D. Its answers carry the grid's error, which <see cref="Calibration"/> removes.
/// </summary>
internal sealed class ForwardOperator : IDisposable
{
    /// <summary>Without sensitivities, electrodes are solved in blocks of about this many values.</summary>
    private const long BlockValues = 1 << 23;

    private readonly ComputeDevice _device;
    private readonly DeviceGrid _grid;
    private readonly DeviceSystems[] _batches;
    private readonly DeviceElectrodes _electrodes;
    private readonly DeviceArray<Quadrupole> _readings;
    private readonly DeviceArray<Tensor> _conductivity;
    private readonly DeviceArray<double> _stencil, _fields, _resistances;
    private readonly IStencilSolver _solver;
    private readonly bool _keepsFields;
    private readonly int _block;
    private Tensor[] _solved = [];
    private double[] _response = [];
    private double _scale = 1;

    /// <param name="device">Where the arithmetic is done.</param>
    /// <param name="layout">The survey.</param>
    /// <param name="grid">Its grid.</param>
    /// <param name="wavenumbers">The strike quadrature, or <see cref="Wavenumbers.None"/> in 3D.</param>
    /// <param name="keepFields">Whether <see cref="Sensitivities"/> will be needed, which takes far more memory.</param>
    public ForwardOperator(ComputeDevice device, Layout layout, Grid grid, Wavenumbers wavenumbers, bool keepFields)
    {
        (_device, _keepsFields) = (device, keepFields);
        GridShape shape = grid.Shape;
        int systems = keepFields || shape.Is3D ? wavenumbers.Values.Length : 2, stations = layout.Stations.Length;
        _block = keepFields ? stations : (int)Math.Min(stations, Math.Max(64, BlockValues / systems / shape.Nodes / 32 * 32));
        _grid = grid.Upload(device);
        _batches = new DeviceSystems[wavenumbers.Values.Length / systems];
        for (int b = 0; b < _batches.Length; b++)
        {
            _batches[b] = OuterBoundary.Systems(device, layout, grid, wavenumbers.Batch(b * systems, systems));
        }

        _electrodes = grid.Connect(device, layout.Stations);
        _readings = device.Upload(layout.Readings);
        _resistances = device.Allocate<double>(layout.Readings.Length);
        _conductivity = device.Allocate<Tensor>(_grid.Zones);
        _stencil = device.Allocate<double>((long)systems * shape.Nodes * shape.Slots);
        _fields = device.Allocate<double>((long)systems * shape.Nodes * Fields.StrideFor(_block));
        _solver = device.CreateCholesky(new EliminationTree(shape), systems);
    }

    public int Zones => _grid.Zones;

    /// <summary>The resistances in ohms over a uniform earth.</summary>
    public double[] Predict(Tensor uniform)
    {
        var conductivity = new Tensor[Zones];
        Array.Fill(conductivity, uniform);
        return Predict(conductivity);
    }

    /// <summary>The resistances in ohms, for one tensor per zone.</summary>
    public double[] Predict(Tensor[] conductivity)
    {
        // Potentials scale with resistivity, so a multiple of the last earth needs no solve.
        if (!IsMultipleOfSolved(conductivity))
        {
            Solve(conductivity);
        }

        _scale = _solved[0].Xx / conductivity[0].Xx;
        return Array.ConvertAll(_response, resistance => _scale * resistance);
    }

    /// <summary>J[d, p] = rowScale[d] · ∂R_d/∂p at the earth last predicted, where ∂σ/∂p is given per component and zone.</summary>
    public void Sensitivities(Tensor[] derivatives, double[] rowScale, DeviceMatrix<float> jacobian)
    {
        if (!_keepsFields || _solved.Length == 0)
        {
            throw new InvalidOperationException("Sensitivities need the fields of a prediction.");
        }

        using DeviceArray<Tensor> onDevice = _device.Upload(derivatives);
        using DeviceArray<double> scale = _device.Upload(Array.ConvertAll(rowScale, value => value * _scale * _scale));
        _device.Sensitivities(_grid, _batches[0], onDevice, new Fields(_fields, _grid.Shape.Nodes, 0, _electrodes.Count), _readings, scale, jacobian);
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[_solver, _grid, _electrodes, _readings, _conductivity, _stencil, _fields, _resistances, .. _batches])
        {
            part.Dispose();
        }
    }

    private void Solve(Tensor[] conductivity)
    {
        _solved = [];
        _conductivity.Write(conductivity);
        _device.Clear(_resistances);
        foreach (DeviceSystems systems in _batches)
        {
            _device.Assemble(_grid, systems, _conductivity, _stencil);
            _solver.Factorise(_stencil);
            for (int first = 0; first < _electrodes.Count; first += _block)
            {
                var fields = new Fields(_fields, _grid.Shape.Nodes, first, Math.Min(_block, _electrodes.Count - first));
                _solver.Solve(_electrodes, fields, atElectrodesOnly: !_keepsFields);
                _device.Measure(systems, _electrodes, fields, _readings, _resistances);
            }
        }

        _response = _resistances.ToArray();
        _solved = [.. conductivity];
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
