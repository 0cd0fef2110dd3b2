using System.CommandLine;
using ResInv.Cli.Flags;
using ResInv.Formats.Projects;

namespace ResInv.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = Flag.Command("init", "Write a commented project file for the data in a folder.", "resinv init fieldwork");
        var folder = new Argument<string>("FOLDER") { Description = "The folder of data; those below it count too.", DefaultValueFactory = _ => "." };
        command.Add(folder);
        command.SetAction(parsed =>
        {
            (string path, FolderContents found) = ProjectDraft.Write(parsed.GetRequiredValue(folder));
            foreach ((string file, string cause) in found.Unused)
            {
                terminal.Warn($"{file} is not used: {cause}");
            }

            (int Count, string Noun)[] kinds = [(found.Surveys.Count, "survey"), (found.Squares.Count, "square sounding"), (found.Volumes.Count, "volume"), (found.Sites.Count, "site file")];
            terminal.Progress($"Found {string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count} {kind.Noun}{(kind.Count > 1 ? "s" : "")}"))}.");
            terminal.Progress($"Wrote {path}. Look it over, and start it with 'resinv run'.");
        });
        return command;
    }
}
