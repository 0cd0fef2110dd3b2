using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddDeviceCommands(RootCommand root, Terminal terminal)
    {
        root.Add(DevicesCommand.Create(terminal));
        root.Add(BenchCommand.Create(terminal));
    }
}
