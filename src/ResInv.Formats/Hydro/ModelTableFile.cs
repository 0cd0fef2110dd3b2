using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Text;

namespace ResInv.Formats.Hydro;

/// <summary>Reads a table of cells: a <c>model.csv</c>, or another program's with <c>x,z,depth,size,resistivity</c>.</summary>
internal static class ModelTableFile
{
    private static readonly string[] Resistivity = ["resistivity", "rho", "res"],
        Size = ["size", "area", "volume", "cell_size"];

    /// <summary>Without a dimension, cells in one vertical plane are a section, and any others a volume.</summary>
    public static ModelSource Read(string path, int? dimension)
    {
        List<string> warnings = [];
        Table table = Table.Read(path, "the columns x, z, depth, size and resistivity", header =>
            header.Has("x") && header.Has(["depth", .. Size, .. Resistivity])
        );
        Header header = table.Header;
        Column? along = header.Find("longitudinal"),
            across = header.Find("transverse"),
            y = header.Find("y"),
            strike = header.Find("strike"),
            dip = header.Find("dip");
        Column x = header.Require("x"),
            z = header.Require("z", "elevation"),
            depth = header.Require("depth"),
            size = header.Require(Size);
        Column? mean = along is null || across is null ? header.Require(Resistivity) : header.Find(Resistivity);
        Column? coverage = header.Find("coverage"),
            doi = header.Find("doi", "doi_index"),
            deviation = header.Find("uncertainty");
        Column? water = header.Find("surface_water"),
            waterDepth = water is null ? null : header.Find("water_depth");
        Column? phase = header.Find("phase"),
            chargeability = header.Find("chargeability") ?? phase;
        double[] metres = [.. ((Column?[])[x, y, z, depth]).Select(column => header.Scale(column, Units.Metres))];
        double[] ohmMetres = [.. ((Column?[])[mean, along, across]).Select(column => header.Scale(column, Units.OhmMetres))];
        double sizeScale = header.Scale(size, unit =>
            unit.Replace('²', '2').Replace('³', '3') is [.. string length, char power and ('2' or '3')] && Units.Metres(length) is { } one
                ? Math.Pow(one, power - '0')
                : null
        );
        Column?[] fabric = along is null || across is null ? [] : [along, across, strike, dip];
        Column?[] used = [x, y, z, depth, size, mean, doi, deviation, water, waterDepth, .. fabric];
        y = table.Rows.All(row => row.IsMissing(y)) ? null : y;
        if (coverage is not null && table.Rows.Any(row => row.Lenient(coverage) < 0))
        {
            warnings.Add("the coverage has negative values, as a logarithm does, and is not used. Give it on a linear scale.");
            coverage = null;
        }

        ModelCell[] cells = Array.ConvertAll(table.Rows, row =>
        {
            (double longitudinal, double transverse) = (ohmMetres[1] * Positive(row, along), ohmMetres[2] * Positive(row, across));
            return new ModelCell(
                metres[0] * row.Number(x),
                y is null ? 0 : metres[1] * row.Number(y),
                metres[2] * row.Number(z),
                row.Number(depth) >= 0
                    ? metres[3] * row.Number(depth)
                    : throw row.Error($"'{depth.Name}' is measured down from the ground, so it cannot be {row.Text(depth)}."),
                sizeScale * (row.IsMissing(size) ? row.Number(size) : Positive(row, size)),
                mean is null ? Math.Sqrt(longitudinal * transverse) : ohmMetres[0] * Positive(row, mean)
            )
            {
                Chargeability = row.Lenient(chargeability) is > 0 and double polarisation ? polarisation : double.NaN,
                Coverage = row.Optional(coverage),
                IsSurfaceWater = row.Flag(water),
                WaterDepth = row.IsMissing(waterDepth) ? 0 : metres[3] * row.Number(waterDepth!),
                DoiIndex = Math.Abs(row.Optional(doi)),
                LogDeviation =
                    row.Fraction(deviation) is var spread && spread is < 0 or > 10
                        ? throw row.Error(
                            $"'{deviation!.Name}' is the standard deviation of ln ρ, from 0 to 10, not {row.Text(deviation)}."
                        )
                        : spread,
                Fabric = double.IsNaN(longitudinal * transverse)
                    ? null
                    : new Resistivity(longitudinal, transverse, row.Optional(strike), row.Optional(dip)),
            };
        });
        if (cells.All(cell => double.IsNaN(cell.Resistivity)))
        {
            throw table.File.Error(header.Line, "no row has a resistivity.");
        }

        IEnumerable<Column> others = header
            .Columns.Except([coverage, .. used])
            .OfType<Column>()
            .Where(column => column.Name.Length > 0 || table.Rows.Any(row => !row[column].IsEmpty));
        var model = new ResistivityModel(dimension ?? (CellGeometry.IsSection(cells) ? 2 : 3), cells)
        {
            IpKind =
                !cells.Any(cell => cell.Chargeability > 0) ? null
                : chargeability == phase ? Core.Surveys.IpKind.Phase
                : Core.Surveys.IpKind.Chargeability,
        };

        // The model writes these two columns again itself.
        others = model.IpKind is null ? others : others.Except([chargeability!, header.Find(Results.StoredPolarisation.Normalised)!]);
        return new ModelSource(model, path, warnings) { Carried = [.. others.Select(column => new CarriedColumn(table, column))] };
    }

    private static double Positive(TableRow row, Column? column) =>
        row.Optional(column) is var value && value <= 0
            ? throw row.Error($"'{column!.Name}' must be above 0, not {row.Text(column)}.")
            : value;
}
