using ResInv.Core;
using ResInv.Formats.Projects;
using ResInv.Formats.Toml;
using ResInv.Workbench.Live;
using ResInv.Workflows;
using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;

namespace ResInv.Workbench.Editing;

/// <summary>Changes to one survey or volume of the project. The others keep their settings.</summary>
internal sealed class EntryEdits(Draft draft, Snapshot snapshot, ModelEntry entry)
{
    private TablePath? _own;

    public ModelEntry Entry => entry;

    /// <summary>The entry's own table. A survey that shares one, through a pattern or a list, first gets a copy of it.</summary>
    public TablePath Table => _own ??= IsShared ? SingleOut() : Listed;

    private string Kind => entry.Job is VolumeJob ? "volume" : "survey";

    private TablePath Listed => TablePath.Top.Then(Kind, snapshot.Root!.Tables(Kind).ToList().IndexOf(entry.Table!));

    private bool IsShared => entry.Job is InvertJob && (entry.Table!.Texts("file") is not [string only] || FilePattern.IsPattern(only));

    /// <summary>
    /// The settings that the page may offer, each with its job. A sounding's have their own table, and exclusions are clicked.
    /// </summary>
    public static IEnumerable<(Setting Setting, Job Job)> Offered(ModelEntry entry) =>
        ((Job?[])[entry.Job, entry.Storage])
            .OfType<Job>()
            .SelectMany(job =>
                job.Description.Settings.Where(setting =>
                        setting is { Tables: not ([] or ["square"]), IsHidden: false, Kind: not ExclusionKind }
                    )
                    .Select(setting => (setting, job))
            );

    public void Remove()
    {
        if (IsShared)
        {
            throw entry.Table!.Error("file", "lists this survey among others. Change that list in the project file.");
        }

        draft.Project.RemoveTable(Listed);
    }

    /// <summary>Sets a setting as it was typed. Nothing typed leaves it to the project's own tables, or to its default.</summary>
    public void Set(string name, string typed)
    {
        (Setting setting, Job job) = Offered(entry).FirstOrDefault(offered => offered.Setting.Name == name);
        Job changed = job?.Copy() ?? throw new InvalidInputException($"there is no setting '{name}'.");
        object? value = null;
        if (typed.Trim().Length > 0)
        {
            setting.Parse(changed, [typed.Trim()]);
            value = setting.Get(changed);
        }

        string table =
            setting.Tables.Contains("") ? ""
            : setting.Tables.Contains("inversion") && entry.Job.Fabric.Anisotropic ? "inversion"
            : setting.Tables[0];
        bool inherited = snapshot.Root!.Table(setting.Tables[0] is "" ? "read" : setting.Tables[0])?.Has(setting.Key) == true;
        value =
            value is false && !inherited ? null
            : value is bool flag && setting.KeyIsOpposite ? !flag
            : value;
        draft.Project.Set(table.Length == 0 ? Table : Table.Then(table), setting.Key, value is null ? null : TomlText.Of(value));
    }

    /// <summary>Leaves electrodes out, or takes them back. They are numbered from 1.</summary>
    public void Drop(IEnumerable<int> electrodes, bool leave)
    {
        IReadOnlyList<int> dropped = entry.Job.Quality.DroppedElectrodes;
        int[] now = [.. (leave ? dropped.Union(electrodes) : dropped.Except(electrodes)).Order()];
        bool inherited = snapshot.Root!.Table("quality")?.Has("drop_electrodes") == true;
        draft.Project.Set(Table.Then("quality"), "drop_electrodes", now.Length > 0 || inherited ? TomlText.Of(now) : null);
    }

    /// <summary>Corrects the entry with a sounding's file, or with none.</summary>
    public void UseSquare(string? file)
    {
        TablePath own = Table;
        string? path = file is null ? null : snapshot.PathOf(file);
        string? name = path is null
            ? null
            : snapshot.Project!.Squares.FirstOrDefault(square => Path.GetFullPath(square.File) == path)?.Name;
        name ??= path is null ? null : ProjectEdits.AddSquare(draft, snapshot, path);
        draft.Project.Set(own, "square", name is null ? "false" : TomlText.Of(name));
    }

    /// <summary>Gives the entry a site file, or none.</summary>
    public void UseSite(string? path)
    {
        string? none = snapshot.Root!.Has("site") ? "false" : null;
        draft.Project.Set(Table, "site", path is null ? none : TomlText.Of(Draft.Relative(draft.Folder, path)));
    }

    private TablePath SingleOut()
    {
        string file = Path.GetFullPath(((InvertJob)entry.Job).Files[0]);
        TomlTable shared = entry.Table!;
        TablePath copy = draft.Project.CopyTable(Listed);
        draft.Project.Set(copy, "file", TomlText.Of(Draft.Relative(draft.Folder, file)));
        draft.Project.Set(copy, "name", TomlText.Of(entry.Name));

        // A file with a table of its own leaves a pattern by itself, but not a list.
        string[] others =
        [
            .. shared
                .Texts("file")!
                .Zip(shared.Paths("file", mustExist: false)!)
                .Where(listed => FilePattern.IsPattern(listed.First) || Path.GetFullPath(listed.Second) != file)
                .Select(listed => listed.First),
        ];
        if (others.Length < shared.Texts("file")!.Length)
        {
            draft.Project.Set(Listed, "file", TomlText.Of(others));
        }

        return copy;
    }
}
