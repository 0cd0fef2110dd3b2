using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Lines;

/// <summary>Lines on one map.</summary>
/// <param name="Lines">The lines, with every row of their files.</param>
/// <param name="Entries">What each was read from.</param>
/// <param name="Files">Every file that was used.</param>
/// <param name="Warnings">Those of the lines' notes that the user should act on.</param>
internal sealed record LineSet(
    IReadOnlyList<PlacedLine> Lines,
    IReadOnlyList<LineEntry> Entries,
    IReadOnlyList<string> Files,
    IReadOnlySet<string> Warnings
)
{
    /// <summary>The ground between the lines, if an elevation grid was given.</summary>
    public Terrain? Terrain { get; init; }

    /// <summary>The list's path, for messages; empty if there is none.</summary>
    public string Source => Entries[0].List ?? "";
}

/// <summary>Reads the lines of a volume, and puts them on the map.</summary>
internal static class LineSetReader
{
    /// <param name="paths">
    /// One list of lines, a folder, or a labelled electrode table with R2 protocols beside it; or else the lines' own files.
    /// </param>
    /// <param name="options">For every line. Its topography covers the area.</param>
    public static LineSet Read(IReadOnlyList<string> paths, ReadOptions options)
    {
        paths = paths is [var folder] && Directory.Exists(folder) ? LineList.In(folder) : paths;
        if (paths is [var path])
        {
            TextFile[] sheets = TextFile.ReadSheets(path);
            if (LineList.TryRead(sheets, Unit(options)) is { } entries)
            {
                sheets[0].WarnOfGarbling();
                return Place(entries, options);
            }

            if (Table.Find(sheets, header => header.Has("label") && header.Has("x")) is null)
            {
                throw sheets[0]
                    .Error(
                        0,
                        "this is no list of lines, which has the columns file, x1, y1, x2 and y2. For a single survey, use 'resinv invert'."
                    );
            }

            (paths, options) = (LineList.Protocols(Path.GetDirectoryName(path) ?? ""), options with { ElectrodeFile = path });
            if (paths.Count == 0)
            {
                throw sheets[0]
                    .Error(
                        0,
                        $"no R2 protocols (.dat) lie beside this electrode table. Name the lines' files, "
                            + $"and give the table with {SettingName.Of("electrodes")}."
                    );
            }
        }

        return Place([.. paths.Select(file => new LineEntry(file, []))], options);
    }

    /// <param name="entries">The lines.</param>
    /// <param name="options">For every line that does not say otherwise. Its topography covers the area.</param>
    public static LineSet Place(IReadOnlyList<LineEntry> entries, ReadOptions options)
    {
        if (entries.Count < 2)
        {
            throw new InvalidInputException(
                "a volume needs two lines or more. For a single survey, use 'resinv invert'.",
                entries.Count > 0 ? entries[0].List ?? entries[0].File : null
            );
        }

        // It holds what is said of the whole map, and the zone that all lines share.
        var map = new SurveyDraft(entries[0].List ?? entries[0].File, "");
        entries = Projected(entries, map, Unit(options));
        List<PlacedLine> lines = [];
        List<string?> files = [entries[0].List];
        HashSet<string> warnings = [],
            untaped = [];
        foreach (LineEntry entry in entries)
        {
            LineTrace? trace = Trace(entry);
            ReadOptions own = options with
            {
                ElectrodeFile = entry.ElectrodeFile ?? options.ElectrodeFile,
                TopographyFile = entry.TopographyFile,
                Spacing = entry.Spacing ?? options.Spacing,
            };
            own = own with { Zone = map.Zone };

            // A line without elevations of its own can be shortened only once it lies on the area's ground.
            bool later =
                options is { Distances: DistanceKind.Tape, TopographyFile: not null }
                && trace is not null
                && new SurveyOutline(SurveyImport.Read(entry.File, own with { Distances = null }).Survey).Relief == 0;
            var import = SurveyImport.Read(entry.File, later ? own with { Distances = null } : own);
            map.Zone = import.Zone;
            string name = NameOf(entry, entries, lines);
            PlacedLine line = trace is null ? PlacedLine.OnMap(name, import.Survey) : PlacedLine.Lay(name, import.Survey, trace);
            if (trace is not null && Math.Max(line.From - trace.Length, -line.To) > line.To - line.From)
            {
                string note =
                    Invariant($"The line's own x runs from {line.From:0.##} to {line.To:0.##} m, ")
                    + "so it lies far from its points, the first of which is x = 0. "
                    + "If it is in map coordinates, give no points.";
                line = line with { Survey = line.Survey with { Notes = [.. line.Survey.Notes, note] } };
                warnings.Add(note);
            }

            lines.Add(line);
            files.AddRange([entry.File, .. import.SideFiles]);
            warnings.UnionWith(import.Warnings);
            untaped.UnionWith(later ? [name] : []);
        }

        RefuseUnplaced(entries, lines);
        Terrain? terrain = null;
        if (options.TopographyFile is { } path)
        {
            map.Electrodes.AddRange(lines.SelectMany(line => line.Near.Select(e => line.Survey.Electrodes[e])));
            var ground = new AreaTopography(ElevationFile.Read(path, Unit(options), map));
            lines = lines.ConvertAll(line => ground.Drape(untaped.Contains(line.Name) ? ground.Shorten(line) : line, warnings));
            terrain = ground.Around(lines);
            files.Add(path);
        }

        lines = lines.ConvertAll(line =>
            line with
            {
                Survey = line.Survey with { Crs = map.Zone?.Crs, Notes = [.. line.Survey.Notes, .. map.Notes] },
            }
        );
        warnings.UnionWith(map.Warnings);
        return new LineSet(lines, entries, [.. files.OfType<string>().Distinct()], warnings) { Terrain = terrain };
    }

