using System.Text.Json;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace ResInv.Formats.Exports;

/// <summary>
/// Writes lines and points as GeoJSON. Coordinates stay the user's own, so the system is named in the <c>crs</c> member of the
/// format's first edition, which GDAL and QGIS read.
/// </summary>
internal static class GeoJsonWriter
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>Each line has its value under the quantity's name.</summary>
    public static void WriteLines(Stream stream, IEnumerable<ValueLine> lines, ExportLabel about) =>
        Write(
            stream,
            lines.Select(line => new Feature(
                new LineString([.. line.Points.Select(At)]),
                new AttributesTable { { about.Name, line.Value } }
            )),
            about
        );

    /// <summary>Each point has its values under the given names.</summary>
    public static void WritePoints(
        Stream stream,
        string[] names,
        IEnumerable<(double[] Place, double[] Values)> points,
        ExportLabel about
    ) =>
        Write(
            stream,
            points.Select(point => new Feature(
                new Point(At(point.Place)),
                new AttributesTable(names.Zip(point.Values, (name, value) => KeyValuePair.Create(name, (object)value)))
            )),
            about
        );

    // A tenth of a millimetre is finer than any survey.
    private static Coordinate At(double[] point) =>
        Array.ConvertAll(point, value => Math.Round(value, 4)) is var p && p.Length == 3
            ? new CoordinateZ(p[0], p[1], p[2])
            : new Coordinate(p[0], p[1]);

    private static void Write(Stream stream, IEnumerable<Feature> features, ExportLabel about)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteString("description", about.Title);
        if (about.Epsg is { } code)
        {
            json.WritePropertyName("crs");
            json.WriteRawValue(
                FormattableString.Invariant($$$"""{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::{{{code}}}"}}""")
            );
        }

        json.WriteStartArray("features");
        foreach (IFeature feature in features)
        {
            JsonSerializer.Serialize(json, feature, Options);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
