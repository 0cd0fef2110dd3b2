namespace ResInv.Core.Inversion;

/// <summary>The linearised problem's best model.</summary>
/// <param name="Model">The unknowns.</param>
/// <param name="Lambda">The weight of the regulariser.</param>
/// <param name="AtFloor">Whether the floor of λ kept it from the misfit aimed at.</param>
/// <param name="Drop">How far the objective is expected to drop.</param>
internal sealed record Proposal(double[] Model, double Lambda, bool AtFloor, double Drop);

/// <summary>Minimises ‖d − Jx‖² + λ xᵀR x for x = model − centre, where d = weighted residual + J (current − centre).</summary>
internal sealed class LinearStep
{
    /// <summary>A step is solved until the objective is within this fraction of its least value.</summary>
    private const double Accuracy = 0.01;

    private readonly IInverseProblem _problem;
    private readonly NormalEquations _equations;
    private readonly double[] _centre, _weights, _data;
    private readonly double _dataSquared, _misfitNow, _roughnessNow, _levelPerMisfit;

    /// <summary>Linearises the problem at <paramref name="current"/>, which must be the trial last evaluated.</summary>
    public LinearStep(IInverseProblem problem, IRegulariser regulariser, NormalEquations equations, double[] centre, Trial current)
    {
        (_problem, _equations, _centre) = (problem, equations, centre);
        _weights = problem.Misfit.Norm.Weights(current.Residuals);
        problem.Linearise(current, _weights);

        double[] x = Vectors.Difference(current.Model, centre), weighted = Vectors.Product(_weights, current.Residuals);
        _data = Vectors.Sum(problem.Jacobian.Multiply(x), weighted);
        _dataSquared = Vectors.Dot(_data, _data);
        _misfitNow = Vectors.Dot(weighted, weighted);
        _roughnessNow = regulariser.Measure(x);
        _levelPerMisfit = problem.Misfit.Norm.Level(current.Residuals) * _data.Length / _misfitNow;
    }

    public Proposal AtLambda(double lambda, CancellationToken cancellation) =>
        Propose(Project(space => IsAccurate(space, lambda), cancellation), lambda, atFloor: false);

    /// <summary>The smoothest model that is predicted to reach a misfit. The search for its λ begins at <paramref name="guess"/>.</summary>
    public Proposal AtLevel(double target, double guess, CancellationToken cancellation)
    {
        (double Lambda, bool AtFloor) choice = (guess, false);
        Tridiagonal projected = Project(Enough, cancellation);
        Enough(projected);
        if (_problem.Misfit.Norm.IsRobust)
        {
            // Telling outliers needs the residuals themselves.
            choice = LambdaRule.Choose(LevelAt, lambda => MeanMisfit(projected, lambda), target, choice.Lambda);
        }

        return Propose(projected, choice.Lambda, choice.AtFloor);

        bool Enough(Tridiagonal space)
        {
            double Misfit(double lambda) => MeanMisfit(space, lambda);
            choice = LambdaRule.Choose(lambda => Misfit(lambda) * _levelPerMisfit, Misfit, target, choice.Lambda);
            return IsAccurate(space, choice.Lambda);
        }

        double LevelAt(double lambda) => _problem.Misfit.Norm.Level(Residuals(projected, lambda));
    }

    private Tridiagonal Project(Func<Tridiagonal, bool> enough, CancellationToken cancellation) =>
        _equations.Project(_problem.Jacobian.MultiplyTransposed(_data), enough, cancellation);

    private Proposal Propose(Tridiagonal space, double lambda, bool atFloor)
    {
        Tridiagonal.Solution solution = space.Solve(lambda);
        double drop = _misfitNow + (lambda * _roughnessNow) - Objective(solution, lambda);
        return new Proposal(Vectors.Sum(_centre, _equations.Expand(solution.Y)), lambda, atFloor, drop);
    }

    private bool IsAccurate(Tridiagonal space, double lambda)
    {
        Tridiagonal.Solution best = space.Solve(lambda);
        return best.Shortfall <= Accuracy * Objective(best, lambda);
    }

    private double Objective(Tridiagonal.Solution solution, double lambda) => _dataSquared - solution.Explained + (lambda * solution.Roughness);

    private double MeanMisfit(Tridiagonal space, double lambda) => (_dataSquared - space.Solve(lambda).Explained) / _data.Length;

    private double[] Residuals(Tridiagonal space, double lambda)
    {
        double[] residuals = Vectors.Difference(_data, _problem.Jacobian.Multiply(_equations.Expand(space.Solve(lambda).Y)));
        for (int d = 0; d < residuals.Length; d++)
        {
            residuals[d] /= _weights[d];
        }

        return residuals;
    }
}
