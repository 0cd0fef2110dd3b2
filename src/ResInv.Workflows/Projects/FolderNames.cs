using ResInv.Formats.Output;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Projects;

/// <summary>Gives out the names of sibling result folders, such that they are distinct and valid on every system.</summary>
internal sealed class FolderNames(params string[] reserved)
{
    private const string Forbidden = "/\\:*?\"<>|";
    private const int Longest = 120;

    private readonly Dictionary<string, int> _lines = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Short, distinct names for files: their stems, or as much of their paths as tells them apart.</summary>
    public static string[] For(IReadOnlyList<string> files)
    {
        string[][] parts = [.. files.Select(file => Path.GetFullPath(file).Split(Path.DirectorySeparatorChar))];
        int common = 0;
        while (parts.Length > 0 && parts.All(path => path.Length > common + 1 && path[common] == parts[0][common]))
        {
            common++;
        }

        string[] whole = [.. parts.Select(path => string.Join('-', path[common..]))];
        string[][] choices =
        [
            [.. parts.Select(path => Path.GetFileNameWithoutExtension(path[^1]))],
            Array.ConvertAll(whole, path => Path.GetFileNameWithoutExtension(path)),
            whole,
        ];
        return Array.ConvertAll(
            Array.Find(choices, names => names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length) ?? whole,
            Clean
        );
    }

    /// <summary>The nearest valid name.</summary>
    public static string Clean(string name) =>
        new string([
            .. name.Take(Longest).Select(c => char.IsControl(c) || Forbidden.Contains(c, StringComparison.Ordinal) ? '_' : c),
        ]).Trim(' ', '.')
            is { Length: > 0 } clean
            ? clean
            : "_";

    /// <summary>A table's own name, if it has one.</summary>
    public static string? Given(TomlTable table) =>
        table.Text("name") is not { } name ? null
        : Clean(name) == name ? name
        : throw table.Error("name", $"becomes a folder, so it cannot be '{name}'. Try '{Clean(name)}'.");

    public string Take(string name, TomlTable table)
    {
        if (OperatingSystem.IsWindows() && OutputPath.IsWindowsDevice(name))
        {
            throw table.Error("name", $"cannot be '{name}', which Windows keeps for a device. Give another 'name'.");
        }

        if (reserved.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw table.Error(
                "name",
                $"cannot be '{name}', which the results need for themselves. Give another 'name', or rename the file."
            );
        }

        return _lines.TryAdd(name, table.Line)
            ? name
            : throw table.Error("name", $"would be '{name}', as in the table on line {_lines[name]}. Give one of them another 'name'.");
    }
}
