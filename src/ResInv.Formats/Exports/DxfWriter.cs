using System.Globalization;
using System.Text;

namespace ResInv.Formats.Exports;

/// <summary>
/// Writes lines as a DXF of release 12, which every CAD program reads: pairs of a group code and a value, each on its own line.
/// Each value has a layer of its own, such as <c>resistivity_100</c>. A flat line also has its value as its elevation.
/// </summary>
internal static class DxfWriter
{
    private const string GroundLayer = "ground",
        TitleLayer = "title";

    /// <param name="stream">Where to write.</param>
    /// <param name="lines">The contours.</param>
    /// <param name="ground">A section's ground surface, if any.</param>
    /// <param name="about">What they are.</param>
    public static void Write(Stream stream, IReadOnlyList<ValueLine> lines, ValueLine? ground, ExportLabel about)
    {
        using var text = new StreamWriter(stream, Encoding.Latin1) { NewLine = "\r\n" };
        string[] layers = [TitleLayer, GroundLayer, .. lines.Select(LayerOf).Distinct()];
        Put((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252"), (0, "ENDSEC"));
        Put((0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LAYER"), (70, layers.Length));
        foreach (string layer in layers)
        {
            Put((0, "LAYER"), (2, layer), (70, 0), (62, 7), (6, "CONTINUOUS"));
        }

        Put((0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"));
        foreach (ValueLine line in lines)
        {
            Polyline(line, LayerOf(line));
        }

        if (ground is not null)
        {
            Polyline(ground, GroundLayer);
        }

        // The title stands at the top left corner, inside the lines' extent.
        double[][] points = [.. lines.Append(ground).OfType<ValueLine>().SelectMany(line => line.Points)];
        double left = points.Min(point => point[0]),
            height = Math.Max(0.01, (points.Max(point => point[0]) - left) / 100);
        Put((0, "TEXT"), (8, TitleLayer), (10, left), (20, points.Max(point => point[1])), (30, 0), (40, height), (1, Escape(about.Title)));
        Put((0, "ENDSEC"), (0, "EOF"));

        string LayerOf(ValueLine line) =>
            string.Concat(
                $"{about.Name}_{line.Value.ToString("0.######", CultureInfo.InvariantCulture)}".Select(c =>
                    char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'
                )
            );

        void Polyline(ValueLine line, string layer)
        {
            const int SpatialLine = 8,
                SpatialVertex = 32;
            bool spatial = line.Points[0].Length == 3;
            Put((0, "POLYLINE"), (8, layer), (66, 1), (10, 0), (20, 0), (30, spatial ? 0 : line.Value), (70, spatial ? SpatialLine : 0));
            foreach (double[] point in line.Points)
            {
                Put(
                    (0, "VERTEX"),
                    (8, layer),
                    (10, point[0]),
                    (20, point[1]),
                    (30, spatial ? point[2] : line.Value),
                    (70, spatial ? SpatialVertex : 0)
                );
            }

            Put((0, "SEQEND"), (8, layer));
        }

        void Put(params (int Code, object Value)[] pairs)
        {
            foreach ((int code, object value) in pairs)
            {
                text.WriteLine(code.ToString(CultureInfo.InvariantCulture).PadLeft(3));
                text.WriteLine(
                    value is double number
                        ? number.ToString("0.0#####", CultureInfo.InvariantCulture)
                        : Convert.ToString(value, CultureInfo.InvariantCulture)
                );
            }
        }
    }

    // Letters beyond the code page go by number. So do a backslash, a caret and a per cent sign, which would start a CAD code.
    private static string Escape(string text)
    {
        const int LongestValue = 250;
        var escaped = new StringBuilder();
        foreach (char letter in ExportLabel.OneLine(text).TakeWhile(_ => escaped.Length < LongestValue - 7))
        {
            escaped.Append(letter <= 'ÿ' && letter is not ('\\' or '^' or '%') ? letter.ToString() : $"\\U+{(int)letter:X4}");
        }

        return escaped.ToString();
    }
}
