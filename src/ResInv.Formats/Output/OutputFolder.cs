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
    private const string New = ".resinv-new",
        Old = ".resinv-old",
        Ready = ".resinv-ready",
        Lock = ".resinv-lock";

    /// <summary>Leaves first and arrives last, so that its presence marks a complete result.</summary>
    private const string Summary = "summary.json";

    /// <summary>The usual names in a result, which can be checked before it is computed.</summary>
    private static readonly string[] EveryResult = [Summary, "result.h5", "report.html"];
    private static readonly string[] EveryInversion = [.. EveryResult, "model.csv", "model.vtu", "fit.csv", "rejected.csv", "section.png"];

    private readonly List<string> _warnings = [];
    private readonly string _kind;
    private readonly bool _created;
    private FileStream? _lock;

    private OutputFolder(string location, string kind, bool created, FileStream held) =>
        (Location, _kind, _created, _lock) = (location, kind, created, held);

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
            throw new InvalidInputException(
                File.Exists(directory) ? "this is a file, but the results need a folder." : "the folder for the results has no name.",
                directory
            );
        }

        OutputPath.RefuseDevice(directory);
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

    /// <summary>
    /// Finds out, before computing, whether a result can be written to a folder, and whether it would replace an input or a file
    /// that is held open. Read the inputs first, so that the guard knows them.
    /// </summary>
    /// <exception cref="InvalidInputException">It cannot be written.</exception>
    public static void CheckWritable(string directory, string kind = "inversion")
    {
        using OutputFolder folder = Begin(directory, kind);
        HashSet<string> names = [.. kind == "inversion" ? EveryInversion : EveryResult];
        foreach (OwnedFile file in Manifest.Read(folder.Location))
        {
            if (file.Kind == kind)
            {
                names.Add(file.Name);
            }
        }

        foreach (string name in names)
        {
            OutputPath.CheckReplaceable(Path.Combine(directory, name));
        }
    }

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
        List<OwnedFile> files = Manifest.Read(folder.Location);
        string path = Path.Combine(directory, name);
        if (files.Find(file => file.Name == owned) is not { } owner)
        {
            SideFile.WriteBytes(path, content);
            return;
        }

        AtomicFile.WriteVia(path, followLink: false, temporary =>
        {
            File.WriteAllBytes(temporary, content);
            if (File.Exists(path) && !files.Contains(owner with { Name = name }))
            {
                SideFile.Keep(path);
            }
        });
        Manifest.Record(folder.Location, owner with { Name = name });
    }

    /// <summary>Where to write a file of the result. The name may hold subfolders.</summary>
    public string PathOf(string name)
    {
        ObjectDisposedException.ThrowIf(_lock is null, this);
        string staging = Path.Combine(Location, New);
        if (!Manifest.StaysInside(staging, name))
        {
            throw new InvalidInputException($"'{name}' cannot be the name of a file in the result folder.", Location);
        }

        OutputPath.RefuseDevice(name);
        string path = Path.GetFullPath(name, staging);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>Puts the new files in place of the earlier result.</summary>
    public void Commit()
    {
        ObjectDisposedException.ThrowIf(_lock is null, this);
        string staging = Path.Combine(Location, New),
            old = Path.Combine(Location, Old);
        try
        {
            foreach (string name in PlanSwap(staging))
            {
                Move(Location, old, name, BeforeRename);
            }

            BeforeRename?.Invoke();
            Directory.Move(staging, Path.Combine(Location, Ready));
            Settle(Location, BeforeRename);
            _warnings.ForEach(OutputGuard.Warn);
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
        List<string> arriving = FilesIn(staging),
            leaving = [];
        List<OwnedFile> owned = [];
        foreach (OwnedFile file in Manifest.Read(Location))
        {
            if (file.Kind == _kind)
            {
                leaving.Add(file.Name);
            }
            else if (!arriving.Contains(file.Name))
            {
                owned.Add(file);
            }
        }

        foreach (string name in arriving)
        {
            string target = Path.Combine(Location, name);
            for (string part = name; part.Length > 0; part = Path.GetDirectoryName(part)!)
            {
                if (part == name ? Directory.Exists(target) : File.Exists(Path.Combine(Location, part)))
                {
                    throw new IOException(
                        $"{Path.Combine(Location, part)} is in the way of the result's {name}. No earlier result was changed."
                    );
                }
            }

            if (File.Exists(target) && !leaving.Contains(name))
            {
                OutputPath.CheckReplaceable(target);
                string suffix = OutputPath.BackupSuffix(target);
                File.Copy(target, Path.Combine(staging, name + suffix));
                leaving.Add(name);
                _warnings.Add(OutputPath.KeptWarning(target, suffix));
            }

            owned.Add(new OwnedFile(_kind, name));
            AtomicFile.FlushToDisk(Path.Combine(staging, name));
        }

        leaving.ForEach(name => OutputPath.CheckReplaceable(Path.Combine(Location, name)));
        Manifest.Write(Path.Combine(staging, Manifest.FileName), owned);
        if (leaving.Remove(Summary))
        {
            leaving.Insert(0, Summary);
        }

        if (File.Exists(Path.Combine(Location, Manifest.FileName)))
        {
            leaving.Add(Manifest.FileName);
        }

        return leaving;
    }

    private static void Settle(string location, Action? beforeRename)
    {
        string ready = Path.Combine(location, Ready),
            source = Directory.Exists(ready) ? ready : Path.Combine(location, Old);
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
            if (
                new DirectoryInfo(Path.Combine(location, part)) is { Exists: true, LinkTarget: null } folder
                && folder.GetFileSystemInfos().Length == 0
            )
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
