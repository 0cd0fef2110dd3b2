using ResInv.Compute;
using ResInv.Core.Numerics;

namespace ResInv.Core.Inversion;

/// <summary>
/// Lets the data choose the direction of the smoothing, place by place. S is the local mean of ∇m ∇mᵀ in the last model,
/// and the next is smoothed with D = S⁻ᵖ: strongly along a layer or a dyke and in uniform ground, and weakly across a boundary.
/// Tensors are stored as [zone][axis][axis].
/// </summary>
/// <param name="shape">The zones.</param>
/// <param name="bedding">What is assumed before there is a model; null for nothing.</param>
internal sealed class Steering(GridShape shape, Bedding? bedding)
{
    /// <summary>
    /// The first step weights squared vertical gradients by this, since most ground is layered. Later ones need no such guess.
    /// </summary>
    private const double FirstVertical = 0.3;

    /// <summary>Gradients below this share of the model's mean square, or below 1 % per zone, are noise and steer nothing.</summary>
    private const double NoiseShare = 0.03,
        LeastSquaredStep = 1e-4;

    /// <summary>However sharp a boundary, it keeps this share of the smoothing of average ground.</summary>
    private const double LeastSmoothing = 0.03;

    /// <summary>A zone that stands out by this much in ln ρ is smoothed twice as hard. No survey resolves so small a body.</summary>
    private const double SpikeHeight = 0.4;

    /// <summary>
    /// The blocky norm also weights single faces, by their squared steps to a power. At 0.5 it is the L1 norm of the steps.
    /// </summary>
    private const double LeastEdgePower = 0.2,
        FullEdgePower = 0.5;

    /// <summary>The power is halfway between those where 92 % of the squared gradients are vertical.</summary>
    private const double AlignmentPower = 8;

    private static readonly Sharpness Smooth = new(Power: 0.9, AlongZones: 1, DownZones: 0.3, WholeModelShare: 0.2);
    private static readonly Sharpness Blocky = new(Power: 0.7, AlongZones: 0.5, DownZones: 0.1, WholeModelShare: 0.05);

    private readonly int[] _strides = [shape.Ny * shape.Nz, shape.Nz, 1],
        _counts = [shape.Nx, shape.Ny, shape.Nz];

    /// <summary>D for the first step.</summary>
    public double[] First() => Unsteered(FirstVertical);

    /// <summary>D with no preference but the bedding's.</summary>
    public double[] Neutral() => Unsteered(1);

    /// <summary>
    /// Each zone's median with two neighbours either way on each axis, which keeps boundaries and removes spikes and stripes.
    /// </summary>
    public double[] Despiked(double[] x)
    {
        double[] medians = x[..shape.Nodes];
        for (int axis = 0; axis < 3; axis++)
        {
            (double[] row, int step, int count) = ([.. medians], _strides[axis], _counts[axis]);
            for (int zone = 0; zone < row.Length; zone++)
            {
                // Next to an edge of the grid, the one neighbour on either side counts twice.
                int place = zone / step % count,
                    room = Math.Min(place, count - 1 - place);
                (int near, int far) = (Math.Min(room, 1) * step, Math.Min(room, 2) * step);
                medians[zone] = Median(row[zone - far], row[zone - near], row[zone + near], row[zone + far], row[zone]);
            }
        }

        return medians;
    }

