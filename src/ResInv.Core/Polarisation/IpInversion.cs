using System.Diagnostics;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Polarisation;

/// <summary>The last stage of an inversion: chargeability or phase, on the same cells and sensitivities as the resistivity.</summary>
internal sealed class IpInversion
{
    /// <summary>Wild values are far commoner than wild resistances, so more of them may be set aside.</summary>
    private const double MostSetAside = 0.2;

    /// <summary>The problem is almost linear, and further steps only move readings in and out of doubt.</summary>
    private const int MostSteps = 12;

    /// <summary>
    /// The λ of the roughest sensible model. The first errors are all that a uniform earth leaves, so the first λ is smaller still.
    /// </summary>
    private const double RoughLambda = 0.5,
        FirstLambda = 0.1;

    /// <summary>A step that moves a zone this far in its logarithm was probably cut short, and has not settled.</summary>
    private const double CutShort = 3.9;

    /// <summary>The estimated errors have settled once a step changes them by less than this share, or after so many steps.</summary>
    private const double SettledErrors = 0.25;
    private const int MostEstimates = 6;

    /// <summary>If the model's resistance is off by more than this factor, its sensitivities do not describe the reading.</summary>
    private const double MostMiss = 2;

    /// <summary>The pull towards the typical value: just enough to make the roughness positive definite.</summary>
    private const double FaintSmallness = 1e-5;

    private readonly InversionRun _run;
    private readonly IpScreening _screening;

    private IpInversion(InversionRun run)
    {
        (InverseProblem problem, Survey survey) = (run.Problem, run.Problem.Layout.Survey);
        bool[] trusted = new bool[survey.Readings.Count];
        foreach (int d in run.Kept)
        {
            trusted[d] =
                survey.Readings[d].Resistance / run.Final.Predicted[d] is > 1 / MostMiss and < MostMiss
                && !HalfSpace.IsNull(survey.Electrodes, survey.Readings[d], problem.Uniform[d]);
        }

        (_run, _screening) = (run, new IpScreening(survey, trusted, run.Options.Polarisation.Negate));
    }

    private InverseProblem Resistivity => _run.Problem;

    private IpKind Kind => _screening.Kind;

