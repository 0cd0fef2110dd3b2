namespace ResInv.Core.Inversion;

/// <summary>All that is needed to go on with an inversion, or to report it.</summary>
/// <param name="Model">The unknowns.</param>
/// <param name="History">The steps so far.</param>
/// <param name="Stop">Why it ended; null while it runs.</param>
internal sealed record InversionState(double[] Model, IReadOnlyList<InversionStep> History, StopReason? Stop)
{
    /// <summary>The model whose fabric the operator was last calibrated for; empty if none has changed it.</summary>
    public double[] CalibratedAt { get; init; } = [];
}

/// <summary>
/// Minimises misfit + λ · roughness. Each step solves the linearised problem for the whole model (Occam's inversion,
/// Constable and others 1987), so that the result does not depend on the λ of earlier steps.
/// </summary>
internal sealed class GaussNewton(InverseProblem problem, Roughness roughness, double[] reference, InversionOptions options)
{
    /// <summary>A step aims no lower than this share of the present χ², where the linearisation still holds.</summary>
    private const double Ambition = 0.06;

    /// <summary>χ² within this of 1 is a fit.</summary>
    private const double Tolerance = 0.05;

    /// <summary>A step is solved until the objective is within this fraction of its least value.</summary>
    private const double StepAccuracy = 0.01;

    /// <summary>No unknown moves further than this in one step.</summary>
    private const double LongestMove = 4;

    /// <summary>The model last accepted.</summary>
    public Trial Current { get; private set; } = null!;

    private bool Reweights => options.Norm == Norm.Robust || options.ModelNorm == ModelNorm.Blocky;

    /// <param name="state">A starting model with no history, or the state after some iteration.</param>
    /// <param name="afterIteration">Given each new state.</param>
    public InversionState Run(InversionState state, Action<InversionState>? afterIteration = null)
    {
        double[] calibrateAt = state.CalibratedAt.Length > 0 ? state.CalibratedAt : state.Model;
        state = problem.Recalibrate(calibrateAt) ? state with { CalibratedAt = calibrateAt } : state;
        Current = problem.Evaluate(state.Model);
        problem.Equations.SetRoughness(roughness);
        if (state.History.Count == 0)
        {
            bool fits = options.Lambda is null && problem.Misfit.Level(Current.Residuals) <= 1;
            state = Record(state, double.NaN, fits ? StopReason.Fitted : null);
            afterIteration?.Invoke(state);
        }

        while (state.Stop is null)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            state = Iterate(state);
            if (state.History.Count <= options.MaxIterations && problem.Recalibrate(state.Model))
            {
                Current = problem.Evaluate(state.Model);
                state = state with { Stop = null, CalibratedAt = state.Model };
            }

            afterIteration?.Invoke(state);
        }

