using System.Runtime.CompilerServices;
using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>Where a block lies in the Jacobian.</summary>
/// <param name="Window">Its window's number.</param>
/// <param name="First">Its first row among the window's.</param>
/// <param name="FirstOfAll">The same among all the blocks'.</param>
/// <param name="Rows">Their count.</param>
/// <param name="Columns">The window's unknowns.</param>
internal sealed record BlockPlace(int Window, int First, int FirstOfAll, int Rows, int Columns);

/// <summary>Consecutive unweighted rows of one window, as a dense matrix A on the device.</summary>
internal abstract class JacobianBlock(BlockPlace place) : IDisposable
{
    public BlockPlace Place => place;

    public bool IsFilled { get; set; }

    /// <summary>Its entries, with the padding of its rows.</summary>
    public abstract long Length { get; }

    /// <summary>Finds room for it: its own, or that of the largest block if they take turns.</summary>
    public abstract void Allocate(JacobianBlock? largest);

    /// <summary>Computes it, given ∂σ/∂p for the window's own zones.</summary>
    public abstract void Fill(WindowSolver window, Tensor[] derivatives);

    /// <summary>y = A x</summary>
    public abstract void Multiply(DeviceSpan<double> x, DeviceSpan<double> y);

    /// <summary>y += Aᵀx</summary>
    public abstract void AddTransposed(DeviceSpan<double> x, DeviceSpan<double> y);

    /// <summary>y += |A|ᵀx</summary>
    public abstract void AddMagnitudes(DeviceSpan<double> x, DeviceSpan<double> y);

    /// <summary>y += AᵀW A x</summary>
    public abstract void AddNormalProduct(DeviceSpan<double> weights, DeviceSpan<double> x, DeviceSpan<double> y);

    public abstract void Dispose();
}

internal sealed class JacobianBlock<T>(ComputeDevice device, BlockPlace place) : JacobianBlock(place)
    where T : unmanaged
{
    private static readonly int PerLine = 64 / Unsafe.SizeOf<T>();

    private DeviceArray<T>? _values;

    public override long Length => (long)Place.Rows * Stride;

    /// <summary>Whole cache lines, and an odd number of them, so that a column does not keep hitting one cache set.</summary>
    private int Stride => ((Place.Columns + PerLine - 1) & -PerLine) | PerLine;

    private DeviceArray<T> Values => _values ??= device.Allocate<T>(Length);

    private DeviceMatrix<T> Matrix => new(Values.Slice(0, Length), Place.Rows, Place.Columns, Stride);

    public override void Allocate(JacobianBlock? largest) => _values = ((JacobianBlock<T>?)largest ?? this).Values;

    public override void Fill(WindowSolver window, Tensor[] derivatives)
    {
        double[] unweighted = new double[Place.Rows];
        Array.Fill(unweighted, 1);
        window.Sensitivities(derivatives, unweighted, Place.First, Matrix);
        IsFilled = true;
    }

    public override void Multiply(DeviceSpan<double> x, DeviceSpan<double> y) => device.Multiply(Matrix, x, y);

    public override void AddTransposed(DeviceSpan<double> x, DeviceSpan<double> y) => device.AddTransposed(Matrix, 1, x, y);

    public override void AddMagnitudes(DeviceSpan<double> x, DeviceSpan<double> y) => device.AddMagnitudes(Matrix, x, y);

    public override void AddNormalProduct(DeviceSpan<double> weights, DeviceSpan<double> x, DeviceSpan<double> y) =>
        device.AddNormalProduct(Matrix, weights, x, y);

    public override void Dispose() => _values?.Dispose();
}
