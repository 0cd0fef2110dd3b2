using System.Text.Json;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>A property of the rock or its water. A site file spells it in lower case with underscores.</summary>
public enum SiteParameter
{
    /// <summary>The tortuosity factor a.</summary>
    A,

    /// <summary>The cementation exponent m.</summary>
    M,

    /// <summary>The saturation exponent n.</summary>
    N,

    /// <summary>The saturation below the water table, or everywhere if there is none.</summary>
    Saturation,

    /// <summary>In Ω·m, at the ground's temperature unless <see cref="WaterTemperature"/> is given.</summary>
    WaterResistivity,

    /// <summary>
    /// In µS/cm, at 25 °C unless <see cref="WaterTemperature"/> is given beside it. It replaces <see cref="WaterResistivity"/>.
    /// </summary>
    SpecificConductance,

    /// <summary>The ground's temperature in °C.</summary>
    Temperature,

    /// <summary>The temperature in °C at which the water was measured.</summary>
    WaterTemperature,

    /// <summary>The rock's cation exchange capacity in meq/100 g.</summary>
    Cec,

    /// <summary>The mass fraction of clay. Times <see cref="ClayCec"/>, it replaces <see cref="Cec"/>.</summary>
    ClayFraction,

    /// <summary>The exchange capacity of the clay alone, Σ Xᵢ CECᵢ, in meq/100 g.</summary>
    ClayCec,

    /// <summary>In g/cm³.</summary>
    GrainDensity,

    /// <summary>The resistivity of unfissured rock in Nechai's law, in Ω·m at the ground's temperature. By default it insulates.</summary>
    MatrixResistivity,

    /// <summary>A known porosity. Where it is given, the law is solved for saturation.</summary>
    Porosity,

    /// <summary>A fixed saturation above the water table.</summary>
    VadoseSaturation,

    /// <summary>Van Genuchten's α in 1/m, for a hydrostatic profile above the water table.</summary>
    VanGenuchtenAlpha,

    /// <summary>Van Genuchten's n.</summary>
    VanGenuchtenN,

    /// <summary>θr / θs of that profile.</summary>
    ResidualSaturation,

    /// <summary>Sr, the water content that gravity cannot drain: Sy = θ − Sr.</summary>
    SpecificRetention,

    /// <summary>Cy in Sy = Cy θ. It replaces <see cref="SpecificRetention"/>.</summary>
    YieldFactor,

    /// <summary>The compressibility of the aquifer's skeleton, in 1/Pa.</summary>
    Compressibility,
}

/// <summary>The parameters' names in files, and their limits.</summary>
internal static class SiteParameters
{
    /// <summary>The natural logarithm of a cell's resistivity, which the kernel takes like a parameter.</summary>
    public const SiteParameter LogResistivity = SiteParameter.Compressibility + 1;

    /// <summary>The depth of the water table over a cell, likewise.</summary>
    public const SiteParameter WaterTable = LogResistivity + 1;

    public const int Count = (int)WaterTable + 1;

    /// <summary>Pairs that say the same thing in two ways, so that one table may hold only one of them.</summary>
    public static readonly (SiteParameter, SiteParameter)[] Alternatives =
    [
        (SiteParameter.WaterResistivity, SiteParameter.SpecificConductance),
        (SiteParameter.Cec, SiteParameter.ClayFraction),
        (SiteParameter.Cec, SiteParameter.ClayCec),
        (SiteParameter.VadoseSaturation, SiteParameter.VanGenuchtenAlpha),
        (SiteParameter.SpecificRetention, SiteParameter.YieldFactor),
    ];

    public static string Key(this SiteParameter parameter) =>
        parameter switch
        {
            LogResistivity => "resistivity",
            WaterTable => "water_table",
            _ => JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.ToString()),
        };

    public static bool IsFraction(this SiteParameter parameter) => parameter.Limits().High == 1;

    /// <summary>Inclusive limits, wide enough for any aquifer and narrow enough to catch a wrong unit.</summary>
    public static (double Low, double High, string Unit) Limits(this SiteParameter parameter) =>
        parameter switch
        {
            SiteParameter.A => (0.01, 100, ""),
            SiteParameter.M or SiteParameter.N => (1, 10, ""),
            SiteParameter.Saturation or SiteParameter.VadoseSaturation => (0.001, 1, ""),
            SiteParameter.Porosity => (1e-6, 1, ""),
            SiteParameter.WaterResistivity => (0.01, 1e5, " ohm m"),
            SiteParameter.SpecificConductance => (0.1, 1e6, " µS/cm"),
            SiteParameter.Temperature or SiteParameter.WaterTemperature => (-5, 150, " °C"),
            SiteParameter.Cec or SiteParameter.ClayCec => (0, 300, " meq/100 g"),
            SiteParameter.GrainDensity => (1, 6, " g/cm³"),
            SiteParameter.MatrixResistivity => (0.1, 1e12, " ohm m"),
            SiteParameter.VanGenuchtenAlpha => (1e-4, 1000, " per metre"),
            SiteParameter.VanGenuchtenN => (1.001, 20, ""),
            SiteParameter.Compressibility => (0, 1e-4, " per pascal"),
            _ => (0, 1, ""),
        };

    /// <summary>What is wrong with a value, as the end of a sentence about its key; null if nothing is.</summary>
    public static string? Fault(this SiteParameter parameter, RangedValue quantity)
    {
        (double low, double high, string unit) = parameter.Limits();
        foreach (double value in (double[])[quantity.Max, quantity.Min, quantity.Value])
        {
            if (!(value >= low && value <= high))
            {
                return parameter.IsFraction() && value is > 1 and <= 100
                    ? Invariant($"is a fraction from 0 to 1, but {value:G6} looks like a per cent. Write {value / 100:G6}.")
                    : Invariant($"must be from {low:0.######} to {high:0.######}{unit}, not {value:G6}.");
            }
        }

        return RangeFault(quantity);
    }

    public static string? RangeFault(RangedValue quantity) =>
        !(quantity.Min <= quantity.Value && quantity.Value <= quantity.Max)
            ? Invariant($"needs min ≤ value ≤ max, not {quantity.Min:G6}, {quantity.Value:G6} and {quantity.Max:G6}.")
        : quantity is { Distribution: Distribution.LogUniform, Min: <= 0 } ? "is log-uniform, so its min must be above 0."
        : null;
}
