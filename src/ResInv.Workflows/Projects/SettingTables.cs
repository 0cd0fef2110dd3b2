using ResInv.Core;
using ResInv.Formats.Toml;
using ResInv.Workflows.Settings;
using ResInv.Workflows.Topics;

namespace ResInv.Workflows.Projects;

/// <summary>Lays a project's tables over a job. Their keys are the settings' own, so a new setting needs nothing here.</summary>
internal static class SettingTables
{
    /// <summary>Stands for a data file's name without its extension, in the path of a side file.</summary>
    private const string Stem = "{name}";

    /// <summary>The tables that may stand at the top for all entries, and again within one.</summary>
    public static string[] Nested { get; } = ["quality", "inversion", "correction", "storage"];

    /// <summary>The keys that a job takes from a table; "" is the entry's own.</summary>
    public static IEnumerable<string> Keys(Job job, string table) => In(job, table).Select(setting => setting.Key);

    /// <summary>Checks the tables at the top, whether or not an entry uses them.</summary>
    public static void CheckDefaults(TomlTable root)
    {
        var job = new InvertJob();
        Lay(job, root, "read", null);
        Lay(job, root, "quality", null);
        Lay(job, root, "inversion", null);
        Lay(new InvertJob(), root, "correction", null);
        Lay(new StorageJob(), root, "storage", null);
    }

    /// <summary>Applies the project's settings, and then an entry's own.</summary>
    /// <param name="job">Gets the settings.</param>
    /// <param name="root">The project's top level.</param>
    /// <param name="entry">The entry's table.</param>
    /// <param name="file">The data file, for which <c>{name}</c> stands.</param>
    /// <param name="square">The sounding that belongs to the data, if any.</param>
    public static void Apply(InvertingJob job, TomlTable root, TomlTable entry, string file, SquareEntry? square)
    {
        Lay(job, root, "read", file);
        Set(job, entry, "", file);
        foreach (TomlTable parent in (TomlTable[])[root, entry])
        {
            Lay(job, parent, "quality", file);
            Lay(job, parent, "inversion", file);
        }

        // [inversion] and [correction] each have a strike and a dip, and only those of the method in use count.
        if (!job.Fabric.Anisotropic)
        {
            job.Fabric = new FabricOptions { Correction = new() { Azimuth = job.Fabric.Correction.Azimuth } };
            Lay(job, root, "correction", file);
            Lay(job, entry, "correction", file);
        }

        if (square is not null)
        {
            job.Fabric = job.Fabric with
            {
                SquareFile = square.File,
                SquareArray = square.Array,
                SquareAt = square.At,
                Square = square.Options,
            };
        }
    }

    public static void Apply(StorageJob job, TomlTable root, TomlTable entry)
    {
        Lay(job, root, "storage", null);
        Lay(job, entry, "storage", null);
    }

    /// <summary>How a message names a setting in a project. One that has no key is spelt as the front end does.</summary>
    public static string Spell(SettingName name, Func<SettingName, string> frontEnd)
    {
        Setting? setting = ((Job[])[new InvertJob(), new VolumeJob(), new StorageJob()])
            .SelectMany(job => job.Description.Settings)
            .FirstOrDefault(setting => setting.Name == name.Name && setting.DecidesResult);
        string key = setting is null || setting.Tables is ["square"] ? name.Name.Replace('-', '_') : setting.Key;
        return setting is null ? frontEnd(name)
            : setting.KeyIsOpposite ? $"{key} = false under [{setting.Tables[0]}]"
            : setting.Kind == Kind.Switch ? $"{key} = true"
            : name.Value is null ? $"'{key}'"
            : setting.Kind.Choices.Count > 0 ? $"{key} = \"{name.Value}\""
            : $"{key} = {name.Value}";
    }

    /// <summary>Runs a check that knows no file, and puts its complaint at a table's line.</summary>
    public static void Check(TomlTable table, Action check)
    {
        try
        {
            check();
        }
        catch (InvalidInputException e) when (string.IsNullOrEmpty(e.File))
        {
            throw new InvalidInputException(e.Cause, table.File, table.Line);
        }
    }

    private static IEnumerable<Setting> In(Job job, string table) =>
        job.Description.Settings.Where(setting => setting.Tables.Contains(table));

    private static void Lay(Job job, TomlTable parent, string name, string? file)
    {
        if (parent.Table(name) is not { } table)
        {
            return;
        }

        // The project's own [inversion] may give a dimension, which a volume passes over.
        table.Allow(Keys(job is InvertingJob ? new InvertJob() : job, name));
        Set(job, table, name, file);
        if (job is InvertingJob inverting)
        {
            Check(table, () =>
            {
                inverting.Inversion.Check();
                inverting.Fabric.Check();
            });
        }
    }

    private static void Set(Job job, TomlTable table, string name, string? file)
    {
        Setting[] given = [.. In(job, name).Where(setting => table.Has(setting.Key))];
        foreach (Setting setting in given)
        {
            setting.Read(job, table);
            if (setting.Kind is FileKind)
            {
                FindSideFile(job, setting, table, file);
            }
        }

        foreach (Setting setting in given)
        {
            if (name == "inversion" && setting.Tables.Contains("correction") && job is InvertingJob { Fabric.Anisotropic: false })
            {
                throw table.Error(
                    setting.Key,
                    "has an effect only with anisotropic = true. That of a correction belongs under [correction]."
                );
            }

            // A project states the correction once, for entries with and without a sounding.
            if (setting.OnlyWith is { } condition && !condition.Holds(job) && !AnisotropySettings.Correcting.Contains(setting))
            {
                throw table.Error(setting.Key, $"has no effect, except {condition.Words()}.");
            }
        }
    }

    private static void FindSideFile(Job job, Setting setting, TomlTable table, string? file)
    {
        string path = (string)setting.Get(job)!;
        if (file is not null || !path.Contains(Stem, StringComparison.Ordinal))
        {
            path = path.Replace(Stem, Path.GetFileNameWithoutExtension(file), StringComparison.Ordinal);
            setting.Put(job, File.Exists(path) ? path : throw table.Error(setting.Key, $"names '{path}', which does not exist."));
        }
    }
}
