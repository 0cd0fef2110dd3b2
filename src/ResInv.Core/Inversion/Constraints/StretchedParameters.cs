using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>
/// A zone that conducts as if it were thicker or thinner than the grid has it, so that a boundary between two edges acts at its true
/// depth. For a map of space with the Jacobian A, the same currents flow in the conductivity A σ Aᵀ / det A.
/// </summary>
/// <param name="inner">What the zone's unknowns mean.</param>
/// <param name="stretch">Its true thickness over that in the grid.</param>
/// <param name="slope">The rise per metre of its row, along u and v.</param>
internal sealed class StretchedParameters(IParameters inner, double stretch, (double U, double V) slope) : IParameters
{
    public int Components => inner.Components;

    public BoundedLog Bounds => inner.Bounds;

    public IParameters Within(BoundedLog bounds) => new StretchedParameters(inner.Within(bounds), stretch, slope);

    public Smoothing SmoothingOf(int component) => inner.SmoothingOf(component);

    public void Encode(Resistivity resistivity, Span<double> unknowns) => inner.Encode(resistivity, unknowns);

    public Resistivity Decode(ReadOnlySpan<double> unknowns) => inner.Decode(unknowns);

    public Tensor Conductivity(ReadOnlySpan<double> unknowns, Span<Tensor> derivatives)
    {
        Tensor sigma = inner.Conductivity(unknowns, derivatives);
        foreach (ref Tensor derivative in derivatives)
        {
            derivative = Squeeze(derivative);
        }

        return Squeeze(sigma);
    }

    // u and v stay, and z becomes a·u + b·v + c·z: heights above the row's slope shrink by the stretch.
    private Tensor Squeeze(Tensor t)
    {
        double c = 1 / stretch,
            a = slope.U * (1 - c),
            b = slope.V * (1 - c);
        double xz = (a * t.Xx) + (b * t.Xy) + (c * t.Xz);
        double yz = (a * t.Xy) + (b * t.Yy) + (c * t.Yz);
        double zz = (a * xz) + (b * yz) + (c * ((a * t.Xz) + (b * t.Yz) + (c * t.Zz)));
        return stretch * new Tensor(t.Xx, t.Yy, zz, t.Xy, xz, yz);
    }
}
