using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace ResInv.Formats.Projects;

/// <summary>Paths with <c>*</c>, <c>?</c> and <c>**</c>. They match alike on every system: in any case, and never hidden files or results.</summary>
internal static partial class FilePattern
{
    public static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?');

    /// <summary>The files that match, with line2 before line10.</summary>
    /// <param name="folder">Where a relative pattern starts.</param>
    /// <param name="pattern">With either kind of slash.</param>
    public static List<string> Expand(string folder, string pattern)
    {
        pattern = pattern.Replace('\\', '/');
        int fixedPart = pattern.LastIndexOf('/', pattern.AsSpan().IndexOfAny('*', '?')) + 1;
        return [.. Walk(Path.Combine(folder, pattern[..fixedPart]), pattern[fixedPart..].Split('/', StringSplitOptions.RemoveEmptyEntries)).Distinct().OrderBy(SortKey, StringComparer.Ordinal)];
    }

    public static string SortKey(string path) => Digits().Replace(path, number => number.Value.PadLeft(20, '0')) + '\0' + path;

    private static IEnumerable<string> Walk(string folder, string[] parts)
    {
        var place = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        if (!place.Exists || parts.Length == 0)
        {
            return [];
        }

        FileSystemInfo[] entries = [.. place.EnumerateFileSystemInfos("*", new EnumerationOptions()).Where(entry => !entry.Name.StartsWith('.') && !HoldsResults(entry))];
        if (parts[0] == "**")
        {
            // A link could lead back to a folder above it.
            return Walk(folder, parts.Length > 1 ? parts[1..] : ["*"]).Concat(entries.Where(entry => entry is DirectoryInfo { LinkTarget: null }).SelectMany(entry => Walk(PathOf(entry), parts)));
        }

        IEnumerable<FileSystemInfo> matches = entries.Where(entry => FileSystemName.MatchesSimpleExpression(parts[0], entry.Name));
        return parts.Length == 1 ? matches.OfType<FileInfo>().Select(PathOf) : matches.OfType<DirectoryInfo>().SelectMany(entry => Walk(PathOf(entry), parts[1..]));

        string PathOf(FileSystemInfo entry) => Path.Combine(folder, entry.Name);
    }

    private static bool HoldsResults(FileSystemInfo entry) => entry is DirectoryInfo folder && folder.EnumerateFileSystemInfos(".resinv*", new EnumerationOptions { AttributesToSkip = 0 }).Any();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
