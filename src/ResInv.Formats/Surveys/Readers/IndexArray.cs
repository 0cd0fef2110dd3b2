using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>A row of RES2DINV's index form: a position, the spacing a in metres, the factor n, and what was measured.</summary>
internal readonly record struct IndexRow(double X, double A, double N, Reading Values);

/// <summary>Where one of RES2DINV's index-based arrays puts its electrodes.</summary>
/// <param name="Code">The array code.</param>
/// <param name="Spacing">The unit electrode spacing.</param>
/// <param name="Offset">The distance across the line of an equatorial dipole, or of an offset pole.</param>
internal sealed record IndexArray(int Code, double Spacing, double Offset)
{
    private const int PoleDipole = 6,
        Equatorial = 8,
        OffsetPoleDipole = 10;

    /// <summary>How many values of a row describe its geometry.</summary>
    public int Width => Code is 3 or PoleDipole or 7 or OffsetPoleDipole ? 3 : 2;

    public bool CanReverse => Code is PoleDipole or OffsetPoleDipole;

    public static bool IsKnown(int code) => code is (>= 1 and <= Equatorial) or OffsetPoleDipole;

    public static bool HasOffset(int code) => code is Equatorial or OffsetPoleDipole;

    /// <summary>A, B, M and N, with null for a remote one.</summary>
    public Electrode?[] Place(IndexRow row, double leftmost)
    {
        double[] steps = Steps(row);
        var four = new Electrode?[4];
        for (int role = 0; role < 4; role++)
        {
            bool across = Code == Equatorial ? role is 1 or 3 : Code == OffsetPoleDipole && role == 0;
            four[role] = double.IsNaN(steps[role])
                ? null
                : new Electrode(Math.Round(leftmost + (steps[role] * row.A), 3) + 0.0, across ? Offset : 0, 0);
        }

        return four;
    }

    /// <summary>The distance from the leftmost electrode to a row's x, where that is the middle of the array.</summary>
    public Func<IndexRow, double> MidpointRule(IndexRow[] rows, SurveyDraft draft)
    {
        if (Code != PoleDipole)
        {
            return Whole;
        }

        // Programs disagree on the middle of a pole-dipole. The right rule puts the electrodes on the fewest places, at whole spacings.
        (Func<IndexRow, double> Rule, string Name)[] rules =
        [
            (Whole, "halfway between A and N"),
            (row => row.A * (Steps(row)[0] + Steps(row)[2]) / 2, "halfway between A and M"),
            (row => row.A * Steps(row)[2], "at M"),
        ];
        (Func<IndexRow, double> best, string name) = rules.MinBy(candidate => Scatter(candidate.Rule));
        draft.Warn(
            $"Programs disagree on the mid-point of a pole-dipole reading. It is taken to lie {name}, which suits the unit spacing best; check the positions of the first and last electrodes."
        );
        return best;

        double Whole(IndexRow row) => row.A * Array.FindAll(Steps(row), double.IsFinite).Max() / 2;

        double Scatter(Func<IndexRow, double> rule)
        {
            HashSet<double> places =
            [
                .. rows.SelectMany(row => Place(row, row.X - rule(row))).OfType<Electrode>().Select(e => Math.Round(e.X / Spacing, 2)),
            ];
            return places.Count + (places.All(double.IsInteger) ? 0 : 0.5);
        }
    }

    // The distances of A, B, M and N from the leftmost electrode, in units of a.
    private double[] Steps(IndexRow row)
    {
        // n is written rounded, as 3.333 for 10/3; the electrodes stood on whole spacings.
        double n = Math.Abs(row.N),
            whole = Math.Round(n * row.A / Spacing) * Spacing / row.A;
        n = Math.Abs(whole - n) < 0.0075 ? whole : n;
        return Code switch
        {
            1 => [0, 3, 1, 2],
            2 => [0, double.NaN, 1, double.NaN],
            3 => [1, 0, n + 1, n + 2],
            4 => [1, 0, 2, 3],
            5 => [0, 2, 1, 3],
            7 => [0, (2 * n) + 1, n, n + 1],
            Equatorial => [0, 0, 1, 1],
            _ => row.N > 0 ? [0, double.NaN, n, n + 1] : [n + 1, double.NaN, 1, 0],
        };
    }
}
