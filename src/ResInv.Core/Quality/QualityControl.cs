using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>Sets aside bad readings, merges repeats and reciprocals, and gives every reading an error. Signs are never changed.</summary>
public sealed partial class QualityControl
{
    /// <summary>
    /// Where symmetry cancels a reading, differences are measured against this share of the signal that its array can give.
    /// </summary>
    private const double SignalShare = 0.3;

    private readonly Survey _survey;
    private readonly SurveyPlan _plan;
    private readonly bool _hasPositions;
    private readonly Reading[] _readings;
    private readonly double[] _factors;
    private readonly Rejection?[] _rejections;
    private readonly List<ReciprocalPair> _pairs = [];
    private QualityOptions _options;
    private double _medianResistivity = double.NaN;

    private QualityControl(Survey survey, QualityOptions options, bool hasPositions)
    {
        (_survey, _options, _hasPositions, _plan) = (survey, options, hasPositions, new SurveyPlan(survey));
        (_readings, _factors, _rejections) = (
            [.. survey.Readings],
            new double[survey.Readings.Count],
            new Rejection?[survey.Readings.Count]
        );
    }

    /// <summary>Checks a survey's readings. The survey itself is not changed.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or a reading uses an electrode that does not exist.</exception>
    public static QualityReport Apply(Survey survey, QualityOptions? options = null) => Apply(survey, options, hasPositions: true);

    /// <summary>Without true positions, the tests of sign and geometric factor are left out.</summary>
    internal static QualityReport Apply(Survey survey, QualityOptions? options, bool hasPositions)
    {
        ArgumentNullException.ThrowIfNull(survey);
        options ??= new QualityOptions();
        options.Validate(survey.Electrodes.Count);
        return new QualityControl(survey, options, hasPositions).Run();
    }

    private QualityReport Run()
    {
        SetAsideUnusable();
        List<Exclusion> unmatched = _options.Excluded is { } excluded ? Exclude(excluded) : [];
        int unstable = 0;
        if (_options.Enabled)
        {
            unstable = FilterStacking();
            FilterFactors();
            Merge();
            FilterUnconfirmed();
            FilterSigns();
            FilterOutliers();
            PassOnRejections();
        }

        var model = ErrorModel.Fit(_pairs);
        List<Reading> kept = new(_readings.Length);
        List<Rejection> rejected = [];
        int stated = 0,
            raised = 0;
        for (int i = 0; i < _readings.Length; i++)
        {
            if (_rejections[i] is { } rejection)
            {
                rejected.Add(rejection);
                continue;
            }

            double own = _readings[i].ErrorIsAssumed ? double.NaN : _readings[i].RelativeError,
                least = _options.Enabled ? QualityOptions.LeastError : 0;
            (stated, raised) = (stated + (own > 0 ? 1 : 0), raised + (own > 0 && own < least ? 1 : 0));
            double error =
                own > 0
                    ? Math.Max(own, least)
                    : double.Hypot(model?.RelativeError(Size(i, _readings[i].Resistance)) ?? double.NaN, _options.ErrorFloor);
            kept.Add(error > 0 ? _readings[i] with { RelativeError = error } : Inverter.Assume(_readings[i]));
        }

        var report = new QualityReport(_survey, _survey with { Readings = kept }, _options)
        {
            Rejected = rejected,
            Pairs = _pairs,
            ErrorModel = model,
            StatedErrors = stated,
            RaisedErrors = raised,
            UnmatchedExclusions = unmatched,
            SuspectElectrodes = _options.Enabled ? FaultyElectrodes.Find(_survey, _rejections) : [],
        };
        (report.Findings, report.Warnings) = (Diagnosis.Findings(report), Diagnosis.Warnings(report, unstable, _hasPositions));
        return report;
    }

