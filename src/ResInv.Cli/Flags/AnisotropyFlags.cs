using System.CommandLine;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Formats;
using ResInv.Workflows;

namespace ResInv.Cli.Flags;

/// <summary>What to do about anisotropy: <c>--square</c> corrects for it, and <c>--anisotropic</c> inverts for it.</summary>
internal sealed class AnisotropyFlags
{
    private readonly Option<string?> _square = Flag.Of<string?>("--square", "A square sounding from the same ground, to correct the readings with.", "TABLE");
    private readonly Option<AzimuthalArray?> _array = Flag.Choice<AzimuthalArray>("--square-array", "The array that the sounding was read with. Default: square.");
    private readonly Option<string?> _at = Flag.Of<string?>("--square-at", "The sounding's centre in the survey's coordinates. Default: its own, else the survey's middle.", "X,Y");
    private readonly Option<double?> _azimuth = Flag.Of<double?>("--azimuth", "The direction of the line or x axis, clockwise from north. Default: from map coordinates.", "DEG");
    private readonly Option<CorrectionMethod?> _method = Flag.Choice<CorrectionMethod>("--correction", "How to correct. Default: half-space.");
    private readonly Option<CorrectionTarget?> _target = Flag.Choice<CorrectionTarget>("--target", "The resistivity that the half-space and layered methods correct to. Default: mean.");
    private readonly Option<int?> _layers = Flag.Of<int?>("--square-layers", "How many layers the layered method fits. Default: as many as clearly help.", "N");
    private readonly Option<string?> _axes = Flag.Of<string?>("--axes", "The azimuths of the averaged coefficient. Default: the strike and its normal.", "DEG,DEG");
    private readonly Option<double?> _strike = Flag.Of<double?>("--strike", "A known strike, in place of the fitted one.", "DEG");
    private readonly Option<double?> _dip = Flag.Of<double?>("--dip", "The fabric's dip. Default: 90.", "DEG");
    private readonly Option<bool> _anisotropic = Flag.Of<bool>("--anisotropic", "Invert for anisotropy and strike too. A --square sounding then joins the readings instead.");
    private readonly Option<FabricVariation?> _variation = Flag.Choice<FabricVariation>("--fabric", "How anisotropy and strike may vary. Default: depth.");
    private readonly Option<double?> _dipDirection = Flag.Of<double?>("--dip-direction", "Roughly the azimuth towards which the fabric dips.", "DEG");

    /// <param name="command">Gets the options.</param>
    /// <param name="inverts">False for the command that only corrects.</param>
    public AnisotropyFlags(Command command, bool inverts = true)
    {
        if (!inverts)
        {
            _square.Required = true;
            _method.Aliases.Add("--method");
        }

        Option[] correcting = [_square, _array, _azimuth, _method, _target, _layers, _axes, _strike, _dip];
        Flag.AddAll(command, inverts ? [.. correcting, _anisotropic, _variation, _dipDirection, _at] : correcting);
    }

    /// <summary>Checks the options, and reads the sounding. Null if none of them was given, so that nothing more need be loaded.</summary>
    public AnisotropyStep? Read(ParseResult parsed, Terminal terminal)
    {
        bool square = Given(_square), anisotropic = Given(_anisotropic) && parsed.GetValue(_anisotropic);
        Require(square, "--square", _array);
        Require(square || anisotropic, "--square or --anisotropic", _azimuth, _strike, _dip);
        Require(square && !anisotropic, "--square, without --anisotropic", _method, _target, _layers, _axes);
        Require(anisotropic, "--anisotropic", _variation, _dipDirection);
        Require(square && anisotropic, "both --square and --anisotropic", _at);
        return square || anisotropic ? Read(parsed, terminal, anisotropic) : null;

        bool Given(Option option) => parsed.GetResult(option) is { Implicit: false };

        void Require(bool met, string needed, params Option[] options)
        {
            if (!met && Array.Find(options, Given) is { } idle)
            {
                throw new InvalidInputException($"{idle.Name} has an effect only with {needed}.");
            }
        }
    }

    private AnisotropyStep Read(ParseResult parsed, Terminal terminal, bool anisotropic)
    {
        var correction = new CorrectionOptions
        {
            Method = parsed.GetValue(_method) ?? default,
            Target = parsed.GetValue(_target) ?? default,
            Layers = parsed.GetValue(_layers),
            Azimuth = parsed.GetValue(_azimuth),
            Strike = parsed.GetValue(_strike),
            Dip = parsed.GetValue(_dip) ?? 90,
        };
        correction.Check();
        AnisotropyOptions? inversion = !anisotropic ? null
            : new() { Variation = parsed.GetValue(_variation) ?? default, Dip = correction.Dip, DipDirection = parsed.GetValue(_dipDirection), Strike = correction.Strike };
        inversion?.Check();
        return new AnisotropyStep
        {
            Sounding = parsed.GetValue(_square) is not { } path ? null
                : SquareAnalysis.Run(SquareFile.Read(path, parsed.GetValue(_array)), new SquareOptions { Axes = NumberList.Pair(parsed, _axes), MappedStrike = correction.Strike }),
            SoundingAt = anisotropic ? NumberList.Pair(parsed, _at) : null,
            Correction = correction,
            Inversion = inversion,
            Warn = terminal.Warn,
        };
    }
}
