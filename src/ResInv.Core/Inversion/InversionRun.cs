using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>One inversion under way: its problem on a device, its regulariser, and the model reached. Later stages build on it.</summary>
internal sealed class InversionRun : IDisposable
{
    /// <summary>The pull towards a reference that nobody chose: just enough to make the roughness positive definite.</summary>
    private const double FaintSmallness = 1e-5;

    private const double ReferenceSmallness = 0.01;

    /// <summary>The λ of the appraisal when the starting model already fits, so that none was chosen.</summary>
    private const double UsualLambda = 20;

    /// <summary>Builds the grid and the operator for readings that all have a value and an error.</summary>
    public InversionRun(Survey survey, InversionOptions options, ComputeDevice device, List<string> warnings)
    {
        (Options, Device, Warnings) = (options, device, warnings);
        var layout = new Layout(survey, options.Dimension);
        var bounds = new BoundedLog(options.MinResistivity, options.MaxResistivity);
        var resources = new Resources(device, options.MaxMemoryBytes) { Cancellation = options.Cancellation, IsInversion = true };
        IParameters parameters = options.Parameterisation?.Choose(layout, bounds, warnings)
            ?? new IsotropicParameters(bounds, options.RefinesCrust ? problem => new CrustCorrection(problem, resources, warnings) : null);
        ThinBodies? thin = options.Reference is EarthModel earth ? new ThinBodies(earth) : null;
        Problem = new InverseProblem(
            device,
            layout,
            parameters,
            thin is null ? options : options with { Constraints = [.. options.Constraints, thin] }
        );
        thin?.Warn(Problem, warnings);
    }

    public InversionOptions Options { get; }

    public ComputeDevice Device { get; }

    public List<string> Warnings { get; }

    /// <summary>What the stages have found against the model, apart from its fit.</summary>
    public Verdict Verdict { get; set; } = Verdict.Good;

    public InverseProblem Problem { get; }

    /// <summary>The unknowns of the earth that the roughness measures from.</summary>
    public double[] Reference { get; private set; } = [];

    public Roughness Roughness { get; private set; } = null!;

    /// <summary>The history, and why it ended.</summary>
    public InversionState State { get; set; } = null!;

    /// <summary>The model reached. The appraisal needs it to be the trial that the problem last evaluated.</summary>
    public Trial Final { get; set; } = null!;

    /// <summary>The weight of the roughness in the last step.</summary>
    public double Lambda => double.IsNaN(State.History[^1].Lambda) ? UsualLambda : State.History[^1].Lambda;

    /// <summary>The noise found in the readings that state no error, as a fraction; NaN if it was not estimated.</summary>
    public double NoiseEstimate { get; private set; } = double.NaN;

    /// <summary>The problem's readings that were not set aside, which are those of the result.</summary>
    public int[] Kept
    {
        get
        {
            List<int> kept = new(Problem.Misfit.Count);
            for (int d = 0; d < Problem.Misfit.Count; d++)
            {
                if (Norm.Believes(d))
                {
                    kept.Add(d);
                }
            }

            return [.. kept];
        }
    }

    private DataNorm Norm => Problem.Misfit.Norm;

    /// <summary>Sets the reference and the roughness, with all that is known beforehand.</summary>
    public void Regularise()
    {
        IEarth earth = Options.Reference ?? new EarthModel(Problem.Misfit.MedianResistivity);
        foreach (IConstraint constraint in Options.Constraints)
        {
            earth = constraint.Bound(Problem, earth);
        }

        Reference = Problem.Encode(earth);
        double smallness = Options.ReferenceWeight ?? (Options.Reference is null ? FaintSmallness : ReferenceSmallness);
        Roughness = new Roughness(Problem.Grid, Problem.Parameters, Options.VerticalWeight, smallness);

        // A fabric has its own weights, without which streaks of resistivity would pass for it.
        if (Problem.Parameters.Components == 1 && !Options.UniformSmoothing)
        {
            Roughness.Steering = new Steering(Problem.Grid.Zones, new Bedding(Problem.Layout, Problem.Grid, Options.VerticalWeight));
        }

        foreach (IConstraint constraint in Options.Constraints)
        {
            constraint.Shape(Roughness, this);
        }
    }

    /// <summary>Iterates from the reference, or from a checkpoint, to the end.</summary>
    public void Solve()
    {
        var solver = new GaussNewton(Problem, Roughness, Problem.Equations, Reference, Options)
        {
            Screening = new Screening(Norm, Problem.Misfit.Errors, Options.MaxSetAside),
            Noise =
                Options.Lambda is null && Norm.Assumed.AsSpan().Count(true) >= NoiseEstimator.LeastReadings
                    ? new NoiseEstimator(Norm, InversionOptions.LeastEstimatedError / InversionOptions.DefaultError)
                    : null,
        };
        ulong fingerprint = Options.Checkpoint is null ? 0 : Fingerprint.Of(this);
        State = solver.Run(Options.Checkpoint?.Load(fingerprint) ?? InversionState.Start(Reference), reached =>
        {
            if (reached.Stop is null && reached.History.Count > 1)
            {
                Options.Checkpoint?.Save(fingerprint, reached);
            }

            Options.Progress?.Invoke(reached.History[^1]);
        });
        Final = solver.Current;
        NoiseEstimate = InversionOptions.DefaultError * (solver.Noise?.Estimate ?? double.NaN);
    }

    public void Dispose() => Problem.Dispose();
}