    private void SetAsideUnusable()
    {
        bool[] dropped = new bool[_survey.Electrodes.Count + 1];
        foreach (int number in _options.DroppedElectrodes)
        {
            dropped[number] = true;
        }

        for (int i = 0; i < _readings.Length; i++)
        {
            Reading r = _readings[i];
            _factors[i] = _survey.HalfSpaceFactor(r);
            _rejections[i] =
                double.IsNaN(_factors[i]) || Coincide(r.A, r.B) || Coincide(r.M, r.N) ? new Rejection(i, RejectionReason.ElectrodeUsedTwice)
                : !double.IsFinite(r.Resistance) || r.Resistance == 0 ? new Rejection(i, RejectionReason.NoValue)
                : dropped[r.A + 1] || dropped[r.B + 1] || dropped[r.M + 1] || dropped[r.N + 1]
                    ? new Rejection(i, RejectionReason.DroppedElectrode)
                : null;
        }

        bool Coincide(int p, int q) => p >= 0 && q >= 0 && _survey.Electrodes[p].DistanceTo(_survey.Electrodes[q]) == 0;
    }

    private List<Exclusion> Exclude(Exclusions excluded)
    {
        (Exclusion?[] byReading, List<Exclusion> unmatched) = excluded.Match(_survey, _plan.MedianSpacing);
        for (int i = 0; i < _readings.Length; i++)
        {
            _rejections[i] ??= byReading[i] is { } row
                ? new Rejection(i, RejectionReason.Excluded, row.Line > 0 ? row.Line : double.NaN)
                : null;
        }

        return unmatched;
    }

    // Some instruments report a spread above the usual limit for nearly everything. The limit then tells nothing, and doubles
    // until it does. Returns how many readings exceeded the usual limit in that case.
    private int FilterStacking()
    {
        double limit = _options.MaxStackingError ?? QualityOptions.DefaultStackingError;
        int candidates = Above(-1),
            first = Above(limit);
        while (_options.MaxStackingError is null && candidates >= ErrorModel.LeastPairs && Above(limit) > 0.75 * candidates && limit < 0.5)
        {
            limit *= 2;
        }

        for (int i = 0; i < _readings.Length; i++)
        {
            _rejections[i] ??= Exceeds(i, limit) ? new Rejection(i, RejectionReason.StackingError, _readings[i].StackingError) : null;
        }

        bool raised = _options.MaxStackingError is null && limit > QualityOptions.DefaultStackingError;
        _options = _options with { MaxStackingError = limit };
        return raised ? first : 0;

        // The margin keeps a spread of exactly 4 %, whatever the rounding of its conversion from per cent.
        bool Exceeds(int i, double value) => _readings[i].StackingError > value + 1e-12 && !IsCancelled(i);

        int Above(double value)
        {
            int count = 0;
            for (int i = 0; i < _readings.Length; i++)
            {
                count += _rejections[i] is null && (value < 0 || Exceeds(i, value)) ? 1 : 0;
            }

            return count;
        }
    }

    private void FilterFactors()
    {
        bool chosen = _options.MaxGeometricFactor is not null;
        double limit = _options.MaxGeometricFactor ?? (QualityOptions.FactorPerSpacing * _plan.MedianSpacing);
        for (int i = 0; i < _readings.Length && _hasPositions; i++)
        {
            if (_rejections[i] is null && Math.Abs(_factors[i]) > limit && (chosen || IsInLine(_readings[i])))
            {
                _rejections[i] = new Rejection(i, RejectionReason.GeometricFactor, _factors[i]);
            }
        }

        _options = _options with { MaxGeometricFactor = _hasPositions && limit > 0 ? limit : null };
    }

    private void FilterSigns()
    {
        for (int i = 0; i < _readings.Length && _hasPositions && !_options.KeepNegative; i++)
        {
            Reading r = _readings[i];
            if (_rejections[i] is null && _factors[i] * r.Resistance < 0 && HasMeaningfulResistivity(i))
            {
                _rejections[i] = new Rejection(i, RejectionReason.NegativeResistivity, _factors[i] * r.Resistance);
            }
        }
    }