    /// <summary>Turns each zone's ∇m ∇mᵀ into its D, in place and up to a common factor.</summary>
    /// <param name="tensors">From the despiked model.</param>
    /// <param name="spikes">What despiking took from each zone.</param>
    /// <param name="norm">How sharp boundaries may become.</param>
    public void Follow(double[] tensors, double[] spikes, ModelNorm norm)
    {
        Sharpness sharpness = norm == ModelNorm.Blocky ? Blocky : Smooth;
        bedding?.Transform(tensors, back: false);
        double[] mean = new double[9];
        for (int n = 0; n < tensors.Length; n++)
        {
            mean[n % 9] += tensors[n] / shape.Nodes;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            Blur(tensors, 9, axis, axis < 2 ? sharpness.AlongZones : sharpness.DownZones);
        }

        double meanSquare = mean[0] + mean[4] + mean[8],
            noise = (NoiseShare * meanSquare) + LeastSquaredStep;
        double least = LeastSmoothing * Math.Pow(meanSquare + LeastSquaredStep, -sharpness.Power);
        for (int zone = 0; zone < shape.Nodes; zone++)
        {
            Span<double> tensor = tensors.AsSpan(9 * zone, 9);
            for (int n = 0; n < 9; n++)
            {
                tensor[n] += (sharpness.WholeModelShare * mean[n]) + (n % 4 == 0 ? noise : 0);
            }

            SymmetricMatrix.Raise(tensor, -sharpness.Power);
            for (int n = 0; n < 9; n++)
            {
                tensor[n] = (tensor[n] + (n % 4 == 0 ? least : 0)) * (1 + (Math.Abs(spikes[zone]) / SpikeHeight));
            }
        }

        bedding?.Transform(tensors, back: true);
    }

    /// <summary>The blocky norm's factors on the gradients across faces, from those gradients. Both are [zone][axis].</summary>
    public double[] Edges(double[] gradients)
    {
        double total = Vectors.Dot(gradients, gradients),
            noise = (NoiseShare * total / shape.Nodes) + LeastSquaredStep;
        double[] factors = new double[gradients.Length],
            squares = new double[shape.Nodes];
        for (int axis = 0; axis < 3; axis++)
        {
            double share = 0;
            for (int zone = 0; zone < squares.Length; zone++)
            {
                squares[zone] = gradients[(3 * zone) + axis] * gradients[(3 * zone) + axis];
                share += squares[zone] / total;
            }

            // Slanting boundaries would be forced into staircases, so the power is full only down through level layers.
            double power = double.Lerp(LeastEdgePower, FullEdgePower, axis == 2 ? Math.Pow(share, AlignmentPower) : 0);

            // Only a step that goes on sideways is a boundary.
            Blur(squares, 1, (axis + 1) % 3, Blocky.AlongZones);
            Blur(squares, 1, (axis + 2) % 3, Blocky.AlongZones);
            for (int zone = 0; zone < squares.Length; zone++)
            {
                factors[(3 * zone) + axis] = Math.Pow(squares[zone] + noise, -power / 2);
            }
        }

        return factors;
    }

    // Neither the least nor the greatest of the first four can be the median of five.
    private static double Median(double a, double b, double c, double d, double e)
    {
        double p = Math.Max(Math.Min(a, b), Math.Min(c, d)),
            q = Math.Min(Math.Max(a, b), Math.Max(c, d));
        return Math.Max(Math.Min(p, q), Math.Min(Math.Max(p, q), e));
    }

    private double[] Unsteered(double vertical)
    {
        double[] tensors = new double[9 * shape.Nodes];
        for (int n = 0; n < tensors.Length; n += 9)
        {
            (tensors[n], tensors[n + 4], tensors[n + 8]) = (1, 1, vertical);
        }

        bedding?.Transform(tensors, back: true);
        return tensors;
    }

    // A two-sided exponential mean along one axis, of `width` values per zone, which reaches about `zones` zones
    private void Blur(double[] values, int width, int axis, double zones)
    {
        (double share, int step, int count) = (zones / (1 + zones), _strides[axis] * width, _counts[axis]);
        for (int first = 0; first < values.Length; first += step * count)
        {
            int end = first + (step * count);
            for (int n = first + step; n < end; n++)
            {
                values[n] += share * (values[n - step] - values[n]);
            }

            for (int n = end - step - 1; n >= first; n--)
            {
                values[n] += share * (values[n + step] - values[n]);
            }
        }
    }

    /// <summary>How closely the smoothing follows a model. The values were chosen on the seeded earths of the benchmarks.</summary>
    /// <param name="Power">p, from 0 for uniform smoothing; at 0.5 the roughness is the total variation.</param>
    /// <param name="AlongZones">How far S is averaged sideways.</param>
    /// <param name="DownZones">How far it is averaged up and down.</param>
    /// <param name="WholeModelShare">The weight in S of its mean over the model, which steers where nothing local does.</param>
    private readonly record struct Sharpness(double Power, double AlongZones, double DownZones, double WholeModelShare);
}
