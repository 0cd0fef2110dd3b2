using ResInv.Core.Surveys;

namespace ResInv.Core.Grids;

/// <summary>The ground's elevation in a survey's own axes, through known points, and level beyond the outermost ones.</summary>
internal abstract class GroundSurface
{
    /// <summary>The difference between the highest and the lowest known point, in metres.</summary>
    public double Relief { get; private set; }

    /// <summary>Places along a line where the slope changes.</summary>
    public virtual IReadOnlyList<double> Breaks => [];

    /// <summary>The greatest rise per metre along a line.</summary>
    public double SteepestSlope =>
        Breaks.Zip(Breaks.Skip(1), (a, b) => Math.Abs(ElevationAt(b, 0) - ElevationAt(a, 0)) / (b - a)).DefaultIfEmpty().Max();

    /// <param name="points">X and Y are u and v. Of two points in one place, the earlier counts.</param>
    /// <param name="dimension">In 2D, v is ignored.</param>
    public static GroundSurface Through(IReadOnlyList<GroundPoint> points, int dimension)
    {
        GroundPoint[] distinct = [.. points.DistinctBy(p => (Math.Round(p.X, 3), dimension == 3 ? Math.Round(p.Y, 3) : 0))];
        double relief = distinct.Max(p => p.Z) - distinct.Min(p => p.Z);
        GroundSurface surface =
            relief == 0 ? new Profile([distinct[0]])
            : dimension == 2 ? new Profile(distinct)
            : new ScatteredSurface(distinct);
        surface.Relief = relief;
        return surface;
    }

    public abstract double ElevationAt(double u, double v);

    private sealed class Profile : GroundSurface
    {
        private readonly double[] _u,
            _z;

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
}
