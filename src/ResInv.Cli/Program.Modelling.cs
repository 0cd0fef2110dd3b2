using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddModellingCommands(RootCommand root, Terminal terminal)
    {
        root.Add(SurveyCommand.Create(terminal));
        root.Add(ForwardCommand.Create(terminal));
        root.Add(InvertCommand.Create(terminal));
    }
}
