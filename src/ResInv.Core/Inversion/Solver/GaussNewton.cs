namespace ResInv.Core.Inversion;

/// <summary>
/// Minimises misfit + λ · roughness. Each step solves the linearised problem for the whole model (Occam's inversion,
/// Constable and others 1987), so that the result does not depend on the λ of earlier steps.
/// </summary>
/// <param name="problem">The physics and the data.</param>
/// <param name="regulariser">The model term.</param>
/// <param name="equations">Workspace for the problem's Jacobian and the regulariser's shape.</param>
/// <param name="reference">The model that the regulariser measures from.</param>
/// <param name="options">Gives λ if it is fixed, the model's norm, the limit on iterations and the cancellation.</param>
internal sealed class GaussNewton(
    IInverseProblem problem, IRegulariser regulariser, NormalEquations equations, double[] reference, InversionOptions options)
{
    /// <summary>A step aims no lower than this share of the present χ², where the linearisation still holds.</summary>
    private const double Ambition = 0.06;

    /// <summary>Where the first step's search for λ begins: smooth enough for any survey.</summary>
    private const double FirstLambda = 1e4;

    private readonly DataNorm _norm = problem.Misfit.Norm;

    private readonly StoppingRules _stopping = new(
        lambdaIsFixed: options.Lambda is not null,
        reweights: problem.Misfit.Norm.IsRobust || options.ModelNorm == ModelNorm.Blocky,
        options.MaxIterations);

    // The model at which the regulariser is least
    private double[] _centre = [];

    /// <summary>The model last accepted.</summary>
    public Trial Current { get; private set; } = null!;

    /// <param name="state">A starting model with no history, or the state after some iteration.</param>
    /// <param name="afterIteration">Given each new state.</param>
    public InversionState Run(InversionState state, Action<InversionState>? afterIteration = null)
    {
        double[] correctAt = state.CorrectedAt.Length > 0 ? state.CorrectedAt : state.Model;
        state = problem.UpdateCorrection(correctAt) ? state with { CorrectedAt = correctAt } : state;
        Current = problem.Evaluate(state.Model);
        Regularise();
        if (state.History.Count == 0)
        {
            bool fits = options.Lambda is null && _norm.Level(Current.Residuals) <= 1 && regulariser.Pull is null;
            state = Record(state, double.NaN, fits ? StopReason.Fitted : null);
            afterIteration?.Invoke(state);
        }

        while (state.Stop is null)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            state = Iterate(state);
            if (state.History.Count <= options.MaxIterations && problem.UpdateCorrection(state.Model))
            {
                Current = problem.Evaluate(state.Model);
                state = state with { Stop = null, CorrectedAt = state.Model };
            }

            afterIteration?.Invoke(state);
        }

        return state;
    }

    private InversionState Iterate(InversionState state)
    {
        Trial before = Current;
        int number = state.History.Count;
        if (options.ModelNorm == ModelNorm.Blocky && number > 1)
        {
            regulariser.Sharpen(Vectors.Difference(before.Model, reference));
            Regularise();
        }

        double levelBefore = _norm.Level(before.Residuals);
        var step = new LinearStep(problem, regulariser, equations, _centre, before);
        Proposal proposal = options.Lambda is { } given
            ? step.AtLambda(given, options.Cancellation)
            : step.AtLevel(Math.Max(1, Ambition * levelBefore), number > 1 ? state.History[^1].Lambda : FirstLambda, options.Cancellation);

        double[] trust = _norm.Trust(before.Residuals);
        (Current, double gain) = LineSearch.Run(problem, before, proposal, Objective);

        double change = Math.Sqrt(Vectors.MeanSquare(Vectors.Difference(Current.Model, before.Model)));
        var outcome = new StepOutcome(number, levelBefore, _norm.Level(Current.Residuals), gain, change, proposal.AtFloor);
        return Record(state, proposal.Lambda, _stopping.Judge(outcome));

        double Objective(Trial trial) =>
            _norm.Cost(trial.Residuals, trust) + (proposal.Lambda * regulariser.Measure(Vectors.Difference(trial.Model, _centre)));
    }

    // xᵀR x − 2 pᵀx is, but for a constant, the same quadratic about the centre R⁻¹p.
    private void Regularise()
    {
        equations.SetRegulariser(regulariser);
        _centre = regulariser.Pull is { } pull ? Vectors.Sum(reference, equations.Smooth(pull)) : reference;
    }

    private InversionState Record(InversionState state, double lambda, StopReason? stop)
    {
        double chi2 = Vectors.MeanSquare(Current.Residuals);
        var step = new InversionStep(state.History.Count, chi2, problem.Misfit.RelativeRms(Current.Predicted), lambda);
        return state with { Model = Current.Model, History = [.. state.History, step], Stop = stop };
    }
}
