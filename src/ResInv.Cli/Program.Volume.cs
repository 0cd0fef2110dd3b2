using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddVolumeCommands(RootCommand root, Terminal terminal) => root.Add(VolumeCommand.Create(terminal));
}
