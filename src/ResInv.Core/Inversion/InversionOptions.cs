using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>How the data misfit is measured.</summary>
public enum Norm
{
    /// <summary>The sum of squares.</summary>
    LeastSquares,

    /// <summary>The sum of magnitudes (L1), which outliers hardly sway.</summary>
    Robust,
}

/// <summary>How the model's roughness is measured.</summary>
public enum ModelNorm
{
    /// <summary>Squared gradients, for gradual change.</summary>
    Smooth,

    /// <summary>Their magnitudes (L1), for sharp boundaries.</summary>
    Blocky,
}

/// <summary>Settings for an inversion. The defaults suit most surveys.</summary>
public sealed partial record InversionOptions
{
    /// <summary>The relative error of readings that state none, until their noise has been estimated.</summary>
    internal const double DefaultError = 0.03;

    /// <summary>Estimated errors are no smaller than this, which stands for the grid's error and for ground beside a line.</summary>
    internal const double LeastEstimatedError = 0.02;

    /// <summary>
    /// A relative error for all readings, as a fraction, in place of their own. For readings without one it is otherwise estimated.
    /// </summary>
    public double? Error { get; init; }

    /// <summary>A fixed weight of the roughness. By default it is chosen to reach χ² = 1.</summary>
    public double? Lambda { get; init; }

    /// <summary>The largest share of the readings that may be set aside because no sensible earth fits them. 0 keeps them all.</summary>
    public double MaxSetAside { get; init; } = 0.05;

    /// <summary>
    /// Whether to smooth alike everywhere and in all directions. By default the smoothing follows the structure that the data show.
    /// </summary>
    public bool UniformSmoothing { get; init; }

    /// <summary>The norm of the data misfit.</summary>
    public Norm Norm { get; init; }

    /// <summary>The norm of the model's roughness.</summary>
    public ModelNorm ModelNorm { get; init; }

    /// <summary>The weight of vertical against horizontal gradients. Below 1 favours layers.</summary>
    public double VerticalWeight { get; init; } = 1;

    /// <summary>
    /// The earth to start from, and to stay near where the data say nothing. By default, the median apparent resistivity.
    /// </summary>
    public IEarth? Reference { get; init; }

    /// <summary>
    /// The pull towards the reference, relative to the smoothing. By default 0.01 with a reference, and almost none without.
    /// </summary>
    public double? ReferenceWeight { get; init; }

    /// <summary>A lower bound in Ω·m.</summary>
    public double? MinResistivity { get; init; }

    /// <summary>An upper bound in Ω·m.</summary>
    public double? MaxResistivity { get; init; }

    /// <summary>The width of model cells in metres. By default half an electrode spacing, or a whole one in very large surveys.</summary>
    public double? CellSize { get; init; }

    /// <summary>The model's depth in metres. By default it follows from the arrays.</summary>
    public double? Depth { get; init; }

    /// <summary>2 or 3, in place of the survey's own dimension.</summary>
    public int? Dimension { get; init; }

    /// <summary>The most Gauss–Newton steps to take.</summary>
    public int MaxIterations { get; init; } = 20;

    /// <summary>Whether to find the depth-of-investigation index, which takes two more inversions.</summary>
    public bool DepthOfInvestigation { get; init; }

    /// <summary>Whether to estimate each cell's uncertainty, with what the survey cannot resolve. It takes an ensemble of earths.</summary>
    public bool Uncertainty { get; init; }

    /// <summary>The most memory to take, in bytes. By default, most of the device's.</summary>
    public long? MaxMemoryBytes { get; init; }

    /// <summary>Where to compute; by default, on all cores of the CPU.</summary>
    public ComputeDevice? Device { get; init; }

    /// <summary>Called after each iteration, on the calling thread.</summary>
    public Action<InversionStep>? Progress { get; init; }

    /// <summary>Stops the inversion, even in the middle of a factorisation.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told the size of the problem before it is solved.</summary>
    internal Action<string>? Announce { get; init; }

    /// <summary>Where the state is kept after each iteration.</summary>
    internal ICheckpoint? Checkpoint { get; init; }

    /// <summary>Whether a model with a thin crust is solved on a finer grid too.</summary>
    internal bool RefinesCrust { get; init; } = true;

    /// <summary>What is known of the ground beforehand.</summary>
    internal IReadOnlyList<IConstraint> Constraints { get; init; } = [];

    /// <summary>What to seek in each zone, if more than one resistivity.</summary>
    internal IParameterisation? Parameterisation { get; init; }

    internal void Check()
    {
        Require(Error is null or (> 0 and < 1), $"the error is a fraction between 0 and 1 (0.03 for 3 %), not {Error}.");
        Require(MaxSetAside is >= 0 and <= 0.25, $"the share of readings that may be set aside runs from 0 to 0.25, not {MaxSetAside}.");
        Positive(Lambda, "lambda");
        Positive(VerticalWeight, "the vertical weight");
        Positive(ReferenceWeight, "the reference weight");
        Positive(MinResistivity, "the lower bound");
        Positive(MaxResistivity, "the upper bound");
        Positive(CellSize, "the cell size");
        Positive(Depth, "the depth");
        Positive(MaxMemoryBytes, "the memory limit");
        Positive(MaxIterations, "the number of iterations");
        Require(
            !(MinResistivity >= MaxResistivity),
            $"the lower bound ({MinResistivity}) must lie below the upper one ({MaxResistivity})."
        );

        static void Positive(double? value, string name) =>
            Require(value is null or (> 0 and < double.PositiveInfinity), $"{name} must be a positive number, not {value}.");

        static void Require(bool holds, string cause)
        {
            if (!holds)
            {
                throw new InvalidInputException(cause);
            }
        }
    }
}
