using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>Readings at the surface, set up to be compared many times with earths that have few unknowns. Relief is ignored.</summary>
internal sealed class SurfaceReadings
{
    /// <summary>A handful of unknowns gains nothing from more readings than this.</summary>
    private const int MostSampled = 240;

    /// <summary>Below this share of the signal that its array can give, a reading's misfit is linear instead of logarithmic.</summary>
    private const double WeakShare = 0.05;

    // Many readings of a line have one shape, and so share their distances and directions.
    private readonly List<(double Distance, double Azimuth)> _spans = [];
    private readonly List<(int Span, int Sign)[]> _terms = [];
    private readonly double[] _weak,
        _errors;

    /// <param name="survey">The readings; all are used.</param>
    /// <param name="error">The relative error of those that state none.</param>
    /// <param name="azimuths">Each collinear reading's direction, where its coordinates do not give it.</param>
    public SurfaceReadings(Survey survey, double error, IReadOnlyList<double>? azimuths = null)
    {
        Survey = survey;
        Dictionary<(double, double), int> known = [];
        for (int d = 0; d < Count; d++)
        {
            _terms.Add([.. Pairs(survey.Readings[d]).Select(pair => (Span(pair.Source, pair.At, azimuths?[d]), pair.Sign))]);
        }

        double[] apparent =
        [
            .. survey.Readings.Select(r => survey.HalfSpaceFactor(r) * r.Resistance).Where(rho => rho is > 0 and < double.PositiveInfinity),
        ];
        MedianResistivity = apparent.Length > 0 ? Sample.Median(apparent) : 1;
        _weak = [.. survey.Readings.Select(r => WeakShare * MedianResistivity * HalfSpace.SignalScale(survey.Electrodes, r))];
        _errors = [.. survey.Readings.Select(r => r.RelativeError > 0 ? r.RelativeError : error)];

        int Span(int source, int at, double? azimuth)
        {
            (Electrode from, Electrode to) = (survey.Electrodes[source], survey.Electrodes[at]);
            (double, double) span = (Math.Round(from.DistanceTo(to), 8), Math.Round(azimuth ?? Compass.Of(from, to), 4));
            if (known.TryAdd(span, _spans.Count))
            {
                _spans.Add(span);
            }

            return known[span];
        }
    }

    public Survey Survey { get; }

    public int Count => Survey.Readings.Count;

    /// <summary>The median apparent resistivity in Ω·m.</summary>
    public double MedianResistivity { get; }

    /// <summary>The median relative error.</summary>
    public double Error => Sample.Median([.. _errors]);

    /// <summary>An even sample of the readings that have a value.</summary>
    public static SurfaceReadings Of(Survey survey, double error) =>
        new(survey with { Readings = Array.ConvertAll(SampleOf(survey), d => survey.Readings[d]) }, error);

    /// <summary>The places in the survey of such a sample.</summary>
    public static int[] SampleOf(Survey survey)
    {
        int[] measured =
        [
            .. Enumerable
                .Range(0, survey.Readings.Count)
                .Where(d =>
                    survey.Readings[d] is var r
                    && double.IsFinite(r.Resistance)
                    && r.Resistance != 0
                    && !double.IsNaN(survey.HalfSpaceFactor(r))
                ),
        ];

        // A fixed stride could fall in step with the measuring sequence.
        new Random(1).Shuffle(measured);
        return [.. measured.Take(MostSampled).Order()];
    }

    /// <summary>A reading's pairs of a current and a potential electrode, with the sign of each one's potential.</summary>
    public static IEnumerable<(int Source, int At, int Sign)> Pairs(Reading r) =>
        (((int Source, int At, int)[])[(r.A, r.M, 1), (r.A, r.N, -1), (r.B, r.M, -1), (r.B, r.N, 1)]).Where(pair =>
            pair.Source >= 0 && pair.At >= 0
        );

    /// <summary>The resistances in ohms over level layers.</summary>
    public double[] Over(FabricColumn column)
    {
        double[] potentials = new double[_spans.Count],
            resistances = new double[Count];
        for (int s = 0; s < potentials.Length; s++)
        {
            potentials[s] = column.Ground.Potential(_spans[s].Distance)(_spans[s].Azimuth - column.Strike);
        }

        for (int d = 0; d < resistances.Length; d++)
        {
            foreach ((int span, int sign) in _terms[d])
            {
                resistances[d] += sign * potentials[span];
            }
        }

        return resistances;
    }

    /// <summary>Predicted less measured, in units of the errors. The inverse sinh is a logarithm that passes through zero.</summary>
    public double[] Misfits(double[] predicted)
    {
        double[] misfits = new double[Count];
        for (int d = 0; d < misfits.Length; d++)
        {
            misfits[d] = (Math.Asinh(predicted[d] / _weak[d]) - Math.Asinh(Survey.Readings[d].Resistance / _weak[d])) / _errors[d];
        }

        return misfits;
    }
}
