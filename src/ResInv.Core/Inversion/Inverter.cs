using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Polarisation;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>Finds the smoothest earth that explains a survey.</summary>
public static class Inverter
{
    /// <summary>Inverts a survey, in its own dimension.</summary>
    /// <exception cref="InvalidInputException">The survey or a setting cannot be used.</exception>
    public static InversionResult Run(Survey survey, InversionOptions? options = null)
    {
        options ??= new InversionOptions();
        options.Check();
        InversionResult result = Solve(survey, options);

        // Layers come from an ensemble, and so have their uncertainty already.
        return options is { Uncertainty: true, Layers: null } ? CellUncertainty.Widened(result, options) : result;
    }

    /// <summary>The same, with no more than the linearised uncertainty.</summary>
    internal static InversionResult Solve(Survey survey, InversionOptions options)
    {
        if (options.Layers is not null || options.Site is not null)
        {
            return options.Layers is not null ? Layers.LayeredInversion.Run(survey, options) : SiteGuidance.Invert(survey, options);
        }

        return options.Parameterisation is { } richer ? richer.Invert(survey, options) : RunOnce(survey, options);
    }

    /// <summary>One inversion, with no trial of other unknowns beside it.</summary>
    internal static InversionResult RunOnce(Survey survey, InversionOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;

        List<string> warnings = [];
        List<int> origins = [];
        using var run = new InversionRun(Usable(survey, options, origins, warnings), options, options.Device ?? own!, warnings);
        run.Regularise();
        run.Solve();
        Review(run);
        ResistivityModel model = Describe(run);
        foreach (IConstraint constraint in options.Constraints)
        {
            model = constraint.Mark(model);
        }

        InversionResult result = Collect(run, model, origins);
        result = result with { Verdict = FitReview.Of(result).And(run.Verdict) };
        result = options.Polarisation.Enabled && run.Problem.Layout.Survey.IpKind is not null ? IpInversion.Extend(run, result) : result;
        return result with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }

    /// <summary>Gives a reading the error that stands in until the noise has been estimated.</summary>
    internal static Reading Assume(Reading reading) =>
        reading with
        {
            RelativeError = InversionOptions.DefaultError,
            ErrorIsAssumed = true,
        };

    private static Survey Usable(Survey survey, InversionOptions options, List<int> origins, List<string> warnings)
    {
        _ = new SurveyPlan(survey);
        List<Reading> usable = [];
        for (int d = 0; d < survey.Readings.Count; d++)
        {
            Reading reading = survey.Readings[d];
            double k = survey.HalfSpaceFactor(reading);
            if (double.IsFinite(reading.Resistance) && !double.IsNaN(k) && (reading.Resistance != 0 || double.IsInfinity(k)))
            {
                origins.Add(d);
                usable.Add(
                    options.Error is { } error ? reading with { RelativeError = error }
                    : reading.RelativeError > 0 ? reading
                    : Assume(reading)
                );
            }
        }

        if (usable.Count == 0)
        {
            throw new InvalidInputException("no reading has a measured value to invert.", survey.Source);
        }

        if (usable.Count < survey.Readings.Count)
        {
            warnings.Add(
                $"{survey.Readings.Count - usable.Count} readings without a value, or with one electrode used twice, were left out."
            );
        }

        return survey with
        {
            Readings = usable,
        };
    }

