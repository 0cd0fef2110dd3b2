using ResInv.Core.Surveys;

namespace ResInv.Core.Quality;

/// <summary>Readings that the user leaves out. Each takes its repeats and its reciprocal with it.</summary>
/// <param name="Rows">What to leave out.</param>
public sealed record Exclusions(IReadOnlyList<Exclusion> Rows)
{
    /// <summary>The file that they came from, for messages; empty if there is none.</summary>
    public string Source { get; init; } = "";

    /// <summary>For each reading, the row that names it, or null; and the rows that name no reading.</summary>
    internal (Exclusion?[] ByReading, List<Exclusion> Unmatched) Match(Survey survey, double spacing)
    {
        Dictionary<Quadrupole, Exclusion> readings = [];
        Dictionary<int, Exclusion> electrodes = [];
        List<(Exclusion Row, int[]? Indices)> rows = [.. Rows.Select(row => (row, row.IndicesIn(survey.Electrodes, spacing)))];
        foreach ((Exclusion row, int[]? indices) in rows)
        {
            _ = indices switch
            {
                [int a, int b, int m, int n] => readings.TryAdd(Key(new Reading(a, b, m, n)), row),
                [>= 0 and int only] => electrodes.TryAdd(only, row),
                _ => false,
            };
        }

        HashSet<Quadrupole> measured = [.. survey.Readings.Select(Key)];
        HashSet<int> used = [.. survey.Readings.SelectMany(Of)];
        Exclusion?[] byReading =
        [
            .. survey.Readings.Select(reading =>
                readings.GetValueOrDefault(Key(reading))
                ?? Of(reading).Select(electrodes.GetValueOrDefault).FirstOrDefault(row => row is not null)
            ),
        ];
        return (byReading, [.. rows.Where(row => !Names(row.Indices)).Select(row => row.Row)]);

        bool Names(int[]? indices) =>
            indices is [int a, int b, int m, int n]
                ? measured.Contains(Key(new Reading(a, b, m, n)))
                : indices is [>= 0 and int only] && used.Contains(only);

        static Quadrupole Key(Reading reading) => Quadrupole.Of(reading, out _, out _);

        static int[] Of(Reading reading) => [reading.A, reading.B, reading.M, reading.N];
    }
}

/// <summary>One reading to leave out, or one electrode with all its readings.</summary>
/// <param name="Numbers">A, B, M and N, or a single electrode, numbered from 1 with 0 for a remote one; empty if places are given.</param>
public sealed record Exclusion(IReadOnlyList<int> Numbers)
{
    /// <summary>Places match within this many electrode spacings, which allows for rounding by a spreadsheet.</summary>
    private const double Tolerance = 0.05;

    /// <summary>The places of A, B, M and N, with null for a remote electrode, in place of numbers.</summary>
    public IReadOnlyList<Electrode?> Places { get; init; } = [];

    /// <summary>The row's line in its file, from 1; 0 if it has none.</summary>
    public int Line { get; init; }

    /// <summary>Indices into the electrodes; null if a place has none.</summary>
    internal int[]? IndicesIn(IReadOnlyList<Electrode> electrodes, double spacing)
    {
        if (Places.Count == 0)
        {
            return [.. Numbers.Select(number => number - 1)];
        }

        // Elevations only tell the electrodes of a borehole apart, since a table may have been made before the topography was known.
        int?[] found =
        [
            .. Places.Select(place =>
                place is not { } at
                    ? Reading.Remote
                    : Enumerable
                        .Range(0, electrodes.Count)
                        .Where(e => double.Hypot(electrodes[e].X - at.X, electrodes[e].Y - at.Y) <= Tolerance * spacing)
                        .Select(e => (int?)e)
                        .MinBy(e => Math.Abs(electrodes[e!.Value].Z - at.Z))
            ),
        ];
        return Array.Exists(found, index => index is null) ? null : Array.ConvertAll(found, index => index!.Value);
    }
}
