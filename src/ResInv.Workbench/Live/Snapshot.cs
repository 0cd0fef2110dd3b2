using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Toml;
using ResInv.Workbench.Editing;
using ResInv.Workflows;
using ResInv.Workflows.Projects;

namespace ResInv.Workbench.Live;

/// <summary>The folder's project as it was at one moment, or why it cannot be read.</summary>
internal sealed class Snapshot
{
    private static readonly string[] DataTables = ["square", "survey", "volume", "monitoring"];

    private readonly Dictionary<string, string> _stamps = [];

    public Snapshot(string folder)
    {
        (Folder, File) = (folder, Path.Combine(folder, ProjectFile.UsualName));
        _stamps[File] = StampOf(File);
        try
        {
            Root = TomlFile.Parse(Draft.Decode(File, FileChange.ContentOf(File)), File);
            Project = ProjectOf(Root);
            foreach (ModelEntry entry in Entries)
            {
                entry.Job.NamedFiles().Concat(entry.Job.Site?.Inputs ?? []).ToList().ForEach(Follow);
            }
        }
        catch (Exception e) when (e is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            (Project, Error) = (null, e as InvalidInputException ?? new InvalidInputException(e.Message));
            Follow(FileToMend);
        }

        Revision = Step.Hash(_stamps.Values.ToList(), Error?.Message);
    }

    public string Folder { get; }

    /// <summary>The project file, which need not exist yet.</summary>
    public string File { get; }

    public TomlTable? Root { get; }

    /// <summary>Null if it lists no data yet, or is broken.</summary>
    public Project? Project { get; }

    public InvalidInputException? Error { get; }

    /// <summary>Changes with the project and with every file that it names.</summary>
    public string Revision { get; }

    /// <summary>The surveys and volumes.</summary>
    public IEnumerable<ModelEntry> Entries => Project is null ? [] : Project.Surveys.Concat(Project.Volumes);

    /// <summary>The names of all its result folders.</summary>
    public IEnumerable<string> Names =>
        Entries
            .Select(entry => entry.Name)
            .Concat(Project?.Squares.Select(square => square.Name) ?? [])
            .Concat(Project?.Monitoring.Select(series => series.Name) ?? []);

    /// <summary>A broken project may be mended through any file, so it is always read again.</summary>
    public bool MayBeOutOfDate => Error is not null || _stamps.Any(file => StampOf(file.Key) != file.Value);

    /// <summary>The project of a file's tables; null if they list no data.</summary>
    /// <exception cref="InvalidInputException">It is invalid, or it reaches outside the folder.</exception>
    public static Project? ProjectOf(TomlTable root)
    {
        if (!DataTables.Any(root.Has))
        {
            return null;
        }

        // Checked as typed, since a pattern that leads outside would list the files there.
        foreach (TomlTable table in DataTables.SelectMany(root.Tables))
        {
            foreach (string key in (string[])["file", "lines", "baseline", "dates"])
            {
                if (table.Paths(key, mustExist: false)?.All(Fence.Admits) == false)
                {
                    throw table.Error(key, "leads outside the workbench's folder. Copy the data into that folder.");
                }
            }
        }

        Project project = ProjectFile.Read(root);
        project.Surveys.Concat(project.Volumes).SelectMany(entry => entry.Job.NamedFiles()).ToList().ForEach(Fence.Check);
        return Fence.Admits(project.Output) ? project : throw root.Error("out", "leads outside the workbench's folder.");
    }

    /// <summary>A survey's file, or a volume's list of lines.</summary>
    public static string FileOf(ModelEntry entry) =>
        Path.GetFullPath(entry.Job is VolumeJob volume ? volume.Lines[0] : ((InvertJob)entry.Job).Files[0]);

    public ModelEntry? Find(string name) => Entries.FirstOrDefault(entry => entry.Name == name);

    public ModelEntry Require(string name)
    {
        ThrowIfBroken();
        return Find(name) ?? throw new InvalidInputException($"the project has no survey '{name}'.");
    }

    public void ThrowIfBroken()
    {
        if (Error is not null)
        {
            throw new InvalidInputException(Error.Cause, Error.File, Error.Line);
        }
    }

    /// <summary>The full path of a file that the page names.</summary>
    public string PathOf(string relative)
    {
        string path = relative.Any(char.IsControl)
            ? throw new InvalidInputException("that is not a file's name.")
            : Path.GetFullPath(relative, Folder);
        Fence.Check(path);
        return path;
    }

    /// <summary>The file to mend as text: a site file that is at fault, or else the project.</summary>
    public string FileToMend =>
        Error?.File is { } file && file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) && Fence.Admits(file)
            ? Path.GetFullPath(file)
            : File;

    /// <summary>The path of a file that the page may rewrite as text. No data file is one.</summary>
    public string TextFile(string relative) =>
        PathOf(relative) is var path && (path == File || path == FileToMend)
            ? path
            : throw new InvalidInputException("only the project, or a site file that is at fault, can be rewritten here.", path);

    /// <summary>A message as it reads when the tool runs in the folder.</summary>
    public string Shorten(string message) => message.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private static string StampOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : "";

    private void Follow(string path) => _stamps.TryAdd(path, StampOf(path));
}
