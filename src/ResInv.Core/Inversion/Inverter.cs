using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>Finds the smoothest earth that explains a survey.</summary>
public static class Inverter
{
    /// <summary>The pull towards a reference that nobody chose: just enough to make the roughness positive definite.</summary>
    private const double FaintSmallness = 1e-5;
    private const double ReferenceSmallness = 0.01;

    /// <summary>The λ of the appraisal when the starting model already fits, so that none was chosen.</summary>
    private const double UsualLambda = 20;

    /// <summary>Inverts a survey, in its own dimension.</summary>
    /// <exception cref="InvalidInputException">The survey or a setting cannot be used.</exception>
    public static InversionResult Run(Survey survey, InversionOptions? options = null)
    {
        long started = Stopwatch.GetTimestamp();
        options ??= new InversionOptions();
        options.Check();
        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;
        ComputeDevice device = options.Device ?? own!;

        List<string> warnings = [];
        survey = Usable(survey, options, warnings);
        var layout = new Layout(survey, options.Dimension);
        var bounds = new BoundedLog(options.MinResistivity, options.MaxResistivity);
        IParameters parameters = FabricResolution.Parameters(layout, options.Anisotropy, bounds, warnings) ?? new IsotropicParameters(bounds);
        using var problem = new InverseProblem(device, layout, parameters, options);

        double[] reference = problem.Encode(options.Reference ?? new EarthModel(problem.Misfit.MedianResistivity));
        var roughness = new Roughness(problem.Grid, parameters, options.VerticalWeight, options.ReferenceWeight ?? (options.Reference is null ? FaintSmallness : ReferenceSmallness));
        var solver = new GaussNewton(problem, roughness, reference, options);
        ulong fingerprint = options.Checkpoint is null ? 0 : Fingerprint.Of(problem, reference, options);
        InversionState state = solver.Run(options.Checkpoint?.Load(fingerprint) ?? new InversionState(reference, [], null), reached =>
        {
            if (reached.Stop is null && reached.History.Count > 1)
            {
                options.Checkpoint?.Save(fingerprint, reached);
            }

            options.Progress?.Invoke(reached.History[^1]);
        });
        Explain(state, problem, warnings);

        double lambda = double.IsNaN(state.History[^1].Lambda) ? UsualLambda : state.History[^1].Lambda;
        ResistivityModel model = Describe(problem, solver.Current, roughness, new Appraisal(problem, solver.Current, lambda, options), options);
        FabricResolution.Explain(model, options.Anisotropy, warnings);
        return new InversionResult
        {
            Model = model,
            Survey = survey,
            GeometricFactors = Array.ConvertAll(problem.Uniform, response => 1 / response),
            Predicted = solver.Current.Predicted,
            History = state.History,
            StopReason = state.Stop!.Value,
            Options = options,
            Device = device.Kind,
            DeviceName = device.Name,
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
            Warnings = warnings,
        };
    }

    private static Survey Usable(Survey survey, InversionOptions options, List<string> warnings)
    {
        _ = new SurveyPlan(survey);
        List<Reading> usable = [];
        foreach (Reading reading in survey.Readings)
        {
            double k = survey.HalfSpaceFactor(reading);
            if (double.IsFinite(reading.Resistance) && !double.IsNaN(k) && (reading.Resistance != 0 || double.IsInfinity(k)))
            {
                usable.Add(reading with { RelativeError = options.Error ?? (reading.RelativeError > 0 ? reading.RelativeError : InversionOptions.DefaultError) });
            }
        }

        if (usable.Count == 0)
        {
            throw new InvalidInputException("no reading has a measured value to invert.", survey.Source);
        }

        if (usable.Count < survey.Readings.Count)
        {
            warnings.Add($"{survey.Readings.Count - usable.Count} readings without a value, or with one electrode used twice, were left out.");
        }

        return survey with { Readings = usable };
    }

    private static void Explain(InversionState state, InverseProblem problem, List<string> warnings)
    {
        InversionStep last = state.History[^1];
        if (state.Stop == StopReason.CannotFit)
        {
            warnings.Add(FormattableString.Invariant(
                $"The data cannot be fitted to their errors: χ² stays at {last.Chi2:0.0#} ({last.RelativeRms * 100:0.0} % RMS). The errors are too small, some readings are bad, or the model lacks something that the ground has. The robust norm copes with outliers."));
        }
        else if (state.Stop == StopReason.MaxIterations)
        {
            warnings.Add($"The model was still changing after {last.Iteration} iterations.");
        }

        if (problem.Misfit.SignedCount > 0)
        {
            warnings.Add($"{problem.Misfit.SignedCount} readings have a negative apparent resistivity or almost no signal over a uniform earth, and were fitted as signed resistances.");
        }

        if (problem.Layout.Dimension == 2 && problem.Layout.Survey.Dimension == 3)
        {
            warnings.Add("The electrodes are not on one line. They were projected onto one, as asked.");
        }
    }

    private static ResistivityModel Describe(InverseProblem problem, Trial final, Roughness roughness, Appraisal appraisal, InversionOptions options)
    {
        double[] sensitivity = appraisal.Sensitivity();
        List<double[]> draws = options.Uncertainty ? appraisal.Realisations(roughness) : [];
        double[]? deviations = options.Uncertainty ? appraisal.Deviations(draws) : null;
        double[]? doi = options.DepthOfInvestigation ? appraisal.DepthOfInvestigation() : null;

        ModelGrid grid = ModelGrid.Inside(problem.Grid, problem.Layout.Frame);
        GridShape shape = grid.Shape, zones = problem.Grid.Zones;
        int[] zoneOfCell = new int[shape.Nodes];
        var cells = new ModelCell[shape.Nodes];
        for (int c = 0; c < cells.Length; c++)
        {
            int zone = zoneOfCell[c] = zones.Node((c / shape.Nz / shape.Ny) + 1, zones.Is3D ? (c / shape.Nz % shape.Ny) + 1 : 0, c % shape.Nz);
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
            Realisations = draws.ConvertAll(draw => Array.ConvertAll(zoneOfCell, zone => (float)draw[zone])),
        };
    }
}
