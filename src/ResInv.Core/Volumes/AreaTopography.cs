using ResInv.Core.Surveys;

namespace ResInv.Core.Volumes;

/// <summary>An elevation grid or cloud under all the lines.</summary>
internal sealed class AreaTopography
{
    private const int MostPoints = 2000;

    private readonly ElevationData _data;
    private GroundCloud? _cloud;

    public AreaTopography(ElevationData data)
    {
        _data = data;
        if (_data.IsProfile)
        {
            throw new InvalidInputException(
                "a volume's topography covers the area, as x, y and z or as a grid. "
                    + "Name a table along one line in the list's column 'topography'.",
                data.Source
            );
        }
    }

    /// <summary>Lifts a line without elevations onto the ground, and checks one that has them.</summary>
    public PlacedLine Drape(PlacedLine line, ISet<string> warnings)
    {
        var draft = new SurveyDraft(line.Survey.Source, line.Survey.Format);
        draft.Electrodes.AddRange(line.Survey.Electrodes);
        draft.Readings.AddRange(line.Survey.Readings);
        Terrain? terrain = Topography.Apply(draft, _data, taped: false);
        warnings.UnionWith(draft.Warnings);
        return line with
        {
            Survey = line.Survey with { Electrodes = draft.Electrodes, Terrain = terrain, Notes = [.. line.Survey.Notes, .. draft.Notes] },
        };
    }

    /// <summary>Takes the distances along a line as measured with a tape on this ground, from its first point.</summary>
    public PlacedLine Shorten(PlacedLine line)
    {
        GroundCloud cloud = _cloud ??= new GroundCloud(_data.Points);
        Survey own = line.Unrolled();
        double[] horizontal = [.. line.Along];
        foreach (int sign in (int[])[1, -1])
        {
            double tape = 0,
                reached = 0;
            foreach (
                int e in Enumerable.Range(0, horizontal.Length).Where(e => sign * line.Along[e] > 0).OrderBy(e => sign * line.Along[e])
            )
            {
                // The step whose slope distance is the tape's, by fixed-point iteration on the slope
                double wanted = line.Along[e] - tape,
                    step = wanted,
                    start = Ground(reached);
                for (int pass = 0; pass < 4 && wanted != 0; pass++)
                {
                    step = wanted / double.Hypot(1, (Ground(reached + step) - start) / step);
                }

                (tape, horizontal[e]) = (line.Along[e], reached += step);
            }
        }

        string note =
            FormattableString.Invariant($"Tape distances were shortened over {_data.Source}: ")
            + FormattableString.Invariant($"the line's {line.To - line.From:0.##} m become ")
            + FormattableString.Invariant($"{line.Near.Max(e => horizontal[e]) - line.Near.Min(e => horizontal[e]):0.##} m.");
        return PlacedLine.Lay(
            line.Name,
            own with
            {
                Electrodes = [.. own.Electrodes.Select((e, n) => e with { X = horizontal[n] })],
                Terrain = null,
                Notes = [.. own.Notes, note],
            },
            line.Trace
        );

        double Ground(double along) => cloud.ElevationAt(line.Trace.At(along).X, line.Trace.At(along).Y);
    }

    /// <summary>The ground between and around the lines. A dense cloud is thinned evenly.</summary>
    public Terrain Around(IReadOnlyList<PlacedLine> lines)
    {
        var window = MapExtent.Of(
            lines.SelectMany(line => line.Near.Select(e => new GroundPoint(line.Survey.Electrodes[e].X, line.Survey.Electrodes[e].Y, 0)))
        );
        window = window.Widened(0.3 * window.Size);
        double step = Math.Sqrt((window.East - window.West) * (window.North - window.South) / MostPoints);
        GroundPoint[] points =
            _data.Points.Length <= MostPoints
                ? _data.Points
                : [.. _data.Points.Where(p => window.Contains(p.X, p.Y)).DistinctBy(p => (Math.Floor(p.X / step), Math.Floor(p.Y / step)))];

        // Beside a line the electrodes' own elevations count, and a point that differed from them would make a cliff.
        return new Terrain(Array.FindAll(points, p => lines.All(line => line.Nearest(p.X, p.Y).Distance > 0.5 * line.Spacing)));
    }
}
