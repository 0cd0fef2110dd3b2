using System.Text;
using ResInv.Core;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Text;
using ResInv.Formats.Toml;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Editing;

/// <summary>An edit was meant for files that have changed since the page saw them.</summary>
internal sealed class StaleEditException(string message) : Exception(message);

/// <summary>One file's content before and after an edit; null where it does not exist.</summary>
internal sealed record FileChange(string Path, byte[]? Before, byte[]? After)
{
    public FileChange Reversed => new(Path, After, Before);

    public static byte[]? ContentOf(string path)
    {
        Fence.Check(path);
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    }

    /// <summary>Makes changes in order, unless a file is no longer as they found it.</summary>
    public static void Apply(IReadOnlyList<FileChange> changes)
    {
        if (changes.FirstOrDefault(change => !Same(ContentOf(change.Path), change.Before)) is { } stale)
        {
            throw new StaleEditException($"{stale.Path} was changed outside the workbench, and is left as it is.");
        }

        foreach (FileChange change in changes)
        {
            if (change.After is null)
            {
                File.Delete(change.Path);
            }
            else
            {
                AtomicFile.WriteBytes(change.Path, change.After);
            }
        }
    }

    public static bool Same(byte[]? one, byte[]? other) =>
        one is null ? other is null : other is not null && one.AsSpan().SequenceEqual(other);
}

/// <summary>The changes of one edit to the project, site and exclusion files. They are saved only if the files stay valid.</summary>
internal sealed class Draft(string projectFile)
{
    private readonly OrderedDictionary<string, (byte[]? Before, string Text)> _opened = [];
    private readonly Dictionary<string, TomlEditor> _editors = [];
    private readonly Dictionary<string, string> _texts = [];

    public TomlEditor Project => Toml(projectFile);

    public string Folder => Path.GetDirectoryName(projectFile)!;

    /// <summary>A file's text, as the readers decode it; empty if there is none.</summary>
    public static string Decode(string path, byte[]? bytes) => bytes is null or [] ? "" : Decoding.Decode(path, bytes, out _);

    public TomlEditor Toml(string path)
    {
        path = Path.GetFullPath(path);
        return _editors.TryGetValue(path, out TomlEditor? editor) ? editor : _editors[path] = new TomlEditor(Read(path), path);
    }

    public string Read(string path)
    {
        path = Path.GetFullPath(path);
        if (!_opened.TryGetValue(path, out (byte[]? Before, string Text) opened))
        {
            byte[]? bytes = FileChange.ContentOf(path);
            _opened[path] = opened = (bytes, Decode(path, bytes));
        }

        return _texts.GetValueOrDefault(path, opened.Text);
    }

    public void Write(string path, string text)
    {
        Read(path);
        _texts[Path.GetFullPath(path)] = text;
    }

    /// <summary>How a file in a folder names another, on every system.</summary>
    public static string Relative(string folder, string path) =>
        Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>A path in the folder that no file has.</summary>
    public string FreePath(string stem, string extension) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => Path.Combine(Folder, n == 1 ? stem + extension : $"{stem}-{n}{extension}"))
            .First(path => !Path.Exists(path));

    /// <summary>
    /// Checks and writes the changes, and returns them. The project comes last, so it never names a file that is not there.
    /// </summary>
    /// <exception cref="InvalidInputException">A file would be invalid. Nothing has changed.</exception>
    public List<FileChange> Save()
    {
        List<FileChange> changes = [];
        foreach ((string path, (byte[]? before, string was)) in _opened.OrderBy(file => file.Key == projectFile))
        {
            string text = _editors.TryGetValue(path, out TomlEditor? editor) ? editor.Text : Read(path);
            if (text != was)
            {
                CheckEncoding(path, before);
                bool marked = before.AsSpan().StartsWith(Encoding.UTF8.Preamble);
                changes.Add(new FileChange(path, before, [.. marked ? Encoding.UTF8.Preamble : [], .. Encoding.UTF8.GetBytes(text)]));
            }
        }

        List<FileChange> created = changes.FindAll(change => change.Before is null && change.Path != projectFile);
        FileChange.Apply(created);
        try
        {
            changes.ForEach(Check);
            FileChange.Apply([.. changes.Except(created)]);
        }
        catch
        {
            FileChange.Apply(created.ConvertAll(change => change.Reversed));
            throw;
        }

        return changes;
    }

    // The code page of such a file is only guessed, and saving the guess would fix it for good.
    private static void CheckEncoding(string path, byte[]? bytes)
    {
        if (bytes is { Length: > 0 } && Decoding.Decode(path, bytes, out bool legacy) is not null && legacy)
        {
            throw new InvalidInputException(
                "this file is not UTF-8, so changing it could garble its letters. Save it as UTF-8 first.",
                path
            );
        }
    }

    private void Check(FileChange change)
    {
        if (!change.Path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        TomlTable root = TomlFile.Parse(Decode(change.Path, change.After), change.Path);
        if (change.Path == projectFile)
        {
            Live.Snapshot.ProjectOf(root);
        }
        else if (SiteFile.Read(root) is { HasLaw: true } site)
        {
            ProjectFile.CheckValues(site);
        }
    }
}
