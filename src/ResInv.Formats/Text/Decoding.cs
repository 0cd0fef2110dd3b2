using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using ResInv.Core;

namespace ResInv.Formats.Text;

/// <summary>Turns a file's bytes into text.</summary>
internal static class Decoding
{
    public static string Decode(string path, ReadOnlySpan<byte> bytes, out bool legacy)
    {
        Encoding? wide = WideEncoding(bytes);
        if (wide is null && bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[3..];
        }

        legacy = wide is null && !Utf8.IsValid(bytes);
        string text = (wide ?? (legacy ? Windows1252() : Encoding.UTF8)).GetString(bytes);

        // DOS programs end a file with Ctrl-Z, loggers pad it with zeros, and joined files keep their byte-order marks.
        text = text.TrimEnd('\0', '\u001A').Replace("\uFEFF", "", StringComparison.Ordinal);
        for (int zero = text.IndexOf('\0'), run; zero >= 0; zero = text.IndexOf('\0', zero + run))
        {
            // Instruments also pad a name to its width with zeros. Anywhere else they are lost data.
            run = text.AsSpan(zero).IndexOfAnyExcept('\0');
            if (
                zero == 0
                || run > 64
                || char.IsControl(text[zero - 1])
                || !(text[zero + run] is ',' or ';' or '"' || char.IsWhiteSpace(text[zero + run]))
            )
            {
                throw new InvalidInputException(
                    "this is a binary or damaged file, not text. Export it as text from the instrument's software.",
                    path,
                    text.AsSpan(0, zero).Count('\n') + 1
                );
            }
        }

        return text.Replace("\0", "", StringComparison.Ordinal);
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes)
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..]:
                return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
            case [0xFF, 0xFE, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..]:
                return Encoding.BigEndianUnicode;
        }

        // Without a mark, UTF-16 shows as a zero in every other byte.
        int pairs = Math.Min(bytes.Length / 2, 256),
            little = 0,
            big = 0;
        for (int i = 0; i < pairs; i++)
        {
            little += bytes[2 * i] != 0 && bytes[(2 * i) + 1] == 0 ? 1 : 0;
            big += bytes[2 * i] == 0 && bytes[(2 * i) + 1] != 0 ? 1 : 0;
        }

        return little > 0.7 * pairs ? Encoding.Unicode
            : big > 0.7 * pairs ? Encoding.BigEndianUnicode
            : null;
    }

    // Kept apart so that the code pages load only for a file that needs them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
