namespace ResInv.Reports.Figures;

/// <summary>Chooses the values at which a contoured figure's colour changes.</summary>
internal static class ColourLevels
{
    /// <summary>More bands than this cannot be told apart, or labelled.</summary>
    private const int MostBands = 18;

    /// <summary>Round values within a decade that are nearly even in their logarithms, from dense to sparse.</summary>
    private static readonly double[][] Series =
    [
        [1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7, 8, 9],
        [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8],
        [1, 1.5, 2, 3, 5, 7],
        [1, 2, 3, 5],
        [1, 2, 5],
        [1, 3],
        [1],
    ];

    /// <summary>Round levels from one value to another. An end that was asked for is a level itself.</summary>
    public static double[] Round(double low, double high, bool log, bool keepLow = false, bool keepHigh = false)
    {
        List<double> levels = [.. log ? RoundInLog(low, high) : LogTicks.Linear(low, high, MostBands)];

        // A sliver of a band beside a given end would only crowd the labels.
        double sliver = 0.4 * (Place(high) - Place(low)) / Math.Max(1, levels.Count);
        levels.RemoveAll(level => (keepLow && Place(level) - Place(low) < sliver) || (keepHigh && Place(high) - Place(level) < sliver));
        return [.. keepLow ? [low] : Array.Empty<double>(), .. levels, .. keepHigh ? [high] : Array.Empty<double>()];

        double Place(double value) => log ? Math.Log10(value) : value;
    }

    /// <summary>So many evenly spaced levels, with both ends. Those between are rounded to what the colour bar prints.</summary>
    public static double[] Even(double low, double high, bool log, int count)
    {
        double[] levels = new double[count];
        for (int n = 0; n < count; n++)
        {
            double exact = At(n),
                step = exact - At(n - 1);
            double unit = Math.Pow(10, Math.Floor(Math.Log10(step / 3)));
            levels[n] =
                n == 0 ? low
                : n == count - 1 ? high
                : Math.Round(exact / unit) * unit;
        }

        return levels;

        double At(int n) => log ? low * Math.Pow(high / low, n / (count - 1.0)) : double.Lerp(low, high, n / (count - 1.0));
    }

    /// <summary>Levels about 1 that mirror each other, so that a halving is as strong as a doubling, and no change has a band.</summary>
    public static double[] Ratios(double high)
    {
        double[] excess = high < 2.5 ? LogTicks.Linear(0, high - 1, MostBands / 2) : [];
        List<double> above =
            excess.Length > 0 ? [.. Array.ConvertAll(excess, value => 1 + value)] : [.. RoundInLog(1, high, MostBands / 2)];
        above.RemoveAll(level => level < 1 + 1e-9);
        List<double> below = above.ConvertAll(level => 1 / level);
        below.Reverse();
        return [.. below, .. above];
    }

    private static double[] RoundInLog(double low, double high, int most = MostBands)
    {
        const double NarrowDecades = 0.4;
        (double first, double last) = (Math.Log10(low), Math.Log10(high));
        if (last - first < NarrowDecades)
        {
            return LogTicks.Linear(low, high, most);
        }

        foreach (double[] steps in Series)
        {
            if (LogTicks.Between(first, last, steps, 1) is var levels && levels.Length <= most + 1)
            {
                return levels;
            }
        }

        return LogTicks.Values(first, last, most);
    }
}
