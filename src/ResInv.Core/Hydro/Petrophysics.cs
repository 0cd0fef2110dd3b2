namespace ResInv.Core.Hydro;

/// <summary>Resistivity at another temperature (Arps), for rock and water alike.</summary>
internal static class Temperature
{
    /// <summary>The reference of specific conductance and of the Waxman–Smits B, in °C.</summary>
    public const double Reference = 25;

    /// <summary>Conductivity is proportional to the temperature in °C plus this.</summary>
    public const double Offset = 21.5;

    /// <summary>R₂ = R₁ (T₁ + 21.5) / (T₂ + 21.5), in °C: warm water conducts better.</summary>
    public static double Convert(double resistivity, double from, double to = Reference) => resistivity * (from + Offset) / (to + Offset);

    /// <summary>The resistivity in Ω·m of water with a conductance in µS/cm.</summary>
    public static double WaterResistivity(double microsiemensPerCentimetre) => 1e4 / microsiemensPerCentimetre;
}

/// <summary>Archie's law for clean rock: Rt = a Rw / (φᵐ Swⁿ). Its inverses are not limited to 1.</summary>
internal static class Archie
{
    public static double Resistivity(double porosity, double saturation, double waterResistivity, double a, double m, double n) =>
        a * waterResistivity / (Math.Pow(porosity, m) * Math.Pow(saturation, n));

    public static double Porosity(double resistivity, double saturation, double waterResistivity, double a, double m, double n) =>
        Math.Pow(a * waterResistivity / (resistivity * Math.Pow(saturation, n)), 1 / m);

    public static double Saturation(double resistivity, double porosity, double waterResistivity, double a, double m, double n) =>
        Math.Pow(a * waterResistivity / (resistivity * Math.Pow(porosity, m)), 1 / n);
}

/// <summary>
/// Nechai's law for water-filled fissures in a matrix of resistivity ρp, which may be infinite:
/// 1/ρ = 2Φ/(3ρw) + (3 − 2Φ)/((3 − Φ) ρp), as Henriet (1976) gives it.
/// </summary>
internal static class Nechai
{
    public static double Resistivity(double porosity, double waterResistivity, double matrixResistivity = double.PositiveInfinity) =>
        1 / ((2 * porosity / (3 * waterResistivity)) + ((3 - (2 * porosity)) / ((3 - porosity) * matrixResistivity)));

    /// <summary>
    /// The lower root. It is negative if the rock is more resistive than its matrix, above 1 if it conducts too well, and NaN if there is
    /// none.
    /// </summary>
    public static double Porosity(double resistivity, double waterResistivity, double matrixResistivity = double.PositiveInfinity)
    {
        // w Φ² − (3w + σ − 2σp) Φ + 3 (σ − σp) = 0, with w = 2/(3ρw)
        double w = 2 / (3 * waterResistivity),
            rock = 1 / resistivity,
            matrix = 1 / matrixResistivity;
        double b = (3 * w) + rock - (2 * matrix),
            c = 3 * (rock - matrix);
        return 2 * c / (b + Math.Sqrt((b * b) - (4 * w * c)));
    }
}
