using ResInv.Core;
using ResInv.Core.Anisotropy;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Volumes;
using ResInv.Formats.Hydro;
using ResInv.Formats.Projects;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Projects;

/// <summary>Reads a project file, with its sites and reference models. Data files must exist, but are not opened.</summary>
internal sealed class ProjectFile
{
    public const string UsualName = "project.toml";

    /// <summary>The site's own files, beside which the entries' folders lie.</summary>
    public static readonly string[] ReservedNames = ["report.html", "summary.json", "result.h5", "results.csv", "overview.png"];

    private static readonly string[] EntryKeys = ["name", "site", "square", .. SettingTables.Nested];

    private readonly TomlTable _root;
    private readonly TomlTable? _read;
    private readonly FolderNames _names = new(ReservedNames);
    private readonly Dictionary<string, Site> _sites = [];
    private readonly List<SquareEntry> _squares;
    private readonly Site? _site;

    private ProjectFile(TomlTable root)
    {
        _root = root.Allow(["title", "out", "site", "read", .. SettingTables.Nested, "square", "survey", "volume", "monitoring", "plot"]);
        _read = root.Table("read");
        SettingTables.CheckDefaults(root);
        _squares = [.. root.Tables("square").Select(ReadSquare)];
        _site = SiteOf(root, null);
        if (_squares.Count == 0 && root.Table("correction")?.Keys.Any() == true)
        {
            throw root.Error("correction", "needs a [[square]] sounding to correct with.");
        }
    }

    /// <param name="path">The file, or a folder that holds a <c>project.toml</c>.</param>
    /// <exception cref="InvalidInputException">Something is wrong; the message names the key and its line.</exception>
    public static Project Read(string path) => Read(TomlFile.Read(Directory.Exists(path) ? Path.Combine(path, UsualName) : path));

