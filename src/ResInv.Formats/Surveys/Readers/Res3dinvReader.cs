using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>RES3DINV: a grid of electrodes, rows of x and y, and perhaps elevations at its nodes or in a list.</summary>
internal static class Res3dinvReader
{
    private const int PolePole = 2,
        PoleDipole = 6,
        General = 11;

    /// <param name="lines">The file.</param>
    /// <param name="title">The line that would be the last of the title.</param>
    public static SurveyDraft? TryRead(LineReader lines, int title)
    {
        lines.MoveTo(title);
        if (
            Take(lines, 2, 2) is not [>= 1 and <= 1e5 and double nx, >= 1 and <= 1e5 and double ny]
            || !double.IsInteger(nx)
            || !double.IsInteger(ny)
        )
        {
            return null;
        }

        int sizes = lines.Line;
        if (lines.Next() && lines.Contains("uniform"))
        {
            double[] xs = GridLines(lines, (int)nx),
                ys = GridLines(lines, (int)ny);
            return Read(lines.Expect("the array code"), xs, ys);
        }

        lines.MoveTo(sizes);
        if (Take(lines, 2, 2) is not [> 0 and double dx, > 0 and double dy] || Take(lines, 1, 1) is not [(>= 1 and <= 8) or General])
        {
            return null;
        }

        // In a RES2DINV header, no further count follows the fifth number.
        int code = lines.Line;
        bool general = lines.Lenient(0) == General;
        if (!lines.Next() || !((lines.NumberCount == 1 && (general || lines.Lenient(0) > 1)) || lines.Contains("Remote electrode")))
        {
            return null;
        }

        lines.MoveTo(code);
        return Read(lines, [.. Enumerable.Range(0, (int)nx).Select(i => i * dx)], [.. Enumerable.Range(0, (int)ny).Select(i => i * dy)]);
    }

    // The next numbers, over as many lines as they take; null if a line holds none, or too many.
    private static double[]? Take(LineReader lines, int count, int mostPerLine)
    {
        List<double> values = [];
        while (values.Count < count && lines.Next() && lines.NumberCount is > 0 and int numbers && numbers <= mostPerLine)
        {
            for (int i = 0; i < numbers; i++)
            {
                values.Add(Math.Abs(lines.Lenient(i)) < SurveyDraft.MaxCoordinate ? lines.Lenient(i) : double.NaN);
            }
        }

        return values.Count == count ? [.. values] : null;
    }

    private static double[] GridLines(LineReader lines, int count)
    {
        lines.Expect("the caption of the grid lines");
        return Take(lines, count, count) is { } values && !Array.Exists(values, double.IsNaN)
            ? values
            : throw lines.Error($"the {count} positions of the grid lines should stand here.");
    }

    private static SurveyDraft Read(LineReader lines, double[] xs, double[] ys)
    {
        var draft = new SurveyDraft(lines.File.Path, "res3dinv");
        var columns = new GeotomoColumns();
        int code = lines.Integer(0, "the array code");
        if (code == General)
        {
            columns.ReadValueKind(lines);
        }

        int axes = 2;
        if (lines.Expect("the number of readings").NumberCount == 0)
        {
            throw lines.Error(
                $"the number of readings should stand here, not {TextFile.Quote(lines.Text)}. "
                    + "Remote positions and point electrodes outside the grid are not read from RES3DINV files."
            );
        }

        int count = lines.RowCount("readings", SurveyDraft.MaxReadings),
            countLine = lines.Line;
        if (lines.Next() && lines.Contains("IP present"))
        {
            columns.ReadIpHeader(lines, draft);
        }
        else
        {
            lines.MoveTo(countLine);
        }

        columns.ReadErrorHeader(lines);
        for (int row = 0; row < count && lines.NextRowOrEnd(row, count, 5, draft); row++)
        {
            int at = code == General ? 1 : 0,
                electrodes = code switch
                {
                    General => GeotomoColumns.ElectrodeCount(lines),
                    PolePole => 2,
                    PoleDipole => 3,
                    _ => 4,
                };
            axes = row == 0 && code == General && lines.NumberCount >= at + (3 * electrodes) + columns.Width ? 3 : axes;
            draft.Add(columns.Read(lines, at + (axes * electrodes), GeotomoColumns.Electrodes(electrodes, at, axes, Electrode)));
        }

        columns.Finish(draft);
        if (lines.NextAfterRows(count, 5) && lines.Contains("Topograph"))
        {
            ReadTopography(lines, draft, xs, ys);
        }
        else if (lines.Count > 0 && lines.Lenient(0) != 0)
        {
            draft.Warn($"What follows from line {lines.Line} is not used: {TextFile.Quote(lines.Text)}.");
        }

        return draft;

        int Electrode(int at) =>
            draft.At(
                new Electrode(lines.Number(at, "an x"), lines.Number(at + 1, "a y"), axes == 3 ? lines.Number(at + 2, "a z") : 0),
                lines.Line
            );
    }

    // A flag, then a list of points, or the elevations with x running fastest.
    private static void ReadTopography(LineReader lines, SurveyDraft draft, double[] xs, double[] ys)
    {
        int flag = lines.Expect("the topography flag").Integer(0, "the topography flag"),
            flagLine = lines.Line;
        long nodes = (long)xs.Length * ys.Length;
        if (flag == 0)
        {
            return;
        }

        bool listed = lines.Next() && lines.Contains("list");
        lines.MoveTo(listed ? lines.Line : flagLine);
        GroundPoint[] points =
            listed ? ReadList(lines)
            : nodes <= SurveyDraft.MaxReadings
            && Take(lines, (int)nodes, int.MaxValue) is { } elevations
            && !Array.Exists(elevations, double.IsNaN)
                ? [.. elevations.Select((z, i) => new GroundPoint(xs[i % xs.Length], ys[i / xs.Length], z))]
            : throw lines.Error(
                $"the topography that starts at line {flagLine} needs one elevation for each of the {xs.Length} by "
                    + $"{ys.Length} nodes of the grid."
            );
        draft.Elevations = points.Length > 0 ? new ElevationData(points, lines.File.Path) : null;
        if (flag == 2)
        {
            draft.Warn(
                $"The file's x and y are distances along the ground. In a 3D survey they are used as horizontal distances, which is inexact on steep slopes."
            );
        }
    }

    // Captions, a count, and then rows of x, y and z, which may be numbered.
    private static GroundPoint[] ReadList(LineReader lines)
    {
        do
        {
            lines.Expect("the number of topography points");
        } while (lines.NumberCount == 0);

        var points = new GroundPoint[lines.RowCount("topography points", SurveyDraft.MaxReadings)];
        int countLine = lines.Line,
            width = 3;
        lines.MoveTo(lines.Next() && lines.NumberCount == 0 ? lines.Line : countLine);
        for (int i = 0; i < points.Length; i++)
        {
            lines.NextRow(i, points.Length, "topography points", width);
            width = i == 0 ? Math.Min(lines.Count, 4) : width;
            var point = new Electrode(lines.Number(width - 3, "x"), lines.Number(width - 2, "y"), lines.Number(width - 1, "the elevation"));
            points[i] = new GroundPoint(point.X, point.Y, SurveyDraft.Checked(point, lines.File.Path, lines.Line).Z);
        }

        return lines.Next() && lines.NumberCount >= width && lines.Lenient(width - 1) != 0
            ? throw lines.Error($"more topography points follow the {points.Length} that line {countLine} declares. Correct the count.")
            : points;
    }
}
