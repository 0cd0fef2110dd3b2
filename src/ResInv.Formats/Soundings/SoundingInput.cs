using System.Globalization;
using ResInv.Core.Inversion;
using ResInv.Core.Soundings;
using ResInv.Formats.Hydro;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary>What <c>resinv sounding</c> was given: a model, or one or more stations.</summary>
internal sealed record SoundingInput(IReadOnlyList<PlannedStation> Stations, ResistivityModel? Model = null)
{
    private static readonly string[] Files = ["file", "filename", "path"];

    /// <summary>Whether the stations came as a list, even of one.</summary>
    public bool IsList { get; init; }

    /// <summary>The files that were read.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Tells the kinds apart by their columns.</summary>
    public static SoundingInput Read(string path)
    {
        if (Directory.Exists(path) || Path.GetExtension(path) == ".h5")
        {
            return Of(ModelSource.Read(path));
        }

        Table table = Table.Read(path, SoundingTable.Wanted, header =>
            SoundingTable.IsHeader(header) || LayerTable.IsHeader(header) || IsModel(header) || (header.Has(Files) && header.Has(["x", "easting", .. MapTables.Names])));
        if (IsModel(table.Header))
        {
            return Of(ModelTableFile.Read(path, null));
        }

        string name = Path.GetFileNameWithoutExtension(path);
        SoundingInput input = SoundingTable.IsHeader(table.Header) ? Soundings(table, name)
            : LayerTable.IsHeader(table.Header) ? new SoundingInput([new PlannedStation(name, double.NaN, double.NaN, null, LayerTable.Read(table))])
            : List(table);
        return input with { Inputs = [path, .. input.Inputs] };
    }

    /// <summary>"3" or "2-4"; null for anything else.</summary>
    public static (int First, int Last)? ParseLayers(string text)
    {
        int[] numbers = Array.ConvertAll(text.Split('-', '–'), part => int.TryParse(part, CultureInfo.InvariantCulture, out int number) ? number : 0);
        return numbers.Length <= 2 && numbers[0] >= 1 && numbers[^1] >= numbers[0] ? (numbers[0], numbers[^1]) : null;
    }

    private static SoundingInput Of(ModelSource source) => new([], source.Model) { Inputs = [source.File], Warnings = source.Warnings };

    private static bool IsModel(Header header) => header.Has("size", "cell_size", "area", "volume") && header.Has("depth", "z") && header.Has("x") && !header.Has(Files);

    // A name or place may be typed on a sounding's first row only. A name that changes on every row just numbers the readings.
    private static SoundingInput Soundings(Table table, string fileName)
    {
        var reader = new SoundingTable(table);
        Column? column = table.Header.Find(MapTables.Names);
        string name = fileName;
        var groups = table.Rows.Select(row => (Row: row, Name: name = !row.IsMissing(column) ? row.Text(column)
            : column is null && MapTables.Place(table.Header, row) is { X: not double.NaN } place ? FormattableString.Invariant($"{place.X} {place.Y}") : name)).GroupBy(pair => pair.Name, pair => pair.Row).ToArray();
        return groups.Length == 1 || 2 * groups.Length > table.Rows.Length
            ? new SoundingInput([Describe(table.Header, table.Rows[0], fileName, reader.Read(fileName, table.Rows), null)])
            : new SoundingInput([.. groups.Select(rows => Describe(table.Header, rows.First(), rows.Key, reader.Read(rows.Key, rows), null))]) { IsList = true };
    }

    private static SoundingInput List(Table table)
    {
        Column file = table.Header.Require(Files);
        Column? named = table.Header.Find(MapTables.Names);
        HashSet<string> names = [];
        List<string> paths = [];
        return new SoundingInput([.. table.Rows.Select(row =>
        {
            string path = Path.Combine(Path.GetDirectoryName(table.File.Path) ?? "", row.Text(file).Replace('\\', Path.DirectorySeparatorChar));
            string name = row.IsMissing(named) ? Path.ChangeExtension(row.Text(file), null) : row.Text(named);
            if (!File.Exists(path) || !names.Add(name))
            {
                throw row.Error(File.Exists(path) ? $"the station {TextFile.Quote(name)} is listed twice." : $"there is no file {TextFile.Quote(row[file])} beside the list.");
            }

            paths.Add(path);
            Table own = Table.Read(path, SoundingTable.Wanted, header => SoundingTable.IsHeader(header) || LayerTable.IsHeader(header));
            SoundingInput? sounding = SoundingTable.IsHeader(own.Header) ? Soundings(own, name) : null;
            return sounding?.IsList == true ? throw row.Error($"{TextFile.Quote(row[file])} holds several soundings, and a listed file must hold one.")
                : Describe(table.Header, row, name, sounding?.Stations[0].Sounding, sounding is null ? LayerTable.Read(own) : null);
        })])
        { IsList = true, Inputs = paths };
    }

    private static PlannedStation Describe(Header header, TableRow row, string name, Sounding? sounding, LayeredEarth? earth)
    {
        (double x, double y) = MapTables.Place(header, row);
        (Column? layers, Column? aquifer, Column? water) = (header.Find("layers"), header.Find("aquifer_layers", "aquifer_layer"), header.Find("water_resistivity"));
        return new PlannedStation(name, x, y, sounding, earth)
        {
            Layers = row.IsMissing(layers) ? null : row.Integer(layers!) is >= 1 and <= SoundingOptions.MostLayers and int count ? count : throw row.Error($"'layers' runs from 1 to {SoundingOptions.MostLayers}."),
            WaterResistivity = row.IsMissing(water) ? double.NaN : row.Positive(water!) * header.Scale(water, Units.OhmMetres),
            Aquifer = new AquiferRule
            {
                Layers = row.IsMissing(aquifer) ? null : ParseLayers(row.Text(aquifer)) ?? throw row.Error($"'aquifer_layers' is a layer such as 3, or a range such as 2-3, not {TextFile.Quote(row[aquifer])}."),
                Top = Depth(header.Find("aquifer_top")),
                Base = Depth(header.Find("aquifer_base")),
            },
        };

        double? Depth(Column? column) => row.IsMissing(column) ? null
            : row.Number(column!) is >= 0 and double depth ? depth * header.Scale(column, Units.Metres) : throw row.Error($"{TextFile.Quote(column!.Name)} is a depth below the ground, so it cannot be negative.");
    }
}