    public static Project Read(TomlTable root)
    {
        var reader = new ProjectFile(root);
        string title = root.Text("title") ?? Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(root.File))) ?? "";
        var project = new Project(root.File, title, root.Path("out", mustExist: false) ?? Path.Combine(reader.Folder, "results"))
        {
            Squares = reader._squares,
            Surveys = reader.ReadSurveys(),
            Volumes = [.. root.Tables("volume").Select(reader.ReadVolume)],
            Monitoring = [.. root.Tables("monitoring").Select(reader.ReadMonitoring)],
            Plot = StyledFigures.Read(root),
        };
        return project.Squares.Count + project.Surveys.Count + project.Volumes.Count + project.Monitoring.Count > 0
            ? project
            : throw new InvalidInputException(
                "the project lists no data. Add a [[survey]] with a 'file', or let 'resinv init' write one.",
                root.File
            );
    }

    private string Folder => Path.GetDirectoryName(_root.File) ?? "";

    private static (double, double)? Pair(TomlTable table, string key) =>
        table.Numbers(key, 2) is [double first, double second] ? (first, second) : null;

    private static string[] KeysOf(Job job) => [.. EntryKeys, .. SettingTables.Keys(job, "")];

    private static string OneFile(TomlTable table, string key) =>
        (table.Path(key) ?? throw table.Missing(key)) is var path && File.Exists(path)
            ? path
            : throw table.Error(key, $"names '{path}', which is a folder.");

    /// <summary>
    /// A unit is checked as if it filled the model, since which cells it will hold is not yet known. Cells in no unit show only then.
    /// </summary>
    public static void CheckValues(Site site)
    {
        var cell = new ResistivityModel(2, [new ModelCell(0, 0, -1, 1, 1, 100)]);
        IEnumerable<HydroUnit[]> cases = site.Units.Select(unit =>
            (HydroUnit[])
                [
                    new HydroUnit(unit.Name)
                    {
                        Law = unit.Law,
                        Parameters = unit.Parameters,
                        Line = unit.Line,
                    },
                ]
        );
        foreach (HydroUnit[] units in site.HasLaw ? cases.DefaultIfEmpty([]) : [])
        {
            _ = new StorageSetup(cell, site with { Units = units }, new StorageOptions());
        }
    }

    private SquareEntry ReadSquare(TomlTable table)
    {
        table.Allow("name", "file", "array", "conductance", "error", "strike", "axes", "layers", "dip", "at");
        string file = OneFile(table, "file");
        var usual = new SquareOptions();
        var options = new SquareOptions
        {
            Conductance = table.Positive("conductance") ?? usual.Conductance,
            Error = table.Fraction("error") ?? usual.Error,
            MappedStrike = table.Number("strike"),
            Axes = Pair(table, "axes"),
        };
        SettingTables.Check(table, options.Check);
        double dip =
            table.Has("dip") && !table.Has("layers")
                ? throw table.Error("dip", "has an effect only with 'layers'. The correction's dip belongs under [correction].")
                : table.Number("dip") ?? 90;
        SettingTables.Check(table, () => Fabric.CheckDip(dip));
        return new SquareEntry(
            NameOf(table, file),
            file,
            table.Choice<AzimuthalArray>("array"),
            options,
            table.Integer("layers", 1),
            dip,
            Pair(table, "at")
        );
    }

    private List<ModelEntry> ReadSurveys()
    {
        IReadOnlyList<TomlTable> tables = [.. _root.Tables("survey").Select(table => table.Allow(["file", .. KeysOf(new InvertJob())]))];

        // A file that has a table of its own is not taken by a pattern too.
        string[] singledOut =
        [
            .. tables
                .SelectMany(table => (table.Texts("file") ?? []).Zip(table.Paths("file", mustExist: false) ?? []))
                .Where(file => !FilePattern.IsPattern(file.First))
                .Select(file => file.Second),
        ];
        List<ModelEntry> surveys = [];
        foreach (TomlTable table in tables)
        {
            List<string> files = Files(table, "file", singledOut);
            string? given = FolderNames.Given(table);
            bool several = table.Texts("file") is not [string only] || FilePattern.IsPattern(only);
            foreach ((string file, string name) in files.Zip(FolderNames.For(files)))
            {
                surveys.Add(
                    Entry(
                        _names.Take(
                            given is null ? name
                                : several ? $"{given}-{name}"
                                : given,
                            table
                        ),
                        new InvertJob(file),
                        table,
                        file
                    ) with
                    {
                        Table = table,
                    }
                );
            }
        }

        return surveys;
    }

    private ModelEntry ReadVolume(TomlTable table)
    {
        var job = new VolumeJob();
        string lines = OneFile(table.Allow(["lines", .. KeysOf(job)]), "lines");
        if (table.Table("inversion")?.Has("dimension") == true)
        {
            throw table.Table("inversion")!.Error("dimension", "does not apply to a volume, whose 'method' decides it.");
        }

        job.Lines = [lines];
        ModelEntry entry = Entry(NameOf(table, lines), job, table, lines) with { Table = table };
        return job.Method == VolumeMethod.Stack && job.Fabric.Anisotropic
            ? throw table.Error("method", "must be \"joint\" for an anisotropic inversion.")
            : entry;
    }

    private MonitoringEntry ReadMonitoring(TomlTable table)
    {
        table.Allow(["baseline", "dates", "change_error", "temperatures", .. KeysOf(new InvertJob())]);
        string? given = table.Has("baseline") ? OneFile(table, "baseline") : null;
        List<string> files = Files(table, "dates", []);
        string baseline = given ?? files[0];
        files.RemoveAll(file => Path.GetFullPath(file) == Path.GetFullPath(baseline));
        if (files.Count == 0)
        {
            throw table.Error("dates", "names no survey beside the baseline.");
        }

        string name = _names.Take(FolderNames.Given(table) ?? "monitoring", table);
        ModelEntry first = Entry($"{name}/baseline", new InvertJob(baseline), table, baseline);
        if (first.Job.Fabric.Anisotropic)
        {
            throw table.Error("inversion", "cannot be anisotropic. Set anisotropic = false in [monitoring.inversion].");
        }

        var dateNames = new FolderNames("baseline");
        string[] dates = [.. FolderNames.For(files).Select(date => dateNames.Take(date, table))];
        TomlTable? temperatures = table.Table("temperatures")?.Allow(dates);
        if (temperatures is not null && first.Storage is null)
        {
            throw table.Error("temperatures", "serve the change in stored water, which needs a 'site'.");
        }

        double? error = table.Fraction("change_error") is 0 or 1
            ? throw table.Error("change_error", "must lie between 0 and 1.")
            : table.Fraction("change_error");
        return new MonitoringEntry(name, first, baseline, [.. dates.Zip(files, Date)]);

        DateEntry Date(string date, string file)
        {
            var job = new ChangeJob(baseline, "", file)
            {
                ChangeError = error,
                BaselineRead = first.Job.Read,
                Site = first.Job.Site,
            };
            SettingTables.Apply(job, _root, table, file, null);
            return new DateEntry($"{name}/{date}", job, temperatures?.Number(date, -5, 150));
        }
    }

    /// <summary>Lays the project's settings and then the entry's own over a job.</summary>
    private ModelEntry Entry(string name, InvertingJob job, TomlTable table, string file)
    {
        SquareEntry? square = SquareOf(table);
        SettingTables.Apply(job, _root, table, file, square);
        if (table.Has("correction") && (square is null || job.Fabric.Anisotropic))
        {
            throw table.Error(
                "correction",
                square is null
                    ? "needs a [[square]] sounding to correct with."
                    : "has no effect, since an anisotropic inversion takes the readings as measured."
            );
        }

        job.Site = SiteOf(table, _site);
        if (job.Site is not { HasLaw: true })
        {
            return table.Has("storage")
                ? throw table.Error("storage", "has an effect only with a 'site' that has a 'law'.")
                : new ModelEntry(name, job, square, null);
        }

        var storage = new StorageJob { Site = job.Site };
        SettingTables.Apply(storage, _root, table);
        return new ModelEntry(name, job, square, storage);
    }

    private string NameOf(TomlTable table, string file) => _names.Take(FolderNames.Given(table) ?? FolderNames.For([file])[0], table);

    /// <summary>
    /// The files that a key names. A pattern passes over the project's other files, such as soundings and electrode tables.
    /// </summary>
    private List<string> Files(TomlTable table, string key, string[] singledOut)
    {
        List<string> files = [];
        foreach ((string typed, string path) in (table.Texts(key) ?? throw table.Missing(key)).Zip(table.Paths(key, mustExist: false)!))
        {
            if (!FilePattern.IsPattern(typed))
            {
                files.Add(
                    File.Exists(path)
                        ? path
                        : throw table.Error(
                            key,
                            Directory.Exists(path)
                                ? $"names a folder. For its files, write \"{typed.TrimEnd('/')}/*\"."
                                : $"names '{path}', which does not exist."
                        )
                );
                continue;
            }

            List<string> found = FilePattern.Expand(Folder, typed);
            IEnumerable<string> sideFiles = ((TomlTable?[])[table, _read])
                .SelectMany(holder => (string?[])[holder?.Path("electrodes", false), holder?.Path("topography", false)])
                .OfType<string>()
                .SelectMany(side =>
                    found.Select(file => side.Replace("{name}", Path.GetFileNameWithoutExtension(file), StringComparison.Ordinal))
                );
            HashSet<string> others =
            [
                .. sideFiles
                    .Concat(_squares.Select(square => square.File))
                    .Concat(_sites.Values.SelectMany(site => site.Inputs))
                    .Append(_root.File)
                    .Select(Path.GetFullPath),
            ];
            if (found.TrueForAll(file => others.Contains(Path.GetFullPath(file))))
            {
                throw table.Error(key, $"has the pattern '{typed}', which matches no data file.");
            }

            others.UnionWith(singledOut.Select(Path.GetFullPath));
            files.AddRange(found.Where(file => !others.Contains(Path.GetFullPath(file))));
        }

        return table.Texts(key)!.Length > 0 ? [.. files.DistinctBy(Path.GetFullPath)] : throw table.Error(key, "is an empty list.");
    }

    private SquareEntry? SquareOf(TomlTable table)
    {
        if (table.IsText("square"))
        {
            string? name = table.Choice(
                "square",
                [.. _squares.Select(entry => entry.Name).DefaultIfEmpty("(none: the project has no [[square]])")]
            );
            return _squares.Find(entry => entry.Name == name);
        }

        string names = string.Join(", ", _squares.Select(entry => $"\"{entry.Name}\""));
        return table.Flag("square") == false ? null
            : _squares.Count > 1
                ? throw table.Error("square", $"must say which sounding belongs to these data: {names}, or false for none.")
            : _squares.FirstOrDefault()
                ?? (table.Has("square") ? throw table.Error("square", "needs a [[square]] sounding in the project.") : null);
    }

    private Site? SiteOf(TomlTable table, Site? weaker)
    {
        if (table.IsTable("site"))
        {
            throw table.Error("site", "names a site file, as in site = \"site.toml\".");
        }

        if (!table.IsText("site"))
        {
            return table.Flag("site") switch
            {
                null => weaker,
                false => null,
                true => throw table.Error("site", "names a site file, or is false for no storage."),
            };
        }

        string path = OneFile(table, "site");
        if (!_sites.TryGetValue(path, out Site? site))
        {
            CheckValues(_sites[path] = site = SiteFile.Read(path));
        }

        return site;
    }
}
