namespace ResInv.Core.Surveys;

/// <summary>The collinear electrode arrays.</summary>
public enum ArrayType
{
    /// <summary>A M N B, equally spaced.</summary>
    Wenner,

    /// <summary>A M N B, with the current electrodes n potential dipoles outside.</summary>
    Schlumberger,

    /// <summary>B A M N, with n dipoles between A and M.</summary>
    DipoleDipole,

    /// <summary>Potential dipoles stepping between a fixed current pair.</summary>
    Gradient,

    /// <summary>A M N with B remote, forward and reverse.</summary>
    PoleDipole,

    /// <summary>A M, with B and N remote.</summary>
    PolePole,
}

/// <summary>Measuring sequences on a straight, level line.</summary>
public static class Sequences
{
    /// <summary>Lays out a line along x from 0, with no measured values.</summary>
    /// <param name="array">The electrode array.</param>
    /// <param name="electrodes">How many electrodes the line has.</param>
    /// <param name="spacing">Their spacing in metres.</param>
    /// <param name="maxSeparation">The greatest n, in dipole lengths. Wenner and pole-pole arrays have none.</param>
    /// <param name="maxDipole">
    /// The longest dipole a, in spacings. By default 1, or all that fit for Wenner, gradient and pole-pole arrays.
    /// </param>
    public static Survey Line(ArrayType array, int electrodes, double spacing, int maxSeparation = 8, int? maxDipole = null)
    {
        if (electrodes is < 2 or > 10_000 || !(spacing > 0 && double.IsFinite(spacing)) || maxSeparation < 1 || maxDipole < 1)
        {
            throw new InvalidInputException(
                "a line needs 2 to 10,000 electrodes, a positive spacing, and separations and dipole lengths of at least 1."
            );
        }

        int longest = Math.Min(
            electrodes,
            maxDipole ?? (array is ArrayType.Wenner or ArrayType.Gradient or ArrayType.PolePole ? electrodes : 1)
        );
        int separations = array is ArrayType.Wenner or ArrayType.PolePole ? 1 : Math.Min(maxSeparation, electrodes);
        List<Reading> readings = [];
        for (int a = 1; a <= longest; a++)
        {
            for (int n = 1; n <= separations; n++)
            {
                for (int x = 0; x < electrodes; x++)
                {
                    readings.AddRange(
                        At(array, x, a, n, separations).Where(r => Math.Max(Math.Max(r.A, r.B), Math.Max(r.M, r.N)) < electrodes)
                    );
                }
            }
        }

        return readings.Count > 0
            ? new Survey([.. Enumerable.Range(0, electrodes).Select(e => new Electrode(e * spacing, 0, 0))], readings)
            : throw new InvalidInputException($"{electrodes} electrodes are too few for a {array} array.");
    }

    /// <summary>A square grid of electrodes, with a line's sequence measured along every row and every column.</summary>
    internal static Survey Area(Survey line)
    {
        int side = line.Electrodes.Count;
        return new Survey(
            [.. Enumerable.Range(0, side * side).Select(e => new Electrode(line.Electrodes[e % side].X, line.Electrodes[e / side].X, 0))],
            [
                .. Enumerable
                    .Range(0, side)
                    .SelectMany(n =>
                        line.Readings.SelectMany(reading => (Reading[])[Moved(reading, n * side, 1), Moved(reading, n, side)])
                    ),
            ]
        );

        static Reading Moved(Reading r, int first, int step) =>
            new(first + (r.A * step), first + (r.B * step), first + (r.M * step), first + (r.N * step));
    }

    private static Reading[] At(ArrayType array, int x, int a, int n, int separations) =>
        array switch
        {
            ArrayType.Wenner => [new(x, x + (3 * a), x + a, x + (2 * a))],
            ArrayType.Schlumberger => [new(x, x + (((2 * n) + 1) * a), x + (n * a), x + ((n + 1) * a))],
            ArrayType.DipoleDipole => [new(x + a, x, x + ((n + 1) * a), x + ((n + 2) * a))],
            ArrayType.Gradient => [new(x, x + ((separations + 2) * a), x + (n * a), x + ((n + 1) * a))],
            ArrayType.PoleDipole =>
            [
                new(x, Reading.Remote, x + (n * a), x + ((n + 1) * a)),
                new(x + ((n + 1) * a), Reading.Remote, x + a, x),
            ],
            ArrayType.PolePole => [new(x, Reading.Remote, x + a, Reading.Remote)],
            _ => throw new ArgumentOutOfRangeException(nameof(array)),
        };
}
