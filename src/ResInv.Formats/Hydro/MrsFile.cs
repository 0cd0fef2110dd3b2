using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Formats.Text;
using static System.FormattableString;

namespace ResInv.Formats.Hydro;

/// <summary>Reads inverted MRS profiles, and the pumping tests that calibrate them.</summary>
internal static class MrsFile
{
    private static readonly string[] Water = ["water_content", "theta", "θ", "wc", "w", "water"],
        Top = ["top", "from", "depth_top", "top_depth"],
        Bottom = ["bottom", "to", "depth_bottom", "bottom_depth", "base"];
    private static readonly string[] Sounding = ["sounding", "station", "site", "name"],
        Yield = ["specific_yield", "sy", "specific_drainage"];

    /// <summary>A file's soundings. Without a sounding column it holds one, named after the file.</summary>
    public static IReadOnlyList<MrsProfile> ReadProfiles(string path, DecayTime? decay = null, WaterContentUnit? unit = null)
    {
        Table table = Table.Read(path, "the columns top, bottom (or thickness) and water_content", header =>
            header.Has(Water) && header.Has([.. Top, .. Bottom, "thickness"])
        );
        Header header = table.Header;
        Column water = header.Require(Water);
        Column? top = header.Find(Top),
            bottom = header.Find(Bottom),
            thickness = bottom is null ? header.Find("thickness") ?? header.Require(Bottom) : null;
        Column? sounding = header.Find(Sounding),
            retention = header.Find("specific_retention", "retention", "sr"),
            texture = header.Find("texture");
        (Column? time, DecayTime? kind, double milliseconds) = DecayColumn(table, decay);
        return
        [
            .. table
                .Rows.GroupBy(row => sounding is null ? Path.GetFileNameWithoutExtension(path) : NameOf(row, sounding))
                .Select(rows =>
                {
                    List<MrsLayer> layers = [];
                    foreach (TableRow row in top is null ? rows : (IEnumerable<TableRow>)rows.OrderBy(row => row.Number(top)))
                    {
                        double reached = layers.LastOrDefault()?.Bottom ?? 0,
                            from = top is null ? reached : Metres(header, row, top),
                            to = bottom is null ? from + Metres(header, row, thickness!) : Metres(header, row, bottom);
                        if (!(from >= reached - 1e-6 && to > from))
                        {
                            throw row.Error(
                                Invariant($"the layer from {from:G6} to {to:G6} m must have a thickness, ")
                                    + Invariant($"and start no higher than {reached:G6} m. ")
                                    + "Layers cannot overlap, and depths are positive downwards."
                            );
                        }

                        double content = Fraction(
                                row,
                                water,
                                unit == WaterContentUnit.Percent && !row[water].EndsWith('%') && !Units.IsPercent(water.Unit) ? 0.01 : 1
                            ),
                            ms = milliseconds * row.Optional(time);
                        layers.Add(
                            new MrsLayer(
                                from,
                                to,
                                double.IsNaN(content) ? row.Number(water) : content,
                                ms is < 1 or > 10_000 && content > 0
                                    ? throw row.Error(
                                        Invariant($"a decay time of {ms:G4} ms is outside 1 to 10000 ms. ")
                                            + Invariant($"If the column is in seconds, name it '{time!.Name} (s)'.")
                                    )
                                    : ms
                            )
                            {
                                Retention =
                                    row.IsMissing(retention) && !row.IsMissing(texture)
                                        ? RetentionOf(row.Text(texture), row.Error)
                                        : Fraction(row, retention),
                            }
                        );
                    }

                    return new MrsProfile(rows.Key, layers, kind);
                }),
        ];
    }

