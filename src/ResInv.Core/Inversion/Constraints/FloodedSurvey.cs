using ResInv.Core.Grids;
using ResInv.Core.Hydro;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Inversion;

/// <summary>A survey under surface water. The model hangs from the water's surface, so electrodes on the bed lie buried in it.</summary>
internal sealed class FloodedSurvey
{
    /// <summary>An electrode this many spacings above water of a known depth floats, and its elevation is a levelling error.</summary>
    private const double Freeboard = 0.1;

    /// <summary>An electrode this many spacings below a given bed does not lie on it: the two do not share a datum.</summary>
    private const double MostSunk = 0.5;

    /// <summary>Elevations closer than this many metres are the same.</summary>
    private const double SameLevel = 1e-3;

    private readonly SurfaceWater _water;
    private readonly Func<double, double, (double X, double Y)> _toSite;
    private readonly Layout _given;
    private readonly GroundSurface _solid;

    public FloodedSurvey(Survey survey, Site site, InversionOptions options)
    {
        (_water, _toSite) = (site.SurfaceWater!, options.ToSite ?? ((x, y) => (x, y)));
        var plan = new SurveyPlan(survey);
        _given = new Layout(
            survey with
            {
                Readings = [.. survey.Readings.Where(r => !double.IsNaN(survey.HalfSpaceFactor(r)))],
            },
            options.Dimension
        );
        Electrode[] used = [.. plan.Near.Select(e => survey.Electrodes[e])];
        Check(used, site.File);

        GroundPoint[] known = [.. used.Select(e => new GroundPoint(e.X, e.Y, SolidAt(e, used))), .. survey.Terrain?.Points ?? []];
        _solid = GroundSurface.Through(Array.ConvertAll(known, ToLocal), _given.Dimension);
        GroundPoint[] surface = [.. (survey.Terrain?.Points ?? []).Select(p => p with { Z = Math.Max(p.Z, Level) }), .. Shores()];
        Survey = survey with
        {
            Electrodes = [.. survey.Electrodes.Select(electrode => Flood(electrode, used))],
            Terrain = surface.Length > 0 ? new Terrain(surface) : null,
        };
        Wet = used.Count(electrode => DepthAt(electrode.X, electrode.Y) > 0);
        BedDepths = _water.Bed is null ? [.. used.Select(e => DepthAt(e.X, e.Y)).Where(depth => depth > 0)] : [];
    }

    /// <summary>The readings, under a surface that is the water's wherever there is water.</summary>
    public Survey Survey { get; }

    /// <summary>How many electrodes are in the water or on it.</summary>
    public int Wet { get; }

    /// <summary>The depths in metres of the electrodes that gave the bed.</summary>
    public double[] BedDepths { get; }

    private double Level => _water.Level;

    /// <summary>The depth of the water in metres at a place of the survey; 0 on land.</summary>
    public double DepthAt(double x, double y)
    {
        (double u, double v) = _given.Frame.ToLocal(x, y);
        double solid = _solid.ElevationAt(u, v);
        double depth =
            _water.Bed is null ? Level - solid
            : solid > Level + (Freeboard * _given.Spacing) ? 0
            : GivenDepthAt(x, y);
        return depth > SameLevel ? depth : 0;
    }

    private static bool IsInBorehole(Electrode electrode, Electrode[] all) =>
        Array.Exists(all, other => double.Hypot(other.X - electrode.X, other.Y - electrode.Y) < SameLevel && other.Z != electrode.Z);

    private double GivenDepthAt(double x, double y)
    {
        (x, y) = _toSite(x, y);
        return _water.Bed!.DepthAt(x, y, Level);
    }

    // A file may already have the electrodes on the bed as buried ones, below the water's surface.
    private double SolidAt(Electrode electrode, Electrode[] all)
    {
        double ground = electrode.Z + electrode.Depth;
        return electrode.Z < Level && ground > Level - SameLevel && !IsInBorehole(electrode, all) ? electrode.Z : ground;
    }

    private Electrode Flood(Electrode electrode, Electrode[] all)
    {
        if (electrode is { Depth: 0 } && electrode.Z > Level && DepthAt(electrode.X, electrode.Y) > 0)
        {
            return electrode with { Z = Level };
        }

        return SolidAt(electrode, all) < Level ? electrode with { Depth = Level - electrode.Z } : electrode;
    }

    /// <summary>The places where a line leaves the water, up to which its surface is level.</summary>
    private IEnumerable<GroundPoint> Shores()
    {
        foreach ((double from, double to) in _solid.Breaks.Zip(_solid.Breaks.Skip(1)))
        {
            (double before, double after) = (_solid.ElevationAt(from, 0) - Level, _solid.ElevationAt(to, 0) - Level);
            if (Math.Min(before, after) < -SameLevel && Math.Max(before, after) > SameLevel && _water.Bed is null)
            {
                (double x, double y) = _given.Frame.ToUser(double.Lerp(from, to, before / (before - after)), 0);
                yield return new GroundPoint(x, y, Level);
            }
        }
    }

    private GroundPoint ToLocal(GroundPoint point)
    {
        (double u, double v) = _given.Frame.ToLocal(point.X, point.Y);
        return new GroundPoint(u, v, point.Z);
    }

    private void Check(Electrode[] used, string? file)
    {
        if (!double.IsFinite(Level) || _water.Resistivity is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new InvalidInputException("the surface water needs a finite level, and a resistivity above 0.", file);
        }

        if (_water.Bed is not null)
        {
            double Sunk(Electrode e) => Level - Math.Max(0, GivenDepthAt(e.X, e.Y)) - (e.Z + e.Depth);
            if (used.MaxBy(Sunk) is var lowest && Sunk(lowest) > MostSunk * _given.Spacing)
            {
                throw new InvalidInputException(
                    Invariant($"the electrode at x = {lowest.X:0.##} has the elevation {lowest.Z:0.##} m, ")
                        + Invariant($"which is {Sunk(lowest):0.##} m below the bed of [surface_water]. ")
                        + "Give 'level' in the electrodes' datum: 0 if their file has no elevations.",
                    file
                );
            }
        }
        else if (Array.TrueForAll(used, e => Math.Abs(e.Z - Level) < SameLevel))
        {
            throw new InvalidInputException("the electrodes float at the level of [surface_water], so it needs a 'bed'.", file);
        }
        else if (Array.Exists(used, e => Math.Abs(e.Z + e.Depth - Level) < SameLevel && IsInBorehole(e, used)))
        {
            throw new InvalidInputException(
                "electrodes stand above one another below the level of [surface_water], so it needs a 'bed'.",
                file
            );
        }
        else if (Array.TrueForAll(used, e => e.Z == 0) && Level > 0.5 * _given.Length)
        {
            throw new InvalidInputException(
                Invariant($"the electrodes have no elevations, and would lie {Level:0.##} m under [surface_water]. ")
                    + "Give 'level' in their datum.",
                file
            );
        }
    }
}