    private static double Unit(ReadOptions options) => options.LengthUnit == LengthUnit.Feet ? Units.MetresPerFoot : 1;

    private static IReadOnlyList<LineEntry> Projected(IReadOnlyList<LineEntry> entries, SurveyDraft map, double unit)
    {
        GroundPoint[] points = [.. entries.SelectMany(entry => entry.Points).Select(p => new GroundPoint(p.X / unit, p.Y / unit, 0))];
        if (!Degrees.Are(points))
        {
            return entries;
        }

        Func<double, double, (double X, double Y)> project = Degrees.Projection(map, "the list of lines", points[0], named: false);
        return [.. entries.Select(entry => entry with { Points = [.. entry.Points.Select(p => project(p.X / unit, p.Y / unit))] })];
    }

    private static LineTrace? Trace(LineEntry entry)
    {
        IReadOnlyList<(double X, double Y)> points = entry.Points;
        if (points.Count == 1 || points.Any(p => !(Math.Abs(p.X) + Math.Abs(p.Y) < SurveyDraft.MaxCoordinate)))
        {
            throw entry.Error("a line needs two points or more, in map coordinates.");
        }

        for (int n = 1; n < points.Count; n++)
        {
            if (double.Hypot(points[n].X - points[n - 1].X, points[n].Y - points[n - 1].Y) < 0.01)
            {
                throw entry.Error(
                    $"points {n} and {n + 1} are less than a centimetre apart, so they give no direction. "
                        + $"Give all lines in metres, or all in degrees."
                );
            }
        }

        return points.Count == 0 ? null : new LineTrace(points);
    }

    // Each line may be a protocol.dat in a folder of its own.
    private static string NameOf(LineEntry entry, IReadOnlyList<LineEntry> entries, List<PlacedLine> named)
    {
        string file = Path.GetFileName(entry.File);
        string name = entry.Name
            ?? (
                entries.Any(other => other.File != entry.File && Path.GetFileName(other.File) == file)
                    ? $"{Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(entry.File)))}/{file}"
                    : file
            );
        return named.Exists(line => line.Name == name) ? Invariant($"{name} ({named.Count + 1})") : name;
    }

    // Files in their own coordinates would all be laid on the x axis.
    private static void RefuseUnplaced(IReadOnlyList<LineEntry> entries, List<PlacedLine> lines)
    {
        LineEntry[] unplaced =
        [
            .. entries.Where((entry, l) => entry.Points.Count == 0 && lines[l].Near.All(e => lines[l].Survey.Electrodes[e].Y == 0)),
        ];
        if (unplaced.Length > 1)
        {
            throw unplaced[1]
                .Error(
                    $"neither {unplaced[0].File} nor {unplaced[1].File} has a place on the map. "
                        + "List the lines in a table with the columns file, x1, y1, x2 and y2."
                );
        }
    }
}
