using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>
/// The weighted sensitivities J, one row per reading, on the device in single precision.
/// If the memory plan holds only some of the rows, every product recomputes them block by block.
/// </summary>
internal sealed class Jacobian : IJacobian, IDisposable
{
    private readonly ComputeDevice _device;
    private readonly ForwardOperator _forward;
    private readonly DeviceArray<float> _values;
    private readonly DeviceArray<double> _data, _model;
    private readonly DeviceMatrix<float> _held;
    private Tensor[] _derivatives = [];
    private double[] _rowScale = [];
    private int _firstHeld = -1;

    public Jacobian(ComputeDevice device, ForwardOperator forward, int readings, int unknowns)
    {
        // Whole cache lines, and an odd number of them, so that a column does not keep hitting one cache set.
        int stride = ((unknowns + 15) & ~15) | 16, rows = forward.Plan.JacobianRows;
        (_device, _forward, Readings) = (device, forward, readings);
        _values = device.Allocate<float>((long)rows * stride);
        _held = new DeviceMatrix<float>(_values, rows, unknowns, stride);
        (_data, _model) = (device.Allocate<double>(readings), device.Allocate<double>(unknowns));
    }

    public int Readings { get; }

    public int Unknowns => _held.Columns;

    /// <summary>Linearises about the earth last predicted. It holds until the next prediction.</summary>
    public void Update(Tensor[] derivatives, double[] rowScale) => (_derivatives, _rowScale, _firstHeld) = (derivatives, rowScale, -1);

    /// <summary>J x</summary>
    public double[] Multiply(double[] x)
    {
        _model.Write(x);
        ForBlocks((block, data) => _device.Multiply(block, _model, data));
        return _data.ToArray();
    }

    /// <summary>Jᵀy</summary>
    public double[] MultiplyTransposed(double[] y) => SumRows(y, (block, data) => _device.AddTransposed(block, 1, data, _model));

    /// <summary>|J|ᵀy</summary>
    public double[] SumMagnitudes(double[] y) => SumRows(y, (block, data) => _device.AddMagnitudes(block, data, _model));

    /// <summary>y += JᵀJ x, without leaving the device.</summary>
    public void AddNormalProduct(DeviceSpan<double> x, DeviceSpan<double> y) => ForBlocks((block, _) => _device.AddNormalProduct(block, x, y));

    public void Dispose()
    {
        _values.Dispose();
        _data.Dispose();
        _model.Dispose();
    }

    private double[] SumRows(double[] y, Action<DeviceMatrix<float>, DeviceSpan<double>> add)
    {
        _data.Write(y);
        _device.Clear(_model);
        ForBlocks(add);
        return _model.ToArray();
    }

    private void ForBlocks(Action<DeviceMatrix<float>, DeviceSpan<double>> use)
    {
        for (int first = 0; first < Readings; first += _held.Rows)
        {
            DeviceMatrix<float> block = _held.RowRange(0, Math.Min(_held.Rows, Readings - first));
            if (_firstHeld != first)
            {
                _forward.Sensitivities(_derivatives, _rowScale, first, block);
                _firstHeld = first;
            }

            use(block, _data.Slice(first, block.Rows));
        }
    }
}
