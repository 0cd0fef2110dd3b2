using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Reads topography: a table of x and z along a line, an AGI terrain file, XYZ points, or an ESRI ASCII grid.</summary>
internal static class ElevationFile
{
    /// <summary>About a kilometre as degrees, and a centimetre as metres.</summary>
    private const double LargestCellInDegrees = 0.01;

    private const double MetresPerDegree = 111_320;

    /// <param name="path">The file.</param>
    /// <param name="unit">Metres per unit, where the file names none.</param>
    /// <param name="draft">Of a grid, only the part around its electrodes is kept. It takes the notes.</param>
    public static ElevationData Read(string path, double unit, SurveyDraft draft)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        return SurveyReader.FindLine(sheets[0], "ncols", SurveyReader.MaxTitleLines) is > 0 and int start
            ? ReadGrid(sheets[0], start, unit, draft)
            : ElevationData.From(PointTable.Read(sheets, unit, draft), draft);
    }

    private static ElevationData ReadGrid(TextFile file, int start, double unit, SurveyDraft draft)
    {
        var lines = new LineReader(file, "#");
        Dictionary<string, double> header = [];
        for (lines.MoveTo(start); lines.Count > 0 && lines.NumberCount == 0 && !IsNaN(); lines.Next())
        {
            header[Column.Key(lines[0])] = lines.Lenient(1);
        }

        double columns = Key("ncols"),
            rows = Key("nrows"),
            dx = Key("cellsize", "dx") * unit,
            dy = Key("cellsize", "dy") * unit,
            noData = header.GetValueOrDefault("nodatavalue", -9999);
        if (
            !(columns >= 1 && rows >= 1 && double.IsInteger(columns) && double.IsInteger(rows) && dx > 0 && dy > 0)
            || columns * rows > file.Text.Length
        )
        {
            throw file.Error(start, "the grid's size is impossible, or larger than the file. It may be truncated.");
        }

        // A value belongs to the middle of its cell, and the first row is the northernmost.
        double west = (Key("xllcenter", "xllcorner") * unit) + (header.ContainsKey("xllcenter") ? 0 : dx / 2);
        double south = (Key("yllcenter", "yllcorner") * unit) + (header.ContainsKey("yllcenter") ? 0 : dy / 2);
        var window = MapExtent.Of(draft.Electrodes.Select(e => new GroundPoint(e.X, e.Y, 0)));

        // A grid in degrees can be placed only under electrodes whose zone is known.
        bool degrees = draft.Zone is not null && dx / unit < LargestCellInDegrees && Degrees.MayBe(west / unit, south / unit);
        Func<double, double, (double, double)> project = degrees
            ? Degrees.Projection(draft, file.Path, new GroundPoint(west / unit, south / unit, 0), named: true)
            : (x, y) => (x * unit, y * unit);
        window = window.Widened(window.Size + (3 * Math.Max(dx, dy) * (degrees ? MetresPerDegree / unit : 1)));
        List<GroundPoint> points = [];
        long cell = 0,
            cells = (long)(columns * rows);
        for (; lines.Count > 0; lines.Next())
        {
            for (int i = 0; i < lines.Count; i++, cell++)
            {
                (double x, double y) = project(
                    (west + (cell % (long)columns * dx)) / unit,
                    (south + ((rows - 1 - (cell / (long)columns)) * dy)) / unit
                );
                if (
                    window.Contains(x, y)
                    && !lines[i].Equals("nan", StringComparison.OrdinalIgnoreCase)
                    && lines.Number(i, "an elevation") is var z
                    && z != noData
                    && Math.Abs(z) < 1e30
                )
                {
                    points.Add(new GroundPoint(x, y, SurveyDraft.Checked(new Electrode(x, y, z * unit), file.Path, lines.Line).Z));
                }
            }
        }

        return cell != cells
                ? throw lines.Error(
                    $"the grid holds {cell} values, but its header declares {cells}.{(cell < cells ? " It looks truncated." : "")}"
                )
            : points.Count > 0 ? new ElevationData(NoData.WithElevation([.. points], file.Path, draft), file.Path)
            : throw file.Error(
                0,
                FormattableString.Invariant($"the grid, which starts at x = {west:0.#}, y = {south:0.#}, ")
                    + "has no value near the electrodes. Both must be in the same map coordinates."
            );

        bool IsNaN() => lines[0].Equals("nan", StringComparison.OrdinalIgnoreCase);

        double Key(string name, string other = "") =>
            (header.TryGetValue(name, out double value) || header.TryGetValue(other, out value)) && double.IsFinite(value)
                ? value
                : throw file.Error(start, $"the grid's header has no number for '{name}'.");
    }
}
