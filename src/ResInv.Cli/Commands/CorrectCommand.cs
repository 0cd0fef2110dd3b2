using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Compute;
using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Workflows;

namespace ResInv.Cli.Commands;

internal sealed class CorrectCommand
{
    private readonly Command _command = Flag.Command(
        "correct", "Correct a line for the paradox of anisotropy, with a square sounding.", "resinv correct line1.dat --square square.csv --azimuth 144 --out corrected.csv");

    private readonly Argument<string> _file = new("FILE") { Description = "The survey, in any known format." };
    private readonly Option<string> _out = Flag.Required<string>("--out", "The corrected reading table. The figure goes beside it, as OUT.png.", "OUT.csv");
    private readonly Option<bool> _noFigures = Flag.Of<bool>("--no-figures", "Skip the figure, which takes two inversions.");
    private readonly AnisotropyFlags _anisotropy;
    private readonly SurveyFlags _survey;
    private readonly DeviceFlags _device;

    private CorrectCommand()
    {
        _command.Add(_file);
        _command.Add(_out);
        (_anisotropy, _survey, _device) = (new AnisotropyFlags(_command, inverts: false), new SurveyFlags(_command), new DeviceFlags(_command));
        _command.Add(_noFigures);
    }

    public static Command Create(Terminal terminal)
    {
        var own = new CorrectCommand();
        own._command.SetAction(parsed => own.Run(parsed, terminal));
        return own._command;
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        AnisotropyStep step = _anisotropy.Read(parsed, terminal)!;
        Survey survey = _survey.Read(parsed, parsed.GetValue(_file)!, terminal);
        CorrectedSurvey corrected = step.Apply(survey);
        string target = parsed.GetValue(_out)!, picture = Path.ChangeExtension(target, ".png");
        CorrectionFile.CheckTarget(target);
        byte[]? png = parsed.GetValue(_noFigures) ? null : Draw(parsed, corrected, terminal);
        CorrectionFile.Write(target, corrected).ForEach(terminal.Warn);
        terminal.Progress($"wrote {target}: {corrected.Label}, factors from {corrected.Factors.Min():0.000} to {corrected.Factors.Max():0.000}");
        if (png is not null)
        {
            SideFile.WriteBytes(picture, png);
            terminal.Progress($"wrote {picture}");
        }
    }

    private byte[]? Draw(ParseResult parsed, CorrectedSurvey corrected, Terminal terminal)
    {
        if (corrected.Survey.Dimension == 3)
        {
            terminal.Progress("note: the sections before and after are drawn only for a single line.");
            return null;
        }

        using ComputeDevice device = _device.Open(parsed, corrected.Survey, terminal);
        try
        {
            return CorrectionSections.Draw(corrected, new InversionOptions { Device = device, Cancellation = terminal.Cancellation });
        }
        catch (InvalidInputException e)
        {
            terminal.Warn($"There is no figure, since the line cannot be inverted: {e.Cause}");
            return null;
        }
    }
}
