namespace ResInv.Core.Anisotropy;

/// <summary>Habberjam's analysis of two squares 45° apart, which is exact over a uniform half-space.</summary>
/// <param name="Azimuth">The first of the four azimuths, in degrees.</param>
/// <param name="N">The effective anisotropy; NaN if no half-space gives such readings.</param>
/// <param name="Strike">In degrees from 0 up to 180.</param>
/// <param name="Porosity">Secondary porosity as a fraction (Taylor's relation), for saturated rock without clay.</param>
public sealed record CrossedSquare(double Azimuth, double N, double Strike, double Porosity)
{
    /// <summary>Every set of four azimuths 45° apart.</summary>
    internal static List<CrossedSquare> Of(AzimuthalPattern pattern, double conductance)
    {
        List<CrossedSquare> sets = [];
        foreach (double azimuth in pattern.Azimuths)
        {
            double[] rho = [.. Enumerable.Range(0, 4).Select(turn => pattern.Measured(azimuth + (45 * turn)))];
            if (
                rho.All(double.IsFinite)
                && !sets.Exists(set => Compass.Between(4 * set.Azimuth, 4 * azimuth) <= 4 * AzimuthalPattern.SameAzimuth)
            )
            {
                sets.Add(Of(azimuth, rho, pattern.Values.Max() - pattern.Values.Min(), conductance));
            }
        }

        return sets;
    }

    /// <param name="azimuth">That of the first reading.</param>
    /// <param name="rho">Apparent resistivities at 0°, 45°, 90° and 135° from it.</param>
    /// <param name="range">ρmax − ρmin over all azimuths.</param>
    /// <param name="conductance">That of the groundwater, in µS/cm.</param>
    internal static CrossedSquare Of(double azimuth, double[] rho, double range, double conductance)
    {
        double a = InverseSquare(0),
            c = InverseSquare(1),
            b = InverseSquare(2),
            d = InverseSquare(3);
        double t = a + b + c + d,
            s = 2 * double.Hypot(a - b, d - c),
            n = s < t ? Math.Sqrt((t + s) / (t - s)) : double.NaN;
        double strike = double.IsNaN(n) ? n : Compass.Axis(azimuth + (double.RadiansToDegrees(Math.Atan2(c - d, a - b)) / 2));
        return new CrossedSquare(azimuth, n, strike, range == 0 ? 0 : 3.41e4 * (n - 1) * ((n * n) - 1) / (n * n * conductance * range));

        // A, C, B and D are what a collinear array would read across each azimuth, so they must be positive.
        double InverseSquare(int i)
        {
            double collinear =
                (((rho[(i + 2) % 4] + (3 * rho[i])) / 2) + ((rho[(i + 1) % 4] + rho[(i + 3) % 4]) / Math.Sqrt(2))) / (2 + Math.Sqrt(2));
            return collinear > 0 ? 1 / (collinear * collinear) : double.NaN;
        }
    }
}
