using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>How values spread between boreholes.</summary>
public enum Interpolation
{
    /// <summary>The nearest value holds.</summary>
    Nearest,

    /// <summary>Linear within triangles.</summary>
    Triangulation,

    /// <summary>Ordinary kriging.</summary>
    Kriging,
}

/// <summary>Spreads values from scattered places over a map. Every method honours the values, and none leaves their range.</summary>
internal sealed class PlanInterpolator
{
    private readonly (double X, double Y)[] _places;
    private readonly (double X, double Y) _origin;
    private readonly bool _alongX;
    private readonly Interpolation _method;
    private readonly Triangulation? _triangles;
    private readonly Matrix<double>? _kriging;
    private readonly double _range;

    // Cells come column by column, so that most questions repeat the one before.
    private Answer? _last;

    /// <summary>If any y is NaN, only x counts.</summary>
    public PlanInterpolator(IReadOnlyList<(double X, double Y)> places, Interpolation method, double? range = null)
    {
        (_alongX, _origin, _method) = (
            places.Any(place => double.IsNaN(place.Y)),
            places[0],
            places.Count == 1 ? Interpolation.Nearest : method
        );
        _places = [.. places.Select(place => Local(place.X, place.Y))];
        HashSet<(double, double)> taken = [];
        if (Array.FindIndex(_places, place => !taken.Add(place)) is >= 0 and int twin)
        {
            throw new InvalidInputException(
                Invariant($"two points lie at x = {places[twin].X}") + (_alongX ? "." : Invariant($", y = {places[twin].Y}."))
            );
        }

        if (_method == Interpolation.Triangulation)
        {
            _triangles = new Triangulation(_places);
        }
        else if (_method == Interpolation.Kriging)
        {
            // Ordinary kriging: [Γ 1; 1ᵀ 0] [w; μ] = [γ; 1]
            int n = _places.Length;
            _range = range ?? _places.Max(a => _places.Max(b => Distance(a, b))) / 2;
            _kriging = Matrix<double>
                .Build.Dense(n + 1, n + 1, (i, j) => i < n && j < n ? Variogram(_places[i], _places[j])
                    : i == j ? 0
                    : 1)
                .Inverse();
        }
    }

    public double Blend(double x, double y, double[] values)
    {
        (double X, double Y) place = Local(x, y);
        Answer? answer = _last;
        if (answer is null || answer.Place != place)
        {
            _last = answer = new Answer(place, Weights(place));
        }

        double sum = 0;
        foreach ((int index, double weight) in answer.Weights)
        {
            sum += weight * values[index];
        }

        return sum;
    }

    private static double Distance((double X, double Y) a, (double X, double Y) b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    private (double X, double Y) Local(double x, double y) => (x - _origin.X, _alongX ? 0 : y - _origin.Y);

    // Exponential, with 95 % of the sill at the range.
    private double Variogram((double X, double Y) a, (double X, double Y) b) => 1 - Math.Exp(-3 * Distance(a, b) / _range);

    private (int, double)[] Weights((double X, double Y) place)
    {
        if (_method != Interpolation.Kriging)
        {
            return _triangles?.Weights(place) ?? [(Enumerable.Range(0, _places.Length).MinBy(i => Distance(_places[i], place)), 1)];
        }

        // Negative weights could give a negative CEC or a saturation above 1, so they are dropped and the rest rescaled.
        Vector<double> solved =
            _kriging! * Vector<double>.Build.Dense(_places.Length + 1, i => i < _places.Length ? Variogram(_places[i], place) : 1);
        int[] used = [.. Enumerable.Range(0, _places.Length).Where(i => solved[i] > 0)];
        double total = used.Sum(i => solved[i]);
        return Array.ConvertAll(used, i => (i, solved[i] / total));
    }

    private sealed record Answer((double X, double Y) Place, (int, double)[] Weights);
}
