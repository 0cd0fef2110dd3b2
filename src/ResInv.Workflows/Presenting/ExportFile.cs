using ResInv.Core;
using ResInv.Core.Sections;
using ResInv.Formats.Exports;
using ResInv.Formats.Output;

namespace ResInv.Workflows;

/// <summary>Hands an export's samples to the writer of its format, and says where its coordinate system cannot go with them.</summary>
internal sealed class ExportFile(JobContext context, string extension, ExportLabel about)
{
    /// <summary>Whether the user named the coordinate system, and so expects to find it.</summary>
    public bool IsSystemNamed { get; init; }

    public ExportLabel Label(bool onMap)
    {
        if (IsSystemNamed && (!onMap || extension is ".grd" or ".dxf"))
        {
            context.Warn(
                onMap
                    ? $"a {extension} file cannot name its coordinate system. Choose EPSG:{about.Epsg} when you open it."
                    : "a section lies against distance and elevation, not on the map, so the file names no coordinate system."
            );
        }
        else if (onMap && about.Epsg is null && extension is ".tif" or ".geojson")
        {
            context.Tell(
                $"note: x and y are the survey's own. If they are on a map, name its system with {SettingName.Of("crs", "EPSG:CODE")}."
            );
        }

        return onMap ? about : about with { Epsg = null };
    }

    public void WriteTable(string[] header, IEnumerable<double[]> rows) => AtomicFile.Write(context.Output, stream =>
        {
            using var csv = new CsvWriter(stream, header);
            foreach (double[] row in rows)
            {
                Array.ForEach(row, value => csv.Number(value, Math.Abs(value) < 1e5 ? "G9" : "G12"));
                csv.EndRow();
            }
        });

    public void WriteRaster(Raster raster, ExportLabel label) => AtomicFile.Write(context.Output, stream =>
        {
            if (extension == ".tif")
            {
                GeoTiffWriter.Write(stream, raster, label);
            }
            else
            {
                SurferGridWriter.Write(stream, raster);
            }
        });

    /// <summary>A section's lines lie against distance and elevation, unless a system is named: then they stand in space.</summary>
    public string WriteLines(Cut cut, IEnumerable<(double Value, ContourPoint[] Points)> contours)
    {
        bool inSpace = cut.IsSection && IsSystemNamed;
        ValueLine[] lines = [.. contours.Select(contour => ValueLine.Of(contour.Value, contour.Points, inSpace))];
        ValueLine? ground = cut.IsSection ? ValueLine.Of(0, cut.Path.Select(point => cut.Sampler.Below(point, 0)), inSpace) : null;
        ExportLabel label = Label(onMap: inSpace || !cut.IsSection);
        AtomicFile.Write(context.Output, stream =>
        {
            if (extension == ".dxf")
            {
                DxfWriter.Write(stream, lines, ground, label);
            }
            else
            {
                GeoJsonWriter.WriteLines(stream, lines, label);
            }
        });
        return inSpace ? "x, y and elevation"
            : cut.IsSection ? "distance and elevation"
            : "x and y";
    }
}
