using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Reports;

namespace ResInv.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A result folder, or its result.h5." };
        Option<string?> target = Flag.Of<string?>("--out", "Where to write. Default: report.html beside result.h5.", "FILE");
        Option<string?> title = Flag.Of<string?>("--title", "A heading in place of the stored one.", "TEXT");
        Command command = Flag.Command("report", "Rebuild report.html from a stored result.", "resinv report out --title \"North field, line 1\"");
        command.Add(folder);
        command.Add(target);
        command.Add(title);
        command.SetAction(parsed => terminal.Progress($"wrote {ResultWriter.RebuildReport(parsed.GetValue(folder)!, parsed.GetValue(target), parsed.GetValue(title))}"));
        return command;
    }
}
