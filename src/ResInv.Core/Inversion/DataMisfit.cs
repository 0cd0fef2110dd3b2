using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>
/// The misfit of each reading in units of its error. It is logarithmic, except for readings that can pass through
/// zero (an infinite geometric factor, or a negative apparent resistivity), which are fitted as signed resistances.
/// </summary>
internal sealed class DataMisfit : IMisfit
{
    /// <summary>
    /// Below this ratio of predicted to observed, the logarithm continues as its tangent, so that a wrong sign has a finite cost.
    /// </summary>
    private const double LeastRatio = 0.05;

    /// <summary>
    /// A signed reading's error is at least its relative error times this share of the signal that such an array can give.
    /// </summary>
    private const double SignalShare = 0.3;

    private readonly double[] _observed,
        _error,
        _signedScale;

    /// <param name="survey">Readings with finite resistances and positive errors.</param>
    /// <param name="uniform">Their resistances over 1 Ω·m.</param>
    /// <param name="norm">How residuals add up.</param>
    public DataMisfit(Survey survey, double[] uniform, Norm norm)
    {
        bool[] assumed = new bool[uniform.Length];
        (_observed, _error, _signedScale) = (new double[uniform.Length], new double[uniform.Length], new double[uniform.Length]);
        List<double> apparent = [];
        List<int> signed = [];
        for (int d = 0; d < uniform.Length; d++)
        {
            Reading reading = survey.Readings[d];
            (_observed[d], _error[d]) = (reading.Resistance, reading.RelativeError);
            assumed[d] = reading.ErrorIsAssumed;
            if (reading.Resistance / uniform[d] > 0 && !HalfSpace.IsNull(survey.Electrodes, reading, uniform[d]))
            {
                apparent.Add(reading.Resistance / uniform[d]);
            }
            else
            {
                signed.Add(d);
            }
        }

        MedianResistivity =
            apparent.Count > 0
                ? Sample.Median(apparent)
                : throw new InvalidInputException(
                    "no reading has a positive apparent resistivity. Check the order of the electrodes, and the signs.",
                    survey.Source
                );
        foreach (int d in signed)
        {
            _signedScale[d] = Math.Max(
                Math.Abs(_observed[d]),
                SignalShare * MedianResistivity * HalfSpace.SignalScale(survey.Electrodes, survey.Readings[d])
            );
        }

        SignedCount = signed.Count;
        Norm = new DataNorm(norm) { Assumed = Array.IndexOf(assumed, true) >= 0 ? assumed : [] };
    }

    public DataNorm Norm { get; }

    public int Count => _observed.Length;

    public int SignedCount { get; }

    /// <summary>The median apparent resistivity in Ω·m.</summary>
    public double MedianResistivity { get; }

    public static double Chi2(double[] residuals) => Vectors.MeanSquare(residuals);

    /// <summary>The stated relative errors, which the residuals are in units of.</summary>
    public double[] Errors => _error;

    public double Error(int d) => _error[d];

    public double[] Residuals(double[] predicted)
    {
        double[] residuals = new double[Count];
        for (int d = 0; d < Count; d++)
        {
            double ratio = predicted[d] / _observed[d];
            residuals[d] =
                (
                    _signedScale[d] > 0 ? (_observed[d] - predicted[d]) / _signedScale[d]
                    : ratio > LeastRatio ? -Math.Log(ratio)
                    : 1 - (ratio / LeastRatio) - Math.Log(LeastRatio)
                ) / _error[d];
        }

        return residuals;
    }

    /// <summary>−∂ residual / ∂ predicted, in 1/Ω.</summary>
    public double Slope(int d, double predicted) =>
        1
        / (
            _error[d]
            * (
                _signedScale[d] > 0 ? _signedScale[d]
                : predicted / _observed[d] > LeastRatio ? predicted
                : LeastRatio * _observed[d]
            )
        );

    public double RelativeRms(double[] predicted)
    {
        double sum = 0,
            count = 0;
        for (int d = 0; d < Count; d++)
        {
            double relative = (_observed[d] - predicted[d]) / (_signedScale[d] > 0 ? _signedScale[d] : _observed[d]);
            (sum, count) = Norm.Believes(d) ? (sum + (relative * relative), count + 1) : (sum, count);
        }

        return Math.Sqrt(sum / count);
    }
}
