using ResInv.Compute.Dense;
using ResInv.Core.Inversion;

namespace ResInv.Core.Ensembles;

/// <summary>
/// Fits structures to the readings. Gauss–Newton steps minimise ‖residuals / noise‖² + ‖unknowns / deviations‖², and between
/// them the <see cref="Scales"/> follow the evidence. A family has a few hundred unknowns, so each step is solved directly.
/// </summary>
internal sealed class StructureFitter
{
    /// <summary>A step aims no lower than this share of the present misfit, where the linearisation still holds.</summary>
    private const double Ambition = 0.05;

    /// <summary>A fall of the objective, which is in units of χ², that no longer matters.</summary>
    private const double SettledFall = 1.5;

    /// <summary>Residuals beyond this many deviations count in proportion to their size, not its square (Huber's norm).</summary>
    private const double OutlierFrom = 3;

    /// <summary>No trait moves further than this in one step; see <see cref="EarthFamily.Distance"/>.</summary>
    private const double LongestMove = 2;

    private const int ScaleUpdatesPerStep = 2,
        MostHalvings = 4;

    private readonly EarthResponse _response;
    private readonly PlanWaves _waves;
    private readonly Term[] _texture;

    public StructureFitter(EarthResponse response)
    {
        (_response, _waves) = (response, new PlanWaves(response.Columns));
        _texture = TextureTerms.Of(response.Columns, _waves);
    }

    public int Steps { get; private set; }

    /// <param name="structure">What to fit.</param>
    /// <param name="start">The fit of a similar structure to start from, if any.</param>
    /// <param name="mostSteps">The most Gauss–Newton steps.</param>
    public StructureFit Fit(Structure structure, StructureFit? start, int mostSteps)
    {
        var family = new EarthFamily(structure, _response.Columns, _waves, _texture);
        Point point = Evaluate(family, start is null ? new double[family.Unknowns] : family.Adopt(start.Family, start.Unknowns));
        Scales scales = start?.Scales ?? Scales.Expected;
        for (int step = 1; ; step++)
        {
            Steps++;
            double[] weights = Weights(point.Residuals, scales.Noise);
            var linear = new Linearisation(
                _response.Sensitivities(family, point.Earth, point.Predicted, weights),
                Vectors.Product(point.Residuals, weights),
                point.Unknowns
            );
            double leastNoise = Math.Sqrt(Ambition * Vectors.MeanSquare(linear.Residuals));
            (scales, DenseCholesky precision, double[] best) = linear.Solve(family, scales, leastNoise);

            double[] deviations = scales.Deviations(family);
            double before = Objective(point);
            point = SearchLine(family, point, best, before, Objective);
            double after = Objective(point);
            bool settled = before - after < SettledFall && scales.Noise > leastNoise;
            if (settled || after >= before || step >= mostSteps)
            {
                double logSpread = (precision.LogDeterminant / 2) + deviations.Sum(Math.Log) + (weights.Length * Math.Log(scales.Noise));
                return new StructureFit
                {
                    Family = family,
                    Unknowns = point.Unknowns,
                    Predicted = point.Predicted,
                    Residuals = point.Residuals,
                    Weights = weights,
                    Sensitivities = linear.Sensitivities,
                    Precision = precision,
                    Scales = scales,
                    LogEvidence = scales.LogPrior - (after / 2) - logSpread,
                };
            }

            double Objective(Point at) =>
                at.Residuals.Sum(r => Huber(r / scales.Noise)) + at.Unknowns.Select((x, p) => Math.Pow(x / deviations[p], 2)).Sum();
        }
    }

    private static double Huber(double residual) =>
        Math.Abs(residual) <= OutlierFrom ? residual * residual : OutlierFrom * ((2 * Math.Abs(residual)) - OutlierFrom);

    /// <summary>Far from a fit every residual is large, so each is judged against the others too.</summary>
    private static double[] Weights(double[] residuals, double noise)
    {
        double limit = OutlierFrom * Math.Max(noise, Math.Sqrt(Vectors.MeanSquare(residuals)));
        return Array.ConvertAll(residuals, r => Math.Sqrt(Math.Min(1, limit / Math.Abs(r))));
    }

    private Point Evaluate(EarthFamily family, double[] unknowns)
    {
        Earth earth = family.Realise(unknowns);
        double[] predicted = _response.Predict(earth);
        return new Point(unknowns, earth, predicted, _response.Residuals(earth, predicted));
    }

    /// <summary>The first point on the way to <paramref name="goal"/> that lowers the objective, or the start if none does.</summary>
    private Point SearchLine(EarthFamily family, Point start, double[] goal, double initial, Func<Point, double> objective)
    {
        double[] move = Vectors.Difference(goal, start.Unknowns);
        double share = Math.Min(1, LongestMove / family.Distance(start.Earth, family.Realise(goal)));
        for (int halvings = 0; halvings < MostHalvings; halvings++, share /= 2.5)
        {
            Point trial = Evaluate(family, Vectors.AddScaled(start.Unknowns, share, move));
            if (objective(trial) < initial)
            {
                return trial;
            }
        }

        return start;
    }

    private sealed record Point(double[] Unknowns, Earth Earth, double[] Predicted, double[] Residuals);

    /// <summary>The weighted residuals near a point: r − G (x − x₀).</summary>
    private sealed record Linearisation(DenseMatrix Sensitivities, double[] Residuals, double[] About)
    {
        /// <summary>x = (GᵀG/noise² + diag(1/deviation²))⁻¹ Gᵀ(r + G x₀) / noise², under scales that are updated from it.</summary>
        public (Scales Scales, DenseCholesky Precision, double[] Best) Solve(EarthFamily family, Scales scales, double leastNoise)
        {
            DenseMatrix gram = Sensitivities.Gram();
            double[] data = Vectors.Sum(Residuals, (Sensitivities * DenseMatrix.Column(About)).ColumnAt(0));
            double[] pull = (DenseMatrix.Column(data).Transposed * Sensitivities).Row(0).ToArray();
            for (int update = 0; ; update++)
            {
                scales = scales with { Noise = Math.Max(scales.Noise, leastNoise) };
                double weight = 1 / (scales.Noise * scales.Noise);
                var precision = new DenseCholesky(
                    gram,
                    weight,
                    Array.ConvertAll(scales.Deviations(family), deviation => 1 / (deviation * deviation))
                );
                double[] best = precision.Solve(DenseMatrix.Column(Array.ConvertAll(pull, value => weight * value))).ColumnAt(0);
                if (update == ScaleUpdatesPerStep)
                {
                    return (scales, precision, best);
                }

                double[] left = Vectors.Difference(data, (Sensitivities * DenseMatrix.Column(best)).ColumnAt(0));
                scales = scales.Updated(family, best, precision.InverseDiagonal(), Vectors.Dot(left, left), left.Length);
            }
        }
    }
}