    private static void Review(InversionRun run)
    {
        (InversionState state, InverseProblem problem, List<string> warnings) = (run.State, run.Problem, run.Warnings);
        InversionStep last = state.History[^1];
        if (state.Stop == StopReason.CannotFit)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"The data cannot be fitted to their errors: χ² stays at {last.Chi2:0.0#} ({last.RelativeRms * 100:0.0} % RMS)."
                )
            );
        }
        else if (state.Stop == StopReason.MaxIterations)
        {
            warnings.Add($"The model was still changing after {last.Iteration} iterations.");
        }

        if (problem.Misfit.SignedCount > 0)
        {
            warnings.Add(
                $"{problem.Misfit.SignedCount} readings have a negative apparent resistivity or almost no signal over a uniform "
                    + "earth, and were fitted as signed resistances."
            );
        }

        if (problem.Layout.Dimension == 2 && problem.Layout.Survey.Dimension == 3)
        {
            warnings.Add("The electrodes are not on one line. They were projected onto one, as asked.");
        }

        if (ClosedLoop.Of(problem.Layout.Survey) is { IsLikelyABody: true } loop)
        {
            run.Verdict = run.Verdict.With(Grade.Doubtful, loop.Warning);
        }

        foreach (IConstraint constraint in run.Options.Constraints)
        {
            constraint.Review(run);
        }
    }

    private static InversionResult Collect(InversionRun run, ResistivityModel model, List<int> origins)
    {
        (Survey survey, DataNorm norm, int[] kept) = (run.Problem.Layout.Survey, run.Problem.Misfit.Norm, run.Kept);
        (Reading[] readings, int[] places) = (new Reading[kept.Length], new int[kept.Length]);
        (double[] factors, double[] predicted) = (new double[kept.Length], new double[kept.Length]);
        List<SetAsideReading> aside = [];
        for (int d = 0, n = 0; d < survey.Readings.Count; d++)
        {
            Reading reading = survey.Readings[d] with { RelativeError = survey.Readings[d].RelativeError * norm.ErrorScale(d) };
            if (norm.Believes(d))
            {
                (readings[n], places[n], factors[n], predicted[n]) = (
                    reading,
                    origins[d],
                    1 / run.Problem.Uniform[d],
                    run.Final.Predicted[d]
                );
                n++;
            }
            else
            {
                aside.Add(new SetAsideReading(origins[d], reading, run.Final.Predicted[d]));
            }
        }

        return new InversionResult
        {
            Model = model,
            Survey = survey with { Readings = readings },
            Origins = places,
            SetAside = aside,
            NoiseEstimate = run.NoiseEstimate,
            GeometricFactors = factors,
            Predicted = predicted,
            History = run.State.History,
            StopReason = run.State.Stop!.Value,
            Options = run.Options,
            Device = run.Device.Kind,
            DeviceName = run.Device.Name,
            Warnings = run.Warnings,
        };
    }

    private static ResistivityModel Describe(InversionRun run)
    {
        (InverseProblem problem, Trial final, InversionOptions options) = (run.Problem, run.Final, run.Options);
        var appraisal = new Appraisal(problem, final, run.Lambda, options);
        double[] sensitivity = appraisal.Sensitivity();
        List<double[]> draws = options.Uncertainty ? appraisal.Realisations(run.Roughness) : [];
        double[]? deviations = options.Uncertainty ? appraisal.Deviations(draws) : null;
        double[]? doi = options.DepthOfInvestigation ? appraisal.DepthOfInvestigation() : null;

        ModelGrid grid = ModelGrid.Inside(problem.Grid, problem.Layout.Frame);
        GridShape shape = grid.Shape,
            zones = problem.Grid.Zones;
        int[] zoneOfCell = new int[shape.Nodes];
        var cells = new ModelCell[shape.Nodes];
        for (int c = 0; c < cells.Length; c++)
        {
            int zone = zoneOfCell[c] = grid.ZoneOf(c, zones);
            Resistivity rho = problem.Decode(final.Model, zone);
            ModelCell cell = grid.Cell(c, rho.Mean);
            cells[c] = cell with
            {
                Coverage = sensitivity[zone] / cell.Size,
                DoiIndex = doi?[zone] ?? double.NaN,
                LogDeviation = deviations?[zone] ?? double.NaN,
                Fabric = problem.Parameters.Components > 1 ? rho : (Resistivity?)null,
            };
        }

        return new ResistivityModel(problem.Layout.Dimension, cells)
        {
            Grid = grid,
            Electrodes = problem.Layout.Survey.Electrodes,
            Realisations = draws.ConvertAll(draw => Array.ConvertAll(zoneOfCell, zone => (float)draw[zone])),
        };
    }
}
