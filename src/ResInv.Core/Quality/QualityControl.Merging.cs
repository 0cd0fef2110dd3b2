using ResInv.Core.Numerics;

namespace ResInv.Core.Quality;

// Repeats and reciprocals: readings that share their four electrodes.
public sealed partial class QualityControl
{
    private void Merge()
    {
        // Chains of the readings that share their electrodes, in file order.
        Dictionary<Quadrupole, int> latest = new(_readings.Length);
        int[] next = new int[_readings.Length];
        bool[] follows = new bool[_readings.Length];
        for (int i = 0; i < _readings.Length; i++)
        {
            if (_rejections[i] is null)
            {
                var key = Quadrupole.Of(_readings[i], out _, out _);
                if (latest.TryGetValue(key, out int previous))
                {
                    (next[previous], follows[i]) = (i, true);
                }

                latest[key] = i;
            }
        }

        for (int first = 0; first < _readings.Length; first++)
        {
            if (next[first] == 0 || follows[first])
            {
                continue;
            }

            List<int> normals = [],
                reciprocals = [];
            Quadrupole.Of(_readings[first], out _, out bool direction);
            for (int i = first; i >= 0; i = next[i] == 0 ? -1 : next[i])
            {
                Quadrupole.Of(_readings[i], out _, out bool exchanged);
                (exchanged == direction ? normals : reciprocals).Add(i);
            }

            int normal = MergeRepeats(normals),
                reciprocal = MergeRepeats(reciprocals);
            if (normal >= 0 && reciprocal >= 0)
            {
                MergePair(Math.Min(normal, reciprocal), Math.Max(normal, reciprocal));
            }
        }
    }

    // Returns the reading that now holds the mean of those that agree, or -1.
    private int MergeRepeats(List<int> repeats)
    {
        if (repeats.Count < 2)
        {
            return repeats.Count == 0 ? -1 : repeats[0];
        }

        // Two values lie half their difference from their median.
        double median = Sample.Median(repeats.ConvertAll(Signed)),
            size = Size(repeats[0], median),
            sum = 0;
        int keeper = -1,
            count = 0;
        foreach (int i in repeats)
        {
            double difference = (repeats.Count == 2 ? 2 : 1) * Math.Abs(Signed(i) - median) / size;
            if (difference > _options.MaxReciprocalError)
            {
                _rejections[i] = new Rejection(i, RejectionReason.RepeatError, difference, repeats[i == repeats[0] ? 1 : 0]);
                continue;
            }

            _rejections[i] = keeper < 0 ? null : new Rejection(i, RejectionReason.MergedRepeat, difference, keeper);
            (keeper, sum, count) = (keeper < 0 ? i : keeper, sum + Signed(i), count + 1);
        }

        if (keeper >= 0)
        {
            SetSigned(keeper, sum / count);
            MergeIp(keeper, repeats.FindAll(i => _rejections[i]?.Reason != RejectionReason.RepeatError));
        }

        return keeper >= 0 && _rejections[keeper] is null ? keeper : -1;
    }

    private void MergePair(int normal, int reciprocal)
    {
        ReciprocalPair pair = Pair(normal, reciprocal);
        _pairs.Add(pair);
        if (pair.Error > _options.MaxReciprocalError)
        {
            _rejections[normal] = new Rejection(normal, RejectionReason.ReciprocalError, pair.Error, reciprocal);
            _rejections[reciprocal] = new Rejection(reciprocal, RejectionReason.ReciprocalError, pair.Error, normal);
            return;
        }

        _rejections[reciprocal] = new Rejection(reciprocal, RejectionReason.MergedReciprocal, pair.Error, normal);
        SetSigned(normal, (Signed(normal) + Signed(reciprocal)) / 2);
        MergeIp(normal, [normal, reciprocal]);
    }

    // Whether they agree is judged apart, so that a bad IP value costs no resistance.
    private void MergeIp(int keeper, List<int> merged)
    {
        if (merged.Exists(i => _readings[i].Ip is not null))
        {
            _readings[keeper] = _readings[keeper] with { Ip = Surveys.IpValue.Mean(merged.ConvertAll(i => _readings[i].Ip)) };
        }
    }

    // A reciprocal that was itself set aside, as unstable or as zero, still casts doubt on a reading that it contradicts.
    private void FilterUnconfirmed()
    {
        Dictionary<Quadrupole, int> doubtful = [];
        for (int i = 0; i < _readings.Length; i++)
        {
            if (
                _rejections[i]?.Reason is RejectionReason.StackingError or RejectionReason.NoValue
                && double.IsFinite(_readings[i].Resistance)
            )
            {
                doubtful[Quadrupole.Of(_readings[i], out _, out _)] = i;
            }
        }

        _pairs.ForEach(pair => doubtful.Remove(Quadrupole.Of(_readings[pair.Normal], out _, out _)));
        for (int i = 0; i < _readings.Length && doubtful.Count > 0; i++)
        {
            if (_rejections[i] is null && doubtful.TryGetValue(Quadrupole.Of(_readings[i], out _, out bool exchanged), out int other))
            {
                Quadrupole.Of(_readings[other], out _, out bool otherExchanged);
                double error = Pair(i, other).Error;
                _rejections[i] =
                    exchanged != otherExchanged && error > _options.MaxReciprocalError
                        ? new Rejection(i, RejectionReason.ReciprocalError, error, other)
                        : null;
            }
        }
    }

    // The mean is of the sizes, since opposite signs could leave nothing to divide by.
    private ReciprocalPair Pair(int normal, int reciprocal) =>
        new(
            normal,
            reciprocal,
            Size(normal, (Math.Abs(Signed(normal)) + Math.Abs(Signed(reciprocal))) / 2),
            Signed(normal) - Signed(reciprocal)
        );

    private double Signed(int i)
    {
        Quadrupole.Of(_readings[i], out int sign, out _);
        return sign * _readings[i].Resistance;
    }

    private void SetSigned(int i, double resistance)
    {
        Quadrupole.Of(_readings[i], out int sign, out _);
        _readings[i] = _readings[i] with { Resistance = sign * resistance };
        _rejections[i] ??= resistance == 0 ? new Rejection(i, RejectionReason.NoValue) : null;
    }
}
