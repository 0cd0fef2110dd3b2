using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ResInv.Core;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>A figure as a PNG, SVG or PDF file. Each records its printed size, so that a scale holds on paper.</summary>
internal static class FigureFile
{
    /// <summary>The resolution at which a figure's pixel is the file's.</summary>
    public const double ScreenDpi = MillimetresPerInch / Page.MillimetresPerPixel;

    private const double MillimetresPerInch = 25.4,
        PointsPerInch = 72;

    /// <summary>At four bytes each, so many pixels take a gigabyte.</summary>
    private const double MostPixels = 250e6;

    public static byte[] Png(Figure figure, double dpi = ScreenDpi)
    {
        (SKSize size, float zoom) = (SizeOf(figure), (float)(dpi / ScreenDpi));
        (double width, double height) = (Math.Round(size.Width * zoom), Math.Round(size.Height * zoom));
        if (width * height > MostPixels)
        {
            throw new InvalidInputException($"a PNG of {width} by {height} pixels is too large. Choose a lower resolution, or SVG or PDF.");
        }

        using var bitmap = new SKBitmap(new SKImageInfo((int)width, (int)height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(zoom);
        Draw(canvas, figure, figure.Sheets()[0]);

        // Trying every filter on every row takes several times as long, and gains little on flat colours.
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 3))!;
        return WithResolution(png.AsSpan(), dpi);
    }

    /// <summary>Text stays text, in Inter where the reader has it.</summary>
    public static string Svg(Figure figure) =>
        $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{SvgElement(figure, figure.Sheets()[0], "clip")}";

    /// <summary>One sheet as an <c>svg</c> element, whose ids start with a prefix, so that several can stand in one page.</summary>
    public static string SvgElement(Figure figure, List<Figure.Row> rows, string prefix)
    {
        SKSize size = SizeOf(figure, rows.Sum(row => row.Height));
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), stream))
        {
            canvas.Fill(SKRect.Create(size), SKColors.White);
            Draw(canvas, figure, rows.ConvertAll(row => row.Heading is null ? row : new Figure.Row(row.Height, _ => { })));
        }

        // Skia gives the size in pixels only, names no second typeface, and is one step out in its weights.
        string svg = Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("font-family=\"Inter SemiBold, Inter\"", "font-family=\"Inter\"", StringComparison.Ordinal)
            .Replace("font-family=\"Inter, Inter SemiBold\"", "font-family=\"Inter\"", StringComparison.Ordinal)
            .Replace("font-family=\"Inter\"", "font-family=\"Inter, Arial, sans-serif\"", StringComparison.Ordinal)
            .Replace("font-weight=\"500\"", "font-weight=\"600\"", StringComparison.Ordinal);
        (double width, double height) = (size.Width * Page.MillimetresPerPixel, size.Height * Page.MillimetresPerPixel);
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" "
            + string.Create(
                CultureInfo.InvariantCulture,
                $"width=\"{width:0.##}mm\" height=\"{height:0.##}mm\" viewBox=\"0 0 {size.Width} {size.Height}\">"
            )
            + Renumber(body, prefix).Replace("</svg>", Headings(figure, rows) + "</svg>", StringComparison.Ordinal);
    }

    /// <summary>Rows that do not fit the page go to further pages. The typeface is embedded.</summary>
    public static byte[] Pdf(Figure figure)
    {
        const float PointsPerPixel = (float)(PointsPerInch / ScreenDpi);
        using var stream = new MemoryStream();
        using (var document = SKDocument.CreatePdf(stream, new SKDocumentPdfMetadata(1200) { Title = figure.Title, Creator = "ResInvGpu" }))
        {
            foreach (List<Figure.Row> sheet in figure.Sheets(figure.Page?.PixelsDown ?? int.MaxValue))
            {
                SKSize size = SizeOf(figure, sheet.Sum(row => row.Height));
                SKCanvas canvas = document.BeginPage(size.Width * PointsPerPixel, size.Height * PointsPerPixel);
                canvas.Scale(PointsPerPixel);
                Draw(canvas, figure, sheet);
                document.EndPage();
            }
        }

        return stream.ToArray();
    }

    /// <summary>The title as plain SVG text. Skia would place each letter singly, and lose those that the typeface lacks.</summary>
    private static string Headings(Figure figure, List<Figure.Row> rows)
    {
        var text = new StringBuilder();
        double margin = (figure.Page?.Margin ?? 0) / Page.MillimetresPerPixel,
            top = margin;
        foreach (Figure.Row row in rows)
        {
            top += row.Height;
            if (row.Heading is { } line)
            {
                string plain = System.Net.WebUtility.HtmlEncode(string.Concat(line.Where(letter => !char.IsControl(letter))));
                text.Append(
                        CultureInfo.InvariantCulture,
                        $"<text x=\"{margin + Figure.Indent}\" y=\"{top - (row.Height / 4.0)}\" fill=\"#222\" "
                    )
                    .Append(CultureInfo.InvariantCulture, $"font-size=\"{Figure.TitleSize}\" font-weight=\"600\" ")
                    .Append("font-family=\"Inter, Arial, sans-serif\">")
                    .Append(plain)
                    .Append("</text>\n");
            }
        }

        return text.ToString();
    }

    /// <summary>Skia numbers its clips by all that the process has drawn. Counting afresh makes one figure always the same text.</summary>
    private static string Renumber(string svg, string prefix)
    {
        Dictionary<string, int> numbers = [];
        foreach (string mark in (string[])["<clipPath id=\"", "clip-path=\"url(#"])
        {
            string[] parts = svg.Split(mark);
            for (int n = 1; n < parts.Length; n++)
            {
                int end = parts[n].AsSpan().IndexOfAny('"', ')');
                numbers.TryAdd(parts[n][..end], numbers.Count);
                parts[n] = $"{prefix}-{numbers[parts[n][..end]]}{parts[n].AsSpan(end)}";
            }

            svg = string.Join(mark, parts);
        }

        return svg;
    }

    /// <summary>The size in pixels: the page's, made taller if the content needs it.</summary>
    private static SKSize SizeOf(Figure figure, int? content = null)
    {
        int height = content ?? figure.Height;
        return figure.Page is not { } page
            ? new SKSize(figure.Width, height)
            : new SKSize(
                (float)(page.Width / Page.MillimetresPerPixel),
                (float)(page.Height / Page.MillimetresPerPixel) + Math.Max(0, height - page.PixelsDown)
            );
    }

    private static void Draw(SKCanvas canvas, Figure figure, List<Figure.Row> rows)
    {
        float margin = (float)((figure.Page?.Margin ?? 0) / Page.MillimetresPerPixel),
            top = margin;
        foreach (Figure.Row row in rows)
        {
            int saved = canvas.Save();
            canvas.Translate(margin, top);
            row.Draw(canvas);
            canvas.RestoreToCount(saved);
            top += row.Height;
        }
    }

    /// <summary>Puts a pHYs chunk, which Skia cannot write, after the header: pixels per metre across and down, and a CRC-32.</summary>
    private static byte[] WithResolution(ReadOnlySpan<byte> png, double dpi)
    {
        const int HeaderEnd = 33;
        const uint Polynomial = 0xEDB88320;
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0];
        int perMetre = (int)Math.Round(1000 * dpi / MillimetresPerInch);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), perMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), perMetre);
        uint crc = uint.MaxValue;
        foreach (byte value in chunk.AsSpan(4, 13))
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }
        }

        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(17), ~crc);
        return [.. png[..HeaderEnd], .. chunk, .. png[HeaderEnd..]];
    }
}
