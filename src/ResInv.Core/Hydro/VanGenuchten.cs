namespace ResInv.Core.Hydro;

/// <summary>Van Genuchten's retention curve with Mualem's conductivity. Pressure head is in metres, and negative under suction.</summary>
/// <param name="Residual">The residual water content θr.</param>
/// <param name="Saturated">The saturated water content θs.</param>
/// <param name="Alpha">α, in 1/m.</param>
/// <param name="N">The shape exponent n, above 1; m is 1 − 1/n.</param>
/// <param name="SaturatedConductivity">Ks, in the unit that <see cref="Conductivity"/> is to have.</param>
/// <param name="Connectivity">Mualem's pore-connectivity exponent l.</param>
internal sealed record VanGenuchten(
    double Residual,
    double Saturated,
    double Alpha,
    double N,
    double SaturatedConductivity = 1,
    double Connectivity = 0.5
)
{
    public double M => 1 - (1 / N);

    /// <summary>Se = [1 + (α|h|)ⁿ]⁻ᵐ.</summary>
    public double EffectiveSaturation(double head) => head >= 0 ? 1 : Math.Pow(1 + Math.Pow(-Alpha * head, N), -M);

    public double WaterContent(double head) => Residual + ((Saturated - Residual) * EffectiveSaturation(head));

    /// <summary>The head at a water content above the residual; 0 from saturation on.</summary>
    public double Head(double waterContent) =>
        waterContent >= Saturated ? 0 : -Math.Pow(Math.Pow((waterContent - Residual) / (Saturated - Residual), -1 / M) - 1, 1 / N) / Alpha;

    /// <summary>dθ/dh, in 1/m.</summary>
    public double Capacity(double head)
    {
        if (head >= 0)
        {
            return 0;
        }

        double x = Math.Pow(-Alpha * head, N);
        return (Saturated - Residual) * M * N * x * Math.Pow(1 + x, -M - 1) / -head;
    }

    /// <summary>K = Ks Seˡ [1 − (1 − Se^(1/m))ᵐ]².</summary>
    public double Conductivity(double head)
    {
        if (head >= 0)
        {
            return SaturatedConductivity;
        }

        // 1 − Se^(1/m) is x / (1 + x), which keeps its digits near saturation.
        double x = Math.Pow(-Alpha * head, N),
            filled = 1 - Math.Pow(x / (1 + x), M);
        return SaturatedConductivity * Math.Pow(1 + x, -M * Connectivity) * filled * filled;
    }
}
