using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;

namespace ResInv.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A survey in any known format." };
        Option<string> target = Flag.Required<string>("--out", "The file to write: .csv is the reading table, .ohm or .dat unified, protocol.dat R2.", "FILE");
        Option<string?> format = Flag.Of<string?>("--format", "The format to write, whatever the file's name.", "table|unified|res2dinv|r2");
        Command command = Flag.Command("convert", "Write a survey in another format. Nothing is filtered.", "resinv convert line1.stg --format res2dinv --out line1.dat");
        command.Add(file);
        command.Add(target);
        command.Add(format);
        var surveyFlags = new SurveyFlags(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetValue(file)!, path = parsed.GetValue(target)!;
            SurveyFormat chosen = parsed.GetValue(format) is { } name ? SurveyFile.FormatNamed(name) : SurveyFile.FormatOf(path);
            Survey survey = surveyFlags.Read(parsed, source, terminal);
            RefuseToReplace([source, .. surveyFlags.SideFiles], chosen == SurveyFormat.R2 ? [path, R2Writer.ElectrodePath(path)] : [path]);
            foreach (string note in SurveyFile.Write(path, survey, chosen))
            {
                terminal.Progress($"note: {note}");
            }

            terminal.Progress($"wrote {survey.Readings.Count} readings to {path} ({chosen.ToString().ToLowerInvariant()})");
        });
        return command;
    }

    // No copy holds all that an instrument's file does.
    private static void RefuseToReplace(string[] inputs, string[] outputs)
    {
        StringComparer names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (Array.Find(outputs, output => File.Exists(output) && inputs.Select(Resolved).Contains(Resolved(output), names)) is { } input)
        {
            throw new InvalidInputException("this is an input, and would be replaced. Choose another name for --out.", input);
        }

        static string Resolved(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
    }
}
