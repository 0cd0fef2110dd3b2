using ResInv.Core.Soundings;
using ResInv.Core.Surveys;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>Finds the stations in a file: one below another, in columns, in rows, on sheets, or as a list of other files.</summary>
/// <param name="options">Of these, the columns and the unit of the errors count.</param>
/// <param name="map">It holds the zone to which degrees are projected, and takes the notes.</param>
internal sealed class StationReader(ReadOptions options, SurveyDraft map)
{
    private static readonly string[] Settings =
    [
        "layers",
        "aquifer_layers",
        "aquifer_layer",
        "water_resistivity",
        "aquifer_top",
        "aquifer_base",
    ];

    private readonly List<string> _warnings = [];

    public static string[] Files { get; } = ["file", "filename", "path"];

    public static bool IsList(Header header) =>
        header.Has(Files) && header.Has(["x", "easting", .. PointTable.Latitude, .. MapTables.Names]);

    /// <summary>The table of each sheet that has one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="isOther">Accepts further headers, beside those of soundings and layers.</param>
    public Table[] Tables(string path, Func<Header, bool> isOther)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        if (options.Columns.Count > 0 && Table.Find(sheets[0], isOther) is null)
        {
            Table given = BareTable.Read(sheets, options.Columns);
            return SoundingTable.IsHeader(given.Header)
                ? [given]
                : throw given.File.Error(0, "the names given for the columns must include the spacing: ab/2, ab, or a for Wenner.");
        }

