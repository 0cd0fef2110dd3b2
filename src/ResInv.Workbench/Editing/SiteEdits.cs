using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Toml;
using ResInv.Workflows.Settings;

namespace ResInv.Workbench.Editing;

/// <summary>Changes to an entry's site file, which is made with the first of them.</summary>
internal sealed class SiteEdits(Draft draft, EntryEdits entry)
{
    private const string Opening = "# What is known of the ground apart from its resistivity. A range is [min, max].\n";

    private readonly Site? _site = entry.Entry.Job.Site;

    public void Apply(JsonMap edit)
    {
        string path = _site?.File ?? draft.FreePath("site", ".toml");
        if (_site is null)
        {
            draft.Write(path, Opening);
            entry.UseSite(path);
        }

        TomlEditor file = draft.Toml(path);
        switch (edit.Text("op"))
        {
            case "site":
                edit.List<JsonMap>("changes").ForEach(change => Set(file, path, change));
                break;
            case "horizon":
                AddHorizon(file, Points(edit["picks"]));
                break;
            case "borehole":
                AddBorehole(file, Points(edit["picks"])[0]);
                break;
            case "site-remove":
                file.RemoveTable(TableOf(edit));
                break;
            default:
                throw new InvalidInputException($"there is no edit '{edit.Text("op")}'.");
        }
    }

    private static TablePath TableOf(JsonMap change) =>
        change.Text("table") is { Length: > 0 } name ? TablePath.Top.Then(name, (int)(change["index"] as double? ?? 0)) : TablePath.Top;

    /// <summary>Rows of x and depth, or of x, y and depth.</summary>
    private static double[][] Points(object? rows)
    {
        double[][] points =
        [
            .. (rows as IEnumerable<object?> ?? []).Select(row => (row as IEnumerable<object?> ?? []).OfType<double>().ToArray()),
        ];
        return points.Length > 0 && points.All(point => point.Length is 2 or 3)
            ? points
            : throw new InvalidInputException("a place needs its x and its depth.");
    }

    private static string FreeName(IEnumerable<TomlTable> tables, string stem) =>
        Enumerable.Range(1, int.MaxValue).Select(n => $"{stem}{n}").First(name => tables.All(table => table.Text("name") != name));

    private static void AddBorehole(TomlEditor file, double[] place)
    {
        string name = FreeName(file.Root.Tables("borehole"), "BH");
        TablePath table = file.AddTable("borehole");
        file.Set(table, "name", TomlText.Of(name));
        file.Set(table, "x", TomlText.Of(place[0]));
        file.Set(table, "y", place.Length == 3 ? TomlText.Of(place[1]) : null);
    }

    /// <summary>
    /// A change has <c>numbers</c> as they were typed, a <c>file</c> in the folder, or a plain <c>value</c>. With none, the key goes.
    /// </summary>
    private void Set(TomlEditor file, string path, JsonMap change)
    {
        string key = change.Text("key");
        double[] numbers =
        [
            .. change
                .List<string>("numbers")
                .Where(typed => typed.Trim().Length > 0)
                .Select(typed => TypedNumber.Parse(typed, complaint => new InvalidInputException($"'{key}' {complaint}"))),
        ];
        object? value = numbers switch
        {
            [double one] => one,
            [_, ..] => numbers,
            _ when change["file"] is string named => Draft.Relative(Path.GetDirectoryName(path)!, Path.Combine(draft.Folder, named)),
            _ => change["value"] is "" ? null : change["value"],
        };
        file.Set(TableOf(change), key, value is null ? null : TomlText.Of(value));
    }

    /// <summary>A unit starts at the bottom of the one before, so the new one takes its place by depth.</summary>
    private void AddHorizon(TomlEditor file, double[][] picks)
    {
        IReadOnlyList<HydroUnit> units = _site?.Units ?? [];
        int above = units
            .TakeWhile(unit => unit.Bottom is { } bottom && (bottom.IsElevation || picks.Average(pick => Below(bottom, pick)) > 0))
            .Count();
        string name = FreeName(file.Root.Tables("unit"), "unit ");
        TablePath table = file.AddTable("unit", above);
        file.Set(table, "name", TomlText.Of(name));
        file.Set(table, "bottom", picks.Length == 1 ? TomlText.Of(picks[0][^1]) : TomlText.Of(picks));

        static double Below(Horizon horizon, double[] pick) => pick[^1] - horizon.DepthAt(pick[0], pick.Length == 3 ? pick[1] : 0, 0);
    }
}
