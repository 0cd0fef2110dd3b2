using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>The array that is turned about a point.</summary>
public enum AzimuthalArray
{
    /// <summary>The square array, which reads lowest along the strike.</summary>
    Square,

    /// <summary>The Wenner array, or another collinear one at the same depth. It reads highest along the strike.</summary>
    Wenner,
}

/// <summary>One apparent resistivity of an azimuthal sounding.</summary>
/// <param name="Side">The square's side, or the Wenner spacing, in metres.</param>
/// <param name="Azimuth">The direction of A–B, in degrees clockwise from +y.</param>
/// <param name="Resistivity">In Ω·m. A square reads negative values over strong anisotropy.</param>
public readonly record struct AzimuthalReading(double Side, double Azimuth, double Resistivity);

/// <summary>The three resistances of one square, in ohms. Over any earth γ = α − β.</summary>
/// <param name="Side">The square's side in metres.</param>
/// <param name="Azimuth">The direction of A–B in the α reading, in degrees.</param>
/// <param name="Alpha">With current along one side.</param>
/// <param name="Beta">With current along the next side.</param>
/// <param name="Gamma">With current along a diagonal.</param>
public readonly record struct GammaCheck(double Side, double Azimuth, double Alpha, double Beta, double Gamma)
{
    /// <summary>
    /// How far γ is from α − β, as a fraction of the mean size of α and β. The sign of γ depends on the wiring, and is ignored.
    /// </summary>
    public double Mismatch => Math.Abs(Math.Abs(Gamma) - Math.Abs(Alpha - Beta)) / ((Math.Abs(Alpha) + Math.Abs(Beta)) / 2);

    /// <summary>Whether the mismatch is within 5 %.</summary>
    public bool Passes => Mismatch <= 0.05;
}

/// <summary>Apparent resistivities about one point, by the array's size and azimuth.</summary>
/// <param name="Array">The array that was turned.</param>
/// <param name="Readings">In any order; an azimuth may be repeated.</param>
public sealed record AzimuthalSounding(AzimuthalArray Array, IReadOnlyList<AzimuthalReading> Readings)
{
    /// <summary>The squares on which γ was read too.</summary>
    public IReadOnlyList<GammaCheck> Checks { get; init; } = [];

    /// <summary>Where the sounding lies, if that is known.</summary>
    public GroundPoint? Centre { get; init; }

    /// <summary>The file that it came from, for messages; empty if there is none.</summary>
    public string Source { get; init; } = "";

    /// <summary>What the user should know about how the file was understood.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The readings as a survey on level ground, about <see cref="Centre"/> or else the origin.</summary>
    public Survey ToSurvey()
    {
        var stakes = new Stakes(Centre ?? default);
        Reading[] readings =
        [
            .. Readings.Select(r =>
                Array == AzimuthalArray.Square
                    ? stakes.Square(r.Side, r.Azimuth) with
                    {
                        Resistance = r.Resistivity / (SquareArray.FactorPerSide * r.Side),
                    }
                    : stakes.Wenner(r.Side, r.Azimuth) with
                    {
                        Resistance = r.Resistivity / (2 * Math.PI * r.Side),
                    }
            ),
        ];
        return new Survey(stakes.Electrodes, readings) { Source = Source, Notes = Notes };
    }

    /// <summary>The median depth of investigation per metre of side or spacing (Edwards 1977).</summary>
    internal static double DepthPerSide(AzimuthalArray array) => array == AzimuthalArray.Square ? 0.45083 : 0.51902;
}
