using ResInv.Core.Grids;
using ResInv.Core.Numerics;

namespace ResInv.Core.Surveys;

/// <summary>Joins a draft's electrodes with what is known of the ground.</summary>
internal static class Topography
{
    /// <summary>A denser cloud is resampled to about this many points.</summary>
    private const int MaxAreaPoints = 2000;

    /// <summary>Lifts flat electrodes onto the ground, shortens tape distances, and returns the ground's points.</summary>
    /// <param name="draft">The draft, with its depths settled.</param>
    /// <param name="given">Topography from a side file, which replaces the data file's own.</param>
    /// <param name="taped">Whether the user says that x was measured along the ground.</param>
    public static Terrain? Apply(SurveyDraft draft, ElevationData? given, bool? taped)
    {
        if (given is not null && draft.Elevations is not null)
        {
            draft.Note($"{given.Source} replaces the topography in the data file.");
        }

        ElevationData? data = given ?? draft.Elevations;
        bool tape = taped ?? (draft.AlongGround || data?.AlongGround == true);
        if (data is null && !tape)
        {
            return null;
        }

        SurveyPlan plan = draft.Plan();
        if (plan.Near.Length == 0)
        {
            throw draft.Error($"no reading uses two electrodes, so the topography cannot be placed.");
        }

        if (plan.Dimension == 3 && data?.IsProfile != true)
        {
            return taped == true ? throw draft.Error($"tape distances can be shortened along one line only, and this survey is 3D.")
                : data is null ? null
                : Area(draft, plan, data);
        }

        Frame line = plan.Dimension == 2 ? plan.Line : new Frame(0, 0, 1, 0);
        GroundPoint[] profile =
            data is null ? []
            : data.IsProfile ? data.Points
            : Profile(draft, plan, data);
        profile = [.. profile.DistinctBy(p => p.X).OrderBy(p => p.X)];
        if (tape && taped is null && data is { AlongGround: false } && given is null)
        {
            // The table is horizontal but the electrodes are not, so the table is first laid along the tape.
            profile = TapeMeasure.Unroll(profile, plan.Near.Min(e => Along(draft.Electrodes[e])));
        }

        if (data is not null)
        {
            var ground = GroundSurface.Through(profile, 2);
            Join(
                draft,
                plan,
                data,
                e => ground.ElevationAt(Along(e), 0),
                e => Along(e) >= profile[0].X - 1e-3 && Along(e) <= profile[^1].X + 1e-3
            );
        }

        if (tape)
        {
            profile = TapeMeasure.Shorten(draft, plan, line, profile, asked: taped is not null);
        }

        return profile.Length == 0
            ? null
            : new Terrain(Array.ConvertAll(profile, p => line.ToUser(p.X, 0) is var (x, y) ? new GroundPoint(x, y, p.Z) : p));

        double Along(Electrode e) => line.ToLocal(e.X, e.Y).U;
    }

