namespace ResInv.Core.Surveys;

/// <summary>What an array reads over a uniform half-space of 1 Ω·m.</summary>
internal static class HalfSpace
{
    /// <summary>K = 2π / (1/AM − 1/BM − 1/AN + 1/BN), with the image term for buried electrodes.</summary>
    public static double Factor(IReadOnlyList<Electrode> electrodes, Reading reading)
    {
        if (!reading.IsQuadrupole)
        {
            return double.NaN;
        }

        double response = Response(electrodes, reading);
        if (!double.IsFinite(response))
        {
            return double.NaN;
        }

        // Anything this small is the rounding of the coordinates.
        return Math.Abs(response) < 1e-6 * SignalScale(electrodes, reading) ? double.PositiveInfinity : 1 / response;
    }

    /// <summary>The resistance in ohms, 1/K.</summary>
    public static double Response(IReadOnlyList<Electrode> electrodes, Reading reading) => Combine(electrodes, reading, Potential);

    /// <summary>f(A,M) − f(A,N) − f(B,M) + f(B,N), without the terms of remote electrodes.</summary>
    public static double Combine(IReadOnlyList<Electrode> electrodes, Reading reading, Func<Electrode, Electrode, double> f)
    {
        return Term(reading.A, reading.M) - Term(reading.A, reading.N) - (Term(reading.B, reading.M) - Term(reading.B, reading.N));

        double Term(int source, int at) => source < 0 || at < 0 ? 0 : f(electrodes[source], electrodes[at]);
    }

    /// <summary>
    /// The size of the response that two dipoles of these lengths, this far apart, give when favourably turned.
    /// It measures readings whose own response vanishes by symmetry.
    /// </summary>
    public static double SignalScale(IReadOnlyList<Electrode> electrodes, Reading reading)
    {
        double inverseSum = 0;
        int terms = 0;
        foreach (int source in (ReadOnlySpan<int>)[reading.A, reading.B])
        {
            foreach (int at in (ReadOnlySpan<int>)[reading.M, reading.N])
            {
                if (source >= 0 && at >= 0)
                {
                    inverseSum += 1 / electrodes[source].DistanceTo(electrodes[at]);
                    terms++;
                }
            }
        }

        double distance = terms / inverseSum;
        return Reach(reading.A, reading.B) * Reach(reading.M, reading.N) / (2 * Math.PI * distance);

        double Reach(int p, int q) => p < 0 || q < 0 ? 1 : Math.Min(1, electrodes[p].DistanceTo(electrodes[q]) / distance);
    }

    /// <summary>Whether a uniform earth gives so little signal that apparent resistivity means nothing.</summary>
    public static bool IsNull(IReadOnlyList<Electrode> electrodes, Reading reading, double response) =>
        Math.Abs(response) < 0.05 * SignalScale(electrodes, reading);

    /// <summary>
    /// The median depth of investigation in metres (Edwards 1977): half of the signal comes from above it.
    /// Electrodes count as lying on the surface. NaN for an array that reads nothing.
    /// </summary>
    public static double MedianDepth(IReadOnlyList<Electrode> electrodes, Reading reading)
    {
        double am = Squared(reading.A, reading.M),
            an = Squared(reading.A, reading.N),
            bm = Squared(reading.B, reading.M),
            bn = Squared(reading.B, reading.N);
        double total = Below(0),
            low = 0,
            high = 0.05 * Math.Sqrt(Math.Min(Math.Min(am, an), Math.Min(bm, bn)));
        if (!double.IsFinite(total) || IsNull(electrodes, reading, total / (2 * Math.PI)))
        {
            return double.NaN;
        }

        while (Below(high) / total > 0.5)
        {
            (low, high) = (high, 2 * high);
        }

        for (int step = 0; step < 16; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Below(middle) / total > 0.5 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;

        double Squared(int p, int q) => p < 0 || q < 0 ? double.PositiveInfinity : Math.Pow(electrodes[p].DistanceTo(electrodes[q]), 2);

        double Below(double z) =>
            (1 / Math.Sqrt(am + (4 * z * z)))
            - (1 / Math.Sqrt(an + (4 * z * z)))
            - (1 / Math.Sqrt(bm + (4 * z * z)))
            + (1 / Math.Sqrt(bn + (4 * z * z)));
    }

    private static double Potential(Electrode source, Electrode at)
    {
        double r = source.DistanceTo(at);
        return ((1 / r) + (1 / Math.Sqrt((r * r) + (4 * source.Depth * at.Depth)))) / (4 * Math.PI);
    }
}
