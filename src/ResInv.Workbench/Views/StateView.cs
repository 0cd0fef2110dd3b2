using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Formats.Projects;
using ResInv.Workbench.Editing;
using ResInv.Workbench.Live;
using ResInv.Workflows;
using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;

namespace ResInv.Workbench.Views;

/// <summary>All that the page shows apart from its plots. <c>Page/types.d.ts</c> describes it.</summary>
internal static class StateView
{
    public static JsonMap Of(Snapshot snapshot, ModelEntry? entry, EntryRun? run, List<string> files)
    {
        PlotStyle? style = snapshot.Project?.Plot?.Style;
        HashSet<string> used =
        [
            .. snapshot.Entries.SelectMany(other => other.Job.NamedFiles().Concat(other.Job.Site?.Inputs ?? [])).Select(Relative),
            .. snapshot.Project?.Squares.Select(square => Relative(square.File)) ?? [],
        ];
        return new JsonMap
        {
            ["revision"] = snapshot.Revision,
            ["folder"] = snapshot.Folder,
            ["title"] = snapshot.Project?.Title ?? Path.GetFileName(snapshot.Folder),
            ["broken"] = snapshot.Error is null ? null : Broken(snapshot),
            ["entries"] = snapshot.Entries.Select(other => other.Name).OrderBy(FilePattern.SortKey, StringComparer.Ordinal).ToList(),
            ["squares"] = snapshot.Project?.Squares.Select(square => Relative(square.File)).ToList() ?? [],
            ["mostUploadBytes"] = Uploads.MostBytes,
            ["colours"] = new JsonMap { ["min"] = style?.Min, ["max"] = style?.Max },
            ["files"] = files,
            ["unused"] = files.FindAll(file => !used.Contains(file) && !file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)),
            ["entry"] = entry is null ? null : Entry(snapshot, entry, run),
        };

        string Relative(string path) => Draft.Relative(snapshot.Folder, path);
    }

    /// <summary>A message, with the settings that it names, so that the page can offer them beside it.</summary>
    public static JsonMap Question(Snapshot snapshot, ModelEntry entry, string message) =>
        new() { ["text"] = snapshot.Shorten(message), ["settings"] = NamedIn(message, entry) };

    public static List<string> NamedIn(string message, ModelEntry entry) =>
        [
            .. EntryEdits
                .Offered(entry)
                .Select(offered => offered.Setting)
                .Where(setting => Names(message, setting))
                .Select(setting => setting.Name),
        ];

    // A project's message spells a setting as 'key', or as key = value.
    private static bool Names(string message, Setting setting) =>
        message.Contains($"'{setting.Key}'", StringComparison.Ordinal) || message.Contains($" {setting.Key} = ", StringComparison.Ordinal);

    private static JsonMap Broken(Snapshot snapshot)
    {
        string file = snapshot.FileToMend;
        string? text;
        try
        {
            text = Draft.Decode(file, FileChange.ContentOf(file));
        }
        catch (Exception e) when (e is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            text = null;
        }

        return new JsonMap
        {
            ["error"] = snapshot.Shorten(snapshot.Error!.Message),
            ["file"] = Draft.Relative(snapshot.Folder, file),
            ["text"] = text,
        };
    }

    private static JsonMap Entry(Snapshot snapshot, ModelEntry entry, EntryRun? run)
    {
        // The run is described first: if it is then past a stage, that stage's result is there too.
        JsonMap job = (run ?? new EntryRun(() => { })).Job.Describe(snapshot.Shorten);
        return new JsonMap
        {
            ["name"] = entry.Name,
            ["isVolume"] = entry.Job is VolumeJob,
            ["file"] = Draft.Relative(snapshot.Folder, Snapshot.FileOf(entry)),
            ["square"] = entry.Square is null ? null : Draft.Relative(snapshot.Folder, entry.Square.File),
            ["settings"] = EntryEdits.Offered(entry).Select(offered => Describe(snapshot, offered.Setting, offered.Job)).ToList(),
            ["site"] = SiteView.Of(snapshot, entry),
            ["run"] = job,
            ["question"] = job["error"] is string error ? Question(snapshot, entry, error) : null,
            ["fit"] = run?.Model is { } model ? Fit(snapshot, entry, model) : null,
            ["water"] = run?.Water is { } water && entry.Storage is not null ? Water(snapshot, entry, water) : null,
        };
    }

    private static JsonMap Describe(Snapshot snapshot, Setting setting, Job job) =>
        new()
        {
            ["name"] = setting.Name,
            ["topic"] = setting.Topic,
            ["help"] = setting.Help,
            ["kind"] = setting.Kind switch
            {
                SwitchKind => "switch",
                FileKind => "file",
                { Choices.Count: > 0 } => "choice",
                _ => "text",
            },
            ["choices"] = setting.Kind.Choices,
            ["value"] =
                setting.Get(job) is string path && Path.IsPathRooted(path)
                    ? Draft.Relative(snapshot.Folder, path)
                    : TomlText.Typed(setting.Get(job)),
            ["inEffect"] = setting.OnlyWith?.Holds(job) != false,
        };

    private static JsonMap Fit(Snapshot snapshot, ModelEntry entry, ShownModel model) =>
        Pick(model.Summary, "verdict", "chi2", "relative_rms", "readings_used", "readings_set_aside", "iterations", "dimension")
            .With(
                new JsonMap
                {
                    ["version"] = model.Fingerprint,
                    ["reasons"] = model.Summary.List<string>("verdict_reasons").ConvertAll(reason => Question(snapshot, entry, reason)),
                    ["warnings"] = model
                        .Summary.List<string>("warnings")
                        .Except(model.Summary.List<string>("verdict_reasons"))
                        .Select(warning => Question(snapshot, entry, warning))
                        .ToList(),
                    ["findings"] = model.Result.Sections.SelectMany(section => section.Findings).ToList(),
                    ["before"] = model.Previous?.Inversion is { } before
                        ? new JsonMap { ["chi2"] = before.Chi2, ["relative_rms"] = before.RelativeRms }
                        : null,
                }
            );

    private static JsonMap Water(Snapshot snapshot, ModelEntry entry, ShownWater water)
    {
        string[] totals = ["stored_water", "stored_water_p10", "stored_water_p90", "porosity", "water_column"];
        return Pick(water.Summary, [.. totals, "volume_unit", "verdict", "range_parts", "next_measurement"])
            .With(
                new JsonMap
                {
                    ["version"] = water.Fingerprint,
                    ["units"] = water.Summary.List<JsonMap>("units").ConvertAll(unit => Pick(unit, [.. totals, "name"])),
                    ["drivers"] = water.Summary.Map("monte_carlo").List<JsonMap>("drivers"),
                    ["warnings"] = water
                        .Summary.List<string>("verdict_reasons")
                        .Union(water.Summary.List<string>("warnings"))
                        .Select(warning => Question(snapshot, entry, warning))
                        .ToList(),
                }
            );
    }

    private static JsonMap Pick(JsonMap from, params string[] keys)
    {
        JsonMap picked = [];
        Array.ForEach(keys, key => picked[key] = from[key]);
        return picked;
    }
}
