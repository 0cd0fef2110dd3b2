using ResInv.Core.Forward;
using ResInv.Core.Surveys;

namespace ResInv.Core.Polarisation;

/// <summary>
/// Seigel's (1959) model: a chargeability η lowers the conductivity to σ (1 − η), so a reading has ηa = 1 − R(σ) / R(σ (1 − η)).
/// For q = −ln(1 − η) that is qa = Σ Sj qj, with Sj = ∂ ln R / ∂ ln ρj: exactly over uniform η, and otherwise to first order in its
/// contrasts. A small phase obeys the same sum by itself.
/// </summary>
internal static class Seigel
{
    /// <summary>A chargeability of 1, in mV/V.</summary>
    public const double Whole = 1000;

    /// <summary>The earth once it is charged.</summary>
    public static EarthModel Charged(EarthModel earth) =>
        new(
            Charged(earth.Background, earth.Chargeability),
            [.. earth.Bodies.Select(body => body with { Resistivity = Charged(body.Resistivity, body.Chargeability) })]
        );

    /// <summary>The apparent chargeability in mV/V, from the resistances of an earth and of the same when charged.</summary>
    public static double Apparent(double resistance, double charged) => Whole * (1 - (resistance / charged));

    /// <summary>The form of a chargeability or phase that the readings sum, in the same unit.</summary>
    public static double ToAdditive(double value, IpKind kind) => kind == IpKind.Phase ? value : -Whole * Math.Log(1 - (value / Whole));

    public static double FromAdditive(double q, IpKind kind) => kind == IpKind.Phase ? q : Whole * (1 - Math.Exp(-q / Whole));

    public static string Name(this IpKind kind) => kind == IpKind.Phase ? "phase" : "chargeability";

    public static string Unit(this IpKind kind) => kind == IpKind.Phase ? "mrad" : "mV/V";

    private static Resistivity Charged(Resistivity rho, double chargeability)
    {
        double left = 1 - (chargeability / Whole);
        return rho with { Longitudinal = rho.Longitudinal / left, Transverse = rho.Transverse / left };
    }
}
