using System.CommandLine;
using ResInv.Cli.Commands;

namespace ResInv.Cli;

internal static partial class Program
{
    static partial void AddSoundingCommands(RootCommand root, Terminal terminal)
    {
        root.Add(SoundingCommand.Create(terminal));
        root.Add(CalibrateCommand.Create(terminal));
    }
}
