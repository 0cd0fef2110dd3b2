using ResInv.Core;
using ResInv.Formats.Output;

namespace ResInv.Formats.Text;

/// <summary>
/// A file as decoded, numbered lines, whatever its encoding and line ends. A workbook's sheet appears as tab-separated lines.
/// Every reader starts here.
/// </summary>
internal sealed class TextFile
{
    /// <summary>The largest file that is read.</summary>
    public const long MaxBytes = 1_000_000_000;

    /// <summary>The most lines that a file may have.</summary>
    public const int MaxLines = 20_000_000;

    // Line n runs from _bounds[2n - 2] to _bounds[2n - 1].
    private readonly List<int> _bounds = [];

    /// <param name="path">The name to use in messages.</param>
    /// <param name="text">The decoded text.</param>
    public TextFile(string path, string text)
    {
        (Path, Text) = (path, text);
        for (int start = 0; start < text.Length;)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n'),
                end = length < 0 ? text.Length : start + length;
            _bounds.Add(start);
            _bounds.Add(end);
            if (LineCount > MaxLines)
            {
                throw Error(0, $"the file has more than {MaxLines} lines, which is the limit.");
            }

            // CR CR LF, from a Windows file converted twice, is one line end.
            ReadOnlySpan<char> rest = text.AsSpan(end);
            start =
                end
                + (
                    rest.StartsWith("\r\r\n") ? 3
                    : rest.StartsWith("\r\n") ? 2
                    : 1
                );
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Path { get; }

    /// <summary>The whole text, without a byte-order mark and with its own line ends.</summary>
    public string Text { get; }

    /// <summary>The sheet's name if the file is a workbook, and otherwise null.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Whether the bytes were not Unicode, and were taken as Windows-1252. Numbers are safe; accented names may be wrong.
    /// </summary>
    public bool IsLegacyEncoded { get; init; }

    public int LineCount => _bounds.Count / 2;

    /// <summary>False if the last line stops without a line break, as it does in a truncated file.</summary>
    public bool EndsWithLineBreak => Text.Length > 0 && Text[^1] is '\r' or '\n';

    /// <summary>A line without its line end. Lines are numbered from 1.</summary>
    public ReadOnlySpan<char> this[int line] => Text.AsSpan(Start(line), _bounds[(2 * line) - 1] - Start(line));

    /// <summary>Reads a text file, or the first sheet of a workbook that holds anything.</summary>
    /// <exception cref="InvalidInputException">The file is missing, unreadable, empty, too large or not text.</exception>
    public static TextFile Read(string path) => ReadSheets(path)[0];

    /// <summary>Reads a text file as one item, or every sheet of a workbook that holds anything.</summary>
    public static TextFile[] ReadSheets(string path) => Sheets(path, ReadBytes(path));

    /// <summary>The same, from bytes that <see cref="ReadBytes"/> gave.</summary>
    public static TextFile[] Sheets(string path, byte[] bytes)
    {
        TextFile[] sheets = Workbook.IsWorkbook(bytes)
            ? Workbook.Sheets(path, bytes)
            : [new TextFile(path, Decoding.Decode(path, bytes, out bool legacy)) { IsLegacyEncoded = legacy }];
        sheets = Array.FindAll(sheets, sheet => !sheet.Text.AsSpan().IsWhiteSpace());
        return sheets.Length > 0 ? sheets : throw new InvalidInputException("the file is empty.", path);
    }

    /// <summary>Whether a line holds nothing but blanks and separators, as a spreadsheet saves an empty row.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line)
    {
        foreach (char c in line)
        {
            if (c is not (',' or ';' or '"' or '|') && !char.IsWhiteSpace(c))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a line starts with <c>#</c> or <c>//</c>.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart().TrimStart('"');
        return (line.StartsWith('#') && !IsSpreadsheetError(line)) || line.StartsWith("//");

        static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
            text.StartsWith("#N/A")
            || text.StartsWith("#DIV/0!")
            || text.StartsWith("#REF!")
            || text.StartsWith("#VALUE!")
            || text.StartsWith("#NAME?")
            || text.StartsWith("#NUM!");
    }

    /// <summary>The user's text in quotes, short and printable enough for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        char[] shown = text[..Math.Min(text.Length, 60)].ToArray();
        return $"'{new string(Array.ConvertAll(shown, c => char.IsControl(c) ? ' ' : c))}{(text.Length > shown.Length ? "..." : "")}'";
    }

    /// <summary>For a file whose names and titles are shown: warns if their letters had to be guessed.</summary>
    public void WarnOfGarbling()
    {
        if (IsLegacyEncoded && Text.Any(c => !char.IsAscii(c) && char.IsLetter(c)))
        {
            OutputGuard.Warn($"{Path} is not UTF-8. It was read as Western European text, so other letters are garbled. Save it as UTF-8.");
        }
    }

    /// <summary>Where a line starts in <see cref="Text"/>.</summary>
    public int Start(int line) => _bounds[(2 * line) - 2];

    /// <summary>An error to throw, naming this file and a line (0 for none).</summary>
    public InvalidInputException Error(int line, string cause) => new(cause, Path, line);

    /// <summary>A whole file, within the limit of size.</summary>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InvalidInputException("this is a folder, not a file.", path);
            }

            OutputPath.RefuseDevice(path);
            OutputGuard.Reads(path);
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            long length = stream.CanSeek ? stream.Length : 0;
            if (length is > 0 and <= MaxBytes)
            {
                byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
                stream.ReadExactly(bytes);
                return bytes;
            }

            // A pipe does not know its length.
            using var copy = new MemoryStream();
            byte[] block = new byte[1 << 16];
            for (int read; length <= MaxBytes && (read = stream.Read(block)) > 0; length += read)
            {
                copy.Write(block, 0, read);
            }

            return length <= MaxBytes
                ? copy.ToArray()
                : throw new InvalidInputException($"the file is larger than {MaxBytes / 1_000_000} MB, which is the limit.", path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException(path.Length == 0 ? "a file's name is empty." : "there is no such file.", path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"the file cannot be read. {e.Message}", path);
        }
    }
}
