using ResInv.Core.Grids;

namespace ResInv.Core.Surveys;

/// <summary>Converts between distance along the ground and horizontal distance, by dx² = ds² − dz² between known points.</summary>
internal static class TapeMeasure
{
    /// <summary>
    /// Moves the electrodes to their horizontal distances, keeping the first in place, and returns the profile moved likewise.
    /// </summary>
    public static GroundPoint[] Shorten(SurveyDraft draft, SurveyPlan plan, Frame line, GroundPoint[] profile, bool asked)
    {
        List<Electrode> electrodes = draft.Electrodes;
        GroundPoint[] onLine = [.. plan.Near.Select(e => new GroundPoint(Along(electrodes[e]), 0, electrodes[e].Z + electrodes[e].Depth))];
        GroundPoint[] known = [.. onLine.Concat(profile).DistinctBy(p => Math.Round(p.X, 3)).OrderBy(p => p.X)];
        if (Array.TrueForAll(known, p => p.Z == known[0].Z))
        {
            if (asked)
            {
                draft.Warn($"The line is level, so its tape distances are horizontal already. Is its topography missing?");
            }

            return profile;
        }

        // The shortening so far, as a function of tape distance, is piecewise linear.
        var loss = new GroundPoint[known.Length];
        loss[0] = known[0] with { Z = 0 };
        for (int i = 1; i < known.Length; i++)
        {
            double from = known[i - 1].X,
                to = known[i].X,
                ds = to - from,
                dz = Math.Abs(known[i].Z - known[i - 1].Z);
            loss[i] =
                dz < ds
                    ? known[i] with
                    {
                        Z = loss[i - 1].Z + ds - Math.Sqrt((ds * ds) - (dz * dz)),
                    }
                    : throw draft.Error(
                        $"between x = {from:0.###} and {to:0.###} the ground changes by {dz:0.###} m, which {ds:0.###} m of tape cannot span.",
                        $"Correct the elevation, or give {SettingName.Of("distances", "horizontal")}."
                    );
        }

        var shortening = GroundSurface.Through(loss, 2);
        double start = onLine.Min(p => p.X),
            end = onLine.Max(p => p.X),
            atStart = shortening.ElevationAt(start, 0);
        for (int e = 0; e < electrodes.Count; e++)
        {
            double back = Loss(Along(electrodes[e]));
            electrodes[e] = electrodes[e] with { X = electrodes[e].X - (back * line.Cos), Y = electrodes[e].Y - (back * line.Sin) };
        }

        draft.Note(
            $"x was measured along the ground: {end - start:0.##} m of tape is {end - start - Loss(end):0.##} m in the horizontal, and the electrodes were moved accordingly."
        );
        return Array.ConvertAll(profile, p => p with { X = p.X - Loss(p.X) });

        double Along(Electrode e) => line.ToLocal(e.X, e.Y).U;

        double Loss(double tape) => shortening.ElevationAt(tape, 0) - atStart;
    }

    /// <summary>A sorted horizontal profile as distances along the ground, which agree with it at <paramref name="start"/>.</summary>
    public static GroundPoint[] Unroll(GroundPoint[] profile, double start)
    {
        var gain = new GroundPoint[profile.Length];
        gain[0] = profile[0] with { Z = 0 };
        for (int i = 1; i < profile.Length; i++)
        {
            double dx = profile[i].X - profile[i - 1].X;
            gain[i] = profile[i] with { Z = gain[i - 1].Z + double.Hypot(dx, profile[i].Z - profile[i - 1].Z) - dx };
        }

        double atStart = GroundSurface.Through(gain, 2).ElevationAt(start, 0);
        return [.. profile.Select((p, i) => p with { X = p.X + gain[i].Z - atStart })];
    }
}
