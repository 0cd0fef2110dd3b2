using System.Text;
using ResInv.Core;
using ResInv.Formats.Projects;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Projects;

/// <summary>Writes a first project file for a folder. It runs as it is, and what needs the user's knowledge waits in comments.</summary>
internal sealed class ProjectDraft
{
    /// <summary>More files of one kind in one folder than this become a pattern.</summary>
    private const int MostListed = 12;

    private const string Settings = """

        # Settings for all data. To change one for a single survey, put [survey.quality] or [survey.inversion] below it.
        [quality]
        # max_stacking_error = 0.04     # errors are fractions
        # max_reciprocal_error = 0.1
        # drop_electrodes = [12, 31]

        [inversion]
        # error = 0.03                  # one error for all readings, in place of their own
        # robust = true                 # for data with outliers
        # blocky = true                 # for sharp boundaries
        # vertical_weight = 0.5         # below 1 favours layers
        # uncertainty = true            # carries the model's uncertainty into the stored water
        """;

    private readonly FolderContents _found;
    private readonly StringBuilder _text = new();
    private readonly Dictionary<string, string> _names;

    private ProjectDraft(FolderContents found)
    {
        string[] files = [.. found.Squares, .. found.Surveys.Select(survey => survey.File), .. found.Volumes];
        HashSet<string> taken = new(ProjectFile.ReservedNames, StringComparer.OrdinalIgnoreCase);
        (_found, _names) = (found, files.Zip(FolderNames.For(files)).ToDictionary(file => file.First, file => Free(file.Second)));

        string Free(string name) =>
            Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name[..Math.Min(name.Length, 100)]}-{n}").First(taken.Add);
    }

    /// <summary>Writes the folder's <c>project.toml</c>, and returns its path and what it lists.</summary>
    /// <exception cref="InvalidInputException">There is one already, or there are no data.</exception>
    public static (string Path, FolderContents Found) Write(string folder)
    {
        string path = Path.Combine(folder, ProjectFile.UsualName);
        if (Path.Exists(path))
        {
            throw new InvalidInputException(
                "this project file exists already, and is left as it is. For a new one, rename it first.",
                path
            );
        }

        var found = new FolderContents(folder);
        if (found.Surveys.Count + found.Squares.Count + found.Volumes.Count == 0)
        {
            throw new InvalidInputException(
                "no file here is a survey or a square "
                    + $"sounding.{string.Concat(found.Unused.Take(5).Select(file => $"{Environment.NewLine}  {file.File}: {file.Cause}"))}",
                folder
            );
        }

        string text = new ProjectDraft(found).Compose();
        ProjectFile.Read(TomlFile.Parse(text, path));
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        file.Write(Encoding.UTF8.GetBytes(text));
        return (path, found);
    }

    private static string Plain(string text) => new([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);

    private static string Quote(string text) =>
        $"\"{Plain(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private string Compose()
    {
        Add("# Run this with 'resinv run project.toml'. Paths start from this file's folder.");
        Add(
            $"title = {Quote(Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(_found.Folder))))}",
            "out = \"results\"",
            ""
        );
        AddSite();
        Add(Settings);
        _found.Squares.ForEach(file =>
            AddTable(
                "square",
                "file",
                file,
                "A square sounding, which measures the anisotropy.",
                "# conductance = 250             # of the groundwater, in µS/cm"
            )
        );
        AddSurveys();
        _found.Volumes.ForEach(file =>
            AddTable(
                "volume",
                "lines",
                file,
                "Lines on the map, which become one volume.",
                ["method = \"joint\"                # or \"stack\", which is quicker", .. Correction(false)]
            )
        );
        if (_found.Surveys.Count > 1)
        {
            Add("", "# Repeats of one line can be inverted against the first, for the change in resistivity and in stored water:");
            Add("# [[monitoring]]", $"# baseline = {PathOf(_found.Surveys[0].File)}", "# dates = \"repeats/*\"");
        }

        if (_found.Unused.Count > 0)
        {
            Add([
                "",
                "# Not used:",
                .. _found.Unused.Take(50).Select(file => Plain($"#   {Relative(file.File)}: {file.Cause}")),
                .. _found.Unused.Count > 50 ? [$"#   and {_found.Unused.Count - 50} more."] : (string[])[],
            ]);
        }

        return _text.ToString();
    }

    private void AddSite()
    {
        string? site = _found.Sites.Count == 1 ? _found.Sites[0] : _found.Sites.Find(file => Relative(file) == "site.toml");
        Add("# The site file turns resistivity into stored water.");
        Add([.. _found.Sites.Select(file => $"{(file == site ? "" : "# ")}site = {PathOf(file)}")]);
        if (_found.Sites.Count == 0)
        {
            Add(
                "# site = \"site.toml\"",
                "# At its shortest it is these lines, with your own values:",
                "#   law = \"archie\"",
                "#   [defaults]",
                "#   water_resistivity = 27.0",
                "#   m = [1.8, 2.2]"
            );
        }
    }

    private void AddSurveys()
    {
        foreach (
            IGrouping<string, FoundSurvey> alike in _found.Surveys.GroupBy(survey =>
                Relative(Path.Combine(Path.GetDirectoryName(survey.File)!, "*" + Path.GetExtension(survey.File)))
            )
        )
        {
            if (
                alike.Count() > MostListed
                && alike.All(survey => survey is { Electrodes: null, Topography: null } && HasOwnName(survey.File))
                && FilePattern.Expand(_found.Folder, alike.Key).Count == alike.Count()
            )
            {
                Add([
                    "",
                    $"# {alike.Count()} surveys. Each gets a folder of its file's name.",
                    "[[survey]]",
                    $"file = {Quote(alike.Key)}",
                    "# topography = \"{name}_topo.csv\"",
                    .. Correction(true),
                ]);
                continue;
            }

            foreach (FoundSurvey survey in alike)
            {
                string geometry =
                    survey.Electrodes is { } electrodes ? $"electrodes = {PathOf(electrodes)}"
                    : survey.Topography is { } topography ? $"topography = {PathOf(topography)}"
                    : "# topography = \"topo.csv\"       # a table of x and z";
                AddTable("survey", "file", survey.File, survey.Description, [geometry, .. Correction(true)]);
            }
        }
    }

    // Only the user knows whether a sounding was taken on the same ground as a line.
    private string[] Correction(bool azimuth) =>
        _found.Squares.Count == 0
            ? []
            :
            [
                $"square = false                  # to correct for anisotropy, name a sounding: {Quote(_names[_found.Squares[0]])}",
                .. azimuth
                    ? ["# azimuth = 90                  # a correction needs the line's direction, clockwise from north"]
                    : (string[])[],
            ];

    private void AddTable(string kind, string key, string file, string about, params string[] more) =>
        Add([
            "",
            $"# {Plain(about)}",
            $"[[{kind}]]",
            $"{key} = {PathOf(file)}",
            .. HasOwnName(file) ? [] : (string[])[$"name = {Quote(_names[file])}"],
            .. more,
        ]);

    private bool HasOwnName(string file) => _names[file] == Path.GetFileNameWithoutExtension(file);

    private string Relative(string file) => Path.GetRelativePath(_found.Folder, file).Replace(Path.DirectorySeparatorChar, '/');

    private string PathOf(string file) => Quote(Relative(file));

    private void Add(params string[] lines) => Array.ForEach(lines, line => _text.Append(line).Append('\n'));
}
