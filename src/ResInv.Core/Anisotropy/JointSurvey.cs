using ResInv.Core.Grids;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>Puts lines and an azimuthal sounding on one map, to be inverted together.</summary>
internal static class JointSurvey
{
    /// <param name="lines">The lines.</param>
    /// <param name="sounding">The sounding; null to turn the lines only.</param>
    /// <param name="azimuth">The direction of the lines' x axis, if they are not in map coordinates.</param>
    /// <param name="at">The sounding's centre in the lines' own coordinates. By default its own, or else their middle.</param>
    /// <param name="notes">Gets what was assumed.</param>
    public static Survey Of(Survey lines, AzimuthalSounding? sounding, double? azimuth, (double X, double Y)? at, List<string> notes)
    {
        var plan = new SurveyPlan(lines);
        if (sounding is not null && azimuth is null && ParadoxCorrection.HasOwnAxes(plan))
        {
            throw new InvalidInputException(
                "the line has no direction on the map, so the sounding cannot be laid beside it. Give its azimuth.",
                lines.Source
            );
        }

        if (azimuth is { } given && plan.Dimension == 2 && !ParadoxCorrection.HasOwnAxes(plan))
        {
            azimuth =
                Compass.Between(given, plan.Line.AzimuthDegrees) <= 5
                    ? null
                    : throw new InvalidInputException(
                        $"by its coordinates the line runs along {Compass.Text(plan.Line.AzimuthDegrees)}, "
                            + $"not {Compass.Text(given)}. Leave the azimuth out.",
                        lines.Source
                    );
        }

        var turn = new Frame(0, 0, double.SinPi((azimuth ?? 90) / 180), double.CosPi((azimuth ?? 90) / 180));
        Survey placed = lines with
        {
            Electrodes = [.. lines.Electrodes.Select(e => turn.ToUser(e.X, e.Y) is var (x, y) ? e with { X = x, Y = y } : e)],
            Terrain = lines.Terrain is null
                ? null
                : new Terrain([.. lines.Terrain.Points.Select(p => turn.ToUser(p.X, p.Y) is var (x, y) ? p with { X = x, Y = y } : p)]),
        };
        if (turn.Cos != 1)
        {
            notes.Add("The survey was turned about its origin to its azimuth, so in the result x is east and y is north.");
        }

        return sounding is null
            ? placed
            : Add(
                placed,
                sounding,
                at is var (u, v) ? turn.ToUser(u, v)
                    : azimuth is null && sounding.Centre is { } own ? (own.X, own.Y)
                    : null,
                notes
            );
    }

    private static Survey Add(Survey lines, AzimuthalSounding sounding, (double X, double Y)? at, List<string> notes)
    {
        var layout = new Layout(
            lines with
            {
                Readings = [.. lines.Readings.Where(reading => !double.IsNaN(lines.HalfSpaceFactor(reading)))],
            }
        );
        (double X, double Y) middle = layout.Frame.ToUser((layout.LowU + layout.HighU) / 2, (layout.LowV + layout.HighV) / 2),
            centre = at ?? middle;
        double apart = double.Hypot(centre.X - middle.X, centre.Y - middle.Y);
        if (!(apart <= 2 * (layout.Length + sounding.Readings.Max(reading => reading.Side))))
        {
            throw new InvalidInputException(
                Invariant($"the sounding lies {apart:0} m from the lines, too far to share a model. Give its centre in their coordinates."),
                sounding.Source
            );
        }

        if (at is null)
        {
            notes.Add(
                Invariant($"The sounding's place was not given, so it was put at the survey's middle, ({centre.X:0.##}, {centre.Y:0.##}).")
            );
        }

        Survey squares = (sounding with { Centre = new GroundPoint(centre.X, centre.Y, 0) }).ToSurvey();
        int first = lines.Electrodes.Count;
        return lines with
        {
            Electrodes =
            [
                .. lines.Electrodes,
                .. squares.Electrodes.Select(e =>
                    layout.Frame.ToLocal(e.X, e.Y) is var (u, v)
                        ? e with
                        {
                            Z = layout.Ground.ElevationAt(u, layout.Dimension == 3 ? v : 0),
                        }
                        : e
                ),
            ],
            Readings =
            [
                .. lines.Readings,
                .. squares.Readings.Select(r => r with { A = r.A + first, B = r.B + first, M = r.M + first, N = r.N + first }),
            ],
        };
    }
}