    /// <summary>Without a sounding column, the tests belong to <paramref name="only"/>, the one sounding that there is.</summary>
    public static IReadOnlyList<PumpingTest> ReadTests(string path, string? only)
    {
        Table table = Table.Read(path, "the columns sounding, and transmissivity or specific_yield", header =>
            header.Has([.. TransmissivityColumn.Names, "t", .. Yield])
        );
        Header header = table.Header;
        Column? sounding = only is null ? header.Require(Sounding) : header.Find(Sounding),
            yield = header.Find(Yield),
            top = header.Find(Top),
            bottom = header.Find(Bottom);
        TransmissivityColumn? given = TransmissivityColumn.Find(header, "t");
        (Column? flow, double scale) = (given?.Column, 1 / (given?.Seconds ?? 1));
        return Array.ConvertAll(table.Rows, row =>
            new PumpingTest(
                sounding is null ? only! : row.Text(sounding),
                scale * row.Optional(flow),
                Fraction(row, yield),
                row.IsMissing(top) ? 0 : Metres(header, row, top!),
                row.IsMissing(bottom) ? double.PositiveInfinity : Metres(header, row, bottom!),
                path,
                row.Line
            ) switch
            {
                { Transmissivity: <= 0 } or { SpecificYield: 0 } => throw row.Error(
                    "a test's transmissivity and specific yield must be above 0. Leave an unknown one empty."
                ),
                { Transmissivity: > 2 } => throw row.Error(
                    $"a transmissivity of {row.Text(flow)} is too high for m²/s. If the column is per day, name it 'transmissivity (m2/d)'."
                ),
                PumpingTest test => test,
            }
        );
    }

    /// <summary>The specific retention of a soil texture, such as "Sandy loam".</summary>
    public static double RetentionOf(string texture, Func<string, InvalidInputException> error) =>
        Aquifer.RetentionByTexture.FirstOrDefault(entry => Column.Key(entry.Key) == Column.Key(texture)) is { Key: not null } found
            ? found.Value
            : throw error($"the texture is one of {string.Join(", ", Aquifer.RetentionByTexture.Keys)}, not {TextFile.Quote(texture)}.");

    private static (Column? Column, DecayTime? Kind, double Milliseconds) DecayColumn(Table table, DecayTime? wanted)
    {
        Column? Named(params string[] names) =>
            table.Header.Find([.. names, .. names.Select(name => name + "_ms"), .. names.Select(name => name + "_s")]);

        (Column? t1, Column? t2) = (Named("t1", "t1star"), Named("t2", "t2star"));
        DecayTime? kind =
            t1 is null ? (t2 is null ? null : DecayTime.T2)
            : t2 is null ? DecayTime.T1
            : wanted ?? DecayTime.T1;
        Column? column =
            kind is null ? Named("decay", "decay_time", "td")
            : kind == DecayTime.T1 ? t1
            : t2;
        return (
            column,
            kind,
            table.Header.Scale(
                column,
                name =>
                    Column.Key(name) switch
                    {
                        "ms" or "msec" => 1,
                        "s" or "sec" => 1000,
                        _ => null,
                    },
                column?.Name.EndsWith("_s", StringComparison.Ordinal) == true ? 1000 : 1
            )
        );
    }

    private static string NameOf(TableRow row, Column sounding) =>
        row.IsMissing(sounding)
            ? throw row.Error("the sounding's name is missing. If this is a row of units, put them in the header, as in 't1 (ms)'.")
        : Column.Key(row[sounding]) is "total" or "totals" or "sum" or "mean" or "average"
            ? throw row.Error($"{TextFile.Quote(row[sounding])} is a summary row, not a sounding. Remove it.")
        : row.Text(sounding);

    private static double Metres(Header header, TableRow row, Column column) => row.Number(column) * header.Scale(column, Units.Metres);

    private static double Fraction(TableRow row, Column? column, double scale = 1) =>
        scale
        * row.Fraction(column) switch
        {
            var value when scale * value is < 0 or > 1 => throw row.Error(
                $"'{column!.Name}' is a fraction from 0 to 1, not {row.Text(column)}."
                    + (value is > 1 and <= 100 ? $" If the column is in per cent, name it '{column.Name} (%)'." : "")
            ),
            var value => value,
        };
}
