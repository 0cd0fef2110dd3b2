namespace ResInv.Core.Surveys;

/// <summary>Finds a column of row numbers among unnamed coordinates.</summary>
internal static class RowNumbers
{
    /// <summary>A line's y drifts by less than this a metre, and electrodes stand further apart, in metres.</summary>
    private const double LeastStep = 0.2;

    /// <summary>Elevations are below this, and northings above.</summary>
    private const double HighestGround = 9000;

    /// <summary>Whether x runs 1, 2, 3 or 0, 1, 2.</summary>
    public static bool AreX(IReadOnlyList<Electrode> points) =>
        points.Count >= 4 && points[0].X is 0 or 1 && Enumerable.Range(0, points.Count).All(i => points[i].X == points[0].X + i);

    /// <summary>The positions, if what was read as x, y and z is a number and two coordinates; otherwise null.</summary>
    public static Electrode[]? Without(IReadOnlyList<Electrode> points, string source, SurveyDraft draft)
    {
        if (!AreX(points))
        {
            return null;
        }

        // A line with electrodes 1 m apart in x has the same first column, but hardly moves in y.
        double[] steps = [.. points.Zip(points.Skip(1), (p, q) => q.Y - p.Y)];
        bool onMap = points.All(p => p.Z > HighestGround);
        if (!onMap && !Array.TrueForAll(steps, step => step >= LeastStep) && !Array.TrueForAll(steps, step => step <= -LeastStep))
        {
            return null;
        }

        string names = onMap ? "number, x and y" : "number, x and z";
        draft.Warn(
            $"The first column of {source} counts its rows, so the columns are taken as {names}. If they are x, y and z, name them so."
        );
        return [.. points.Select(p => onMap ? new Electrode(p.Y, p.Z, 0) : new Electrode(p.Y, 0, p.Z))];
    }
}
