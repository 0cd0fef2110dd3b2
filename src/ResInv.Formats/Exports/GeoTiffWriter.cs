using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using ResInv.Core.Sections;

namespace ResInv.Formats.Exports;

/// <summary>Writes a raster as a GeoTIFF of one band of single-precision numbers.</summary>
internal static class GeoTiffWriter
{
    private const float NoData = -9999;

    private const TiffTag GdalMetadata = (TiffTag)42112;

    /// <summary>The keys and values of the GeoTIFF standard that say where a raster lies.</summary>
    private const short ModelTypeKey = 1024,
        Projected = 1,
        RasterTypeKey = 1025,
        PixelIsArea = 1,
        ProjectedSystemKey = 3072;

    /// <param name="stream">Where to write. It is closed.</param>
    /// <param name="raster">The values.</param>
    /// <param name="about">What they are. Its coordinate system, if any, must be a projected one.</param>
    public static void Write(Stream stream, Raster raster, ExportLabel about)
    {
        using Tiff tiff = Tiff.ClientOpen("export", "w", stream, new TiffStream())
            ?? throw new IOException("The GeoTIFF could not be started.");
        TiffFieldInfo[] added =
        [
            Field(TiffTag.GEOTIFF_MODELPIXELSCALETAG, TiffType.DOUBLE),
            Field(TiffTag.GEOTIFF_MODELTIEPOINTTAG, TiffType.DOUBLE),
            Field(TiffTag.GEOTIFF_GEOKEYDIRECTORYTAG, TiffType.SHORT),
            Field(GdalMetadata, TiffType.ASCII),
            Field(TiffTag.GDAL_NODATA, TiffType.ASCII),
        ];
        tiff.MergeFieldInfo(added, added.Length);
        Set(TiffTag.IMAGEWIDTH, raster.Columns);
        Set(TiffTag.IMAGELENGTH, raster.Rows);
        Set(TiffTag.SAMPLESPERPIXEL, 1);
        Set(TiffTag.BITSPERSAMPLE, 32);
        Set(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        Set(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        Set(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        Set(TiffTag.COMPRESSION, Compression.LZW);
        Set(TiffTag.ROWSPERSTRIP, 16);
        Set(TiffTag.GEOTIFF_MODELPIXELSCALETAG, 3, (double[])[raster.Pixel, raster.Pixel, 0]);
        Set(TiffTag.GEOTIFF_MODELTIEPOINTTAG, 6, (double[])[0, 0, 0, raster.Left, raster.Top, 0]);
        Set(GdalMetadata, Metadata(about));
        Set(TiffTag.GDAL_NODATA, FormattableString.Invariant($"{NoData}"));
        if (about.Epsg is { } code)
        {
            // A header of versions and the count of keys; then each key, where its value is (here), its count, and the value.
            short[] keys =
            [
                1,
                1,
                0,
                3,
                ModelTypeKey,
                0,
                1,
                Projected,
                RasterTypeKey,
                0,
                1,
                PixelIsArea,
                ProjectedSystemKey,
                0,
                1,
                (short)code,
            ];
            Set(TiffTag.GEOTIFF_GEOKEYDIRECTORYTAG, keys.Length, keys);
        }

        float[] row = new float[raster.Columns];
        for (int r = 0; r < raster.Rows; r++)
        {
            for (int c = 0; c < row.Length; c++)
            {
                row[c] = raster.Values[(r * row.Length) + c] is var value && double.IsFinite(value) ? (float)value : NoData;
            }

            Require(tiff.WriteScanline(MemoryMarshal.AsBytes(row.AsSpan()).ToArray(), r));
        }

        Require(tiff.Flush());

        void Set(TiffTag tag, params object[] values) => Require(tiff.SetField(tag, values));
    }

    private static void Require(bool done)
    {
        if (!done)
        {
            throw new IOException("The GeoTIFF could not be written.");
        }
    }

    private static TiffFieldInfo Field(TiffTag tag, TiffType type) =>
        new(tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, type, FieldBit.Custom, true, type != TiffType.ASCII, $"{tag}");

    // GDAL reads this XML as UTF-8 and unescapes each item twice; the library writes one byte for each character.
    private static string Metadata(ExportLabel about)
    {
        var items = new XElement(
            "GDALMetadata",
            Item("TITLE", about.Title, null),
            Item("DESCRIPTION", about.Name, "description"),
            Item("UNITTYPE", about.Unit, "unittype")
        );
        return Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(items.ToString(SaveOptions.DisableFormatting)));

        static XElement Item(string name, string text, string? role) =>
            new(
                "Item",
                new XAttribute("name", name),
                role is null ? null : (XAttribute[])[new("sample", 0), new("role", role)],
                System.Security.SecurityElement.Escape(ExportLabel.OneLine(text))
            );
    }
}
