using ResInv.Core;

namespace ResInv.Formats.Output;

/// <summary>
/// Replaces a folder's result as a whole. Files are written to a hidden folder inside it, and <see cref="Commit"/> swaps
/// them in by renaming. Disposing without a commit leaves the folder as it was.
/// </summary>
/// <example><code>
/// using var folder = OutputFolder.Begin(dir, "sounding");
/// Json.Save(folder.PathOf("summary.json"), summary);
/// folder.Commit();
/// </code></example>
internal sealed class OutputFolder : IDisposable
{
    // Every old file moves to Old before New is renamed to Ready, and only then do new files move in. So the two results
    // never mix, and after a kill the next visitor goes forward if Ready exists, and otherwise back.
    private const string New = ".resinv-new", Old = ".resinv-old", Ready = ".resinv-ready", Lock = ".resinv-lock";

    /// <summary>Lists the files that results own, as "kind, tab, name". All others are the user's.</summary>
    private const string Manifest = ".resinv-files";

    /// <summary>Leaves first and arrives last, so that its presence marks a complete result.</summary>
    private const string Summary = "summary.json";

    private static readonly AsyncLocal<Action<string>?> Listener = new();

    private readonly List<string> _warnings = [];
    private readonly string _kind;
    private readonly bool _created;
    private FileStream? _lock;

    private OutputFolder(string location, string kind, bool created, FileStream held) => (Location, _kind, _created, _lock) = (location, kind, created, held);

    /// <summary>The folder's full path.</summary>
    public string Location { get; }

    /// <summary>Called before each rename of a commit, so that tests can fail or copy the folder at every step.</summary>
    public Action? BeforeRename { get; set; }

    /// <summary>Starts a result, and holds the folder against other writers until it is committed or disposed.</summary>
    /// <param name="directory">The folder; it is made if need be.</param>
    /// <param name="kind">What sort of result this is. Only an earlier one of the same kind is removed.</param>
    /// <exception cref="InvalidInputException">Nothing can be written there.</exception>
    public static OutputFolder Begin(string directory, string kind = "result")
    {
        if (string.IsNullOrWhiteSpace(directory) || File.Exists(directory))
        {
            throw new InvalidInputException(File.Exists(directory) ? "this is a file, but the results need a folder." : "the folder for the results has no name.", directory);
        }

        string location = Path.GetFullPath(directory);
        bool created = !Directory.Exists(location);
        FileStream? held = null;
        try
        {
            Directory.CreateDirectory(location);
            held = Hold(location);
            Settle(location, null);
            Directory.CreateDirectory(Path.Combine(location, New));
            return new OutputFolder(location, kind, created, held);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            held?.Dispose();
            throw new InvalidInputException($"results cannot be written to this folder. {e.Message}", directory);
        }
    }

    /// <summary>Names who is told of each file that a commit renames, for the calling thread and all the work that it starts.</summary>
    public static void WarnThrough(Action<string> warn) => Listener.Value = warn;

    /// <summary>Finds out, before computing, whether results can be written to a folder.</summary>
    /// <exception cref="InvalidInputException">They cannot.</exception>
    public static void CheckWritable(string directory) => Begin(directory).Dispose();

    /// <summary>Where a long run keeps its state between runs. Commits leave it alone; write it with <see cref="AtomicFile"/>.</summary>
    public static string CheckpointPath(string directory) => Path.Combine(directory, "checkpoint.bin");

    /// <summary>Completes or undoes a commit that a kill cut short. Call it before reading a folder.</summary>
    public static void Recover(string directory)
    {
        if (Directory.Exists(Path.Combine(directory, Old)) || Directory.Exists(Path.Combine(directory, Ready)))
        {
            using FileStream held = Hold(directory);
            Settle(directory, null);
        }
    }

    /// <summary>Adds or replaces one file of the result that owns another, so that it too goes when that result is replaced.</summary>
    public static void Amend(string directory, string owned, string name, byte[] content)
    {
        using OutputFolder folder = Begin(directory);
        string manifest = Path.Combine(folder.Location, Manifest);
        string[] lines = File.Exists(manifest) ? File.ReadAllLines(manifest) : [];
        if (Array.Find(lines, line => line.EndsWith($"\t{owned}", StringComparison.Ordinal)) is { } entry && entry[..^owned.Length] + name is var added && !lines.Contains(added))
        {
            AtomicFile.WriteVia(manifest, path => File.WriteAllLines(path, [.. lines, added]));
        }

        AtomicFile.WriteBytes(Path.Combine(folder.Location, name), content);
    }

