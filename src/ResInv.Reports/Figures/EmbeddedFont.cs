using System.Buffers.Binary;
using System.Text;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>
/// The Inter typeface from this assembly, so that figures look the same everywhere, even on a cluster node with no fonts.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private EmbeddedFont()
    {
        using Stream stream = typeof(EmbeddedFont).Assembly.GetManifestResourceStream("inter")!;
        byte[] bundle = new byte[stream.Length];
        stream.ReadExactly(bundle);
        (Regular, Bold) = (Extract(bundle, "/Assets/Inter-Regular.ttf"), Extract(bundle, "/Assets/Inter-SemiBold.ttf"));
        Fonts.FontResolvers.Insert(0, this);
    }

    public static EmbeddedFont Instance { get; } = new();

    public string Name { get; } = "ResInv Inter";

    public SKTypeface Regular { get; }

    public SKTypeface Bold { get; }

    /// <summary>The font for a text. One with letters that Inter lacks gets a typeface of the system's, if any has them.</summary>
    public SKFont For(string text, float size, bool bold)
    {
        SKTypeface typeface = bold ? Bold : Regular;
        if (FirstMissing(typeface, text) is { } letter)
        {
            typeface = SKFontManager.Default.MatchCharacter(letter.Value) ?? typeface;
        }

        return new SKFont(typeface, size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };
    }

    /// <summary>Whether every letter of a text can be drawn.</summary>
    public bool CanDraw(string text)
    {
        using SKFont font = For(text, 12, bold: false);
        return FirstMissing(font.Typeface, text) is null;
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, weight == FontWeight.Bold, false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
        fontName != Name ? null
        : bold ? Bold
        : Regular;

    private static Rune? FirstMissing(SKTypeface typeface, string text)
    {
        foreach (Rune letter in text.EnumerateRunes())
        {
            if (!letter.IsAscii && !typeface.ContainsGlyph(letter.Value))
            {
                return letter;
            }
        }

        return null;
    }

    // The bundle holds an index (its length, a version, a count, then each file's name, offset and size), and after it the files.
    private static SKTypeface Extract(ReadOnlySpan<byte> bundle, string file)
    {
        int index = bundle.IndexOf("/Assets/"u8) - 9,
            files = index + BinaryPrimitives.ReadInt32LittleEndian(bundle[(index - 4)..]);
        ReadOnlySpan<byte> entry = bundle[(bundle.IndexOf(Encoding.ASCII.GetBytes(file)) + file.Length)..];
        using var data = SKData.CreateCopy(
            bundle.Slice(files + BinaryPrimitives.ReadInt32LittleEndian(entry), BinaryPrimitives.ReadInt32LittleEndian(entry[4..]))
        );
        return SKTypeface.FromData(data);
    }
}
