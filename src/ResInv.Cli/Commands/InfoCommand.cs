using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Formats.Surveys;
using ResInv.Reports;

namespace ResInv.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A survey in any known format." };
        Option<bool> json = Flag.Json(), noFigures = Flag.NoFigures();
        Option<string> folder = Flag.OutFolder(required: false);
        folder.Description = "A folder for the pseudosection, the reciprocal errors and the rejected readings.";
        Command command = Flag.Command("info", "Say what a survey file holds, and how good its readings are.", "resinv info line1.csv --electrodes gps.csv --out check");
        command.Add(file);
        command.Add(json);
        command.Add(folder);
        command.Add(noFigures);
        var surveyFlags = new SurveyFlags(command);
        var qualityFlags = new QualityFlags(command);
        command.SetAction(parsed =>
        {
            var import = SurveyImport.Read(parsed.GetValue(file)!, surveyFlags.Options(parsed), needsPositions: false);
            var info = new SurveyInfo(import, qualityFlags.Options(parsed));
            SurveyFlags.PrintNotes(import, terminal);
            foreach (string warning in info.Quality.Warnings)
            {
                terminal.Warn(warning);
            }

            if (parsed.GetValue(folder) is { } directory)
            {
                terminal.Progress($"wrote {string.Join(", ", SurveyInfoWriter.Write(directory, info, figures: !parsed.GetValue(noFigures)))} to {directory}");
            }

            terminal.Output.WriteLine(parsed.GetValue(json) ? info.ToJson().ToString() : info.ToString());
        });
        return command;
    }
}
