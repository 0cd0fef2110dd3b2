using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Formats.Results;
using ResInv.Reports.Vadose;

namespace ResInv.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A TOML file that names the logs, the units, and the water content or its simulation." };
        Option<string> folder = Flag.OutFolder();
        Option<bool> json = Flag.Json(), noFigures = Flag.NoFigures();
        Command command = Flag.Command("calibrate", "Fit Archie's a and m, and CRIM's parameters, to borehole logs.", "resinv calibrate examples/calibration/calibration.toml --out calibration");
        command.Add(file);
        Flag.AddAll(command, folder, json, noFigures);
        var cpu = new CpuFlags(command);
        command.SetAction(parsed =>
        {
            string directory = parsed.GetValue(folder)!;
            StoredResult result = CalibrationRun.Run(parsed.GetValue(file)!, directory, !parsed.GetValue(noFigures), cpu.Read(parsed, terminal), Flag.Words(parsed), terminal.Cancellation);
            Findings.Print(terminal, result, directory, parsed.GetValue(json));
        });
        return command;
    }
}
