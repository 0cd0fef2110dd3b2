using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddReportCommands(RootCommand root, Terminal terminal) => root.Add(ReportCommand.Create(terminal));
}
