using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Results;
using ResInv.Reports.Anisotropy;

namespace ResInv.Cli.Commands;

internal sealed class SquareCommand
{
    private readonly Command _command = Flag.Command(
        "square", "Measure anisotropy from a square or azimuthal Wenner sounding, or from crossing lines.", "resinv square shale-hills.csv --strike 54 --out out");

    private readonly Argument<string[]> _files = new("TABLE")
    {
        Description = "A table of side by azimuth, a field sheet or a survey file; or the files of lines that cross.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<double?> _conductance = Flag.Of<double?>("--conductance", "The groundwater's specific conductance, for secondary porosity. Default: 250.", "US_CM");
    private readonly Option<double?> _error = Flag.Of<double?>("--error", "The readings' relative error. Default: 0.03.", "FRACTION");
    private readonly Option<double?> _strike = Flag.Of<double?>("--strike", "The mapped strike, to compare with.", "DEG");
    private readonly Option<string?> _axes = Flag.Of<string?>("--axes", "The azimuths of the averaged coefficient. Default: the fitted strike and its normal.", "DEG,DEG");
    private readonly Option<AzimuthalArray?> _array = Flag.Choice<AzimuthalArray>("--array", "The array that a table was read with. Default: square.");
    private readonly Option<int?> _layers = Flag.Of<int?>("--layers", "Also invert for so many anisotropic layers.", "N");
    private readonly Option<double?> _dip = Flag.Of<double?>("--dip", "The dip of the layers' fabric. Default: 90.", "DEG");
    private readonly Option<string?> _centre = Flag.Of<string?>("--centre", "Where in a survey the sounding or crossing lies. Default: found.", "X,Y");
    private readonly Option<string?> _azimuths = Flag.Of<string?>("--azimuths", "The direction of each line that has no map coordinates.", "DEG,DEG");
    private readonly Option<string?> _crossing = Flag.Of<string?>("--crossing", "The distance along each such line at which they cross. Default: their middles.", "M,M");
    private readonly Option<string> _out = Flag.OutFolder(required: false);
    private readonly Option<bool> _json = Flag.Json(), _noFigures = Flag.NoFigures();
    private readonly SurveyFlags _survey;
    private readonly CpuFlags _cpu;

    private SquareCommand()
    {
        _command.Add(_files);
        Flag.AddAll(_command, _conductance, _json, _out, _noFigures, _error, _strike, _axes, _array, _layers, _dip, _centre, _azimuths, _crossing);
        (_survey, _cpu) = (new SurveyFlags(_command), new CpuFlags(_command));
    }

    public static Command Create(Terminal terminal)
    {
        var own = new SquareCommand();
        own._command.SetAction(parsed => own.Run(parsed, terminal));
        return own._command;
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        _cpu.Read(parsed, terminal);
        var defaults = new SquareOptions();
        var options = new SquareOptions
        {
            Conductance = parsed.GetValue(_conductance) ?? defaults.Conductance,
            Error = parsed.GetValue(_error) ?? defaults.Error,
            Axes = NumberList.Pair(parsed, _axes),
            MappedStrike = parsed.GetValue(_strike),
        };
        string[] files = parsed.GetValue(_files)!;
        SquareAnalysis analysis = SquareAnalysis.Run(Read(parsed, files, terminal), options);
        AnisotropicLayers? layers = parsed.GetValue(_layers) is { } count ? AnisotropicLayers.Invert(analysis, count, parsed.GetValue(_dip) ?? 90)
            : parsed.GetValue(_dip) is null ? null : throw new InvalidInputException("--dip has an effect only with --layers.");
        SquareResults.Warnings(analysis, layers).ForEach(terminal.Warn);
        if (parsed.GetValue(_out) is { } directory)
        {
            SquareReport.Write(directory, analysis, layers, !parsed.GetValue(_noFigures), new StoredResult
            {
                Title = string.Join(" and ", files.Select(Path.GetFileNameWithoutExtension)),
                Inputs = InputFile.Of(files),
                Command = Flag.Words(parsed),
            });
            terminal.Progress($"wrote {directory}");
        }

        Findings.Print(terminal, new ReportSection("") { Tables = AnisotropyTables.Of(analysis, layers), Findings = [analysis.Verdict] }, parsed.GetValue(_json) ? SquareResults.Summary(analysis, layers) : null);
    }

    private AzimuthalSounding Read(ParseResult parsed, string[] files, Terminal terminal)
    {
        (double[]? azimuths, double[]? crossings, (double, double)? centre) = (NumberList.Read(parsed, _azimuths), NumberList.Read(parsed, _crossing), NumberList.Pair(parsed, _centre));
        if (azimuths is null ? crossings is not null : centre is not null)
        {
            throw new InvalidInputException("--crossing goes with --azimuths, for lines in their own coordinates. --centre is for map coordinates.");
        }

        if (files.Length == 1 && azimuths is null)
        {
            return SquareFile.Read(files[0], parsed.GetValue(_array), centre, _survey.Options(parsed));
        }

        Survey[] lines = Array.ConvertAll(files, file => _survey.Read(parsed, file, terminal));
        AzimuthalSounding sounding = azimuths is null ? CrossingLines.Find(lines, centre) : CrossingLines.Of(lines, azimuths, crossings);
        return Array.Exists(lines, ParadoxCorrection.IsCorrected) ? sounding with { Notes = [.. sounding.Notes, "A line is already corrected, so this is the anisotropy that is left."] } : sounding;
    }
}
