using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>
/// Solves (JᵀJ + λR) x = b for every λ at once. It is conjugate gradients preconditioned by R, in Lanczos form:
/// the Krylov space of R⁻¹JᵀJ does not depend on λ, and in it the problem is tridiagonal.
/// The basis stays on the device; the host reads two numbers per step, several steps at a time.
/// </summary>
internal sealed class LanczosSpace : IKrylovSpace
{
    private const int StepsPerCheck = 8;

    private readonly ComputeDevice _device;
    private readonly IJacobian _jacobian;
    private readonly IStencilSolver _smoother;
    private readonly DeviceArray<double> _stencil,
        _basisValues,
        _dualValues,
        _scalars,
        _coefficients,
        _answer;

    // Rows of V, with VᵀRV = I, and of RV.
    private readonly DeviceMatrix<double> _basis,
        _dual;
    private int _steps;

    public LanczosSpace(ComputeDevice device, IJacobian jacobian, GridShape zones, int components)
    {
        (_device, _jacobian) = (device, jacobian);
        int unknowns = jacobian.Unknowns,
            stride = (unknowns + 7) & ~7,
            rows = Math.Min(MemoryPlan.KrylovVectors, Math.Min(unknowns, jacobian.Readings + 1)) + 1;
        _smoother = device.CreateCholesky(new EliminationTree(zones), components);
        _stencil = device.Allocate<double>((long)unknowns * zones.Slots);
        (_basisValues, _dualValues) = (device.Allocate<double>((long)rows * stride), device.Allocate<double>((long)rows * stride));
        (_basis, _dual) = (new(_basisValues, rows, unknowns, stride), new(_dualValues, rows, unknowns, stride));
        (_scalars, _coefficients) = (device.Allocate<double>(3 * rows), device.Allocate<double>(rows));
        _answer = device.Allocate<double>(unknowns);
    }

    public void SetRoughness(double[] stencil)
    {
        _stencil.Write(stencil);
        _smoother.Factorise(_stencil);
    }

    public double[] Smooth(double[] b)
    {
        DeviceSpan<double> x = _answer;
        _answer.Write(b);
        _smoother.Solve(x, 1);
        return x.ToArray();
    }

    // A guess would tie the space to one λ.
    public Tridiagonal Start(double[] b, double[]? guess, CancellationToken cancellation)
    {
        _dualValues.Write(b);
        Normalise(0);
        return GrowFrom(0, cancellation);
    }

    public Tridiagonal? Grow(Tridiagonal space, CancellationToken cancellation) =>
        space.Size == _steps && _steps < _basis.Rows - 1 ? GrowFrom(_steps, cancellation) : null;

    public double[] Expand(double[] y)
    {
        DeviceSpan<double> x = _answer;
        _coefficients.Write(y);
        _device.Clear(x);
        _device.AddTransposed(_basis.RowRange(0, y.Length), 1, _coefficients.Slice(0, y.Length), x);
        return x.ToArray();
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[_smoother, _stencil, _basisValues, _dualValues, _scalars, _coefficients, _answer])
        {
            part.Dispose();
        }
    }

    private Tridiagonal GrowFrom(int from, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        _steps = Math.Min(from + StepsPerCheck, _basis.Rows - 1);
        for (int row = from + 1; row <= _steps; row++)
        {
            Extend(row);
        }

        return Read(_steps);
    }

    // The scalars of row n are at 3n: its coefficients on rows n − 2 and n − 1, and its squared norm.
    private void Extend(int row)
    {
        DeviceSpan<double> w = _dual.Row(row);
        _device.Clear(w);
        _jacobian.AddNormalProduct(_basis.Row(row - 1), w);

        // The three-term recurrence, then once against the whole basis, which rounding would otherwise spoil.
        int recent = Math.Min(2, row);
        Orthogonalise(w, row - recent, _scalars.Slice((3 * row) + 2 - recent, recent));
        Orthogonalise(w, 0, _coefficients.Slice(0, row));
        Normalise(row);
    }

    // w −= RV Vᵀw
    private void Orthogonalise(DeviceSpan<double> w, int first, DeviceSpan<double> coefficients)
    {
        _device.Multiply(_basis.RowRange(first, (int)coefficients.Length), w, coefficients);
        _device.AddTransposed(_dual.RowRange(first, (int)coefficients.Length), -1, coefficients, w);
    }

    // v = R⁻¹w / β, with β² = wᵀR⁻¹w
    private void Normalise(int row)
    {
        DeviceSpan<double> w = _dual.Row(row),
            v = _basis.Row(row),
            squared = _scalars.Slice((3 * row) + 2, 1);
        _device.Copy(w, v);
        _smoother.Solve(v, 1);
        _device.Multiply(_basis.RowRange(row, 1), w, squared);
        _device.Normalise(v, squared, v);
        _device.Normalise(w, squared, w);
    }

    private Tridiagonal Read(int steps)
    {
        double[] scalars = _scalars.Slice(0, 3 * (steps + 1)).ToArray();
        List<double> diagonal = [],
            beside = [];
        for (int row = 1; row <= steps; row++)
        {
            diagonal.Add(scalars[(3 * row) + 1]);
            beside.Add(Math.Sqrt(Math.Max(0, scalars[(3 * row) + 2])));

            // The space is exhausted; what follows would be rounding noise.
            if (!(beside[^1] > 1e-14 * diagonal[0]))
            {
                break;
            }
        }

        return new Tridiagonal(Math.Sqrt(Math.Max(0, scalars[2])), [.. diagonal], [.. beside]);
    }
}
