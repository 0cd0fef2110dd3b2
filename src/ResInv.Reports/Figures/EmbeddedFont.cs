using System.Buffers.Binary;
using System.Text;
using ScottPlot;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>The Inter typeface from this assembly, so that figures look the same everywhere, even on a cluster node with no fonts.</summary>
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

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => CreateTypeface(fontName, weight == FontWeight.Bold, false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName != Name ? null : bold ? Bold : Regular;

    // The bundle holds an index (its length, a version, a count, then each file's name, offset and size), and after it the files.
    private static SKTypeface Extract(ReadOnlySpan<byte> bundle, string file)
    {
        int index = bundle.IndexOf("/Assets/"u8) - 9, files = index + BinaryPrimitives.ReadInt32LittleEndian(bundle[(index - 4)..]);
        ReadOnlySpan<byte> entry = bundle[(bundle.IndexOf(Encoding.ASCII.GetBytes(file)) + file.Length)..];
        using var data = SKData.CreateCopy(bundle.Slice(files + BinaryPrimitives.ReadInt32LittleEndian(entry), BinaryPrimitives.ReadInt32LittleEndian(entry[4..])));
        return SKTypeface.FromData(data);
    }
}
