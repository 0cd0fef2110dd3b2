using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>Why an inversion ended.</summary>
public enum StopReason
{
    /// <summary>The data are fitted to their errors.</summary>
    Fitted,

    /// <summary>The model stopped changing at the given λ.</summary>
    Converged,

    /// <summary>No sensible model fits the data to their errors.</summary>
    CannotFit,

    /// <summary>The limit on iterations was reached.</summary>
    MaxIterations,
}

/// <summary>The state after one iteration; iteration 0 is the starting model.</summary>
/// <param name="Iteration">How many steps have been taken.</param>
/// <param name="Chi2">The mean squared misfit, in units of the errors.</param>
/// <param name="RelativeRms">The root mean square of the relative misfit, as a fraction.</param>
/// <param name="Lambda">The weight of the roughness in this step; NaN before the first.</param>
public sealed record InversionStep(int Iteration, double Chi2, double RelativeRms, double Lambda);

/// <summary>A reading that no sensible earth fits, which the inversion therefore did without.</summary>
/// <param name="Index">Its place in the survey that was given, from 0.</param>
/// <param name="Reading">The reading.</param>
/// <param name="Predicted">The resistance in ohms that the model gives for it.</param>
public sealed record SetAsideReading(int Index, Reading Reading, double Predicted);

/// <summary>A model, and how well it explains the data.</summary>
public sealed partial record InversionResult
{
    internal InversionResult() { }

    /// <summary>The section or volume.</summary>
    public ResistivityModel Model { get; internal init; } = null!;

    /// <summary>The readings used, each with the error that weighted it.</summary>
    public Survey Survey { get; internal init; } = null!;

    /// <summary>Their geometric factors in metres, allowing for topography.</summary>
    public IReadOnlyList<double> GeometricFactors { get; internal init; } = [];

    /// <summary>The resistances in ohms that the model gives for them.</summary>
    public IReadOnlyList<double> Predicted { get; internal init; } = [];

    /// <summary>The starting state, and that after each iteration.</summary>
    public IReadOnlyList<InversionStep> History { get; internal init; } = [];

    /// <summary>Why the inversion ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The settings used.</summary>
    public InversionOptions Options { get; internal init; } = null!;

    /// <summary>The kind of device that ran: cpu, cuda or opencl.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>That device's description.</summary>
    public string DeviceName { get; internal init; } = "";

    /// <summary>The time taken, in seconds.</summary>
    public double Seconds { get; internal init; }

    /// <summary>What limits trust in the result, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The readings that no sensible earth fits. They are not in <see cref="Survey"/>, and count in no misfit.</summary>
    public IReadOnlyList<SetAsideReading> SetAside { get; internal init; } = [];

    /// <summary>The noise found in the readings that state no error, as a fraction; NaN if it was not estimated.</summary>
    public double NoiseEstimate { get; internal init; } = double.NaN;

    /// <summary>How far the model can be trusted, and why.</summary>
    public Verdict Verdict { get; internal init; } = Verdict.Good;

    /// <summary>For each reading of <see cref="Survey"/>, its place in the survey that was given. It is not stored.</summary>
    internal IReadOnlyList<int> Origins { get; init; } = [];

    /// <summary>The mean of (ln(observed / predicted) / relative error)².</summary>
    public double Chi2 => History[^1].Chi2;

    /// <summary>The root mean square of (observed − predicted) / observed.</summary>
    public double RelativeRms => History[^1].RelativeRms;

    /// <summary>The weight of the roughness in the last step; NaN if the starting model fitted.</summary>
    public double Lambda => History[^1].Lambda;

    /// <summary>The number of Gauss–Newton steps taken.</summary>
    public int Iterations => History[^1].Iteration;
}
