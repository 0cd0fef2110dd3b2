using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Surveys;

namespace ResInv.Core.Grids;

/// <summary>
/// A surface through scattered points, by linear radial basis functions about a plane: straight between neighbours
/// on a line, and free of overshoot. With many points, that is fitted to an even selection, and what it misses
/// at the others is spread by inverse distance.
/// </summary>
internal sealed class ScatteredSurface : GroundSurface
{
    private const int MostCentres = 900;
    private const int Neighbours = 8;

    private readonly GroundPoint[] _centres;
    private readonly double[] _weights;
    private readonly double _lowU,
        _highU,
        _lowV,
        _highV,
        _bucket;
    private readonly ILookup<(int, int), GroundPoint>? _misses;

    public ScatteredSurface(GroundPoint[] points)
    {
        (_lowU, _highU, _lowV, _highV) = (points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));
        _centres = points;
        for (_bucket = Math.Max(_highU - _lowU, _highV - _lowV) / 100; _centres.Length > MostCentres;)
        {
            _bucket *= 1.3;
            _centres = [.. points.DistinctBy(p => Bucket(p.X, p.Y))];
        }

        int n = _centres.Length;
        Matrix<double> system = Matrix<double>.Build.Dense(n + 3, n + 3, (i, j) => i < n ? Basis(j, _centres[i].X, _centres[i].Y)
            : j < n ? Basis(i, _centres[j].X, _centres[j].Y)
            : i == j ? 1e-9
            : 0);
        _weights = system.LU().Solve(Vector<double>.Build.Dense(n + 3, i => i < n ? _centres[i].Z - _centres[0].Z : 0)).ToArray();
        _misses = n < points.Length ? points.ToLookup(p => Bucket(p.X, p.Y), p => p with { Z = p.Z - Trend(p.X, p.Y) }) : null;
    }

    public override double ElevationAt(double u, double v)
    {
        (u, v) = (Math.Clamp(u, _lowU, _highU), Math.Clamp(v, _lowV, _highV));
        return Trend(u, v) + (_misses is null ? 0 : Miss(u, v, _misses));
    }

    private double Trend(double u, double v)
    {
        double z = _centres[0].Z;
        for (int i = 0; i < _weights.Length; i++)
        {
            z += _weights[i] * Basis(i, u, v);
        }

        return z;
    }

    // Shepard's method with weights that fall to zero at the last neighbour (Franke and Nielson 1980), and to nothing far from all points
    private double Miss(double u, double v, ILookup<(int, int), GroundPoint> misses)
    {
        (int i, int j) = Bucket(u, v);
        (double Distance, double Z)[] near =
        [
            .. Enumerable
                .Range(0, 9)
                .SelectMany(n => misses[(i + (n / 3) - 1, j + (n % 3) - 1)])
                .Select(p => (Distance: double.Hypot(p.X - u, p.Y - v), p.Z))
                .Where(p => p.Distance < _bucket)
                .OrderBy(p => p.Distance)
                .Take(Neighbours + 1),
        ];
        double reach = near.Length > Neighbours ? near[^1].Distance : _bucket,
            sum = 0,
            total = 0.01 / (_bucket * _bucket);
        foreach ((double distance, double z) in near)
        {
            double weight = Math.Pow((reach - distance) / (reach * Math.Max(distance, 1e-9)), 2);
            (sum, total) = (sum + (weight * z), total + weight);
        }

        return sum / total;
    }

    private (int, int) Bucket(double u, double v) => ((int)((u - _lowU) / _bucket), (int)((v - _lowV) / _bucket));

    private double Basis(int i, double u, double v) =>
        (i - _centres.Length) switch
        {
            < 0 => Math.Sqrt(((u - _centres[i].X) * (u - _centres[i].X)) + ((v - _centres[i].Y) * (v - _centres[i].Y))),
            0 => 1,
            1 => u - _lowU,
            _ => v - _lowV,
        };
}
