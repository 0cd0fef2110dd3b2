using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>Finds the squares among a survey's readings, however their corners are wired.</summary>
internal static class SquareFinder
{
    /// <summary>Sides and diagonals may be off by this fraction on the map, as on a slope.</summary>
    private const double Tolerance = 0.06;

    /// <summary>The sounding about a point, or about the point that has most squares; null if the survey has none.</summary>
    public static AzimuthalSounding? Find(Survey survey, (double X, double Y)? about = null)
    {
        List<Square> all = Squares(survey);
        if (all.TrueForAll(square => square.IsGamma))
        {
            return null;
        }

        (double X, double Y) centre = about ?? BusiestCentre(all);
        List<Square> near = all.FindAll(square => square.Surrounds(centre)),
            sideways = near.FindAll(square => !square.IsGamma);
        if (sideways.Count == 0)
        {
            throw new InvalidInputException(Invariant($"no square lies about ({centre.X}, {centre.Y})."), survey.Source);
        }

        List<string> notes = [];
        if (near.Count < all.Count)
        {
            notes.Add(
                Invariant($"The squares have several centres. Those about ({centre.X:0.##}, {centre.Y:0.##}) were used, ")
                    + Invariant($"and {all.Count - near.Count} readings elsewhere were not.")
            );
        }

        if (all.Count < survey.Readings.Count)
        {
            notes.Add(Invariant($"{survey.Readings.Count - all.Count} readings are not squares or have no value, and were not used."));
        }

        List<GammaCheck> checks = [];
        foreach (Square gamma in near.Where(square => square.IsGamma))
        {
            if (Beside(gamma, gamma.Azimuth) is { } alpha && Beside(gamma, gamma.Azimuth + 90) is { } beta)
            {
                checks.Add(new GammaCheck(alpha.Side, alpha.Azimuth, alpha.Resistance, beta.Resistance, gamma.Resistance));
            }
        }

        return new AzimuthalSounding(
            AzimuthalArray.Square,
            sideways.ConvertAll(square => new AzimuthalReading(square.Side, square.Azimuth, square.Resistivity))
        )
        {
            Checks = checks,
            Centre = new GroundPoint(
                near.Average(square => square.Centre.X),
                near.Average(square => square.Centre.Y),
                near.Average(square => square.Centre.Z)
            ),
            Source = survey.Source,
            Notes = notes,
        };

        Square? Beside(Square gamma, double azimuth) =>
            sideways.Find(square =>
                Compass.Between(square.Azimuth, azimuth) < 3
                && Math.Abs(square.Side - gamma.Side) + square.Offset((gamma.Centre.X, gamma.Centre.Y)) < 0.03 * gamma.Side
            );
    }

    /// <summary>Whether a survey is nothing but squares with one centre.</summary>
    public static bool IsOneSounding(Survey survey) =>
        Squares(survey) is { Count: > 0 } all
        && all.Count == survey.Readings.Count
        && all.TrueForAll(square => square.Offset((all[0].Centre.X, all[0].Centre.Y)) < 0.1 * Math.Max(square.Side, all[0].Side));

    private static (double X, double Y) BusiestCentre(List<Square> squares) =>
        squares
            .Where((_, i) => i % ((squares.Count / 500) + 1) == 0)
            .Select(square => (square.Centre.X, square.Centre.Y))
            .Prepend((squares.Average(square => square.Centre.X), squares.Average(square => square.Centre.Y)))
            .MaxBy(centre => squares.Sum(square => square.Surrounds(centre) ? 2 - (square.Offset(centre) / square.Side) : 0));

    private static List<Square> Squares(Survey survey)
    {
        List<Square> squares = [];
        foreach (Reading r in survey.Readings.Where(r => r is { A: >= 0, B: >= 0, M: >= 0, N: >= 0 } && double.IsFinite(r.Resistance)))
        {
            Electrode a = survey.Electrodes[r.A],
                b = survey.Electrodes[r.B],
                m = survey.Electrodes[r.M],
                n = survey.Electrodes[r.N];
            Electrode[]? ring = Array.Find<Electrode[]>(
                [
                    [a, b, n, m],
                    [a, b, m, n],
                    [a, m, b, n],
                ],
                IsSquare
            );
            if (ring is not null)
            {
                bool gamma = ring[2] == b;
                double k = survey.HalfSpaceFactor(r),
                    side = Enumerable.Range(0, 4).Average(i => ring[i].DistanceTo(ring[(i + 1) % 4]));
                double azimuth = Compass.Of(ring[0], ring[1]),
                    whole = Math.Round(azimuth);

                // Coordinates rounded to centimetres should still give 5 m and 15°.
                azimuth = Math.Abs(azimuth - whole) < 0.3 ? Compass.Axis(whole) : Math.Round(azimuth, 3);
                squares.Add(
                    new Square(
                        new GroundPoint(ring.Average(e => e.X), ring.Average(e => e.Y), ring.Average(e => e.Z)),
                        Math.Round(side, Math.Clamp(2 - (int)Math.Floor(Math.Log10(side)), 1, 9)),
                        gamma ? azimuth % 90 : azimuth,
                        gamma || k > 0 ? r.Resistance : -r.Resistance,
                        gamma ? double.NaN : k * r.Resistance
                    )
                );
            }
        }

        return squares;
    }

    private static bool IsSquare(Electrode[] ring)
    {
        double side = Enumerable.Range(0, 4).Average(i => Apart(i, i + 1));
        return side > 0
            && Enumerable
                .Range(0, 4)
                .All(i =>
                    Math.Abs((Apart(i, i + 1) / side) - 1) < Tolerance && Math.Abs((Apart(i, i + 2) / side / Math.Sqrt(2)) - 1) < Tolerance
                );

        double Apart(int i, int j) => double.Hypot(ring[i].X - ring[j % 4].X, ring[i].Y - ring[j % 4].Y);
    }

    private sealed record Square(GroundPoint Centre, double Side, double Azimuth, double Resistance, double Resistivity)
    {
        public bool IsGamma => double.IsNaN(Resistivity);

        public double Offset((double X, double Y) point) => double.Hypot(Centre.X - point.X, Centre.Y - point.Y);

        // A square turned about one of its corners still counts.
        public bool Surrounds((double X, double Y) point) => Offset(point) < 0.75 * Side;
    }
}
