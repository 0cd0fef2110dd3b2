namespace ResInv.Core.Surveys;

/// <summary>Finds the numbers, such as −999, that programs write where they have no value.</summary>
internal static class NoData
{
    /// <summary>A code counts as one only this far from all real elevations, in metres, since 99 or 0 can be true.</summary>
    private const double Apart = 50;

    /// <summary>No ground is this high or deep, in metres or feet.</summary>
    private const double OffTheEarth = 32_000;

    /// <summary>A Syscal writes these for a chargeability beyond its range, in mV/V.</summary>
    private const double SyscalHighest = 999.99,
        SyscalLowest = -299.99;

    private const double MetresPerFoot = 0.3048;

    /// <summary>Takes the value from readings that hold a code.</summary>
    public static void ClearReadings(SurveyDraft draft)
    {
        (int count, int line) = (0, 0);
        for (int i = 0; i < draft.Readings.Count; i++)
        {
            Reading reading = draft.Readings[i];
            if (reading.Ip is { } ip && (IsReadingCode(ip.Value) || Math.Round(ip.Value, 3) is SyscalHighest or SyscalLowest))
            {
                draft.Readings[i] = reading = reading with { Ip = null };
            }

            bool resistance = IsReadingCode(reading.Resistance),
                apparent = IsReadingCode(reading.ReportedResistivity);
            if (resistance || apparent)
            {
                draft.Readings[i] = reading with
                {
                    Resistance = resistance ? double.NaN : reading.Resistance,
                    ReportedResistivity = apparent ? double.NaN : reading.ReportedResistivity,
                };
                (count, line) = (count + 1, count == 0 ? reading.Line : line);
            }
        }

        if (count > 0)
        {
            draft.Warn($"{count} readings hold a no-data value such as -999, first on line {line}. It is not used.");
        }
    }

    /// <summary>Puts electrodes whose elevation is a code on the ground through the others.</summary>
    public static void MendElectrodes(SurveyDraft draft)
    {
        List<Electrode> electrodes = draft.Electrodes;
        if (Find(electrodes.ConvertAll(e => e.Z + e.Depth)) is not { } missing)
        {
            return;
        }

        GroundPoint[] known = [.. electrodes.Where((_, e) => !missing[e]).Select(e => new GroundPoint(e.X, e.Y, e.Z + e.Depth))];
        GroundCloud? ground = known.Length > 0 ? new GroundCloud(known) : null;
        double code = electrodes[Array.IndexOf(missing, true)].Z;
        for (int e = 0; e < missing.Length; e++)
        {
            Electrode electrode = electrodes[e];
            electrodes[e] = missing[e]
                ? electrode with
                {
                    Z = (ground?.ElevationAt(electrode.X, electrode.Y) ?? 0) - electrode.Depth,
                }
                : electrode;
        }

        string mended = ground is null ? "The ground is taken as level" : "Theirs is interpolated from the others";
        draft.Warn(
            $"{missing.Length - known.Length} electrodes have the elevation {code:G6}, which is taken as a no-data value. {mended}."
        );
    }

    /// <summary>The points whose elevation is no code.</summary>
    public static GroundPoint[] WithElevation(GroundPoint[] points, string source, SurveyDraft draft)
    {
        if (Find([.. points.Select(p => p.Z)]) is not { } missing)
        {
            return points;
        }

        GroundPoint[] known = [.. points.Where((_, i) => !missing[i])];
        double code = points[Array.IndexOf(missing, true)].Z;
        draft.Warn(
            $"{points.Length - known.Length} points of {source} have the elevation {code:G6}, a no-data value, and are passed over."
        );
        return known.Length > 0 ? known : throw new InvalidInputException("every elevation is a no-data value.", source);
    }

    /// <summary>A resistance of 999 can be true, and one of −999 is too unlikely.</summary>
    public static bool IsReadingCode(double value) => Math.Abs(value) >= 1e30 || (IsNines(value) && value is <= -999 or >= 99_999);

    // 99, 999.9, 9999.99 and so on, and the −999.25 of well logs
    private static bool IsNines(double value) =>
        Math.Floor(Math.Abs(value)) is 99 or 999 or 9_999 or 99_999 or 999_999 or 9_999_999 or 99_999_999
        && Math.Round(Math.Abs(value) % 1, 6) is 0 or 0.9 or 0.99 or 0.999 or 0.9999 or 0.25;

    // Null if every elevation is real.
    private static bool[]? Find(List<double> elevations)
    {
        (double low, double high, int zeros) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (double z in elevations)
        {
            zeros += z == 0 ? 1 : 0;
            (low, high) = z == 0 || IsCode(z) ? (low, high) : (Math.Min(low, z), Math.Max(high, z));
        }

        // Zero is the usual level of the ground above boreholes, and of a whole survey.
        bool zeroIsCode = low > 0 && 4 * zeros < elevations.Count;
        (low, high) = zeros > 0 && !zeroIsCode ? (Math.Min(low, 0), Math.Max(high, 0)) : (low, high);
        double margin = Math.Max(Apart, 2 * (high - low));
        return elevations.Exists(IsMissing) ? [.. elevations.ConvertAll(IsMissing)] : null;

        bool IsMissing(double z) =>
            low > high
                ? IsCode(z) && z is < -900 or > 9000
                : (z == 0 || IsCode(z)) && (z < low - margin || z > high + margin || Math.Abs(z) > 9000);

        static bool IsCode(double z) => IsNines(z) || IsNines(Math.Round(z / MetresPerFoot, 6)) || Math.Abs(z) > OffTheEarth;
    }
}
