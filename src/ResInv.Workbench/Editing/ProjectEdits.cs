using ResInv.Core;
using ResInv.Formats;
using ResInv.Formats.Lines;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using ResInv.Workbench.Live;
using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;

namespace ResInv.Workbench.Editing;

/// <summary>Turns what the page asks for into a draft of the files.</summary>
internal static class ProjectEdits
{
    /// <summary>Returns what the page must know beside the new state.</summary>
    public static JsonMap Apply(Draft draft, Snapshot snapshot, JsonMap edit)
    {
        switch (edit.Text("op"))
        {
            case "text":
                Rewrite(draft, snapshot.TextFile(edit.Text("file")), edit["was"] as string, edit.Text("text"));
                return [];
            case "colours":
                SetColourLimit(draft, edit.Text("end") == "min" ? "min" : "max", edit.Text("text").Trim());
                return [];
            case "add":
                return Add(draft, snapshot, edit.List<string>("files"));
            default:
                ApplyToEntry(draft, snapshot, new EntryEdits(draft, snapshot, snapshot.Require(edit.Text("entry"))), edit);
                return [];
        }
    }

    /// <summary>Lists a sounding, and returns its name. It corrects nothing yet.</summary>
    public static string AddSquare(Draft draft, Snapshot snapshot, string path)
    {
        SquareFile.Read(path, null);

        // A project's only sounding is everyone's default, so each entry first says what it has now.
        string current =
            draft.Project.Root.Tables("square").Count == 1 && snapshot.Project?.Squares is [var only] ? TomlText.Of(only.Name) : "false";
        foreach (string kind in (string[])["survey", "volume", "monitoring"])
        {
            foreach ((int index, _) in draft.Project.Root.Tables(kind).Index().Where(table => !table.Item.Has("square")))
            {
                draft.Project.Set(TablePath.Top.Then(kind, index), "square", current);
            }
        }

        return AddEntry(draft, snapshot, "square", "file", path);
    }

    // Typing takes long enough for the file to change meanwhile, which the page's revision has by then followed.
    private static void Rewrite(Draft draft, string path, string? was, string text) =>
        draft.Write(
            path,
            (was ?? draft.Read(path)) == draft.Read(path)
                ? text
                : throw new StaleEditException($"{path} was changed outside the workbench, and is left as it is.")
        );

    /// <summary>The limits go into the project's style, so that its figures have the page's colours.</summary>
    private static void SetColourLimit(Draft draft, string key, string typed)
    {
        double? limit = typed.Length == 0 ? null : TypedNumber.Parse(typed, complaint => new InvalidInputException($"'{key}' {complaint}"));
        draft.Project.Set(
            TablePath.Top.Then("plot"),
            key,
            limit is null ? null
                : limit > 0 ? TomlText.Of(limit)
                : throw new InvalidInputException($"'{key}' must be a positive resistivity.")
        );
    }

    private static void ApplyToEntry(Draft draft, Snapshot snapshot, EntryEdits entry, JsonMap edit)
    {
        string? file = edit["file"] as string;
        int[] Numbers(string key) => [.. edit.List<double>(key).Select(number => (int)number)];
        switch (edit.Text("op"))
        {
            case "remove":
                entry.Remove();
                break;
            case "set":
                entry.Set(edit.Text("name"), edit.Text("text"));
                break;
            case "exclude":
                if (Numbers("readings") is { Length: > 0 } readings)
                {
                    ExclusionEdits.Change(draft, snapshot, entry, readings, edit["leave"] is true);
                }

                if (Numbers("electrodes") is { Length: > 0 } electrodes)
                {
                    entry.Drop(electrodes, edit["leave"] is true);
                }

                break;
            case "square":
                entry.UseSquare(file);
                break;
            case "site-file":
                entry.UseSite(file is null ? null : snapshot.PathOf(file));
                break;
            default:
                new SiteEdits(draft, entry).Apply(edit);
                break;
        }
    }

    /// <summary>Lists each file as what its content shows it to be. One that cannot be used is named, and the others go on.</summary>
    private static JsonMap Add(Draft draft, Snapshot snapshot, List<string> files)
    {
        snapshot.ThrowIfBroken();
        List<(string Path, string Kind)> found = [];
        Dictionary<string, string> refused = [];
        HashSet<string> sideFiles = [];
        foreach (string path in files.Select(snapshot.PathOf).Distinct())
        {
            try
            {
                found.Add((path, KindOf(path, sideFiles)));
            }
            catch (InvalidInputException e)
            {
                refused[path] = e.Message;
            }
        }

        List<string> names = [];
        foreach ((string path, string kind) in found.Where(file => file.Kind != "square"))
        {
            names.Add(
                snapshot.Entries.FirstOrDefault(entry => Snapshot.FileOf(entry) == path)?.Name
                    ?? AddEntry(draft, snapshot, kind, kind == "volume" ? "lines" : "file", path)
            );
        }

        string[] squares = [.. found.Where(file => file.Kind == "square").Select(file => file.Path)];
        foreach (
            string path in squares.Where(path => snapshot.Project?.Squares.Any(square => Path.GetFullPath(square.File) == path) != true)
        )
        {
            AddSquare(draft, snapshot, path);
        }

        return new JsonMap
        {
            ["added"] = names,
            ["squares"] = squares.Select(Path.GetFileName),
            ["refused"] = refused.Where(file => !sideFiles.Contains(file.Key)).Select(file => snapshot.Shorten(file.Value)).ToList(),
        };
    }

    // An instrument's header can look like the start of a smaller table, so surveys are tried first.
    private static string KindOf(string path, HashSet<string> sideFiles)
    {
        try
        {
            sideFiles.UnionWith(SurveyImport.Read(path, new ReadOptions(), needsPositions: false).SideFiles.Select(Path.GetFullPath));
            return "survey";
        }
        catch (InvalidInputException)
        {
            if (SquareFile.ReadTable(path) is not null)
            {
                return "square";
            }

            if (LineList.TryRead(TextFile.ReadSheets(path), 1) is null)
            {
                throw;
            }

            sideFiles.UnionWith(LineSetReader.Read([path], new ReadOptions()).Files.Select(Path.GetFullPath));
            return "volume";
        }
    }

    private static string AddEntry(Draft draft, Snapshot snapshot, string kind, string key, string path)
    {
        TomlEditor project = draft.Project;
        string[] tables = ["square", "survey", "volume", "monitoring"];
        HashSet<string> taken = new([.. ProjectFile.ReservedNames, .. snapshot.Names], StringComparer.OrdinalIgnoreCase);
        taken.UnionWith(tables.SelectMany(project.Root.Tables).Select(table => table.Text("name")).OfType<string>());
        string stem = FolderNames.For([path])[0];
        string name = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}-{n}").First(taken.Add);

        TablePath table = project.AddTable(kind);
        project.Set(table, "name", TomlText.Of(name));
        project.Set(table, key, TomlText.Of(Draft.Relative(draft.Folder, path)));
        if (kind != "square" && project.Root.Has("square"))
        {
            // Only the user knows whether a sounding was taken on the same ground.
            project.Set(table, "square", "false");
        }

        return name;
    }
}
