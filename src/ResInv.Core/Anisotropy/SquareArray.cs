using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>The square array (Habberjam and Watkins 1967): A and B on one side of a square, with M and N facing them.</summary>
public static class SquareArray
{
    /// <summary>K / side = 2π / (2 − √2).</summary>
    internal const double FactorPerSide = 10.726068245337953;

    /// <summary>Lays out an azimuthal sounding on level ground, with no measured values.</summary>
    /// <param name="sides">The squares' side lengths in metres.</param>
    /// <param name="azimuthStep">Degrees between the azimuths of A–B, which start at north.</param>
    /// <param name="centreX">The centre's x in metres.</param>
    /// <param name="centreY">The centre's y in metres.</param>
    /// <param name="gamma">
    /// Whether to read α, β and the diagonal γ on each square, turned through 90°, as in the field.
    /// Otherwise α alone is read, through 180°.
    /// </param>
    /// <exception cref="InvalidInputException">A side or the step cannot be used.</exception>
    public static Survey Sounding(
        IReadOnlyList<double> sides,
        double azimuthStep = 15,
        double centreX = 0,
        double centreY = 0,
        bool gamma = false
    )
    {
        if (sides.Count == 0 || !sides.All(side => side is >= 1e-3 and <= 1e5) || !double.IsFinite(centreX + centreY))
        {
            throw new InvalidInputException("a square sounding needs a centre, and side lengths from 0.001 to 100,000 m.");
        }

        if (azimuthStep is not (>= 1 and <= 90))
        {
            throw new InvalidInputException(FormattableString.Invariant($"the azimuth step runs from 1 to 90 degrees, not {azimuthStep}."));
        }

        var stakes = new Stakes(new GroundPoint(centreX, centreY, 0));
        List<Reading> readings = [];
        foreach (double side in sides)
        {
            for (int turn = 0; turn * azimuthStep < (gamma ? 90 : 180) - 1e-6; turn++)
            {
                Reading alpha = stakes.Square(side, turn * azimuthStep);
                readings.Add(alpha);
                if (gamma)
                {
                    // Wired so that γ = α − β.
                    readings.Add(new Reading(alpha.A, alpha.M, alpha.B, alpha.N));
                    readings.Add(new Reading(alpha.A, alpha.N, alpha.M, alpha.B));
                }
            }
        }

        return new Survey(stakes.Electrodes, readings);
    }
}
