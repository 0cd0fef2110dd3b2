using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Toml;
using ResInv.Workbench.Editing;
using ResInv.Workbench.Live;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Views;

/// <summary>An entry's site file as it is written, for the form.</summary>
internal static class SiteView
{
    public static JsonMap? Of(Snapshot snapshot, ModelEntry entry) =>
        entry.Job.Site?.File is not { } file
            ? null
            : new JsonMap
            {
                ["file"] = Draft.Relative(snapshot.Folder, file),
                ["sharedBy"] = snapshot.Entries.Count(other => other.Job.Site?.File == file),
                ["values"] = Values(file),
            };

    private static JsonMap Values(string file)
    {
        try
        {
            return Plain(TomlFile.Read(file));
        }
        catch (InvalidInputException)
        {
            // It has just been changed, and the next look at the folder will say what is wrong.
            return [];
        }
    }

    private static JsonMap Plain(TomlTable table)
    {
        JsonMap values = [];
        foreach (string key in table.Keys)
        {
            values[key] = Plain(table.Find(key));
        }

        return values;
    }

    private static object? Plain(object? value) =>
        value switch
        {
            TomlTable table => Plain(table),
            List<object> items => items.ConvertAll(Plain),
            _ => value,
        };
}
