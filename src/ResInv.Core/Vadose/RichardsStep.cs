using ResInv.Core.Hydro;

namespace ResInv.Core.Vadose;

/// <summary>
/// One backward-Euler step of Richards' equation in its mixed form, ∂θ/∂t = −∂q/∂z, by Newton's method.
/// Each residual is the water that a node's volume fails to account for, so convergence is conservation of mass.
/// </summary>
internal sealed class RichardsStep
{
    /// <summary>The head in metres at which evaporation stops. It starts to fall short at half of this.</summary>
    public const double DryHead = -150;

    // Water standing on the surface runs off at this rate per day, which holds the head there at nearly 0.
    private const double RunoffRate = 1e4;

    private const int MostIterations = 40;

    private readonly SoilColumn _column;
    private readonly double[] _volume,
        _water,
        _before,
        _residual,
        _below,
        _diagonal,
        _above,
        _trial,
        _exponent,
        _alpha;

    public RichardsStep(SoilColumn column, double[] heads)
    {
        (_column, Heads) = (column, heads);
        int nodes = heads.Length;
        (_water, _residual, _below, _diagonal, _above) = (
            new double[nodes],
            new double[nodes],
            new double[nodes],
            new double[nodes],
            new double[nodes]
        );
        _volume = [.. heads.Select((_, i) => (column.Depths[Math.Min(i + 1, nodes - 1)] - column.Depths[Math.Max(i - 1, 0)]) / 2)];
        VanGenuchten[] steepest =
        [
            .. heads.Select((_, i) => column.Soils[Math.Max(i - 1, 0)..Math.Min(i + 1, nodes - 1)].MinBy(soil => soil.N)!),
        ];
        (_exponent, _alpha) = (Array.ConvertAll(steepest, soil => Math.Min(soil.N - 1, 1)), Array.ConvertAll(steepest, soil => soil.Alpha));
        (_trial, _before) = ([.. heads], new double[nodes]);
        Assemble(1, 0);
        _water.CopyTo(_before, 0);
    }

    /// <summary>At the end of the last step that converged.</summary>
    public double[] Heads { get; }

    /// <summary>The flux that entered at the surface in the last step, in m/day.</summary>
    public double Inflow { get; private set; }

    /// <summary>The flux that left at the base in the last step, in m/day.</summary>
    public double Outflow { get; private set; }

    /// <summary>The largest change of a node's water content in the last step.</summary>
    public double LargestChange { get; private set; }

    /// <summary>Advances by some days. If Newton's method fails, nothing changes and the answer is false.</summary>
    public bool TryAdvance(double days, double netInfiltration, double baseHead)
    {
        // Soil that is saturated up to the surface has no capacity, so Newton's first step would drain the whole column.
        // A second try starts from a surface that has begun to drain.
        double drained = -0.01 / _alpha[0];
        return TrySolve(days, netInfiltration, Heads[0], baseHead)
            || (Heads[0] > drained && TrySolve(days, netInfiltration, drained, baseHead));
    }

    private bool TrySolve(double days, double netInfiltration, double surfaceGuess, double baseHead)
    {
        Heads.CopyTo(_trial, 0);
        (_trial[0], _trial[^1]) = (surfaceGuess, baseHead);

        // Soil that is all but saturated comes under pressure at once, however short the step, and Newton's method finds that out node by
        // node.
        int most = MostIterations + (days < 1e-4 ? 10 * _trial.Length : 0);
        for (int iteration = 0; iteration < most; iteration++)
        {
            double lost = Assemble(days, netInfiltration);
            if (lost < 1e-12 + (1e-8 * days) && iteration > 0)
            {
                LargestChange = 0;
                for (int i = 0; i < _water.Length - 1; i++)
                {
                    LargestChange = Math.Max(LargestChange, Math.Abs(_water[i] - _before[i]) / _volume[i]);
                }

                _trial.CopyTo(Heads, 0);
                _water.CopyTo(_before, 0);
                return true;
            }

            if (!double.IsFinite(lost))
            {
                break;
            }

            Update(iteration >= 12);
        }

        return false;
    }

