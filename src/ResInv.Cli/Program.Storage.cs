using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddStorageCommands(RootCommand root, Terminal terminal)
    {
        root.Add(StorageCommand.Create(terminal));
        root.Add(MrsCommand.Create(terminal));
    }
}
