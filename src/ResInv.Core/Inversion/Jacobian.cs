using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>The weighted sensitivities J, one row per reading, kept on the device in single precision.</summary>
internal sealed class Jacobian : IDisposable
{
    private readonly ComputeDevice _device;
    private readonly DeviceArray<float> _values;
    private readonly DeviceArray<double> _data, _model;
    private readonly DeviceMatrix<float> _matrix;

    public Jacobian(ComputeDevice device, int readings, int unknowns)
    {
        // Whole cache lines, and an odd number of them, so that a column does not keep hitting one cache set.
        int stride = ((unknowns + 15) & ~15) | 16;
        _device = device;
        _values = device.Allocate<float>((long)readings * stride);
        _matrix = new DeviceMatrix<float>(_values, readings, unknowns, stride);
        (_data, _model) = (device.Allocate<double>(readings), device.Allocate<double>(unknowns));
    }

    public int Readings => _matrix.Rows;

    public int Unknowns => _matrix.Columns;

    /// <summary>Linearises about the earth that <paramref name="forward"/> last predicted.</summary>
    public void Update(ForwardOperator forward, Tensor[] derivatives, double[] rowScale) => forward.Sensitivities(derivatives, rowScale, _matrix);

    /// <summary>J x</summary>
    public double[] Multiply(double[] x)
    {
        _model.Write(x);
        _device.Multiply(_matrix, _model, _data);
        return _data.ToArray();
    }

    /// <summary>Jᵀy</summary>
    public double[] MultiplyTransposed(double[] y)
    {
        _data.Write(y);
        _device.Clear(_model);
        _device.AddTransposed(_matrix, 1, _data, _model);
        return _model.ToArray();
    }

    /// <summary>|J|ᵀy</summary>
    public double[] SumMagnitudes(double[] y)
    {
        _data.Write(y);
        _device.Clear(_model);
        _device.AddMagnitudes(_matrix, _data, _model);
        return _model.ToArray();
    }

    /// <summary>y += JᵀJ x, without leaving the device.</summary>
    public void AddNormalProduct(DeviceSpan<double> x, DeviceSpan<double> y) => _device.AddNormalProduct(_matrix, x, y);

    public void Dispose()
    {
        _values.Dispose();
        _data.Dispose();
        _model.Dispose();
    }
}
