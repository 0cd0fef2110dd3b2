using ResInv.Core.Hydro;

namespace ResInv.Core.Soundings;

/// <summary>A transmissivity in m²/day, at the station of that name, or else at the one nearest to a place.</summary>
internal sealed record PumpedWell(string Name, double X, double Y, double Transmissivity);

/// <summary>What turns Dar Zarrouk parameters into protection, storage and transmissivity.</summary>
internal sealed record AquiferSettings
{
    public AquiferRule Aquifer { get; init; } = new();

    /// <summary>In Ω·m, at the ground's temperature.</summary>
    public double? WaterResistivity { get; init; }

    /// <summary>Of the protective silt or clay, in Ω·m. This default and the next two are Henriet's, for the Condroz.</summary>
    public double OverburdenResistivity { get; init; } = 30;

    /// <summary>Through that silt or clay, in m/day.</summary>
    public double InfiltrationRate { get; init; } = 0.1;

    /// <summary>The infiltration time from which the aquifer counts as protected.</summary>
    public double SafeDays { get; init; } = 60;

    /// <summary>Transmissivity in m²/day per Ω·m² of the aquifer's T.</summary>
    public double? TransmissivityFactor { get; init; }

    /// <summary>To fit that factor to.</summary>
    public IReadOnlyList<PumpedWell> Wells { get; init; } = [];

    /// <summary>The basin; by default the stations' convex hull, or all the columns of a model.</summary>
    public Outline? Boundary { get; init; }

    public Interpolation Interpolation { get; init; } = Interpolation.Kriging;

    /// <summary>The share of the sounded aquifer that drains to the basin's outlet.</summary>
    public double ActiveFraction { get; init; } = 1;

    /// <summary>Effective storage over the active geoelectrical storage.</summary>
    public double? Calibration { get; init; }

    /// <summary>The effective storage in m³ from spring recession, which gives the calibration.</summary>
    public double? RecessionVolume { get; init; }

    public bool Protects(double infiltrationDays) => infiltrationDays >= SafeDays * (1 - 1e-12);

    public void Validate()
    {
        (string Name, double? Value)[] positive =
        [
            ("water-resistivity", WaterResistivity),
            ("overburden-resistivity", OverburdenResistivity),
            ("infiltration-rate", InfiltrationRate),
            ("safe-days", SafeDays),
            ("transmissivity-factor", TransmissivityFactor),
            ("calibration", Calibration),
            ("recession-volume", RecessionVolume),
            ("aquifer-base", Aquifer.Base),
        ];
        foreach ((string name, double? value) in positive)
        {
            Require(value is null or (> 0 and < double.PositiveInfinity), $"{SettingName.Of(name)} must be above 0, not {value}.");
        }

        Require(
            ActiveFraction is > 0 and <= 1,
            $"{SettingName.Of("active-fraction")} is a fraction above 0 and up to 1, such as 0.5 for 50 %, not {ActiveFraction}."
        );
        Require(
            Calibration is null or <= 10,
            $"{SettingName.Of("calibration")} is a factor, such as 0.5, but {Calibration} looks like a per cent."
        );
        Require(
            Aquifer.Top is null or >= 0 && !(Aquifer.Top >= Aquifer.Base),
            $"{SettingName.Of("aquifer-top")} is a depth from 0, above {SettingName.Of("aquifer-base")}, not {Aquifer.Top}."
        );
        Require(
            Aquifer.Resistivity is not { } range || (range.Low >= 0 && range.Low < range.High),
            $"{SettingName.Of("aquifer-resistivity")} runs from low to high."
        );
        Require(
            Calibration is null || RecessionVolume is null,
            $"give {SettingName.Of("calibration")} or {SettingName.Of("recession-volume")}, not both."
        );
        Require(
            TransmissivityFactor is null || Wells.Count == 0,
            $"give {SettingName.Of("transmissivity-factor")} or {SettingName.Of("pumping-tests")}, not both."
        );
    }

    private static void Require(bool holds, FormattableString cause)
    {
        if (!holds)
        {
            throw new InvalidInputException(FormattableString.Invariant(cause));
        }
    }
}
