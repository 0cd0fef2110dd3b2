namespace ResInv.Core.Anisotropy;

/// <summary>The readings of one side length, one per axis, in order of azimuth from 0 up to 180.</summary>
internal sealed record AzimuthalPattern(double Side, double[] Azimuths, double[] Values)
{
    /// <summary>Azimuths closer than this, in degrees, are the same.</summary>
    public const double SameAzimuth = 1;

    /// <summary>Sides closer than this fraction are the same, as 14.1 and 14.2 m are.</summary>
    public const double SameSide = 0.02;

    /// <summary>Sorts a sounding by side, and averages its repeats.</summary>
    public static List<AzimuthalPattern> Of(AzimuthalSounding sounding, List<string> warnings)
    {
        if (sounding.Readings.Count == 0 || !sounding.Readings.All(r => r.Side > 0 && double.IsFinite(r.Side + r.Azimuth + r.Resistivity)))
        {
            throw new InvalidInputException(
                "a sounding needs readings, each with a positive side length, an azimuth and a resistivity.",
                sounding.Source
            );
        }

        List<AzimuthalPattern> patterns = [];
        foreach (List<AzimuthalReading> ofSide in Runs(sounding.Readings, r => Math.Log(r.Side), SameSide))
        {
            double side = ofSide[ofSide.Count / 2].Side,
                size = ofSide.Average(r => Math.Abs(r.Resistivity));
            if (!(ofSide.Sum(r => r.Resistivity) > 0))
            {
                throw new InvalidInputException(
                    FormattableString.Invariant($"the readings at {side:0.###} m are not positive on average. Check their signs."),
                    sounding.Source
                );
            }

            // 179.8° belongs with 0°.
            List<List<AzimuthalReading>> axes = Runs(ofSide, r => Compass.Axis(r.Azimuth + (SameAzimuth / 2)), 0.99 * SameAzimuth);
            string[] unlike =
            [
                .. axes.Where(axis => axis.Max(r => r.Resistivity) - axis.Min(r => r.Resistivity) > 0.1 * size)
                    .Select(axis => Compass.Text(axis[0].Azimuth)),
            ];
            if (unlike.Length > 0)
            {
                warnings.Add(
                    FormattableString.Invariant(
                        $"At {side:0.###} m, repeats along {string.Join(", ", unlike)} differ by more than 10 %. They were averaged."
                    )
                );
            }

            axes.Sort((a, b) => Compass.Axis(a[0].Azimuth).CompareTo(Compass.Axis(b[0].Azimuth)));
            patterns.Add(
                new AzimuthalPattern(
                    side,
                    [.. axes.Select(axis => Compass.Axis(axis[0].Azimuth))],
                    [.. axes.Select(axis => axis.Average(r => r.Resistivity))]
                )
            );
        }

        return patterns;
    }

    /// <summary>Sorts items by a key, and groups those within a width of their group's first.</summary>
    public static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, double> key, double width)
    {
        List<List<T>> runs = [];
        foreach (T item in items.OrderBy(key))
        {
            if (runs.Count == 0 || key(item) - key(runs[^1][0]) > width)
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }

    /// <summary>The reading along an azimuth; NaN if none was taken.</summary>
    public double Measured(double azimuth) =>
        Array.FindIndex(Azimuths, own => Compass.Between(own, azimuth) <= SameAzimuth) is >= 0 and int i ? Values[i] : double.NaN;

    public double NearestAzimuth(double azimuth) => Azimuths.MinBy(own => Compass.Between(own, azimuth));

    /// <summary>The reading along an azimuth, interpolated between its neighbours if none was taken.</summary>
    public double At(double azimuth)
    {
        int before = Enumerable.Range(0, Azimuths.Length).MinBy(i => Compass.Axis(azimuth - Azimuths[i])),
            after = (before + 1) % Azimuths.Length;
        double share = before == after ? 0 : Compass.Axis(azimuth - Azimuths[before]) / Compass.Axis(Azimuths[after] - Azimuths[before]);
        return Values[before] + (share * (Values[after] - Values[before]));
    }

    /// <summary>The mean of the readings along an azimuth and 15° to each side of it.</summary>
    public double ThreePointMean(double azimuth) => (At(azimuth - 15) + At(azimuth) + At(azimuth + 15)) / 3;
}
