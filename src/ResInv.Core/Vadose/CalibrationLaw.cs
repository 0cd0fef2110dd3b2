using ResInv.Core.Hydro;

namespace ResInv.Core.Vadose;

/// <summary>A parameter and the range in which it is sought. It is fixed if both ends are equal.</summary>
/// <param name="Key">Its name in files.</param>
/// <param name="Symbol">Its name in figures and messages.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest.</param>
/// <param name="IsLog">Whether the grid is even in its logarithm.</param>
internal sealed record SearchAxis(string Key, string Symbol, double Low, double High, bool IsLog = false)
{
    public bool IsFixed => Low == High;

    /// <summary>The value at a place from 0 to 1.</summary>
    public double At(double place) => IsLog ? Low * Math.Pow(High / Low, place) : Low + ((High - Low) * place);

    public double PlaceOf(double value) =>
        IsFixed ? 0
        : IsLog ? Math.Log(value / Low) / Math.Log(High / Low)
        : (value - Low) / (High - Low);
}

/// <summary>A petrophysical law with two unknown parameters: a scale, and an exponent.</summary>
internal abstract record CalibrationLaw(SearchAxis Scale, SearchAxis Exponent)
{
    /// <summary>Whether the misfit is that of the logarithms.</summary>
    public bool LogMisfit { get; init; }

    public abstract string Name { get; }

    /// <summary>The parameter to hold, and its customary value, where the data fix only a combination of the two.</summary>
    public abstract (SearchAxis Axis, double Value) Customary { get; }

    /// <summary>
    /// The predictions for some samples as a function of the scale. The powers, which cost most, are taken once per exponent.
    /// </summary>
    public abstract Func<double, double[]> Predictor(double exponent, WaterSample[] samples);
}

/// <summary>Resistivity in Ω·m by Archie's law, with a as the scale and m as the exponent.</summary>
internal sealed record ArchieCalibration(SearchAxis Scale, SearchAxis Exponent, double WaterResistivity, double N = 2)
    : CalibrationLaw(Scale, Exponent)
{
    public static SearchAxis A { get; } = new("a", "a", 0.1, 10, true);

    public static SearchAxis M { get; } = new("m", "m", 1, 10);

    /// <summary>In °C, if known. The water's resistivity is already that at this temperature.</summary>
    public double? GroundTemperature { get; init; }

    public override string Name => "Archie";

    public override (SearchAxis Axis, double Value) Customary => (Scale, 1);

    public override Func<double, double[]> Predictor(double exponent, WaterSample[] samples)
    {
        double[] unit = Array.ConvertAll(samples, s => Archie.Resistivity(s.Porosity, s.Saturation, WaterResistivity, 1, exponent, N));
        return a => Array.ConvertAll(unit, value => a * value);
    }
}

/// <summary>Relative permittivity by the complex refractive index model, with εs as the scale and α as the exponent.</summary>
internal sealed record CrimCalibration(SearchAxis Scale, SearchAxis Exponent, double WaterPermittivity = 79.5)
    : CalibrationLaw(Scale, Exponent)
{
    /// <summary>In m/ns.</summary>
    public const double SpeedOfLight = 0.299792458;

    public static SearchAxis Solid { get; } = new("solid_permittivity", "εs", 1, 20);

    public static SearchAxis Alpha { get; } = new("alpha", "α", -1, 1);

    public override string Name => "CRIM";

    public override (SearchAxis Axis, double Value) Customary => (Exponent, 0.5);

    /// <summary>From a zero-offset travel time in ns, less time zero, over a distance in metres.</summary>
    public static double Permittivity(double travelTime, double distance) => Math.Pow(SpeedOfLight * travelTime / distance, 2);

    // ε^α = θ εw^α + (1 − φ) εs^α + (φ − θ), whose limit at α = 0 is the weighted geometric mean
    public override Func<double, double[]> Predictor(double exponent, WaterSample[] samples) =>
        solid =>
        {
            double water = Math.Pow(WaterPermittivity, exponent),
                grains = Math.Pow(solid, exponent);
            return Array.ConvertAll(samples, s =>
                Math.Abs(exponent) < 1e-7
                    ? Math.Pow(WaterPermittivity, s.WaterContent) * Math.Pow(solid, 1 - s.Porosity)
                    : Math.Pow((s.WaterContent * water) + ((1 - s.Porosity) * grains) + s.Porosity - s.WaterContent, 1 / exponent)
            );
        };
}
