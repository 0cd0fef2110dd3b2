using ResInv.Core.Surveys;

namespace ResInv.Core.Volumes;

/// <summary>One line of a volume, on the map. Lengths are in metres.</summary>
internal sealed record PlacedLine
{
    /// <summary>A file's x is its distance along the line if the line strays less than this from x (about 1°).</summary>
    private const double AlongX = 0.02;

    private readonly int[] _near;

    private PlacedLine(string name, Survey survey, LineTrace trace, SurveyPlan plan, double[] along)
    {
        (Name, Survey, Trace, Along, Spacing, _near) = (name, survey, trace, along, plan.MedianSpacing, plan.Near);
        (From, To) = (_near.Min(e => along[e]), _near.Max(e => along[e]));
    }

    public string Name { get; }

    /// <summary>The readings, in map coordinates. A replacement must keep the order of the electrodes.</summary>
    public Survey Survey { get; init; }

    public LineTrace Trace { get; }

    /// <summary>Each electrode's distance along the trace.</summary>
    public double[] Along { get; }

    /// <summary>The distances of the first and the last electrode in use.</summary>
    public double From { get; }

    public double To { get; }

    public double Spacing { get; }

    /// <summary>The indices of the electrodes in use, without far poles.</summary>
    public IReadOnlyList<int> Near => _near;

    /// <summary>From the first electrode to the last, in degrees clockwise from +y.</summary>
    public double Azimuth =>
        (double.RadiansToDegrees(Math.Atan2(Trace.At(To).X - Trace.At(From).X, Trace.At(To).Y - Trace.At(From).Y)) + 360) % 360;

    /// <summary>
    /// Lays a line along a trace, with its own x = 0 on the first point. A line that does not run along x starts there with its first
    /// electrode.
    /// </summary>
    public static PlacedLine Lay(string name, Survey own, LineTrace trace)
    {
        (own, SurveyPlan plan) = Trimmed(own);
        if (plan.Dimension == 3)
        {
            throw new InvalidInputException(
                "the electrodes are not on one straight line, so points cannot place them. "
                    + "If they are in map coordinates, give no points for this file.",
                own.Source
            );
        }

        bool alongX = Math.Abs(plan.Line.Sin) < AlongX;
        Frame axes = alongX ? new Frame(0, plan.Line.OriginY, 1, 0) : plan.Line;
        Survey placed = own with
        {
            Electrodes = [.. own.Electrodes.Select(e => Move(e.X, e.Y) is var (x, y) ? e with { X = x, Y = y } : e)],
            Terrain = own.Terrain is null
                ? null
                : new Terrain([.. own.Terrain.Points.Select(p => Move(p.X, p.Y) is var (x, y) ? p with { X = x, Y = y } : p)]),
            Notes = alongX
                ? own.Notes
                : [.. own.Notes, "The line does not run along the file's x, so its first electrode was put on the first point."],
        };
        return new PlacedLine(name, placed, trace, plan, [.. own.Electrodes.Select(e => axes.ToLocal(e.X, e.Y).U)]);

        (double X, double Y) Move(double x, double y) => axes.ToLocal(x, y) is var (along, across) ? trace.At(along, across) : default;
    }

    /// <summary>A line whose electrodes are in map coordinates already. It may bend.</summary>
    public static PlacedLine OnMap(string name, Survey survey)
    {
        (survey, SurveyPlan plan) = Trimmed(survey);
        LineTrace trace =
            plan.Dimension == 2 && plan.Bend <= 0.2 * plan.MedianSpacing
                ? new([plan.Line.ToUser(0, 0), plan.Line.ToUser(plan.MedianSpacing, 0)])
                : Through(survey, plan);
        return new PlacedLine(name, survey, trace, plan, [.. survey.Electrodes.Select(e => trace.Nearest(e.X, e.Y).Along)]);
    }

    /// <summary>The point of the line, between its first and last electrode, that is nearest to a place.</summary>
    public (double Along, double Distance) Nearest(double x, double y) => Trace.Nearest(x, y, From, To);

    /// <summary>The ground's elevation at a distance along the line, from its electrodes.</summary>
    public double GroundAt(double along) =>
        Grids
            .GroundSurface.Through(
                [.. _near.Select(e => new GroundPoint(Along[e], 0, Survey.Electrodes[e].Z + Survey.Electrodes[e].Depth))],
                2
            )
            .ElevationAt(along, 0);

