using MathNet.Numerics.LinearAlgebra;
using ResInv.Core.Surveys;

namespace ResInv.Core.Grids;

/// <summary>The ground's elevation in a survey's own axes, through known points, and level beyond the outermost ones.</summary>
internal abstract class GroundSurface
{
    /// <summary>The difference between the highest and the lowest known point, in metres.</summary>
    public double Relief { get; private set; }

    /// <summary>Places along a line where the slope changes.</summary>
    public virtual IReadOnlyList<double> Breaks => [];

    /// <param name="points">X and Y are u and v. Of two points in one place, the earlier counts.</param>
    /// <param name="dimension">In 2D, v is ignored.</param>
    public static GroundSurface Through(IReadOnlyList<GroundPoint> points, int dimension)
    {
        GroundPoint[] distinct = [.. points.DistinctBy(p => (Math.Round(p.X, 3), dimension == 3 ? Math.Round(p.Y, 3) : 0))];
        double relief = distinct.Max(p => p.Z) - distinct.Min(p => p.Z);
        GroundSurface surface = relief == 0 ? new Profile([distinct[0]]) : dimension == 2 ? new Profile(distinct) : new Scattered(distinct);
        surface.Relief = relief;
        return surface;
    }

    public abstract double ElevationAt(double u, double v);

    private sealed class Profile : GroundSurface
    {
        private readonly double[] _u, _z;

        public Profile(GroundPoint[] points)
        {
            (_u, _z) = (Array.ConvertAll(points, p => p.X), Array.ConvertAll(points, p => p.Z));
            Array.Sort(_u, _z);
        }

        public override IReadOnlyList<double> Breaks => _u;

        public override double ElevationAt(double u, double v)
        {
            int above = Array.BinarySearch(_u, Math.Clamp(u, _u[0], _u[^1]));
            return above >= 0 ? _z[above] : double.Lerp(_z[~above - 1], _z[~above], (u - _u[~above - 1]) / (_u[~above] - _u[~above - 1]));
        }
    }

    /// <summary>Linear radial basis functions about a plane: straight between neighbours on a line, and free of overshoot.</summary>
    private sealed class Scattered : GroundSurface
    {
        private readonly GroundPoint[] _points;
        private readonly double[] _weights;
        private readonly double _lowU, _highU, _lowV, _highV;

        public Scattered(GroundPoint[] points)
        {
            _points = points;
            (_lowU, _highU, _lowV, _highV) = (points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));
            int n = points.Length;
            Matrix<double> system = Matrix<double>.Build.Dense(n + 3, n + 3, (i, j) =>
                i < n ? Basis(j, points[i].X, points[i].Y) : j < n ? Basis(i, points[j].X, points[j].Y) : i == j ? 1e-9 : 0);
            _weights = system.LU().Solve(Vector<double>.Build.Dense(n + 3, i => i < n ? points[i].Z - points[0].Z : 0)).ToArray();
        }

        public override double ElevationAt(double u, double v)
        {
            (u, v) = (Math.Clamp(u, _lowU, _highU), Math.Clamp(v, _lowV, _highV));
            double z = _points[0].Z;
            for (int i = 0; i < _weights.Length; i++)
            {
                z += _weights[i] * Basis(i, u, v);
            }

            return z;
        }

        private double Basis(int i, double u, double v) => (i - _points.Length) switch
        {
            < 0 => Math.Sqrt(((u - _points[i].X) * (u - _points[i].X)) + ((v - _points[i].Y) * (v - _points[i].Y))),
            0 => 1,
            1 => u - _lowU,
            _ => v - _lowV,
        };
    }
}
