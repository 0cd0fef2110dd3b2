using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// Turns collinear readings that cross at one point into an azimuthal Wenner sounding, matching them by depth of investigation.
/// </summary>
internal static class CrossingLines
{
    /// <summary>Readings within this many degrees run the same way.</summary>
    private const double SameDirection = 4;

    /// <summary>A reading belongs to the crossing if its middle is within this share of its length from it.</summary>
    private const double Reach = 0.3;

    /// <summary>Lines in map coordinates, in one survey or several.</summary>
    /// <param name="surveys">The readings.</param>
    /// <param name="about">The crossing; by default, the point nearest to all lines.</param>
    public static AzimuthalSounding Find(IReadOnlyList<Survey> surveys, (double X, double Y)? about = null)
    {
        string source = string.Join(" and ", surveys.Select(survey => survey.Source));
        List<Sample> samples = [.. surveys.SelectMany(Samples)];
        List<List<Sample>> lines = [];
        foreach (Sample sample in samples.OrderByDescending(sample => sample.Spread.Length))
        {
            if (lines.Find(line => Compass.Between(line[0].Spread.Azimuth, sample.Spread.Azimuth) <= SameDirection) is { } same)
            {
                same.Add(sample);
            }
            else
            {
                lines.Add([sample]);
            }
        }

        if (lines.Count < 2)
        {
            throw new InvalidInputException(
                "there are no squares, and no lines that cross. Lines in their own coordinates need their azimuths.",
                source
            );
        }

        (double x, double y) = about ?? Meeting(lines);
        List<Sample> Near(List<Sample> line) =>
            line.FindAll(sample => double.Hypot(sample.Spread.X - x, sample.Spread.Y - y) <= Reach * sample.Spread.Length);
        return Compare(
            [
                .. lines
                    .Select(Near)
                    .Where(line => line.Count > 0)
                    .Select(line => (Math.Round(line[0].Spread.Azimuth, 1), Curve(line, x, y))),
            ],
            source
        ) with
        {
            Centre = new GroundPoint(x, y, surveys.SelectMany(survey => survey.Electrodes).MinBy(e => double.Hypot(e.X - x, e.Y - y)).Z),
            Notes =
            [
                Invariant($"The collinear readings about ({x:0.##}, {y:0.##}) were compared, ")
                    + "each as the Wenner spacing of the same depth of investigation.",
            ],
        };
    }

    /// <summary>Lines in their own coordinates.</summary>
    /// <param name="lines">The readings.</param>
    /// <param name="azimuths">Each line's direction.</param>
    /// <param name="crossings">The distance along each line at which they cross; by default, its middle.</param>
    public static AzimuthalSounding Of(IReadOnlyList<Survey> lines, IReadOnlyList<double> azimuths, IReadOnlyList<double>? crossings = null)
    {
        if (
            lines.Count < 2
            || azimuths.Count != lines.Count
            || (crossings?.Count ?? lines.Count) != lines.Count
            || !double.IsFinite(azimuths.Sum())
        )
        {
            throw new InvalidInputException("crossing lines need two files or more, with one azimuth and one crossing for each.");
        }

        List<(double, List<Level>)> curves = [];
        List<string> notes = [];
        for (int i = 0; i < lines.Count; i++)
        {
            var plan = new SurveyPlan(lines[i]);
            double[] along = Array.ConvertAll(plan.Near, e => plan.Line.ToLocal(lines[i].Electrodes[e].X, lines[i].Electrodes[e].Y).U);
            double at = crossings?[i] ?? (along.DefaultIfEmpty().Min() + along.DefaultIfEmpty().Max()) / 2;
            (double x, double y) = plan.Line.ToUser(at, 0);
            List<Sample> near =
            [
                .. Samples(lines[i])
                    .Where(sample => double.Hypot(sample.Spread.X - x, sample.Spread.Y - y) <= Reach * sample.Spread.Length),
            ];
            if (plan.Dimension == 3 || near.Count == 0)
            {
                throw new InvalidInputException(
                    plan.Dimension == 3
                        ? "this is not one straight line."
                        : Invariant($"no reading is centred near the crossing at {at} m."),
                    lines[i].Source
                );
            }

            curves.Add((azimuths[i], Curve(near, x, y)));
            notes.Add(
                Invariant($"{Path.GetFileName(lines[i].Source)} runs along {Compass.Text(azimuths[i])}, ")
                    + Invariant($"and crosses at {at:0.##} m{(crossings is null ? ", taken as its middle" : "")}.")
            );
        }

        return Compare(curves, string.Join(" and ", lines.Select(line => line.Source))) with
        {
            Notes = notes,
        };
    }