    private void FilterOutliers()
    {
        if (!_hasPositions || _plan.Dimension != 2)
        {
            return;
        }

        double[] along = new double[_survey.Electrodes.Count],
            logs = new double[_readings.Length];
        for (int e = 0; e < along.Length; e++)
        {
            along[e] =
                Array.IndexOf(_plan.Far, e) < 0 ? _plan.Line.ToLocal(_survey.Electrodes[e].X, _survey.Electrodes[e].Y).U : double.NaN;
        }

        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = _rejections[i] is null && HasMeaningfulResistivity(i) ? Math.Log(_factors[i] * _readings[i].Resistance) : double.NaN;
        }

        Outliers.Find(_readings, logs, along, _options.MaxOutlierFactor).ForEach(outlier => _rejections[outlier.Index] = outlier);
    }

    private bool HasMeaningfulResistivity(int i) =>
        IsInLine(_readings[i]) && !HalfSpace.IsNull(_survey.Electrodes, _readings[i], 1 / _factors[i]);

    // A reading that was merged into a rejected one shares its fate.
    private void PassOnRejections()
    {
        for (int i = 0; i < _readings.Length; i++)
        {
            if (
                _rejections[i] is { Reason: RejectionReason.MergedRepeat or RejectionReason.MergedReciprocal } merged
                && _rejections[merged.Partner] is { } fate
            )
            {
                _rejections[i] =
                    fate.Reason == RejectionReason.MergedReciprocal ? merged with { Partner = fate.Partner } : fate with { Index = i };
            }
        }
    }

    /// <summary>
    /// Whether symmetry leaves an array that is not in a line almost no signal, so that relative measures say nothing of its quality.
    /// </summary>
    private bool IsCancelled(int i) =>
        _hasPositions && HalfSpace.IsNull(_survey.Electrodes, _readings[i], 1 / _factors[i]) && !IsInLine(_readings[i]);

    private double Size(int i, double resistance)
    {
        if (!IsCancelled(i))
        {
            return Math.Abs(resistance);
        }

        if (double.IsNaN(_medianResistivity))
        {
            List<double> apparent =
            [
                .. _readings.Select((r, d) => _factors[d] * r.Resistance).Where(rhoa => rhoa > 0 && double.IsFinite(rhoa)),
            ];
            _medianResistivity = apparent.Count > 0 ? Sample.Median(apparent) : 0;
        }

        return Math.Max(Math.Abs(resistance), SignalShare * _medianResistivity * HalfSpace.SignalScale(_survey.Electrodes, _readings[i]));
    }

    /// <summary>Whether a reading's electrodes, apart from poles, are on the ground and in one line on the map.</summary>
    private bool IsInLine(Reading reading)
    {
        Span<Electrode> near = stackalloc Electrode[4];
        int count = 0,
            far = 0;
        foreach (int e in (ReadOnlySpan<int>)[reading.A, reading.B, reading.M, reading.N])
        {
            if (e >= 0 && Array.IndexOf(_plan.Far, e) < 0)
            {
                near[count++] = _survey.Electrodes[e];
            }
        }

        for (int i = 0; i < count; i++)
        {
            if (near[i].Depth > 0)
            {
                return false;
            }

            far = Reach(near[0], near[i]) > Reach(near[0], near[far]) ? i : far;
        }

        // Every dipole must point along the line too: two short ones side by side are not in it, however far apart.
        double east = near[far].X - near[0].X,
            north = near[far].Y - near[0].Y;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (
                    Math.Abs(((near[i].X - near[j].X) * north) - ((near[i].Y - near[j].Y) * east))
                    > 0.2 * Reach(near[i], near[j]) * Reach(near[0], near[far])
                )
                {
                    return false;
                }
            }
        }

        return true;

        static double Reach(Electrode p, Electrode q) => double.Hypot(p.X - q.X, p.Y - q.Y);
    }
}