    // Points on the map, as distances along the line: projected if they follow it, and sampled if they cover an area.
    private static GroundPoint[] Profile(SurveyDraft draft, SurveyPlan plan, ElevationData data)
    {
        Frame line = plan.Line;
        GroundPoint[] local = Array.ConvertAll(data.Points, p => line.ToLocal(p.X, p.Y) is var (u, v) ? new GroundPoint(u, v, p.Z) : p);
        if (Array.TrueForAll(local, p => Math.Abs(p.Y) <= plan.Bend + (0.5 * plan.MedianSpacing)))
        {
            return local;
        }

        MapExtent covered = Coverage(data, plan);
        double[] along = [.. plan.Near.Select(e => line.ToLocal(draft.Electrodes[e].X, draft.Electrodes[e].Y).U).Order()];
        double length = along[^1] - along[0];
        double[] beyond = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5];
        var cloud = new GroundCloud(data.Points);
        GroundPoint[] samples =
        [
            .. plan
                .Near.Select(e => (draft.Electrodes[e].X, draft.Electrodes[e].Y))
                .Concat(
                    beyond
                        .SelectMany(share => (double[])[along[0] - (share * length), along[^1] + (share * length)])
                        .Select(u => line.ToUser(u, 0))
                )
                .Where(p => covered.Contains(p.X, p.Y))
                .Select(p => new GroundPoint(line.ToLocal(p.X, p.Y).U, 0, cloud.ElevationAt(p.X, p.Y))),
        ];
        return samples.Length > 0 ? samples : throw Misses(data, plan.Near.Length, plan.Near.Length);
    }

    private static Terrain Area(SurveyDraft draft, SurveyPlan plan, ElevationData data)
    {
        MapExtent covered = Coverage(data, plan);
        var survey = MapExtent.Of(plan.Near.Select(e => new GroundPoint(draft.Electrodes[e].X, draft.Electrodes[e].Y, 0)));
        var cloud = new GroundCloud(data.Points);
        Join(draft, plan, data, e => cloud.ElevationAt(e.X, e.Y), e => covered.Contains(e.X, e.Y));
        if (data.Points.Length <= MaxAreaPoints)
        {
            return new Terrain(data.Points);
        }

        MapExtent window = survey.Widened(0.3 * survey.Size);
        double step = Math.Sqrt((window.East - window.West) * (window.North - window.South) / MaxAreaPoints);
        List<GroundPoint> points = [.. data.Points.Where(p => window.Contains(p.X, p.Y))];
        if (points.Count > MaxAreaPoints)
        {
            points = [.. points.DistinctBy(p => (Math.Floor(p.X / step), Math.Floor(p.Y / step)))];
            draft.Note($"Between and around the electrodes, {data.Source} is thinned to one point in {step:0.##} m.");
        }

        return new Terrain(points);
    }

    private static MapExtent Coverage(ElevationData data, SurveyPlan plan)
    {
        var extent = MapExtent.Of(data.Points);
        return extent.Widened(
            Math.Max(
                0.5 * plan.MedianSpacing,
                0.5 * Math.Sqrt((extent.East - extent.West) * (extent.North - extent.South) / data.Points.Length)
            )
        );
    }

    // Electrodes without elevations of their own take the ground's. The others stay, and must agree with it.
    private static void Join(
        SurveyDraft draft,
        SurveyPlan plan,
        ElevationData data,
        Func<Electrode, double> ground,
        Func<Electrode, bool> covers
    )
    {
        List<Electrode> electrodes = draft.Electrodes;
        string source = data.Source == draft.Source ? "the file's topography" : data.Source;
        Electrode first = electrodes[plan.Near[0]];
        int outside = plan.Near.Count(e => !covers(electrodes[e]));
        bool flat = plan.Near.All(e => Math.Abs(electrodes[e].Z + electrodes[e].Depth - first.Z - first.Depth) < 1e-6);
        if (flat && (Math.Abs(first.Z + first.Depth) < 1e-6 || electrodes.TrueForAll(e => e.Depth == 0)))
        {
            if (outside > 0.5 * plan.Near.Length && data.Source != draft.Source)
            {
                throw Misses(data, outside, plan.Near.Length);
            }

            for (int e = 0; e < electrodes.Count; e++)
            {
                electrodes[e] = electrodes[e] with { Z = ground(electrodes[e]) - electrodes[e].Depth };
            }

            draft.Note($"The electrodes' elevations are interpolated from {source} ({data.Points.Length} points).");
            if (outside > 0)
            {
                draft.Warn(
                    $"{outside} of the electrodes lie{(outside == 1 ? "s" : "")} beyond the topography, and the ground is taken as level from its last point."
                );
            }

            return;
        }

        List<double> gaps = [];
        for (int e = 0; e < electrodes.Count; e++)
        {
            Electrode electrode = electrodes[e];
            if (covers(electrode) && (electrode.Depth > 0 || draft.Buried?[e] == true))
            {
                electrodes[e] = electrode with { Depth = Math.Max(0, ground(electrode) - electrode.Z) };
            }
            else if (covers(electrode))
            {
                gaps.Add(Math.Abs(ground(electrode) - electrode.Z));
            }
        }

        if (outside == plan.Near.Length && data.Source != draft.Source)
        {
            throw Misses(data, outside, outside);
        }

        if (Sample.Median(gaps) is var gap && gap > 0.5 * plan.MedianSpacing)
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"the topography is typically {gap:0.##} m from the electrodes' own elevations. ")
                    + "Put both on one datum, or leave one of them out.",
                data.Source
            );
        }

        draft.Note(
            $"The electrodes keep their own elevations, and {source} adds the ground around them{(gaps.Count > 0 ? FormattableString.Invariant($"; the two differ by up to {gaps.Max():0.##} m") : "")}."
        );
    }

    private static InvalidInputException Misses(ElevationData data, int outside, int electrodes)
    {
        var extent = MapExtent.Of(data.Points);
        string y = data.IsProfile ? "" : FormattableString.Invariant($" and y = {extent.South:0.#} to {extent.North:0.#}");
        return new InvalidInputException(
            FormattableString.Invariant($"the topography covers x = {extent.West:0.#} to {extent.East:0.#}{y}, ")
                + FormattableString.Invariant($"which misses {outside} of the {electrodes} electrodes. ")
                + "Both must be in the same coordinates and unit.",
            data.Source
        );
    }
}