    private static IEnumerable<Sample> Samples(Survey survey) =>
        Spread
            .Of(survey)
            .Zip(survey.Readings, (spread, reading) => new Sample(spread!, survey.HalfSpaceFactor(reading) * reading.Resistance))
            .Where(sample => sample.Spread is not null && sample.Resistivity is > 0 and < double.PositiveInfinity);

    // Minimises the summed squared distance to the lines; of parallel lines, that is to the middle one.
    private static (double X, double Y) Meeting(List<List<Sample>> lines)
    {
        double xx = 0,
            xy = 0,
            yy = 0,
            bx = 0,
            by = 0;
        foreach (List<Sample> line in lines)
        {
            (double ny, double nx) = double.SinCosPi(-line[0].Spread.Azimuth / 180);
            double offset = line.Average(sample => (nx * sample.Spread.X) + (ny * sample.Spread.Y));
            (xx, xy, yy, bx, by) = (xx + (nx * nx), xy + (nx * ny), yy + (ny * ny), bx + (nx * offset), by + (ny * offset));
        }

        double determinant = (xx * yy) - (xy * xy);
        return (((yy * bx) - (xy * by)) / determinant, ((xx * by) - (xy * bx)) / determinant);
    }

    // Per depth, the geometric mean of the readings nearest to the crossing: one on it, or one to each side.
    private static List<Level> Curve(List<Sample> line, double x, double y) =>
        AzimuthalPattern
            .Runs(line, sample => Math.Log(sample.Spread.Depth), 1.5 * AzimuthalPattern.SameSide)
            .ConvertAll(level =>
            {
                List<Sample> nearest = AzimuthalPattern.Runs(
                    level,
                    sample => double.Hypot(sample.Spread.X - x, sample.Spread.Y - y),
                    0.01 * level[0].Spread.Length
                )[0];
                return new Level(
                    nearest.Average(sample => Math.Log(sample.Spread.Depth)),
                    nearest.Average(sample => Math.Log(sample.Resistivity))
                );
            });

    private static AzimuthalSounding Compare(List<(double Azimuth, List<Level> Curve)> lines, string source)
    {
        List<AzimuthalReading> readings = [];
        foreach (Level level in lines.Select(line => line.Curve).MaxBy(curve => curve.Count) ?? [])
        {
            double spacing = Math.Exp(level.LogDepth) / AzimuthalSounding.DepthPerSide(AzimuthalArray.Wenner);
            spacing = Math.Round(spacing, Math.Clamp(2 - (int)Math.Floor(Math.Log10(spacing)), 0, 9));
            AzimuthalReading[] found =
            [
                .. lines
                    .Select(line => new AzimuthalReading(spacing, line.Azimuth, At(line.Curve, level.LogDepth)))
                    .Where(r => r.Resistivity > 0),
            ];
            readings.AddRange(found.Length > 1 ? found : []);
        }

        return readings.Count > 0
            ? new AzimuthalSounding(AzimuthalArray.Wenner, readings) { Source = source }
            : throw new InvalidInputException(
                "the lines have no readings centred on one point at a common depth. Name the point at which they cross.",
                source
            );
    }

    private static double At(List<Level> curve, double logDepth)
    {
        int below = curve.FindIndex(level => level.LogDepth >= logDepth - AzimuthalPattern.SameSide);
        return below >= 0 && curve[below].LogDepth <= logDepth + AzimuthalPattern.SameSide ? Math.Exp(curve[below].LogResistivity)
            : below <= 0 ? double.NaN
            : Math.Exp(
                double.Lerp(
                    curve[below - 1].LogResistivity,
                    curve[below].LogResistivity,
                    (logDepth - curve[below - 1].LogDepth) / (curve[below].LogDepth - curve[below - 1].LogDepth)
                )
            );
    }

    private sealed record Sample(Spread Spread, double Resistivity);

    private sealed record Level(double LogDepth, double LogResistivity);
}
