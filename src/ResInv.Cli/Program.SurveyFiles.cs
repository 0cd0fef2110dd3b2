using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddSurveyFileCommands(RootCommand root, Terminal terminal)
    {
        root.Add(InfoCommand.Create(terminal));
        root.Add(ConvertCommand.Create(terminal));
    }
}
