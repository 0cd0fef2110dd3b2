using System.Globalization;
using ResInv.Core.Sections;

namespace ResInv.Formats.Exports;

/// <summary>Writes a raster as a Surfer 6 text grid, whose nodes are the pixels' centres. Every release of Surfer reads it.</summary>
internal static class SurferGridWriter
{
    /// <summary>Surfer's value for a node without one.</summary>
    private const string Blank = "1.70141e38";

    /// <summary>The format counts nodes in 16 bits.</summary>
    private const int MostNodes = 32_767;

    public static void Write(Stream stream, Raster raster)
    {
        if (Math.Max(raster.Columns, raster.Rows) > MostNodes)
        {
            throw new Core.InvalidInputException(
                Core.SettingName.Of("pixel"),
                $"is too small: a Surfer grid has at most {MostNodes} nodes along a side."
            );
        }

        using var text = new StreamWriter(stream) { NewLine = "\r\n" };
        double[] known = [.. raster.Values.Where(double.IsFinite).DefaultIfEmpty()];
        text.WriteLine("DSAA");
        Pair(raster.Columns, raster.Rows);
        Pair(raster.X(0), raster.X(raster.Columns - 1));
        Pair(raster.Y(raster.Rows - 1), raster.Y(0));
        Pair(known.Min(), known.Max());
        for (int row = raster.Rows - 1; row >= 0; row--)
        {
            foreach (double[] line in raster.Values.AsSpan(row * raster.Columns, raster.Columns).ToArray().Chunk(10))
            {
                text.WriteLine(
                    string.Join(
                        ' ',
                        line.Select(value => double.IsFinite(value) ? value.ToString("G7", CultureInfo.InvariantCulture) : Blank)
                    )
                );
            }

            text.WriteLine();
        }

        void Pair(double first, double second) => text.WriteLine(FormattableString.Invariant($"{first:G14} {second:G14}"));
    }
}
