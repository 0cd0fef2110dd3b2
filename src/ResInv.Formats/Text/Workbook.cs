using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>Presents the sheets of an Excel workbook (.xlsx, .xls) as tab-separated text, one line per row.</summary>
internal static class Workbook
{
    private const int MaxCharacters = 400_000_000;

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static TextFile[] Sheets(string path, byte[] bytes)
    {
        try
        {
            if (bytes[0] == 0x50)
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                if (archive.Entries.Sum(entry => (double)entry.Length) > TextFile.MaxBytes)
                {
                    throw new InvalidInputException(
                        $"the workbook unpacks to more than {TextFile.MaxBytes / 1_000_000} MB, which is the limit.",
                        path
                    );
                }
            }

            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<TextFile> sheets = [];
            do
            {
                sheets.Add(new TextFile(path, SheetText(path, reader)) { Sheet = reader.Name });
            } while (reader.NextResult());
            return [.. sheets];
        }
        catch (Exception e) when (e is not (InvalidInputException or OutOfMemoryException))
        {
            // The library reports damage through many kinds of exception.
            throw new InvalidInputException(
                $"this is an archive or a damaged workbook, and cannot be read ({e.Message}). Unpack it, or save it as .xlsx or .csv.",
                path
            );
        }
    }

    private static string SheetText(string path, IExcelDataReader reader)
    {
        var text = new StringBuilder();
        while (reader.Read())
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                text.Append(column > 0 ? "\t" : "")
                    .Append(
                        reader.GetValue(column) switch
                        {
                            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
                            double number when reader.GetNumberFormatString(column)?.EndsWith('%') == true => (100 * number).ToString(
                                "G15",
                                CultureInfo.InvariantCulture
                            ) + "%",
                            string words => words.ReplaceLineEndings(" ").Replace('\t', ' '),
                            var value => Convert.ToString(value, CultureInfo.InvariantCulture),
                        }
                    );
            }

            if (text.Append('\n').Length > MaxCharacters)
            {
                throw new InvalidInputException($"a sheet holds more than {MaxCharacters} characters, which is the limit.", path);
            }
        }

        return text.ToString();
    }
}