    /// <summary>The line straightened, with x as the distance along it. Far poles keep their distance from it.</summary>
    public Survey Unrolled() =>
        Survey with
        {
            Electrodes =
            [
                .. Survey.Electrodes.Select(
                    (e, n) =>
                        e with
                        {
                            X = Along[n],
                            Y = Trace.Nearest(e.X, e.Y).Distance is var off && off > Spacing && !_near.Contains(n) ? off : 0,
                        }
                ),
            ],
            Terrain = Survey.Terrain is null
                ? null
                : new Terrain([
                    .. Survey
                        .Terrain.Points.Select(p => (Foot: Trace.Nearest(p.X, p.Y), p.Z))
                        .Where(p => p.Foot.Distance <= 0.25 * Spacing)
                        .Select(p => new GroundPoint(p.Foot.Along, 0, p.Z)),
                ]),
        };

    /// <summary>The readings with their far poles at infinity, each at the apparent resistivity that it had.</summary>
    public Survey WithRemotePoles()
    {
        int[] places = new int[Survey.Electrodes.Count];
        Array.Fill(places, Reading.Remote);
        Array.ForEach(_near, e => places[e] = e);
        return KeepingApparentResistivities(
            Survey with
            {
                Readings = [.. Survey.Readings.Select(reading => LineJoin.Renumber(reading, places))],
            }
        );
    }

    /// <summary>Scales the resistances of this line's readings in a changed geometry, so that their apparent resistivities stay.</summary>
    public Survey KeepingApparentResistivities(Survey changed) =>
        changed with
        {
            Readings =
            [
                .. changed.Readings.Zip(Survey.Readings, (reading, measured) =>
                    Survey.HalfSpaceFactor(measured) / changed.HalfSpaceFactor(reading)
                        is > 0
                            and < double.PositiveInfinity
                            and double ratio
                        ? reading with
                        {
                            Resistance = reading.Resistance * ratio,
                        }
                        : reading
                ),
            ],
        };

    // A table of positions that several lines share brings the other lines' electrodes with it.
    private static (Survey, SurveyPlan) Trimmed(Survey survey)
    {
        var plan = new SurveyPlan(survey);
        if (
            !plan.Near.Any(e =>
                double.Hypot(
                    survey.Electrodes[e].X - survey.Electrodes[plan.Near[0]].X,
                    survey.Electrodes[e].Y - survey.Electrodes[plan.Near[0]].Y
                ) > 1e-3
            )
        )
        {
            throw new InvalidInputException(
                "the readings' electrodes are all in one place on the map, so they form no line.",
                survey.Source
            );
        }

        List<Electrode> kept = [];
        int[] places = new int[survey.Electrodes.Count];
        for (int e = 0; e < places.Length; e++)
        {
            places[e] = kept.Count;
            if (
                double.IsFinite(plan.Spacing[e])
                || Math.Abs(plan.Line.ToLocal(survey.Electrodes[e].X, survey.Electrodes[e].Y).V) <= plan.Bend + (0.25 * plan.MedianSpacing)
            )
            {
                kept.Add(survey.Electrodes[e]);
            }
        }

        survey = survey with { Electrodes = kept, Readings = [.. survey.Readings.Select(reading => LineJoin.Renumber(reading, places))] };
        return (survey, new SurveyPlan(survey));
    }

    // A chain that grows at whichever end has the nearer electrode, because files number bent lines in any order.
    private static LineTrace Through(Survey survey, SurveyPlan plan)
    {
        List<(double X, double Y)> left = [.. plan.Near.Select(e => (survey.Electrodes[e].X, survey.Electrodes[e].Y)).Distinct()],
            chain = [left[0]];
        for (left.RemoveAt(0); left.Count > 0;)
        {
            (double X, double Y) first = left.MinBy(p => Distance(p, chain[0])),
                last = left.MinBy(p => Distance(p, chain[^1]));
            bool before = Distance(first, chain[0]) < Distance(last, chain[^1]);
            chain.Insert(before ? 0 : chain.Count, before ? first : last);
            left.Remove(before ? first : last);
        }

        var trace = new LineTrace(chain);
        return trace.Length <= 3 * double.Hypot(chain.Max(p => p.X) - chain.Min(p => p.X), chain.Max(p => p.Y) - chain.Min(p => p.Y))
            ? trace
            : throw new InvalidInputException("this is a 3D survey, not a line. 'resinv invert' turns it into a volume.", survey.Source);

        static double Distance((double X, double Y) p, (double X, double Y) q) => double.Hypot(p.X - q.X, p.Y - q.Y);
    }
}
