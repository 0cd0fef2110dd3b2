namespace ResInv.Core.Soundings;

/// <summary>The values that a quantity takes among the models that fit. An end that the data do not bound is 0 or infinite.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public static Extent Unknown { get; } = new(double.NaN, double.NaN);
}

/// <summary>
/// Ranges of equivalence by profile likelihood: a quantity is pushed away from its best value, with everything else
/// refitted, until the misfit has risen by the 95 % point of χ² with one degree of freedom.
/// </summary>
internal sealed class Equivalence
{
    private const double Rise = 3.84;

    // A quantity that can move by this factor is called unbounded.
    private const double Unbounded = 100;

    private readonly SoundingMisfit _misfit;
    private readonly double[] _best,
        _lower,
        _upper;
    private readonly double _floor,
        _allowed;
    private readonly List<LayeredEarth> _models = [];

    public Equivalence(SoundingMisfit misfit, double[] best)
    {
        (_misfit, _best, _floor) = (misfit, best, misfit.SumOfSquares(best));

        // Wider than the fit's, or a limit of the search would pass for one of the data.
        (double[] lower, double[] upper) = misfit.Bounds(misfit.LayersOf(best));
        (_lower, _upper) = (
            Array.ConvertAll(lower, log => log - Math.Log(Unbounded)),
            Array.ConvertAll(upper, log => log + Math.Log(Unbounded))
        );
        _allowed = Rise * Math.Max(1, _floor / Math.Max(1, misfit.Readings.Count - best.Length));
    }

    /// <summary>The model at each end of every range found so far.</summary>
    public IReadOnlyList<LayeredEarth> Models => _models;

    /// <summary>The range of a positive quantity.</summary>
    public Extent Of(Func<LayeredEarth, double> quantity)
    {
        double centre = quantity(_misfit.Earth(_best));
        return centre > 0 && double.IsFinite(centre) ? new Extent(End(Log, -1), End(Log, 1)) : Extent.Unknown;

        double Log(double[] model) => Math.Log(Math.Max(quantity(_misfit.Earth(model)), 1e-9 * centre));
    }

    private double End(Func<double[], double> log, int direction)
    {
        double centre = log(_best),
            inside = 0,
            outside = double.PositiveInfinity,
            offset = 0.1;
        double[] model = _best;
        for (int trial = 0; trial < 40 && outside - inside > 0.02 * inside; trial++)
        {
            double target = centre + (direction * offset);
            double[] moved = LeastSquares.Minimise(at => Pinned(at, log, target), model, _lower, _upper, 1e-4, 30);

            // The root of the rise is nearly linear in the offset, and 1 at the end.
            double reach = Math.Sqrt(Math.Max(0, _misfit.SumOfSquares(moved) - _floor) / _allowed);
            if (reach > 1.01)
            {
                outside = offset;
            }
            else
            {
                // A misfit still low so near a failure shows that that refit had not converged.
                (inside, model, outside) = (offset, moved, reach < 0.8 && outside < 1.15 * offset ? double.PositiveInfinity : outside);
                if (reach > 0.99)
                {
                    break;
                }

                if (offset >= Math.Log(Unbounded) || Math.Abs(log(moved) - target) > 0.3)
                {
                    _models.Add(_misfit.Earth(model));
                    return Math.Exp(direction * double.PositiveInfinity);
                }
            }

            double next = Math.Min(offset / Math.Max(reach, 0.25), Math.Min(offset + 1, Math.Log(Unbounded))),
                margin = double.IsFinite(outside) ? 0.1 * (outside - inside) : 0;
            offset = next > inside + margin && next < outside - margin ? next : (inside + outside) / 2;
        }

        _models.Add(_misfit.Earth(model));
        return Math.Exp(log(model));
    }

    private Linearisation Pinned(double[] at, Func<double[], double> log, double target)
    {
        const double Nudge = 1e-6;
        double stiffness = 100 * Math.Sqrt(_allowed),
            value = log(at);
        double[] row = new double[at.Length],
            nudged = [.. at];
        for (int p = 0; p < at.Length - _misfit.JumpCount; p++)
        {
            nudged[p] += Nudge;
            row[p] = stiffness * (log(nudged) - value) / Nudge;
            nudged[p] = at[p];
        }

        Linearisation system = _misfit.Linearise(at);
        system.Add(stiffness * (value - target), row);
        return system;
    }
}
