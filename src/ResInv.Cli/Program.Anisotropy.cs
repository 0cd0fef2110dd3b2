using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddAnisotropyCommands(RootCommand root, Terminal terminal)
    {
        root.Add(SquareCommand.Create(terminal));
        root.Add(CorrectCommand.Create(terminal));
    }
}
