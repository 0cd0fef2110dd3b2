using System.IO.Enumeration;
using System.Text.RegularExpressions;
using ResInv.Core;
using ResInv.Formats.Output;

namespace ResInv.Formats.Projects;

/// <summary>
/// Paths with <c>*</c>, <c>?</c> and <c>**</c>. They match alike on every system: in any case, and never hidden files or those that results
/// own.
/// </summary>
internal static partial class FilePattern
{
    public static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?');

    /// <summary>The files that match, with line2 before line10.</summary>
    /// <param name="folder">Where a relative pattern starts.</param>
    /// <param name="pattern">With either kind of slash.</param>
    public static List<string> Expand(string folder, string pattern)
    {
        (string start, string[] parts) = Split(folder, pattern);
        var owned = new OwnedFiles(start.Length == 0 ? "." : start);
        return Sorted(Walk(start, parts).Where(path => File.Exists(path) && !owned.Contains(path)));
    }

    /// <summary>
    /// Expands the patterns among a command's files, which Windows' shells leave to the program. Folders and results match too.
    /// </summary>
    /// <exception cref="InvalidInputException">A pattern matches nothing.</exception>
    public static string[] ExpandAll(IEnumerable<string> paths)
    {
        List<string> files = [];
        foreach (string path in paths)
        {
            List<string> matches = IsPattern(path) && !Path.Exists(path) ? AsShell(path) : [path];
            files.AddRange(matches.Count > 0 ? matches : throw new InvalidInputException("no file matches this pattern.", path));
        }

        return [.. files];

        static List<string> AsShell(string pattern)
        {
            (string start, string[] parts) = Split("", pattern);
            return Sorted(Walk(start, parts));
        }
    }

    public static string SortKey(string path) => Digits().Replace(path, number => number.Value.PadLeft(20, '0')) + '\0' + path;

    private static List<string> Sorted(IEnumerable<string> paths) => [.. paths.Distinct().OrderBy(SortKey, StringComparer.Ordinal)];

    private static (string Start, string[] Parts) Split(string folder, string pattern)
    {
        pattern = pattern.Replace('\\', '/');
        int fixedPart = pattern.LastIndexOf('/', pattern.AsSpan().IndexOfAny('*', '?')) + 1;
        return (Path.Combine(folder, pattern[..fixedPart]), pattern[fixedPart..].Split('/', StringSplitOptions.RemoveEmptyEntries));
    }

    private static IEnumerable<string> Walk(string folder, string[] parts)
    {
        var place = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        if (!place.Exists || parts.Length == 0)
        {
            return [];
        }

        FileSystemInfo[] entries =
        [
            .. place.EnumerateFileSystemInfos("*", new EnumerationOptions()).Where(entry => !entry.Name.StartsWith('.')),
        ];
        if (parts[0] == "**")
        {
            // A link could lead back to a folder above it.
            return Walk(folder, parts.Length > 1 ? parts[1..] : ["*"])
                .Concat(
                    entries.Where(entry => entry is DirectoryInfo { LinkTarget: null }).SelectMany(entry => Walk(PathOf(entry), parts))
                );
        }

        IEnumerable<FileSystemInfo> matches = entries.Where(entry => FileSystemName.MatchesSimpleExpression(parts[0], entry.Name));
        return parts.Length == 1
            ? matches.Select(PathOf)
            : matches.OfType<DirectoryInfo>().SelectMany(entry => Walk(PathOf(entry), parts[1..]));

        string PathOf(FileSystemInfo entry) => Path.Combine(folder, entry.Name);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    /// <summary>The files that results own, in the folder where a pattern starts and below it.</summary>
    private sealed class OwnedFiles(string start)
    {
        private readonly string _start = Path.TrimEndingDirectorySeparator(Path.GetFullPath(start));
        private readonly HashSet<string> _visited = [],
            _files = [];

        public bool Contains(string file)
        {
            file = Path.GetFullPath(file);
            string? folder = Path.GetDirectoryName(file);
            for (; folder is not null && folder.Length >= _start.Length && _visited.Add(folder); folder = Path.GetDirectoryName(folder))
            {
                _files.UnionWith(Manifest.Read(folder).Select(owned => Path.GetFullPath(owned.Name, folder)));
            }

            return _files.Contains(file);
        }
    }
}
