using ResInv.Core.Forward;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// Anisotropy as the surface sees it: (P, Q) = ln n · (cos 2 strike, sin 2 strike), where n² = 1 + (λ² − 1) sin² dip.
/// Unlike n and the strike, the pair can be averaged, interpolated and fitted through isotropy.
/// </summary>
internal readonly record struct Fabric(double P, double Q)
{
    /// <summary>Flatter fabrics hardly show at the surface, so that λ would be mostly noise.</summary>
    private const double LeastDip = 10;

    public double LogN => Math.Sqrt((P * P) + (Q * Q));

    public double N => Math.Exp(LogN);

    public double Strike => Compass.Axis(double.RadiansToDegrees(Math.Atan2(Q, P)) / 2);

    /// <summary>A negative ln n turns the strike by 90°.</summary>
    public static Fabric Of(double logN, double strike) => new(logN * double.CosPi(strike / 90), logN * double.SinPi(strike / 90));

    public static Fabric Of(Resistivity rho) =>
        Of(Math.Log(1 + (((rho.Transverse / rho.Longitudinal) - 1) * Math.Pow(double.SinPi(rho.Dip / 180), 2))) / 2, rho.Strike);

    public static void CheckDip(double dip)
    {
        if (dip is not (>= LeastDip and <= 90))
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"the dip runs from {LeastDip} to 90 degrees, not {dip}. ")
                    + "Surface readings cannot tell flatter bedding from an isotropic earth."
            );
        }
    }

    /// <summary>λ = √(ρt / ρl) of a fabric with this dip.</summary>
    public double Lambda(double dip) => Math.Sqrt(1 + ((Math.Exp(2 * LogN) - 1) / Math.Pow(double.SinPi(dip / 180), 2)));

    public Resistivity ToResistivity(double mean, double dip)
    {
        double lambda = Lambda(dip);
        return new Resistivity(mean / lambda, mean * lambda, Strike, dip);
    }

    /// <summary>√(1 + (n² − 1) sin²φ): a collinear array along this azimuth reads ρm divided by it.</summary>
    public double Stretch(double azimuth) =>
        Math.Sqrt(1 + ((Math.Exp(2 * LogN) - 1) * Math.Pow(double.SinPi((azimuth - Strike) / 180), 2)));

    /// <summary>ρa / ρm over a uniform half-space, with A–B along the azimuth.</summary>
    public double Response(AzimuthalArray array, double azimuth) =>
        array == AzimuthalArray.Square
            ? ((2 / Stretch(azimuth + 90)) - (((1 / Stretch(azimuth + 45)) + (1 / Stretch(azimuth - 45))) / Math.Sqrt(2)))
                / (2 - Math.Sqrt(2))
            : 1 / Stretch(azimuth);

    /// <summary>
    /// The potential of a unit current in a level half-space with ρm = 1 and this fabric upright, from the source and its image.
    /// </summary>
    public double Potential(Electrode source, Electrode at)
    {
        double apart = double.Hypot(at.X - source.X, at.Y - source.Y) * Stretch(Compass.Of(source, at));
        return ((1 / double.Hypot(apart, at.Depth - source.Depth)) + (1 / double.Hypot(apart, at.Depth + source.Depth))) / (4 * Math.PI);
    }
}
