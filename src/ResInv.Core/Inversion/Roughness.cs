using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>
/// The model term xᵀR x, for x = model − reference: weighted squared differences between neighbouring zones, and a
/// small pull towards the reference. A face's weight is its size over the distance across it, so the term is
/// ∫|∇x|² in 2D whatever the cells; in 3D it is divided by the local cell size, which keeps λ a pure number.
/// </summary>
internal sealed class Roughness : IRegulariser
{
    /// <summary>The ring of padding counts as this many times the width of its neighbour.</summary>
    private const double RingWidths = 3;

    /// <summary>The blocky norm treats steps in ln ρ smaller than this as smooth.</summary>
    private const double SmallStep = 0.03;

    private readonly int[] _strides;
    private readonly double[] _smooth, _smallness;
    private readonly double[] _weights;

    public Roughness(Grid grid, IParameters parameters, double verticalWeight, double smallness)
    {
        GridShape shape = Shape = grid.Zones;
        Components = parameters.Components;
        _strides = [shape.Ny * shape.Nz, shape.Nz, 1];
        _smooth = new double[3 * Components * shape.Nodes];
        _smallness = new double[Components * shape.Nodes];
        double[] du = Widths(grid.U, true), dv = shape.Is3D ? Widths(grid.V, true) : [1], dz = Widths(grid.Depth, false);
        for (int p = 0; p < _smallness.Length; p++)
        {
            int zone = p % shape.Nodes, i = zone / shape.Nz / shape.Ny, j = zone / shape.Nz % shape.Ny, k = zone % shape.Nz;
            Smoothing smoothing = parameters.SmoothingOf(p / shape.Nodes);
            _smooth[3 * p] = i + 1 < shape.Nx ? smoothing.Horizontal * Face(dv[j] * dz[k], du[i], du[i + 1]) : 0;
            _smooth[(3 * p) + 1] = j + 1 < shape.Ny ? smoothing.Horizontal * Face(du[i] * dz[k], dv[j], dv[j + 1]) : 0;
            _smooth[(3 * p) + 2] = k + 1 < shape.Nz ? smoothing.Vertical * verticalWeight * verticalWeight * Face(du[i] * dv[j], dz[k], dz[k + 1]) : 0;

            // The ring stands for all the ground beyond the model.
            bool ring = i == 0 || i == shape.Nx - 1 || k == shape.Nz - 1 || (shape.Is3D && (j == 0 || j == shape.Ny - 1));
            _smallness[p] = (smallness + smoothing.Smallness) * (ring ? 10 : 1);
        }

        _weights = [.. _smooth];

        double Face(double area, double a, double b) => area / ((a + b) / 2) / (shape.Is3D ? Math.Cbrt(area * (a + b) / 2) : 1);
    }

    public GridShape Shape { get; }

    public int Components { get; }

    public double[]? Pull { get; private set; }

    /// <summary>Scales the smoothing of resistivity between a zone and the next along an axis: 0 for u, 1 for v, 2 for depth.</summary>
    public void ScaleFace(int zone, int axis, double factor)
    {
        _smooth[(3 * zone) + axis] *= factor;
        _weights[(3 * zone) + axis] *= factor;
    }

    /// <summary>Adds weight · (x − target)² for one unknown. Like x, the target is a departure from the reference.</summary>
    public void PullTowards(int unknown, double target, double weight)
    {
        Pull ??= new double[_smallness.Length];
        _smallness[unknown] += weight;
        Pull[unknown] += weight * target;
    }

    public double Measure(double[] x)
    {
        double sum = 0;
        for (int p = 0; p < x.Length; p++)
        {
            sum += _smallness[p] * x[p] * x[p];
            for (int axis = 0; axis < 3; axis++)
            {
                double step = Step(x, (3 * p) + axis);
                sum += _weights[(3 * p) + axis] * step * step;
            }
        }

        return sum;
    }

    /// <summary>Reweights the resistivity's faces towards the L1 norm at x, keeping the measure of x, so that λ keeps its meaning.</summary>
    public void Sharpen(double[] x)
    {
        double before = 0, after = 0;
        int faces = 3 * Shape.Nodes;
        for (int face = 0; face < faces; face++)
        {
            double squared = Math.Pow(Step(x, face), 2);
            _weights[face] = _smooth[face] / Math.Sqrt(squared + (SmallStep * SmallStep));
            (before, after) = (before + (_smooth[face] * squared), after + (_weights[face] * squared));
        }

        for (int face = 0; face < faces; face++)
        {
            _weights[face] *= after > 0 ? before / after : SmallStep;
        }
    }

    /// <summary>R as one stencil per component.</summary>
    public double[] Stencil()
    {
        int slots = Shape.Slots, centre = slots / 2;
        int[] forward = [Shape.Slot(1, 0, 0), Shape.Slot(0, 1, 0), Shape.Slot(0, 0, 1)];
        double[] stencil = new double[(long)_smallness.Length * slots];
        for (long p = 0; p < _smallness.Length; p++)
        {
            stencil[(p * slots) + centre] += _smallness[p];
            for (int axis = 0; axis < 3; axis++)
            {
                double weight = _weights[(3 * p) + axis];
                if (weight > 0)
                {
                    long q = p + _strides[axis];
                    stencil[(p * slots) + centre] += weight;
                    stencil[(q * slots) + centre] += weight;
                    stencil[(p * slots) + forward[axis]] = stencil[(q * slots) + slots - 1 - forward[axis]] = -weight;
                }
            }
        }

        return stencil;
    }

    /// <summary>A random vector whose covariance is R.</summary>
    public double[] Draw(Random random)
    {
        double[] draw = new double[_smallness.Length];
        for (int p = 0; p < draw.Length; p++)
        {
            draw[p] += Math.Sqrt(_smallness[p]) * random.NextNormal();
            for (int axis = 0; axis < 3; axis++)
            {
                if (_weights[(3 * p) + axis] > 0)
                {
                    double value = Math.Sqrt(_weights[(3 * p) + axis]) * random.NextNormal();
                    draw[p] += value;
                    draw[p + _strides[axis]] -= value;
                }
            }
        }

        return draw;
    }

    private static double[] Widths(Axis axis, bool ringAtStart)
    {
        double[] widths = Axis.Differences(axis.ZoneEdges());
        widths[^1] = RingWidths * widths[^2];
        widths[0] = ringAtStart ? RingWidths * widths[1] : widths[0];
        return widths;
    }

    private double Step(double[] x, int face) => _smooth[face] > 0 ? x[(face / 3) + _strides[face % 3]] - x[face / 3] : 0;
}
