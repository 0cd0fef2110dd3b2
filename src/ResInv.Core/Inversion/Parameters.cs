using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>
/// What the unknowns mean. There are <see cref="Components"/> of them per zone, stored component by component;
/// the first is the logarithm of the (mean) resistivity, or a bounded form of it.
/// </summary>
internal interface IParameters
{
    int Components { get; }

    /// <summary>The bounds on the (mean) resistivity.</summary>
    BoundedLog Bounds { get; }

    /// <summary>The same unknowns between other bounds.</summary>
    IParameters Within(BoundedLog bounds);

    /// <summary>The weights of one component's gradients, relative to the smoothing of resistivity.</summary>
    Smoothing SmoothingOf(int component);

    /// <summary>The unknowns of one zone that stand for a resistivity.</summary>
    void Encode(Resistivity resistivity, Span<double> unknowns);

    Resistivity Decode(ReadOnlySpan<double> unknowns);

    /// <summary>One zone's conductivity in the grid's axes, and its derivative by each unknown.</summary>
    Tensor Conductivity(ReadOnlySpan<double> unknowns, Span<Tensor> derivatives);

    /// <summary>The correction of the grid's error, where that depends on the model; null where one factor per reading serves.</summary>
    IModelCorrection? CorrectionFor(InverseProblem problem) => null;
}

/// <summary>Chooses unknowns other than one resistivity per zone, and comments on what was found with them.</summary>
internal interface IParameterisation
{
    /// <summary>Null if the survey cannot support them.</summary>
    IParameters? Choose(Layout layout, BoundedLog bounds, List<string> warnings);

    /// <summary>Inverts with them, by as many runs of <see cref="Inverter.RunOnce"/> as it takes to tell whether they are needed.</summary>
    InversionResult Invert(Survey survey, InversionOptions options);
}

/// <summary>A correction of the grid's error that follows the model: reading = factor · grid's reading + offset.</summary>
internal interface IModelCorrection
{
    /// <summary>Rewrites the factors, and returns true, if the model has moved far enough to matter.</summary>
    bool Update(double[] model, double[] factors);

    void AddOffsets(double[] model, double[] predicted);
}

/// <summary>Factors on the squared horizontal and vertical gradients of a component, and an added pull towards its reference.</summary>
internal readonly record struct Smoothing(double Horizontal, double Vertical, double Smallness);

/// <summary>m = ln(ρ − low) − ln(1 − ρ/high): the logarithm between the bounds, which it never reaches. Equal bounds fix ρ.</summary>
internal sealed class BoundedLog(double? lowOhmMetres, double? highOhmMetres)
{
    private readonly double _low = lowOhmMetres ?? 0,
        _inverseHigh = 1 / (highOhmMetres ?? double.PositiveInfinity);

    /// <summary>A resistivity on or outside a bound is taken a little inside it.</summary>
    public double Encode(double rho)
    {
        if (lowOhmMetres == highOhmMetres && _low > 0)
        {
            return Math.Log(_low);
        }

        double margin = Math.Min(1.1, Math.Pow(_low * _inverseHigh, -0.25));
        rho = Math.Min(Math.Max(rho, _low * margin), 1 / (_inverseHigh * margin));
        return Math.Log((rho - _low) / (1 - (rho * _inverseHigh)));
    }

    public double Decode(double m) => (Math.Exp(m) + _low) / (1 + (Math.Exp(m) * _inverseHigh));

    /// <summary>d ln ρ / dm</summary>
    public double Slope(double m)
    {
        double e = Math.Exp(m);
        return (e / (e + _low)) - (e * _inverseHigh / (1 + (e * _inverseHigh)));
    }
}

/// <param name="log">The bounds.</param>
/// <param name="correction">Makes a correction of the grid's error that follows the model, if there is to be one.</param>
internal sealed class IsotropicParameters(BoundedLog log, Func<InverseProblem, IModelCorrection>? correction = null) : IParameters
{
    public int Components => 1;

    public BoundedLog Bounds => log;

    public IParameters Within(BoundedLog bounds) => new IsotropicParameters(bounds);

    public IModelCorrection? CorrectionFor(InverseProblem problem) => correction?.Invoke(problem);

    public Smoothing SmoothingOf(int component) => new(1, 1, 0);

    public void Encode(Resistivity resistivity, Span<double> unknowns) => unknowns[0] = log.Encode(resistivity.Mean);

    public Resistivity Decode(ReadOnlySpan<double> unknowns) => log.Decode(unknowns[0]);

    public Tensor Conductivity(ReadOnlySpan<double> unknowns, Span<Tensor> derivatives)
    {
        double sigma = 1 / log.Decode(unknowns[0]);
        derivatives[0] = Tensor.Isotropic(-sigma * log.Slope(unknowns[0]));
        return Tensor.Isotropic(sigma);
    }
}
