namespace ResInv.Core.Surveys;

/// <summary>Known elevations of the ground, in metres.</summary>
/// <param name="Points">The points.</param>
/// <param name="Source">The file that holds them.</param>
internal sealed record ElevationData(GroundPoint[] Points, string Source)
{
    /// <summary>Whether x is distance along the survey's line, and y means nothing.</summary>
    public bool IsProfile { get; init; }

    /// <summary>Whether that distance was measured along the ground.</summary>
    public bool AlongGround { get; init; }

    public ElevationData Scaled(double factor) =>
        this with
        {
            Points = Array.ConvertAll(Points, p => new GroundPoint(p.X * factor, p.Y * factor, p.Z * factor)),
        };

    /// <param name="table">The points.</param>
    /// <param name="draft">Where warnings go.</param>
    public static ElevationData From(PointSet table, SurveyDraft draft)
    {
        GroundPoint[] points =
        [
            .. table.Rows.Where(row => !row.IsRemote).Select(row => new GroundPoint(row.Position.X, row.Position.Y, row.Position.Z)),
        ];
        if (!table.HasX || !table.HasZ || points.Length == 0)
        {
            throw table.Error(table.Rows[0].Line, "topography needs the columns x and z, or x, y and z.");
        }

        return new ElevationData(NoData.WithElevation(points, table.Source, draft), table.Source)
        {
            IsProfile = !table.HasY || Array.TrueForAll(points, p => p.Y == 0),
            AlongGround = table.AlongGround,
        };
    }
}