        Func<Header, bool> known = header => IsSounding(header) || LayerTable.IsHeader(header) || isOther(header);
        Table[] tables = [.. sheets.Select(sheet => Table.Find(sheet, known)).OfType<Table>()];
        return tables.Length == 0
                ? [SoundingSheet.WithoutHeader(sheets[0], _warnings) ?? throw Table.NoHeader(sheets[0], SoundingTable.Wanted)]
            : Array.TrueForAll(tables, table => IsSounding(table.Header)) ? tables
            : [Table.Find(sheets, known)!];
    }

    public SoundingInput Read(string path, Table[] tables)
    {
        List<string> paths = [path];
        bool listed = !IsSounding(tables[0].Header) && !LayerTable.IsHeader(tables[0].Header);
        List<PlannedStation> stations = listed ? List(tables[0], paths) : Stations(tables, Path.GetFileNameWithoutExtension(path));
        return new SoundingInput(stations)
        {
            IsList = listed || stations.Count > 1,
            Inputs = paths,
            Warnings = [.. _warnings.Distinct()],
        };
    }

    private static bool IsSounding(Header header) => SoundingTable.IsHeader(header) || SoundingSheet.HasStationRows(header);

    private List<PlannedStation> Stations(Table[] tables, string fileName)
    {
        if (!IsSounding(tables[0].Header))
        {
            return [new PlannedStation(fileName, double.NaN, double.NaN, null, LayerTable.Read(tables[0]))];
        }

        List<PlannedStation> stations = [];
        foreach (Table table in tables)
        {
            foreach (PlannedStation station in Soundings(table, tables.Length > 1 ? table.File.Sheet! : fileName))
            {
                string name = station.Name;
                for (int copy = 2; stations.Exists(other => other.Name == name); copy++)
                {
                    name = $"{station.Name} ({copy})";
                }

                _warnings.AddRange(
                    name == station.Name
                        ? []
                        : [$"the name {TextFile.Quote(station.Name)} occurs again, and that station is called {TextFile.Quote(name)}."]
                );
                stations.Add(station with { Name = name, Sounding = station.Sounding! with { Name = name } });
            }

            UnreadColumns.Note(map, table.Header, $" of {table.File.Path}");
        }

        return stations;
    }

    // A name or place may be typed on a sounding's first row only. A name that changes on every row just numbers the readings.
    private List<PlannedStation> Soundings(Table table, string fileName)
    {
        Header header = table.Header;
        Func<TableRow, (double X, double Y)> placeOf = MapTables.Places(table, map);
        Array.ForEach(Settings, name => header.Find(name));
        if (SoundingSheet.HasStationRows(header))
        {
            return SoundingSheet.ReadStationRows(table).ConvertAll(station => Station(station.Row, station.Sounding));
        }

        var reader = new SoundingTable(table);
        Column? column = header.Find(MapTables.Names);
        SoundingValues[] values = SoundingValues.Find(table, reader, options.ErrorUnit, _warnings);
        string name = fileName;
        IGrouping<string, TableRow>[] groups =
        [
            .. table.Rows.GroupBy(row =>
                name =
                    !row.IsMissing(column) ? row.Text(column)
                    : column is null && placeOf(row) is { X: not double.NaN } place ? FormattableString.Invariant($"{place.X} {place.Y}")
                    : name
            ),
        ];
        bool single = groups.Length == 1 || 2 * groups.Length > table.Rows.Length;
        if (!single && column is null && Array.Exists(groups, rows => rows.Count() == 1))
        {
            single = true;
            _warnings.Add(
                "one row has a place of its own, which cannot be a station, so all rows are taken as one sounding. "
                    + "Name several in a column 'station'."
            );
        }

        return
        [
            .. from rows in single ? [.. table.Rows.GroupBy(_ => fileName)] : groups
            from own in values
            let title = own.Station is null ? rows.Key
            : single ? own.Station
            : $"{rows.Key} {own.Station}"
            select Station(rows.First(), reader.Read(title, rows, own)),
        ];

        PlannedStation Station(TableRow row, Sounding sounding) => Describe(header, row, placeOf(row), sounding.Name, sounding, null);
    }

    private List<PlannedStation> List(Table table, List<string> paths)
    {
        Column file = table.Header.Require(Files);
        Column? named = table.Header.Find(MapTables.Names);
        Func<TableRow, (double X, double Y)> placeOf = MapTables.Places(table, map);
        HashSet<string> names = [];
        return
        [
            .. table.Rows.Select(row =>
            {
                string path = Path.Combine(
                    Path.GetDirectoryName(table.File.Path) ?? "",
                    row.Text(file).Replace('\\', Path.DirectorySeparatorChar)
                );
                string name = row.IsMissing(named) ? Path.ChangeExtension(row.Text(file), null) : row.Text(named);
                if (!File.Exists(path) || !names.Add(name))
                {
                    throw row.Error(
                        File.Exists(path)
                            ? $"the station {TextFile.Quote(name)} is listed twice."
                            : $"there is no file {TextFile.Quote(row[file])} beside the list."
                    );
                }

                paths.Add(path);
                return Stations(Tables(path, _ => false), name) is [var only]
                    ? Describe(table.Header, row, placeOf(row), name, only.Sounding, only.Earth)
                    : throw row.Error($"{TextFile.Quote(row[file])} holds several soundings, and a listed file must hold one.");
            }),
        ];
    }

    private static PlannedStation Describe(
        Header header,
        TableRow row,
        (double X, double Y) place,
        string name,
        Sounding? sounding,
        LayeredEarth? earth
    )
    {
        (Column? layers, Column? aquifer, Column? water) = (
            header.Find("layers"),
            header.Find("aquifer_layers", "aquifer_layer"),
            header.Find("water_resistivity")
        );
        return new PlannedStation(name, place.X, place.Y, sounding, earth)
        {
            Layers =
                row.IsMissing(layers) ? null
                : row.Integer(layers!) is >= 1 and <= SoundingOptions.MostLayers and int count ? count
                : throw row.Error($"'layers' runs from 1 to {SoundingOptions.MostLayers}."),
            WaterResistivity = row.IsMissing(water) ? double.NaN : row.Positive(water!) * header.Scale(water, Units.OhmMetres),
            Aquifer = new AquiferRule
            {
                Layers = row.IsMissing(aquifer)
                    ? null
                    : SoundingInput.ParseLayers(row.Text(aquifer))
                        ?? throw row.Error(
                            $"'aquifer_layers' is a layer such as 3, or a range such as 2-3, not {TextFile.Quote(row[aquifer])}."
                        ),
                Top = Depth(header.Find("aquifer_top")),
                Base = Depth(header.Find("aquifer_base")),
            },
        };

        double? Depth(Column? column) =>
            row.IsMissing(column) ? null
            : row.Number(column!) is >= 0 and double depth ? depth * header.Scale(column, Units.Metres)
            : throw row.Error($"{TextFile.Quote(column!.Name)} is a depth below the ground, so it cannot be negative.");
    }
}
