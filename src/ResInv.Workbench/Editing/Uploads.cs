using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Editing;

/// <summary>Keeps a dropped file in the folder. It never replaces one.</summary>
internal static class Uploads
{
    /// <summary>Half a million readings in the wordiest format.</summary>
    public const int MostBytes = 64_000_000;

    public static string TooLarge(string name) =>
        $"{name}: this file is larger than {MostBytes / 1_000_000} MB. Copy it into the workbench's folder, and pick it from there.";

    public static void CheckName(string name)
    {
        if (
            FolderNames.Clean(name) != name
            || OutputPath.IsWindowsDevice(name)
            || name.Equals(ProjectFile.UsualName, StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new InvalidInputException($"'{name}' cannot be the name of a data file here. Rename the file.");
        }
    }

    /// <summary>The name that it has in the folder: its own, unless a different file has that.</summary>
    public static string Keep(string folder, string name, byte[] content)
    {
        for (int n = 1; ; n++)
        {
            string free = n == 1 ? name : $"{Path.GetFileNameWithoutExtension(name)}-{n}{Path.GetExtension(name)}";
            var file = new FileInfo(Path.Combine(folder, free));
            if (!Path.Exists(file.FullName) && file.LinkTarget is null)
            {
                AtomicFile.WriteBytes(file.FullName, content);
                return free;
            }

            if (
                file is { Exists: true, LinkTarget: null }
                && file.Length == content.Length
                && FileChange.Same(File.ReadAllBytes(file.FullName), content)
            )
            {
                return free;
            }
        }
    }
}
