using ResInv.Compute.Dense;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;

namespace ResInv.Core.Ensembles;

/// <summary>One earth of an ensemble, kept as its unknowns.</summary>
/// <param name="Fit">The fit of its structure.</param>
/// <param name="Unknowns">Its unknowns.</param>
/// <param name="Parts">By <see cref="Doubt"/>, the part of its departure from the fit that each accounts for, to first order.</param>
/// <param name="Chi2">Its mean squared residual, in units of the errors that the fit found.</param>
internal sealed record Member(StructureFit Fit, double[] Unknowns, double[][] Parts, double Chi2)
{
    public Earth Earth => Fit.Family.Realise(Unknowns);

    /// <summary>The earth that it would be if only one doubt moved it.</summary>
    public Earth Only(Doubt doubt) => Fit.Family.Realise(Vectors.Sum(Fit.Unknowns, Parts[(int)doubt]));
}

/// <summary>
/// Draws earths that fit the readings, by randomised maximum likelihood (Oliver, He and Reynolds 1996): each fits its own noisy copy of
/// the readings, from its own draw of the prior. The fit's sensitivities serve for all, so a member costs only forward runs.
/// </summary>
internal sealed class MemberSampler(EarthResponse response, double[] correctionDeviations, Random random)
{
    /// <summary>
    /// In scatters of a true draw's misfit: a member within the first needs no refit, and one that stays beyond the second is dropped.
    /// </summary>
    private const double CloseEnough = 3,
        TooFar = 12;

    /// <summary>Draws some members of one structure, in pairs of opposite departures, which keeps their middle steady.</summary>
    public Member[] Draw(StructureFit fit, int count, int refits, bool keepAll)
    {
        double[] deviations = fit.Scales.Deviations(fit.Family);
        (DenseMatrix prior, DenseMatrix noise, DenseMatrix correction) = (
            Paired(deviations.Length, count),
            Paired(fit.Weights.Length, count),
            Paired(1, count)
        );
        DenseMatrix shifts = DenseMatrix.Zeros(fit.Weights.Length, count);
        for (int d = 0; d < correctionDeviations.Length; d++)
        {
            for (int m = 0; m < count; m++)
            {
                shifts[d, m] = correction[0, m] * correctionDeviations[d] * fit.Weights[d] / response.Misfit.Error(d) / fit.Scales.Noise;
            }
        }

        DenseMatrix[] parts =
        [
            FromPrior(fit, prior, deviations, Doubt.Geometry),
            FromPrior(fit, prior, deviations, Doubt.Resolution),
            FromData(fit, noise),
            FromData(fit, shifts),
        ];
        double[] fitted = Scaled(fit, fit.Residuals);
        Draft[] drafts =
        [
            .. Enumerable
                .Range(0, count)
                .Select(m => new Draft(
                    parts.Select(part => part.ColumnAt(m)).Aggregate(Vectors.Sum),
                    Vectors.Product(prior.ColumnAt(m), deviations),
                    noise.ColumnAt(m),
                    shifts.ColumnAt(m)
                )),
        ];

        // A true draw changes the readings by one squared error for each unknown that they fix, give or take √(2 · that).
        double expected = fit.Scales.Fixed,
            scatter = Math.Sqrt(2 * Math.Max(expected, 1));
        Draft[] open = drafts;
        for (int round = 0; round <= refits && open.Length > 0; round++)
        {
            double[][] residuals = response.ResidualsOfEach([
                .. open.Select(draft => fit.Family.Realise(Vectors.Sum(fit.Unknowns, draft.Next))),
            ]);
            for (int m = 0; m < open.Length; m++)
            {
                open[m].Judge(Vectors.Difference(fitted, Scaled(fit, residuals[m])), deviations);
            }

            open = [.. open.Where(draft => draft.Excess > expected + (CloseEnough * scatter))];
            Aim(fit, open);
        }

        return
        [
            .. drafts
                .Index()
                .Where(draft => keepAll || draft.Item.Excess <= expected + (TooFar * scatter))
                .Select(draft => new Member(
                    fit,
                    Vectors.Sum(fit.Unknowns, draft.Item.Best),
                    Array.ConvertAll(parts, part => part.ColumnAt(draft.Index)),
                    Vectors.MeanSquare(Vectors.Difference(fitted, draft.Item.Unexplained))
                )),
        ];
    }

