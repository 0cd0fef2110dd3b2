using ResInv.Core.Soundings;
using ResInv.Formats.Output;
using ResInv.Formats.Text;

namespace ResInv.Formats.Soundings;

/// <summary><c>layers.csv</c>: <c>top,thickness,resistivity</c>, with the last thickness empty.</summary>
internal static class LayerTable
{
    private static readonly string[] Resistivity = ["resistivity", "rho"],
        Thickness = ["thickness", "h"];

    public static bool IsHeader(Header header) => header.Has(Resistivity) && (header.Has(Thickness) || header.Has("top"));

    public static LayeredEarth Read(string path) => Read(Table.Read(path, "the columns thickness (or top) and resistivity", IsHeader));

    public static LayeredEarth Read(Table table)
    {
        Header header = table.Header;
        Column resistivity = header.Require(Resistivity);
        Column? thickness = header.Find(Thickness),
            top = header.Find("top");
        TableRow[] rows = table.Rows;
        double[] resistivities = new double[rows.Length],
            thicknesses = new double[rows.Length - 1];
        double depth = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            resistivities[i] = rows[i].Positive(resistivity) * header.Scale(resistivity, Units.OhmMetres);
            if (Math.Abs(Top(i) - depth) > 0.01 * depth)
            {
                throw rows[i]
                    .Error(FormattableString.Invariant($"the top is {Top(i):G6} m, but the layers above it add up to {depth:G6} m."));
            }

            if (i < thicknesses.Length)
            {
                depth += thicknesses[i] =
                    thickness is not null ? rows[i].Positive(thickness) * header.Scale(thickness, Units.Metres)
                    : Top(i + 1) > depth ? Top(i + 1) - depth
                    : throw rows[i + 1].Error("each layer's top must be deeper than the one before.");
            }
        }

        return rows[^1].IsMissing(thickness)
            ? new LayeredEarth(resistivities, thicknesses)
            : throw rows[^1].Error("the last layer is the half-space, so its thickness must be empty.");

        double Top(int row) => rows[row].Optional(top) * header.Scale(top, Units.Metres);
    }

    public static void Write(string path, LayeredEarth earth)
    {
        using var csv = new CsvWriter(path, "top", "thickness", "resistivity");
        for (int i = 0; i < earth.Count; i++)
        {
            csv.Rounded(earth.Top(i), i < earth.Thicknesses.Length ? earth.Thicknesses[i] : double.NaN, earth.Resistivities[i]).EndRow();
        }
    }
}
