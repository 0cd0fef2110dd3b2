using System.CommandLine;
using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Soundings;
using ResInv.Formats.Soundings;

namespace ResInv.Cli.Flags;

/// <summary>Which ground is the aquifer, and what turns its Dar Zarrouk parameters into protection, storage and transmissivity.</summary>
internal sealed class AquiferFlags
{
    private readonly Option<string?> _layers = Flag.Of<string?>("--aquifer-layers", "The aquifer's layer, such as 3, or layers, such as 2-3.", "N");
    private readonly Option<double?> _top = Flag.Of<double?>("--aquifer-top", "The depth above which nothing is aquifer.", "M");
    private readonly Option<double?> _base = Flag.Of<double?>("--aquifer-base", "The depth below which nothing is aquifer.", "M");
    private readonly Option<double[]> _range = new("--aquifer-resistivity") { Description = "The aquifer's lowest and highest resistivity.", HelpName = "LOW HIGH", Arity = new(2, 2), AllowMultipleArgumentsPerToken = true };
    private readonly Option<double?> _water = Flag.Of<double?>("--water-resistivity", "Of the groundwater, in ohm m at the ground's temperature; for storage.", "RHO");
    private readonly Option<double?> _overburden = Flag.Of<double?>("--overburden-resistivity", "Of the protective silt or clay. Default: 30 ohm m.", "RHO");
    private readonly Option<double?> _rate = Flag.Of<double?>("--infiltration-rate", "Through that silt or clay. Default: 0.1 m/day.", "RATE");
    private readonly Option<double?> _safe = Flag.Of<double?>("--safe-days", "The infiltration time that counts as protection. Default: 60.", "DAYS");
    private readonly Option<double?> _factor = Flag.Of<double?>("--transmissivity-factor", "Transmissivity in m2/day per ohm m2 of the aquifer's T.", "C");
    private readonly Option<Interpolation?> _interpolation = Flag.Choice<Interpolation>("--interpolation", "Between soundings. Default: kriging.");
    private readonly Option<double?> _active = Flag.Of<double?>("--active-fraction", "The share of the storage that drains to the outlet. Default: 1.", "F");
    private readonly Option<double?> _calibration = Flag.Of<double?>("--calibration", "Effective over active storage. Default: 1.", "F");
    private readonly Option<double?> _recession = Flag.Of<double?>("--recession-volume", "Effective storage from spring recession, to derive the calibration.", "M3");

    public AquiferFlags(Command command) =>
        Flag.AddAll(command, _layers, _top, _base, _range, _water, _overburden, _rate, _safe, _factor, Wells, Boundary, _interpolation, _active, _calibration, _recession);

    public Option<string?> Wells { get; } = Flag.Of<string?>("--pumping-tests", "Transmissivities to fit that factor to.", "FILE");

    public Option<string?> Boundary { get; } = Flag.Of<string?>("--boundary", "The basin's corners, x and y. Default: the outermost stations.", "FILE");

    public AquiferSettings Read(ParseResult parsed)
    {
        var usual = new AquiferSettings();
        return new AquiferSettings
        {
            Aquifer = new AquiferRule
            {
                Layers = parsed.GetValue(_layers) is not { } typed ? null
                    : SoundingInput.ParseLayers(typed) ?? throw new InvalidInputException($"--aquifer-layers is a layer such as 3, or a range such as 2-3, not '{typed}'."),
                Top = parsed.GetValue(_top),
                Base = parsed.GetValue(_base),
                Resistivity = parsed.GetValue(_range) is [double low, double high] ? (low, high) : null,
            },
            WaterResistivity = parsed.GetValue(_water),
            OverburdenResistivity = parsed.GetValue(_overburden) ?? usual.OverburdenResistivity,
            InfiltrationRate = parsed.GetValue(_rate) ?? usual.InfiltrationRate,
            SafeDays = parsed.GetValue(_safe) ?? usual.SafeDays,
            TransmissivityFactor = parsed.GetValue(_factor),
            Interpolation = parsed.GetValue(_interpolation) ?? usual.Interpolation,
            ActiveFraction = parsed.GetValue(_active) ?? usual.ActiveFraction,
            Calibration = parsed.GetValue(_calibration),
            RecessionVolume = parsed.GetValue(_recession),
        };
    }
}
