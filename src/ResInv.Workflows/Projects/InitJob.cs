using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;

namespace ResInv.Workflows;

/// <summary>Writes a commented project file for the data in a folder, and returns its path. It never replaces one.</summary>
/// <param name="folder">The folder of data; those below it count too.</param>
public sealed class InitJob(string folder = ".") : Job<string>
{
    private static readonly JobDescription Declared = new(
        "init",
        "Write a commented project file for the data in a folder.",
        "resinv init fieldwork",
        null,
        [
            new Topic<InitJob>("").Argument(
                "folder",
                Kind.File("FOLDER"),
                "The folder of data; those below it count too. Default: the current one.",
                job => job.Folder,
                (job, v) => job.Folder = v
            ) with
            {
                IsRequired = false,
            },
        ]
    )
    {
        HasJson = false,
    };

    /// <summary>The folder of data.</summary>
    public string Folder { get; set; } = folder;

    /// <inheritdoc/>
    public override JobDescription Description => Declared;

    private protected override string Execute(JobContext context)
    {
        (string path, FolderContents found) = ProjectDraft.Write(Folder);
        context.Warn(found.Unused.Select(unused => $"{unused.File} is not used: {unused.Cause}"));
        (int Count, string Noun)[] kinds =
        [
            (found.Surveys.Count, "survey"),
            (found.Squares.Count, "square sounding"),
            (found.Volumes.Count, "volume"),
            (found.Sites.Count, "site file"),
        ];
        IEnumerable<string> counts = kinds
            .Where(kind => kind.Count > 0)
            .Select(kind => $"{kind.Count} {kind.Noun}{(kind.Count > 1 ? "s" : "")}");
        context.Tell($"Found {string.Join(", ", counts)}.");
        context.Tell($"Wrote {path}. Look it over, and start it with 'resinv run'.");
        return path;
    }
}