    /// <summary>Sets where each draft goes next: back by what the readings did, less what the sensitivities foretold.</summary>
    private static void Aim(StructureFit fit, Draft[] drafts)
    {
        DenseMatrix surprises = DenseMatrix.Zeros(fit.Weights.Length, drafts.Length),
            departures = DenseMatrix.Zeros(fit.Unknowns.Length, drafts.Length);
        for (int m = 0; m < drafts.Length; m++)
        {
            surprises.SetColumn(m, drafts[m].Change);
            departures.SetColumn(m, Array.ConvertAll(drafts[m].Best, value => -value / fit.Scales.Noise));
        }

        surprises.AddProduct(fit.Sensitivities, departures);
        DenseMatrix amends = FromData(fit, surprises);
        for (int m = 0; m < drafts.Length; m++)
        {
            drafts[m].Aim(amends.ColumnAt(m));
        }
    }

    /// <summary>A⁻¹ ξ / deviation, over the terms of one doubt.</summary>
    private static DenseMatrix FromPrior(StructureFit fit, DenseMatrix draws, double[] deviations, Doubt doubt)
    {
        DenseMatrix pull = DenseMatrix.Zeros(draws.Rows, draws.Columns);
        foreach (int p in fit.Family.Terms.Where(term => term.Doubt == doubt).SelectMany(term => Enumerable.Range(term.First, term.Count)))
        {
            for (int m = 0; m < draws.Columns; m++)
            {
                pull[p, m] = draws[p, m] / deviations[p];
            }
        }

        return fit.Precision.Solve(pull);
    }

    /// <summary>A⁻¹ Gᵀ ε / noise, for changes ε of the readings in units of their errors.</summary>
    private static DenseMatrix FromData(StructureFit fit, DenseMatrix changes)
    {
        DenseMatrix pull = fit.Sensitivities.Transposed * changes;
        foreach (ref double value in pull.Values.AsSpan())
        {
            value /= fit.Scales.Noise;
        }

        return fit.Precision.Solve(pull);
    }

    private static double[] Scaled(StructureFit fit, double[] residuals) =>
        [.. residuals.Select((residual, d) => residual * fit.Weights[d] / fit.Scales.Noise)];

    private DenseMatrix Paired(int rows, int count)
    {
        DenseMatrix draws = DenseMatrix.Zeros(rows, count);
        for (int m = 0; m < count; m++)
        {
            for (int i = 0; i < rows; i++)
            {
                draws[i, m] = m % 2 == 0 ? random.NextNormal() : -draws[i, m - 1];
            }
        }

        return draws;
    }

    /// <summary>A member while it is refitted. All its vectors are departures from the fit.</summary>
    /// <param name="linear">Where it would be if the readings were linear in the unknowns.</param>
    /// <param name="prior">Its draw of the prior.</param>
    /// <param name="noise">Its change of the readings, in units of their errors.</param>
    /// <param name="shift">The change that its error of the correction for anisotropy makes in them, likewise.</param>
    private sealed class Draft(double[] linear, double[] prior, double[] noise, double[] shift)
    {
        private readonly double[] _linear = linear;
        private double _objective = double.PositiveInfinity,
            _stride = 1;

        /// <summary>The departure to try next.</summary>
        public double[] Next { get; private set; } = linear;

        /// <summary>The best one tried.</summary>
        public double[] Best { get; private set; } = linear;

        /// <summary>What that does to the readings, in units of their errors.</summary>
        public double[] Change { get; private set; } = [];

        /// <summary>The part of that for which its correction does not account.</summary>
        public double[] Unexplained => Vectors.Difference(Change, shift);

        public double Excess => Vectors.Dot(Unexplained, Unexplained);

        public void Judge(double[] change, double[] deviations)
        {
            double objective =
                change.Select((value, d) => Math.Pow(value - noise[d] - shift[d], 2)).Sum()
                + Next.Select((x, p) => Math.Pow((x - prior[p]) / deviations[p], 2)).Sum();
            if (objective < _objective || Change.Length == 0)
            {
                (_objective, Best, Change) = (objective, Next, change);
            }
            else
            {
                _stride /= 2.5;
            }
        }

        public void Aim(double[] amend) =>
            Next = Vectors.AddScaled(Best, _stride, Vectors.Difference(Vectors.Difference(_linear, amend), Best));
    }
}
