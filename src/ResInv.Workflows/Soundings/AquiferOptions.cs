using ResInv.Core.Hydro;
using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats.Soundings;

namespace ResInv.Workflows;

/// <summary>Which ground is the aquifer, and what turns its Dar Zarrouk parameters into protection, storage and transmissivity.</summary>
public sealed record AquiferOptions
{
    /// <summary>The aquifer's first and last layer, from 1.</summary>
    public (int First, int Last)? Layers { get; init; }

    /// <summary>The depth above which nothing is aquifer, in metres.</summary>
    public double? Top { get; init; }

    /// <summary>The depth below which nothing is aquifer, in metres.</summary>
    public double? Base { get; init; }

    /// <summary>The aquifer's lowest and highest resistivity, in Ω·m.</summary>
    public (double Low, double High)? Resistivity { get; init; }

    /// <summary>Of the groundwater, in Ω·m at the ground's temperature.</summary>
    public double? WaterResistivity { get; init; }

    /// <summary>Of the protective silt or clay, in Ω·m; by default 30.</summary>
    public double? OverburdenResistivity { get; init; }

    /// <summary>Through that silt or clay, in m/day; by default 0.1.</summary>
    public double? InfiltrationRate { get; init; }

    /// <summary>The infiltration time that counts as protection; by default 60.</summary>
    public double? SafeDays { get; init; }

    /// <summary>Transmissivity in m²/day per Ω·m² of the aquifer's T.</summary>
    public double? TransmissivityFactor { get; init; }

    /// <summary>A table of transmissivities to fit that factor to.</summary>
    public string? PumpingTestFile { get; init; }

    /// <summary>A table of the basin's corners; by default the outermost stations bound it.</summary>
    public string? BoundaryFile { get; init; }

    /// <summary>Between soundings.</summary>
    public Interpolation Interpolation { get; init; } = Interpolation.Kriging;

    /// <summary>The share of the storage that drains to the outlet.</summary>
    public double ActiveFraction { get; init; } = 1;

    /// <summary>Effective over active storage.</summary>
    public double? Calibration { get; init; }

    /// <summary>The effective storage in m³ from spring recession, to derive the calibration.</summary>
    public double? RecessionVolume { get; init; }

    /// <summary>Reads the tables, and fills in the defaults. The map holds the zone to which degrees are projected.</summary>
    internal AquiferSettings Open(SurveyDraft map)
    {
        var usual = new AquiferSettings();
        return new AquiferSettings
        {
            Aquifer = new AquiferRule
            {
                Layers = Layers,
                Top = Top,
                Base = Base,
                Resistivity = Resistivity,
            },
            WaterResistivity = WaterResistivity,
            OverburdenResistivity = OverburdenResistivity ?? usual.OverburdenResistivity,
            InfiltrationRate = InfiltrationRate ?? usual.InfiltrationRate,
            SafeDays = SafeDays ?? usual.SafeDays,
            TransmissivityFactor = TransmissivityFactor,
            Wells = PumpingTestFile is null ? [] : MapTables.ReadWells(PumpingTestFile, map),
            Boundary = BoundaryFile is null ? null : MapTables.ReadBoundary(BoundaryFile, map),
            Interpolation = Interpolation,
            ActiveFraction = ActiveFraction,
            Calibration = Calibration,
            RecessionVolume = RecessionVolume,
        };
    }
}
