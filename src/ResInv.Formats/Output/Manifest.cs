namespace ResInv.Formats.Output;

/// <summary>A file that a result owns.</summary>
/// <param name="Kind">The sort of result.</param>
/// <param name="Name">From the result's folder, with forward slashes.</param>
internal sealed record OwnedFile(string Kind, string Name);

/// <summary>The hidden list of the files that results own in a folder, as "kind, tab, name". All others are the user's.</summary>
internal static class Manifest
{
    public const string FileName = ".resinv-files";

    /// <summary>The owned files that are still there.</summary>
    public static List<OwnedFile> Read(string folder)
    {
        folder = Path.GetFullPath(folder);
        string path = Path.Combine(folder, FileName);
        List<OwnedFile> files = [];
        foreach (string line in File.Exists(path) ? File.ReadAllLines(path) : [])
        {
            if (line.Split('\t') is [string kind, string name] && StaysInside(folder, name) && File.Exists(Path.Combine(folder, name)))
            {
                files.Add(new OwnedFile(kind, name));
            }
        }

        return files;
    }

    public static void Write(string path, List<OwnedFile> files) =>
        File.WriteAllLines(path, files.ConvertAll(file => $"{file.Kind}\t{file.Name}"));

    /// <summary>Gives one file to an owner, in place of any earlier one.</summary>
    public static void Record(string folder, OwnedFile owned)
    {
        List<OwnedFile> files = Read(folder);
        files.RemoveAll(file => file.Name == owned.Name);
        AtomicFile.WriteVia(Path.Combine(folder, FileName), path => Write(path, [.. files, owned]));
    }

    /// <summary>Whether a name stays inside a folder, given by its full path, and can stand in the list.</summary>
    public static bool StaysInside(string folder, string name) =>
        name.AsSpan().IndexOfAny("\0\t\r\n") < 0
        && !Path.IsPathRooted(name)
        && Path.GetFullPath(name, folder).StartsWith(folder.TrimEnd('/', '\\') + Path.DirectorySeparatorChar, StringComparison.Ordinal);
}
