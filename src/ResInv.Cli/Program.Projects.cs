using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddProjectCommands(RootCommand root, Terminal terminal)
    {
        root.Add(InitCommand.Create(terminal));
        root.Add(RunCommand.Create(terminal));
    }
}
