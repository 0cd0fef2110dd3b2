using System.Globalization;
using System.Text;
using ResInv.Formats.Output;

namespace ResInv.Formats.Surveys;

/// <summary>What the writers of blank-separated formats share.</summary>
internal static class PlainText
{
    public static void Save(string path, Action<TextWriter> write) => AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>Writes a line of numbers that read back exactly. These formats write 0 for an unknown value.</summary>
    public static void Row(this TextWriter writer, params ReadOnlySpan<double> values)
    {
        Span<char> digits = stackalloc char[32];
        for (int i = 0; i < values.Length; i++)
        {
            (double.IsFinite(values[i]) ? values[i] + 0.0 : 0).TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
            writer.Write(i > 0 ? "\t" : "");
            writer.Write(digits[..length]);
        }

        writer.WriteLine();
    }
}