    // Fills the residuals and their tridiagonal Jacobian, and returns the water unaccounted for in metres.
    private double Assemble(double days, double netInfiltration)
    {
        double[] depths = _column.Depths;
        VanGenuchten[] soils = _column.Soils;
        double top = _trial[0],
            supply = netInfiltration < 0 ? Math.Clamp(2 * (1 - (top / DryHead)), 0, 1) : 1;
        Inflow = (netInfiltration * supply) - (RunoffRate * Math.Max(top, 0));
        (_water[0], _residual[0]) = (0, -days * Inflow);
        _diagonal[0] = days * ((top >= 0 ? RunoffRate : 0) + (supply < 1 && top >= DryHead ? 2 * netInfiltration / DryHead : 0));

        SoilState lower = default;
        double lost = 0;
        for (int e = 0; e < soils.Length; e++)
        {
            SoilState upper = e > 0 && ReferenceEquals(soils[e], soils[e - 1]) ? lower : SoilState.At(soils[e], _trial[e]);
            lower = SoilState.At(soils[e], _trial[e + 1]);
            double half = (depths[e + 1] - depths[e]) / 2;
            (double flux, double byUpper, double byLower) = SoilColumn.Flux(upper, lower, 2 * half);
            _water[e] += half * upper.Water;
            _residual[e] += _water[e] - _before[e] + (days * flux);
            _diagonal[e] += (half * upper.Capacity) + (days * byUpper);
            (_above[e], _below[e + 1]) = (days * byLower, -days * byUpper);
            (_water[e + 1], _residual[e + 1], _diagonal[e + 1]) = (
                half * lower.Water,
                -days * flux,
                (half * lower.Capacity) - (days * byLower)
            );
            lost += Math.Abs(_residual[e]);
        }

        Outflow = -(_residual[^1] + _water[^1] - _before[^1]) / days;
        return lost;
    }

    // Thomas' algorithm; the last head is fixed.
    private void Update(bool wary)
    {
        int free = _trial.Length - 1;
        for (int i = 1; i < free; i++)
        {
            double factor = _below[i] / _diagonal[i - 1];
            _diagonal[i] -= factor * _above[i - 1];
            _residual[i] -= factor * _residual[i - 1];
        }

        double change = 0;
        for (int i = free - 1; i >= 0; i--)
        {
            change = -(_residual[i] + (_above[i] * change)) / _diagonal[i];
            _trial[i] = Moved(i, change, wary);
        }

        // Beyond the dry head the surface flux has no derivative, and the iteration would not find its way back.
        _trial[0] = Math.Max(_trial[0], Math.Min(DryHead, Heads[0]));
    }

    // Near saturation K is linear in |h|ⁿ⁻¹ and not in h, so the step is taken in that variable, and stops at saturation.
    private double Moved(int node, double change, bool wary)
    {
        double head = _trial[node],
            exponent = _exponent[node],
            scale = 1 / _alpha[node];
        if (head > -1e-100 * scale)
        {
            return Math.Max(head + change, -0.01 * scale);
        }

        if (Math.Abs(change) < 1e-3 * -head)
        {
            return head + change;
        }

        // A slow iteration may be hopping across saturation, so it then approaches by stages.
        double least = wary && Math.Pow(-head / scale, exponent) > 1e-4 ? 0.2 : 0;
        double moved = head * Math.Pow(Math.Max(1 + (exponent * change / head), least), 1 / exponent);
        if (change > 0)
        {
            return head < -scale ? Math.Min(moved, head / 4) : moved;
        }

        // That power would fling a drying node far out: it may treble its suction, or go somewhat beyond the plain step.
        return Math.Max(moved, Math.Min(3 * head, Math.Max(head + change, -0.1 * scale) + (7 * Math.Max(head, -0.01 * scale))));
    }
}