    /// <summary>Where to write a file of the result. The name may hold subfolders.</summary>
    public string PathOf(string name)
    {
        ObjectDisposedException.ThrowIf(_lock is null, this);
        string staging = Path.Combine(Location, New);
        if (!StaysInside(staging, name))
        {
            throw new InvalidInputException($"'{name}' cannot be the name of a file in the result folder.", Location);
        }

        string path = Path.GetFullPath(name, staging);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>Puts the new files in place of the earlier result.</summary>
    public void Commit()
    {
        ObjectDisposedException.ThrowIf(_lock is null, this);
        string staging = Path.Combine(Location, New), old = Path.Combine(Location, Old);
        try
        {
            foreach (string name in PlanSwap(staging))
            {
                Move(Location, old, name, BeforeRename);
            }

            BeforeRename?.Invoke();
            Directory.Move(staging, Path.Combine(Location, Ready));
            Settle(Location, BeforeRename);
            _warnings.ForEach(warning => Listener.Value?.Invoke(warning));
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        if (_lock is null)
        {
            return;
        }

        try
        {
            using (_lock)
            {
                Settle(Location, null);
            }

            if (_created && Directory.GetFileSystemEntries(Location).Length == 0)
            {
                Directory.Delete(Location);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next visitor settles the folder; the error that led here matters more.
        }

        _lock = null;
    }

    /// <summary>Stages the new manifest and copies of others' files that are in the way, and lists what must leave.</summary>
    private List<string> PlanSwap(string staging)
    {
        List<string> arriving = FilesIn(staging), leaving = [], lines = [];
        string manifest = Path.Combine(Location, Manifest);
        foreach (string line in File.Exists(manifest) ? File.ReadAllLines(manifest) : [])
        {
            if (line.Split('\t') is [string kind, string name] && StaysInside(Location, name) && File.Exists(Path.Combine(Location, name)))
            {
                if (kind == _kind)
                {
                    leaving.Add(name);
                }
                else if (!arriving.Contains(name))
                {
                    lines.Add(line);
                }
            }
        }

        foreach (string name in arriving)
        {
            string target = Path.Combine(Location, name);
            for (string part = name; part.Length > 0; part = Path.GetDirectoryName(part)!)
            {
                if (part == name ? Directory.Exists(target) : File.Exists(Path.Combine(Location, part)))
                {
                    throw new IOException($"{Path.Combine(Location, part)} is in the way of the result's {name}. No earlier result was changed.");
                }
            }

            if (File.Exists(target) && !leaving.Contains(name))
            {
                string suffix = ".bak";
                for (int n = 2; Path.Exists(target + suffix); n++)
                {
                    suffix = $".{n}.bak";
                }

                File.Copy(target, Path.Combine(staging, name + suffix));
                leaving.Add(name);
                _warnings.Add($"{target} was not part of an earlier result of this kind, so it is kept as {Path.GetFileName(name)}{suffix}.");
            }

            lines.Add($"{_kind}\t{name}");
            AtomicFile.FlushToDisk(Path.Combine(staging, name));
        }

        File.WriteAllLines(Path.Combine(staging, Manifest), lines);
        if (leaving.Remove(Summary))
        {
            leaving.Insert(0, Summary);
        }

        if (File.Exists(manifest))
        {
            leaving.Add(Manifest);
        }

        return leaving;
    }

    private static void Settle(string location, Action? beforeRename)
    {
        string ready = Path.Combine(location, Ready), source = Directory.Exists(ready) ? ready : Path.Combine(location, Old);
        foreach (string name in FilesIn(source))
        {
            Move(source, location, name, beforeRename);
        }

        FilesIn(Path.Combine(location, Old)).ForEach(name => RemoveEmptyParents(location, name));
        foreach (string name in (ReadOnlySpan<string>)[Old, Ready, New])
        {
            if (Directory.Exists(Path.Combine(location, name)))
            {
                Directory.Delete(Path.Combine(location, name), true);
            }
        }
    }

    private static void RemoveEmptyParents(string location, string name)
    {
        for (string part = Path.GetDirectoryName(name)!; part.Length > 0; part = Path.GetDirectoryName(part)!)
        {
            if (new DirectoryInfo(Path.Combine(location, part)) is { Exists: true, LinkTarget: null } folder && folder.GetFileSystemInfos().Length == 0)
            {
                folder.Delete();
            }
        }
    }

    private static void Move(string from, string to, string name, Action? beforeRename)
    {
        string target = Path.Combine(to, name);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        beforeRename?.Invoke();
        File.Move(Path.Combine(from, name), target, true);
    }

    private static List<string> FilesIn(string folder)
    {
        List<string> names = [];
        foreach (string path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories) : [])
        {
            names.Add(Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'));
        }

        if (names.Remove(Summary))
        {
            names.Add(Summary);
        }

        return names;
    }

    private static bool StaysInside(string folder, string name) =>
        name.AsSpan().IndexOfAny("\0\t\r\n") < 0 && !Path.IsPathRooted(name)
        && Path.GetFullPath(name, folder).StartsWith(Path.TrimEndingDirectorySeparator(folder).TrimEnd('/', '\\') + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    // The system drops the lock when its holder dies, however that happens.
    private static FileStream Hold(string location)
    {
        string path = Path.Combine(location, Lock);
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (attempt < 2 || File.Exists(path))
            {
                if (attempt == 200)
                {
                    throw new IOException($"Another run is writing to {location}.");
                }

                Thread.Sleep(50);
            }
        }
    }
}
