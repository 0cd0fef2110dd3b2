namespace ResInv.Core.Hydro;

/// <summary>Storage parameters from water content, after Lubczynski and Roy (2007).</summary>
internal static class Aquifer
{
    /// <summary>ρg of fresh water, in Pa/m.</summary>
    public const double WaterWeight = 1000 * 9.80665;

    /// <summary>β of fresh water, in 1/Pa.</summary>
    public const double WaterCompressibility = 4.6e-10;

    /// <summary>The water retained at 33 kPa, by soil texture (Rawls and Brakensiek 1983, in their Table 1).</summary>
    public static IReadOnlyDictionary<string, double> RetentionByTexture { get; } =
        new Dictionary<string, double>
        {
            ["sand"] = 0.091,
            ["loamy-sand"] = 0.125,
            ["sandy-loam"] = 0.207,
            ["loam"] = 0.270,
            ["silt-loam"] = 0.330,
            ["sandy-clay-loam"] = 0.255,
            ["clay-loam"] = 0.318,
            ["silty-clay-loam"] = 0.366,
            ["sandy-clay"] = 0.339,
            ["silty-clay"] = 0.387,
            ["clay"] = 0.396,
        };

    /// <summary>The m³ that pass in so many days while a discharge in m³/s falls exponentially from the first value to the last.</summary>
    public static double BaseflowVolume(double first, double last, double days) =>
        86_400 * days * (first == last ? first : (first - last) / Math.Log(first / last));

    /// <summary>Ss = ρg (α + nβ), in 1/m, for a skeleton of compressibility α in 1/Pa.</summary>
    public static double SpecificStorage(double porosity, double compressibility) =>
        WaterWeight * (compressibility + (porosity * WaterCompressibility));
}