    /// <summary>Adds the induced polarisation to a run's result. Whatever goes wrong with it, the resistivity stands.</summary>
    public static InversionResult Extend(InversionRun run, InversionResult result)
    {
        long started = Stopwatch.GetTimestamp();
        var inversion = new IpInversion(run);
        (PolarisationResult fit, double[]? zones) = inversion.Attempt(result.Verdict);
        return result with
        {
            Polarisation = fit with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds },
            Model = fit.IsInverted ? inversion.Fill(result.Model, zones!) : result.Model,
        };
    }

    private (PolarisationResult Fit, double[]? Zones) Attempt(Verdict resistivity)
    {
        double[] unknown = Array.ConvertAll(_screening.Values, _ => double.NaN);
        try
        {
            return _screening.Refusal is { } cause ? (Collect(unknown, unknown).Refused(cause), null) : Solve(resistivity);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // Such as a device that has no memory left
            return (Collect(unknown, unknown).Refused($"Its inversion failed: {e.Message}"), null);
        }
    }

    private (PolarisationResult Fit, double[] Zones) Solve(Verdict resistivity)
    {
        int[] rows = _screening.Kept;
        IpMisfit misfit = MisfitOf(rows);

        // The depth of investigation has solved other earths since.
        Trial final = _run.Options.DepthOfInvestigation ? Resistivity.Evaluate(_run.Final.Model) : _run.Final;
        var problem = new IpProblem(Resistivity, final, rows, misfit);
        InversionState state = Iterate(problem, misfit);

        double[] predicted = Array.ConvertAll(problem.PredictAll(state.Model), q => Seigel.FromAdditive(q, Kind));
        double[] errors = Array.ConvertAll(predicted, _ => double.NaN);
        for (int i = 0; i < rows.Length; i++)
        {
            errors[rows[i]] = misfit.Errors[i] * misfit.Norm.ErrorScale(i) / Slope(rows[i]);
            _screening.Uses[rows[i]] = misfit.Norm.Believes(i) ? IpUse.Used : IpUse.Outlier;
        }

        PolarisationResult fit = Collect(predicted, errors) with { Iterations = state.History[^1].Iteration };
        bool hasDecays = rows.All(d => Resistivity.Layout.Survey.Readings[d].Ip!.Decay.Count >= Decays.LeastWindows);
        return double.IsFinite(fit.Chi2)
            ? (IpReview.Judge(fit, resistivity, hasDecays), state.Model)
            : throw new ArithmeticException("its misfit is not a number.");
    }

    private InversionState Iterate(IpProblem problem, IpMisfit misfit)
    {
        InversionOptions options = _run.Options with { Lambda = null, MaxIterations = MostSteps };
        double[] uniform = [.. Enumerable.Repeat(Math.Log(Seigel.ToAdditive(_screening.Typical, Kind)), problem.Unknowns)];

        // The resistivity's workspace has done its work, and its memory is needed.
        Resistivity.Equations.Dispose();
        using var equations = new NormalEquations(_run.Device, problem, Resistivity.Grid.Zones, 1);
        Roughness roughness = Regulariser();
        var state = InversionState.Start(uniform);
        if (!misfit.ErrorsAreStated)
        {
            // The errors' pattern comes from rough models: a smooth one would leave anomalies unfitted, and so call them noise.
            misfit.Estimate(problem.Evaluate(uniform).Predicted);
            bool settled = false;
            for (int step = 1; step <= MostEstimates && !settled; step++)
            {
                InversionOptions rough = options with { Lambda = step == 1 ? FirstLambda : RoughLambda, MaxIterations = step };
                var one = new GaussNewton(problem, roughness, equations, uniform, rough);
                (double[] before, state) = (state.Model, one.Run(state with { Stop = null }));
                double move = Vectors.LargestMagnitude(Vectors.Difference(state.Model, before));
                settled = misfit.Estimate(one.Current.Predicted) < SettledErrors && move < CutShort && step > 1;
            }

            misfit.StopGuarding();
        }

        // No miss is too small to count as one, however it compares with its value.
        double[] relativeErrors = Array.ConvertAll(misfit.Errors, _ => 1.0);
        var solver = new GaussNewton(problem, roughness, equations, uniform, options)
        {
            Screening = new Screening(misfit.Norm, relativeErrors, options.MaxSetAside > 0 ? MostSetAside : 0),
            Noise =
                misfit.ErrorsAreStated || problem.Readings < NoiseEstimator.LeastReadings
                    ? null
                    : new NoiseEstimator(misfit.Norm, misfit.LeastScale),
        };
        return solver.Run(state with { Stop = null });
    }

    private Roughness Regulariser()
    {
        var one = new IsotropicParameters(new BoundedLog(null, null));
        var roughness = new Roughness(Resistivity.Grid, one, _run.Options.VerticalWeight, FaintSmallness)
        {
            Steering = _run.Roughness.Steering,
        };
        foreach (IConstraint constraint in _run.Options.Constraints)
        {
            constraint.CutFaces(roughness);
        }

        return roughness;
    }

    private IpMisfit MisfitOf(int[] rows)
    {
        IReadOnlyList<Reading> readings = Resistivity.Layout.Survey.Readings;
        double[] stated = Array.ConvertAll(rows, d => (_run.Options.Polarisation.Error ?? readings[d].Ip!.Error) * Slope(d));

        // Instruments round a small spread to zero, which is read as none.
        double usual = Numerics.Sample.Median(stated.Where(error => error > 0));
        return new IpMisfit(
            Array.ConvertAll(rows, d => Seigel.ToAdditive(_screening.Values[d], Kind)),
            Array.ConvertAll(rows, d => readings[d]),
            2 * stated.Count(error => error > 0) > rows.Length ? Array.ConvertAll(stated, error => error > 0 ? error : usual) : null,
            _screening.Typical,
            _run.Options.Norm
        );
    }

    // ∂ additive form / ∂ value
    private double Slope(int reading) => Kind == IpKind.Phase ? 1 : 1 / (1 - (_screening.Values[reading] / Seigel.Whole));

    private PolarisationResult Collect(double[] predicted, double[] errors) =>
        new(
            Kind,
            Array.ConvertAll(_run.Kept, d => new IpFit(_screening.Uses[d], _screening.Values[d], predicted[d], errors[d])),
            Verdict.Good
        );

    private ResistivityModel Fill(ResistivityModel model, double[] zones) =>
        model with
        {
            IpKind = Kind,
            Cells =
            [
                .. model.Cells.Select(
                    (cell, c) =>
                        cell with
                        {
                            Chargeability = Seigel.FromAdditive(Math.Exp(zones[model.Grid!.ZoneOf(c, Resistivity.Grid.Zones)]), Kind),
                        }
                ),
            ],
        };
}
