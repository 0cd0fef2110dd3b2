namespace ResInv.Core.Sections;

/// <summary>Values on square pixels, in rows from the top down. NaN is no value.</summary>
/// <param name="Left">The western or left edge, in metres.</param>
/// <param name="Top">The northern or upper edge.</param>
/// <param name="Pixel">The side of a pixel.</param>
/// <param name="Columns">How many lie in a row.</param>
/// <param name="Values">One for each pixel, at its centre.</param>
internal sealed record Raster(double Left, double Top, double Pixel, int Columns, double[] Values)
{
    /// <summary>The default pixel grows to keep within the first; the second is all that is ever made.</summary>
    private const double UsualPixels = 2e6,
        MostPixels = 5e7;

    public int Rows => Values.Length / Columns;

    /// <summary>Samples a function over the extent of a cut. Pixel edges lie at whole multiples of their size.</summary>
    /// <param name="cut">A section or a slice.</param>
    /// <param name="pixel">By default a round size, at most half that of the smallest cell.</param>
    /// <param name="valueAt">Given the cut's own two coordinates.</param>
    public static Raster Over(Cut cut, double? pixel, Func<double, double, double> valueAt)
    {
        const double Rounding = 1e-6;
        (double left, double right, double bottom, double top) = (cut.X.Min(), cut.X.Max(), cut.Y.Min(), cut.Y.Max());
        double size = pixel ?? UsualPixel(cut, (right - left) * (top - bottom));
        (left, top) = (Math.Floor((left / size) + Rounding) * size, Math.Ceiling((top / size) - Rounding) * size);
        double columns = Math.Max(2, Math.Ceiling(((right - left) / size) - Rounding)),
            rows = Math.Max(2, Math.Ceiling(((top - bottom) / size) - Rounding));
        if (columns * rows > MostPixels)
        {
            throw new InvalidInputException(
                SettingName.Of("pixel"),
                $"gives {columns} by {rows} pixels, which are too many. Choose a larger one."
            );
        }

        var raster = new Raster(left, top, size, (int)columns, new double[(int)(columns * rows)]);
        for (int n = 0; n < raster.Values.Length; n++)
        {
            raster.Values[n] = valueAt(raster.X(n % raster.Columns), raster.Y(n / raster.Columns));
        }

        return raster;
    }

    public double X(int column) => Left + ((column + 0.5) * Pixel);

    public double Y(int row) => Top - ((row + 0.5) * Pixel);

    private static double UsualPixel(Cut cut, double area)
    {
        double[][] axes = [cut.Sampler.Grid.U, cut.IsSection ? cut.Sampler.Grid.Depth : cut.Sampler.Grid.V];
        double wanted = Math.Max(
            axes.Min(edges => edges.Zip(edges.Skip(1), (from, to) => to - from).Min()) / 2,
            2 * Math.Sqrt(area / UsualPixels)
        );
        double power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        return power
            * (
                wanted >= 5 * power ? 5
                : wanted >= 2 * power ? 2
                : 1
            );
    }
}
