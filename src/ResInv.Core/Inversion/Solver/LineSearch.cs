namespace ResInv.Core.Inversion;

/// <summary>Moves a model towards a proposal, as far as the linearisation holds.</summary>
internal static class LineSearch
{
    /// <summary>No unknown moves further than this in one step: a factor of 55 in resistivity.</summary>
    private const double LongestMove = 4;

    /// <summary>A move is taken if it gains this share of what the slope promised (Armijo's rule).</summary>
    private const double SufficientGain = 0.15;

    /// <summary>The next move lies between these shares of a failed one, since a parabola is only a guide.</summary>
    private const double LeastCut = 0.2,
        MostCut = 0.6;

    /// <summary>By then a move is too short to matter.</summary>
    private const int MostAttempts = 5;

    /// <returns>The trial reached, which is the last evaluated, and the fraction by which the objective fell.</returns>
    public static (Trial Reached, double Gain) Run(IInverseProblem problem, Trial start, Proposal proposal, Func<Trial, double> objective)
    {
        double[] direction = Vectors.Difference(proposal.Model, start.Model);
        double share = Math.Min(1, LongestMove / Vectors.LargestMagnitude(direction));
        double initial = objective(start),
            slope = 2 * proposal.Drop;
        for (int attempt = 0; attempt < MostAttempts && proposal.Drop > 0; attempt++)
        {
            Trial trial = problem.Evaluate(Vectors.AddScaled(start.Model, share, direction));
            double fall = initial - objective(trial);
            if (fall > SufficientGain * slope * share)
            {
                return (trial, fall / initial);
            }

            // The least of the parabola through both ends that has the predicted slope
            double best = slope * share * share / (2 * ((slope * share) - fall));
            share = double.IsNaN(best) ? share / 4 : Math.Clamp(best, LeastCut * share, MostCut * share);
        }

        // The operator must again hold the fields of the model that is kept.
        return (problem.Evaluate(start.Model), 0);
    }
}
