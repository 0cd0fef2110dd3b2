namespace ResInv.Core.Soundings;

/// <summary>
/// How far a model is from a sounding. A model is a vector: ln ρ of each layer, ln h of each but the last, and then the
/// logarithm of the jump at each place where MN changes and the segments overlap.
/// </summary>
internal sealed class SoundingMisfit
{
    private const double DefaultError = 0.03;

    // Huber's threshold, in errors
    private const double Outlier = 1.345;

    private readonly SoundingOperator _curve;
    private readonly double[] _logData;
    private readonly double[][] _jumps;
    private readonly int[][] _overlaps;
    private readonly bool _robust;

    public SoundingMisfit(Sounding sounding, SoundingOptions options)
    {
        Readings = sounding.Readings;
        _curve = new SoundingOperator(Readings);
        _logData = [.. Readings.Select(r => Math.Log(r.ApparentResistivity))];
        _jumps = options.Segments == SegmentLevel.Fixed ? [] : Jumps(Readings, options.Segments);
        _overlaps =
            _jumps.Length == 0
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, Readings.Count)
                        .GroupBy(i => Readings[i].HalfAb)
                        .Where(same => same.DistinctBy(i => Readings[i].HalfMn).Count() > 1)
                        .Select(same => same.ToArray()),
                ];
        _robust = options.Robust;
        Errors = [.. Readings.Select(r => options.RelativeError ?? (r.RelativeError > 0 ? r.RelativeError : DefaultError))];
        (Shortest, Longest, MeanLog) = (Readings.Min(r => r.HalfAb), Readings.Max(r => r.HalfAb), _logData.Average());
    }

    private delegate ref double Slot(int reading);

    public IReadOnlyList<SoundingReading> Readings { get; }

    public double[] Errors { get; }

    /// <summary>The least AB/2.</summary>
    public double Shortest { get; }

    /// <summary>The greatest AB/2.</summary>
    public double Longest { get; }

    /// <summary>The mean of ln ρa.</summary>
    public double MeanLog { get; }

    public int JumpCount => _jumps.Length;

    /// <summary>
    /// The weight of a disagreement between readings that share an AB/2. Scatter beyond the errors comes mostly from the
    /// ground round the current electrodes, which they have in common, so that they tell a segment's offset better than the curve does.
    /// </summary>
    public double OverlapWeight { get; init; } = 1;

    /// <summary>What else the layers must meet, if anything.</summary>
    public KnownLayers? Known { get; init; }

    public int LayersOf(double[] model) => (model.Length - JumpCount + 1) / 2;

    public LayeredEarth Earth(double[] model)
    {
        int layers = LayersOf(model);
        return new LayeredEarth(Array.ConvertAll(model[..layers], Math.Exp), Array.ConvertAll(model[layers..((2 * layers) - 1)], Math.Exp));
    }

    /// <summary>The vector of an earth, with the jumps of another vector if one is given.</summary>
    public double[] Model(LayeredEarth earth, double[]? jumpsOf = null) =>
        [
            .. earth.Resistivities.Concat(earth.Thicknesses).Select(value => Math.Log(value)),
            .. jumpsOf?[^JumpCount..] ?? new double[JumpCount],
        ];

    /// <summary>The limits of the search. They are far outside what a curve can resolve.</summary>
    public (double[] Lower, double[] Upper) Bounds(int layers) =>
        (
            [
                .. Enumerable.Repeat(_logData.Min() - Math.Log(1e3), layers),
                .. Enumerable.Repeat(Math.Log(Shortest / 50), layers - 1),
                .. Enumerable.Repeat(-5.0, JumpCount),
            ],
            [
                .. Enumerable.Repeat(_logData.Max() + Math.Log(1e3), layers),
                .. Enumerable.Repeat(Math.Log(Longest * 2), layers - 1),
                .. Enumerable.Repeat(5.0, JumpCount),
            ]
        );

    /// <summary>The factor by which each reading's segment lies above the model's curve.</summary>
    public double[] Shifts(double[] model) => [.. Readings.Select((_, i) => Math.Exp(LogShift(model, i)))];

    /// <summary>What each reading should be, with its segment's shift.</summary>
    public double[] Predict(double[] model) => [.. _curve.Predict(Earth(model)).Zip(Shifts(model), (value, shift) => value * shift)];

    /// <summary>One residual per reading, in errors, and then those of what is known.</summary>
    public Linearisation Linearise(double[] model)
    {
        double[][] rows = Array.ConvertAll(_logData, _ => new double[model.Length]);
        double[] predicted = _curve.Predict(Earth(model), rows);
        double[] misses = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            misses[i] = Math.Log(predicted[i]) + LogShift(model, i) - _logData[i];
            for (int j = 0; j < JumpCount; j++)
            {
                rows[i][model.Length - JumpCount + j] = _jumps[j][i];
            }
        }

        foreach (int[] overlap in OverlapWeight == 1 ? [] : _overlaps)
        {
            Stretch(overlap, i => ref misses[i]);
            for (int p = 0; p < model.Length; p++)
            {
                Stretch(overlap, i => ref rows[i][p]);
            }
        }

        var system = new Linearisation([], []);
        for (int i = 0; i < rows.Length; i++)
        {
            double residual = misses[i] / Errors[i],
                scale = 1 / Errors[i];
            if (_robust && Math.Abs(residual) > Outlier)
            {
                double size = Math.Sqrt(Outlier * ((2 * Math.Abs(residual)) - Outlier));
                (residual, scale) = (Math.CopySign(size, residual), scale * Outlier / size);
            }

            for (int p = 0; p < model.Length; p++)
            {
                rows[i][p] *= scale;
            }

            system.Add(residual, rows[i]);
        }

        Known?.AddTo(system, Earth(model), model.Length);
        return system;
    }

    public double SumOfSquares(double[] model) => Linearise(model).SumOfSquares;

    // Without an overlap a jump cannot be told from a layer, so none is allowed. A Wenner curve has none.
    private static double[][] Jumps(IReadOnlyList<SoundingReading> readings, SegmentLevel level)
    {
        IGrouping<double, double>[] segments =
        [
            .. readings
                .GroupBy(r => r.HalfMn, r => r.HalfAb)
                .Where(segment => segment.Distinct().Count() > 1)
                .OrderBy(segment => segment.Key),
        ];
        return
        [
            .. segments
                .Zip(segments.Skip(1))
                .Where(pair => pair.Second.Min() <= pair.First.Max())
                .Select(pair =>
                {
                    double[] after = [.. readings.Select(r => r.HalfMn >= pair.Second.Key ? 1.0 : 0)];
                    double reference = level switch
                    {
                        SegmentLevel.First => 0,
                        SegmentLevel.Last => 1,
                        _ => after.Average(),
                    };
                    return Array.ConvertAll(after, value => value - reference);
                }),
        ];
    }

    // Widens the values' spread about their mean.
    private void Stretch(int[] readings, Slot slot)
    {
        double mean = readings.Average(i => slot(i));
        foreach (int i in readings)
        {
            slot(i) = mean + (OverlapWeight * (slot(i) - mean));
        }
    }

    private double LogShift(double[] model, int reading)
    {
        double sum = 0;
        for (int j = 0; j < JumpCount; j++)
        {
            sum += model[model.Length - JumpCount + j] * _jumps[j][reading];
        }

        return sum;
    }
}
