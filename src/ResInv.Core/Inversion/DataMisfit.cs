using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>
/// The misfit of each reading in units of its error. It is logarithmic, except for readings that can pass through
/// zero (an infinite geometric factor, or a negative apparent resistivity), which are fitted as signed resistances.
/// </summary>
internal sealed class DataMisfit
{
    /// <summary>Below this ratio of predicted to observed, the logarithm continues as its tangent, so that a wrong sign has a finite cost.</summary>
    private const double LeastRatio = 0.05;

    /// <summary>A signed reading's error is at least its relative error times this share of the signal that such an array can give.</summary>
    private const double SignalShare = 0.3;

    private readonly double[] _observed, _error, _signedScale;

    /// <param name="survey">Readings with finite resistances and positive errors.</param>
    /// <param name="uniform">Their resistances over 1 Ω·m.</param>
    /// <param name="norm">How residuals add up.</param>
    public DataMisfit(Survey survey, double[] uniform, Norm norm)
    {
        Norm = norm;
        (_observed, _error, _signedScale) = (new double[uniform.Length], new double[uniform.Length], new double[uniform.Length]);
        List<double> apparent = [];
        List<int> signed = [];
        for (int d = 0; d < uniform.Length; d++)
        {
            Reading reading = survey.Readings[d];
            (_observed[d], _error[d]) = (reading.Resistance, reading.RelativeError);
            if (reading.Resistance / uniform[d] > 0 && !HalfSpace.IsNull(survey.Electrodes, reading, uniform[d]))
            {
                apparent.Add(reading.Resistance / uniform[d]);
            }
            else
            {
                signed.Add(d);
            }
        }

        MedianResistivity = apparent.Count > 0
            ? Sample.Median(apparent)
            : throw new InvalidInputException("no reading has a positive apparent resistivity. Check the order of the electrodes, and the signs.", survey.Source);
        foreach (int d in signed)
        {
            _signedScale[d] = Math.Max(Math.Abs(_observed[d]), SignalShare * MedianResistivity * HalfSpace.SignalScale(survey.Electrodes, survey.Readings[d]));
        }

        SignedCount = signed.Count;
    }

    public Norm Norm { get; }

    public int Count => _observed.Length;

    public int SignedCount { get; }

    /// <summary>The median apparent resistivity in Ω·m.</summary>
    public double MedianResistivity { get; }

    public static double Chi2(double[] residuals)
    {
        double sum = 0;
        foreach (double r in residuals)
        {
            sum += r * r;
        }

        return sum / residuals.Length;
    }

    public double Error(int d) => _error[d];

    public double[] Residuals(double[] predicted)
    {
        double[] residuals = new double[Count];
        for (int d = 0; d < Count; d++)
        {
            double ratio = predicted[d] / _observed[d];
            residuals[d] = (_signedScale[d] > 0 ? (_observed[d] - predicted[d]) / _signedScale[d]
                : ratio > LeastRatio ? -Math.Log(ratio) : 1 - (ratio / LeastRatio) - Math.Log(LeastRatio)) / _error[d];
        }

        return residuals;
    }

    /// <summary>−∂ residual / ∂ predicted, in 1/Ω.</summary>
    public double Slope(int d, double predicted) =>
        1 / (_error[d] * (_signedScale[d] > 0 ? _signedScale[d] : predicted / _observed[d] > LeastRatio ? predicted : LeastRatio * _observed[d]));

    public double RelativeRms(double[] predicted)
    {
        double sum = 0;
        for (int d = 0; d < Count; d++)
        {
            double relative = (_observed[d] - predicted[d]) / (_signedScale[d] > 0 ? _signedScale[d] : _observed[d]);
            sum += relative * relative;
        }

        return Math.Sqrt(sum / Count);
    }

    /// <summary>
    /// Each reading's share in the next step. Under the L1 norm even the wildest outlier pulls as hard as any other
    /// reading, which bends the model around it; so the robust norm also fades those beyond eight deviations.
    /// </summary>
    public double[] Trust(double[] residuals)
    {
        double limit = OutlierLimit(residuals);
        return Array.ConvertAll(residuals, r => 1 / (1 + Math.Pow(r / limit, 4)));
    }

    /// <summary>The data term of the objective. The robust one is r² for small residuals, and 2|r| for large ones.</summary>
    public double Cost(double[] residuals, double[] trust) =>
        Norm == Norm.Robust ? residuals.Select((r, d) => trust[d] * 2 * (Math.Sqrt(1 + (r * r)) - 1)).Sum() : Count * Chi2(residuals);

    /// <summary>The factor on a residual that makes a sum of squares touch <see cref="Cost"/> there.</summary>
    public double Weight(double residual, double trust) => Norm == Norm.Robust ? Math.Sqrt(trust / Math.Sqrt(1 + (residual * residual))) : 1;

    /// <summary>What λ steers to 1: χ², or for the robust norm that of the readings that are not outliers.</summary>
    public double Level(double[] residuals)
    {
        if (Norm != Norm.Robust)
        {
            return Chi2(residuals);
        }

        double limit = OutlierLimit(residuals), sum = 0, count = 0;
        foreach (double r in residuals)
        {
            double share = 1 / (1 + Math.Pow(r / limit, 8));
            (sum, count) = (sum + (share * r * r), count + share);
        }

        return sum / count;
    }

    private double OutlierLimit(double[] residuals)
    {
        if (Norm != Norm.Robust)
        {
            return double.PositiveInfinity;
        }

        // The smallest 75 % of squared normal deviates average 0.3685.
        double[] magnitudes = Array.ConvertAll(residuals, Math.Abs);
        Array.Sort(magnitudes);
        return 8 * Math.Sqrt(Math.Max(1, Chi2(magnitudes[..Math.Max(1, Count * 3 / 4)]) / 0.3685));
    }
}
