namespace ResInv.Core.Surveys;

/// <summary>A zone of the Universal Transverse Mercator projection on WGS 84.</summary>
internal sealed record UtmZone(int Number, bool IsNorth)
{
    private const double EquatorialRadius = 6_378_137,
        Flattening = 1 / 298.257223563;
    private const double CentralScale = 0.9996,
        FalseEasting = 500_000,
        SouthernFalseNorthing = 10_000_000;

    public string Crs => FormattableString.Invariant($"EPSG:{(IsNorth ? 32600 : 32700) + Number}");

    /// <summary>The regular six-degree zone of a place, without the exceptions for Norway.</summary>
    public static UtmZone Of(double longitude, double latitude) => new(((int)Math.Floor((longitude + 540) / 6) % 60) + 1, latitude >= 0);

    /// <summary>Krüger's series to the third order in the third flattening n, which is good to a millimetre within the zone.</summary>
    public (double East, double North) Project(double longitude, double latitude)
    {
        const double N = Flattening / (2 - Flattening);
        const double Radius = CentralScale * EquatorialRadius / (1 + N) * (1 + (N * N / 4) + (N * N * N * N / 64));
        ReadOnlySpan<double> alpha =
        [
            (N / 2) - (2 * N * N / 3) + (5 * N * N * N / 16),
            (13 * N * N / 48) - (3 * N * N * N / 5),
            61 * N * N * N / 240,
        ];
        double eccentricity = 2 * Math.Sqrt(N) / (1 + N);
        double sine = Math.Sin(double.DegreesToRadians(latitude));
        double fromMeridian = double.DegreesToRadians(longitude - ((6 * Number) - 183));

        // The tangent of the conformal latitude, and then the place on a transverse sphere
        double tangent = Math.Sinh(Math.Atanh(sine) - (eccentricity * Math.Atanh(eccentricity * sine)));
        double xi = Math.Atan2(tangent, Math.Cos(fromMeridian));
        double eta = Math.Atanh(Math.Sin(fromMeridian) / double.Hypot(1, tangent));
        (double east, double north) = (eta, xi);
        for (int j = 1; j <= alpha.Length; j++)
        {
            east += alpha[j - 1] * Math.Cos(2 * j * xi) * Math.Sinh(2 * j * eta);
            north += alpha[j - 1] * Math.Sin(2 * j * xi) * Math.Cosh(2 * j * eta);
        }

        return (FalseEasting + (Radius * east), (IsNorth ? 0 : SouthernFalseNorthing) + (Radius * north));
    }

    public override string ToString() => FormattableString.Invariant($"UTM zone {Number}{(IsNorth ? 'N' : 'S')} ({Crs})");
}
