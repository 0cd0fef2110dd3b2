using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Forward;
using ResInv.Core.Soundings;

namespace ResInv.Core.Anisotropy;

/// <summary>The uniform anisotropic half-space that fits azimuthal readings best, by unweighted least squares.</summary>
/// <remarks>
/// Intervals are at 95 %, and come from the scatter about the fit. With three azimuths there is none, and their ends are NaN.
/// </remarks>
public sealed record HalfSpaceFit
{
    private static readonly Interval Unknown = new(double.NaN, double.NaN);

    private HalfSpaceFit() { }

    /// <summary>The direction that conducts best, in degrees from 0 up to 180.</summary>
    public double Strike => Fabric.Strike;

    /// <summary>The effective anisotropy n, which is √(ρt / ρl) for a vertical fabric.</summary>
    public double N => Fabric.N;

    /// <summary>ρm = √(ρl ρt), in Ω·m.</summary>
    public double MeanResistivity { get; private init; }

    /// <summary>The strike's interval. It may reach below 0 or past 180, and spans 180° where the strike is unknown.</summary>
    public Interval StrikeInterval { get; private init; } = Unknown;

    /// <summary>The interval of n.</summary>
    public Interval NInterval { get; private init; } = Unknown;

    /// <summary>The interval of ρm.</summary>
    public Interval MeanResistivityInterval { get; private init; } = Unknown;

    /// <summary>The scatter about the fit, as a fraction of the readings' root mean square.</summary>
    public double Misfit { get; private init; } = double.NaN;

    /// <summary>Whether the fit beats an isotropic earth at 95 % confidence.</summary>
    public bool IsSignificant { get; private init; }

    internal Fabric Fabric { get; private init; }

    internal double Response(AzimuthalArray array, double azimuth) => MeanResistivity * Fabric.Response(array, azimuth);

    /// <summary>Null with fewer than three azimuths.</summary>
    internal static HalfSpaceFit? Of(AzimuthalArray array, double[] azimuths, double[] values)
    {
        if (azimuths.Distinct().Count() < 3)
        {
            return null;
        }

        double size = Math.Sqrt(values.Average(value => value * value));
        double[] Residuals(double[] x) =>
            [.. azimuths.Select((azimuth, i) => (Math.Exp(x[0]) * new Fabric(x[1], x[2]).Response(array, azimuth)) - (values[i] / size))];

        // Strong anisotropy has false minima, so the search starts from the best of a coarse net.
        double[] start = (
            from logN in (double[])[0.05, 0.25, 0.5, 0.9, 1.4]
            from turn in Enumerable.Range(0, 18)
            select Scaled(Fabric.Of(logN, 10 * turn))
        ).MinBy(x => Residuals(x).Sum(r => r * r))!;
        double[] best = LeastSquares.Minimise(x => Differences.Linearise(Residuals, x), start, [-10, -3, -3], [10, 3, 3], 1e-12, 200);
        var fit = new HalfSpaceFit { Fabric = new Fabric(best[1], best[2]), MeanResistivity = size * Math.Exp(best[0]) };
        int freedom = values.Length - 3;
        if (freedom == 0)
        {
            return fit;
        }

        Linearisation final = Differences.Linearise(Residuals, best);
        double cost = final.SumOfSquares,
            mean = values.Average(),
            isotropicCost = values.Sum(value => Math.Pow((value - mean) / size, 2));
        bool significant = fit.Fabric.LogN > 1e-6 && (isotropicCost - cost) / 2 > FisherSnedecor.InvCDF(2, freedom, 0.95) * cost / freedom;
        return (fit with { Misfit = Math.Sqrt(cost / freedom), IsSignificant = significant }).WithIntervals(
            Matrix<double>.Build.DenseOfRowArrays(final.Rows),
            cost,
            [.. values.Select(value => value / size)]
        );

        double[] Scaled(Fabric fabric)
        {
            double[] shape = Array.ConvertAll(azimuths, azimuth => fabric.Response(array, azimuth));
            return
            [
                Math.Log(Math.Max(1e-3, shape.Zip(values, (s, value) => s * value / size).Sum() / shape.Sum(s => s * s))),
                fabric.P,
                fabric.Q,
            ];
        }
    }

    // Geological scatter is about the same at all azimuths, while the instrument's grows with the reading. Each interval is the wider of
    // the two.
    private HalfSpaceFit WithIntervals(Matrix<double> jacobian, double cost, double[] values)
    {
        Matrix<double> inverse = jacobian.PseudoInverse(),
            leftOver = Matrix<double>.Build.DenseIdentity(values.Length) - (jacobian * inverse);
        Vector<double> squares = Vector<double>.Build.Dense(values.Length, i => values[i] * values[i]);
        double relativeVariance = cost / (leftOver.Diagonal() * squares),
            t = StudentT.InvCDF(0, 1, values.Length - 3, 0.975);
        (double cos, double sin) = Fabric.Of(1, Strike);
        double logN = Reach(0, cos, sin),
            logMean = Reach(1, 0, 0),
            sideways = Reach(0, -sin, cos);
        double turn = IsSignificant && sideways < Fabric.LogN ? double.RadiansToDegrees(Math.Asin(sideways / Fabric.LogN)) / 2 : 90;
        return this with
        {
            StrikeInterval = new Interval(Strike - turn, Strike + turn),
            NInterval = new Interval(IsSignificant ? Math.Max(1, N / Math.Exp(logN)) : 1, N * Math.Exp(logN)),
            MeanResistivityInterval = new Interval(MeanResistivity / Math.Exp(logMean), MeanResistivity * Math.Exp(logMean)),
        };

        double Reach(params double[] direction)
        {
            Vector<double> gain = (Vector<double>.Build.Dense(direction) * inverse).PointwisePower(2);
            return t * Math.Sqrt(Math.Max(Misfit * Misfit * gain.Sum(), relativeVariance * (gain * squares)));
        }
    }
}