        return state;
    }

    private static double[] Blend(double[] from, double[] to, double share)
    {
        double[] blend = new double[from.Length];
        for (int i = 0; i < blend.Length; i++)
        {
            blend[i] = from[i] + (share * (to[i] - from[i]));
        }

        return blend;
    }

    private static double[] Combine(double[] a, double factor, double[] b)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = a[i] + (factor * b[i]);
        }

        return sum;
    }

    private InversionState Iterate(InversionState state)
    {
        Trial before = Current;
        double levelBefore = problem.Misfit.Level(before.Residuals);
        if (options.ModelNorm == ModelNorm.Blocky && state.History.Count > 1)
        {
            roughness.Sharpen(Combine(before.Model, -1, reference));
            problem.Equations.SetRoughness(roughness);
        }

        Proposal proposal = Propose(before, Math.Max(1, Ambition * levelBefore), state.History[^1].Lambda);
        double gain = SearchLine(before, proposal), level = problem.Misfit.Level(Current.Residuals);

        // Reweighted norms reach their misfit before their weights have settled.
        double change = Math.Sqrt(DataMisfit.Chi2(Combine(Current.Model, -1, before.Model)));
        bool settled = !Reweights || change < 0.03 || state.History.Count >= 10;

        // At the floor of λ, further steps only add roughness; the further from a fit, the less a small gain is worth.
        double slow = !proposal.AtFloor ? 0.03 : level > 3 ? 0.12 : 0.08;
        bool stalled = gain <= 0 || (gain < slow && Math.Abs((level / levelBefore) - 1) < slow && settled);
        StopReason? stop =
            options.Lambda is not null ? (stalled ? StopReason.Converged : null)
            : (Math.Abs(level - 1) <= Tolerance && settled) || (stalled && level <= 1 + Tolerance) ? StopReason.Fitted
            : stalled && (proposal.AtFloor || gain < 0.002) ? StopReason.CannotFit
            : null;
        return Record(state, proposal.Lambda, stop ?? (state.History.Count >= options.MaxIterations ? StopReason.MaxIterations : null));
    }

    private InversionState Record(InversionState state, double lambda, StopReason? stop) => state with
    {
        Model = Current.Model,
        History = [.. state.History, new InversionStep(state.History.Count, DataMisfit.Chi2(Current.Residuals), problem.Misfit.RelativeRms(Current.Predicted), lambda)],
        Stop = stop,
    };

    // Minimises ‖d − Jx‖² + λ xᵀRx for x = model − reference, where d = weighted residual + J (current − reference).
    private Proposal Propose(Trial current, double target, double lastLambda)
    {
        double[] weights = problem.Linearise(current), data = problem.Jacobian.Multiply(Combine(current.Model, -1, reference));
        double weighted = 0;
        for (int d = 0; d < data.Length; d++)
        {
            data[d] += weights[d] * current.Residuals[d];
            weighted += Math.Pow(weights[d] * current.Residuals[d], 2);
        }

        double total = data.Length * DataMisfit.Chi2(data), levelPerMisfit = problem.Misfit.Level(current.Residuals) * data.Length / weighted;
        (double Lambda, bool AtFloor) choice = (options.Lambda ?? (double.IsNaN(lastLambda) ? 1e4 : lastLambda), false);
        Tridiagonal projected = problem.Equations.Project(problem.Jacobian.MultiplyTransposed(data), Enough, options.Cancellation);
        Enough(projected);
        if (options.Lambda is null && options.Norm == Norm.Robust)
        {
            // Telling outliers needs the residuals themselves.
            choice = LambdaRule.Choose(lambda => problem.Misfit.Level(LinearResiduals(lambda)), lambda => Misfit(projected, lambda), target, choice.Lambda);
        }

        Tridiagonal.Solution solution = projected.Solve(choice.Lambda);
        double drop = weighted + (choice.Lambda * roughness.Measure(Combine(current.Model, -1, reference))) - (total - solution.Explained + (choice.Lambda * solution.Roughness));
        return new Proposal(Combine(reference, 1, problem.Equations.Expand(solution.Y)), choice.Lambda, choice.AtFloor, drop);

        bool Enough(Tridiagonal space)
        {
            if (options.Lambda is null)
            {
                choice = LambdaRule.Choose(lambda => Misfit(space, lambda) * levelPerMisfit, lambda => Misfit(space, lambda), target, choice.Lambda);
            }

            Tridiagonal.Solution best = space.Solve(choice.Lambda);
            return best.Shortfall <= StepAccuracy * (total - best.Explained + (choice.Lambda * best.Roughness));
        }

        double Misfit(Tridiagonal space, double lambda) => (total - space.Solve(lambda).Explained) / data.Length;

        double[] LinearResiduals(double lambda) =>
            [.. problem.Jacobian.Multiply(problem.Equations.Expand(projected.Solve(lambda).Y)).Select((fitted, d) => (data[d] - fitted) / weights[d])];
    }

    /// <summary>Moves towards the proposal while that lowers the objective, and returns the fraction by which it fell.</summary>
    private double SearchLine(Trial start, Proposal proposal)
    {
        double[] trust = problem.Misfit.Trust(start.Residuals);
        double longest = 0, initial = Objective(start);
        for (int i = 0; i < start.Model.Length; i++)
        {
            longest = Math.Max(longest, Math.Abs(proposal.Model[i] - start.Model[i]));
        }

        double share = Math.Min(1, LongestMove / longest);
        for (int attempt = 0; attempt < 5 && proposal.Drop > 0; attempt++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Trial trial = problem.Evaluate(Blend(start.Model, proposal.Model, share));
            double fall = initial - Objective(trial), slope = 2 * proposal.Drop;
            if (fall > 0.15 * slope * share)
            {
                Current = trial;
                return fall / initial;
            }

            // The least of the parabola through both ends that has the predicted slope
            double best = slope * share * share / (2 * ((slope * share) - fall));
            share = double.IsNaN(best) ? share / 4 : Math.Clamp(best, share / 5, 0.6 * share);
        }

        // The operator must again hold the fields of the model that is kept.
        Current = problem.Evaluate(start.Model);
        return 0;

        double Objective(Trial trial) => problem.Misfit.Cost(trial.Residuals, trust) + (proposal.Lambda * roughness.Measure(Combine(trial.Model, -1, reference)));
    }

    /// <summary>The linearised problem's best model, and how far it expects the objective to drop.</summary>
    private sealed record Proposal(double[] Model, double Lambda, bool AtFloor, double Drop);
}
