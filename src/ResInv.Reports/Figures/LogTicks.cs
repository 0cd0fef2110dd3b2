using ScottPlot;

namespace ResInv.Reports.Figures;

/// <summary>Round values for an axis that runs in log10.</summary>
internal sealed class LogTicks : ITickGenerator
{
    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 100;

    /// <summary>The densest set of round values between two logarithms that has at most so many members.</summary>
    public static double[] Values(double low, double high, int most)
    {
        if (high - low < 0.7)
        {
            return Linear(Math.Pow(10, low), Math.Pow(10, high), most);
        }

        foreach (
            double[] steps in (double[][])
                [
                    [1, 1.5, 2, 3, 5, 7],
                    [1, 2, 3, 5],
                    [1, 2, 5],
                    [1, 3],
                ]
        )
        {
            if (Between(low, high, steps, 1) is var values && values.Length <= most)
            {
                return values;
            }
        }

        return Between(low, high, [1], (int)Math.Ceiling((high - low) / most));
    }

    /// <summary>At most so many multiples of 1, 2 or 5 times a power of ten.</summary>
    public static double[] Linear(double low, double high, int most)
    {
        double least = (high - low) / most,
            power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step =
                power
                * (
                    least <= power ? 1
                    : least <= 2 * power ? 2
                    : least <= 5 * power ? 5
                    : 10
                ),
            first = Math.Ceiling((low / step) - 1e-9);
        return least > 0
            ? [.. Enumerable.Range(0, most + 1).Select(i => (first + i) * step).Where(value => value <= high + (1e-9 * step))]
            : [];
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double[] major = Values(range.Min, range.Max, Math.Max(3, (int)(size.Length / (edge is Edge.Left or Edge.Right ? 28 : 64))));
        double[] minor = range.Max - range.Min < 7 ? Between(range.Min, range.Max, [1, 2, 3, 4, 5, 6, 7, 8, 9], 1) : [];
        Ticks =
        [
            .. major.Select(value => Tick.Major(Math.Log10(value), FigureStyle.Rounded(value, 5))),
            .. minor.Select(value => Tick.Minor(Math.Log10(value))),
        ];
    }

    /// <summary>The given multiples of every so many powers of ten, between two logarithms.</summary>
    public static double[] Between(double low, double high, double[] steps, int stride)
    {
        List<double> values = [];
        for (double decade = Math.Floor(Math.Max(low, -300) / stride) * stride; decade <= Math.Min(high, 300); decade += stride)
        {
            values.AddRange(
                steps
                    .Select(step => step * Math.Pow(10, decade))
                    .Where(value => Math.Log10(value) >= low - 1e-9 && Math.Log10(value) <= high + 1e-9)
            );
        }

        return [.. values];
    }
}
