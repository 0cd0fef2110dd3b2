using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>Reads topography: a table of x and z along a line, an AGI terrain file, XYZ points, or an ESRI ASCII grid.</summary>
internal static class ElevationFile
{
    /// <param name="path">The file.</param>
    /// <param name="unit">Metres per unit, where the file names none.</param>
    /// <param name="electrodes">Of a grid, only the part around these is kept.</param>
    public static ElevationData Read(string path, double unit, IReadOnlyList<Electrode> electrodes)
    {
        TextFile[] sheets = TextFile.ReadSheets(path);
        return SurveyReader.FindLine(sheets[0], "ncols", SurveyReader.MaxTitleLines) is > 0 and int start ? ReadGrid(sheets[0], start, unit, electrodes) : ElevationData.From(PointTable.Read(sheets, unit));
    }

    private static ElevationData ReadGrid(TextFile file, int start, double unit, IReadOnlyList<Electrode> electrodes)
    {
        var lines = new LineReader(file, "#");
        Dictionary<string, double> header = [];
        for (lines.MoveTo(start); lines.Count > 0 && lines.NumberCount == 0 && !IsNaN(); lines.Next())
        {
            header[Column.Key(lines[0])] = lines.Lenient(1);
        }

        double columns = Key("ncols"), rows = Key("nrows"), dx = Key("cellsize", "dx") * unit, dy = Key("cellsize", "dy") * unit, noData = header.GetValueOrDefault("nodatavalue", -9999);
        if (!(columns >= 1 && rows >= 1 && double.IsInteger(columns) && double.IsInteger(rows) && dx > 0 && dy > 0) || columns * rows > file.Text.Length)
        {
            throw file.Error(start, "the grid's size is impossible, or larger than the file. It may be truncated.");
        }

        // A value belongs to the middle of its cell, and the first row is the northernmost.
        double west = (Key("xllcenter", "xllcorner") * unit) + (header.ContainsKey("xllcenter") ? 0 : dx / 2);
        double south = (Key("yllcenter", "yllcorner") * unit) + (header.ContainsKey("yllcenter") ? 0 : dy / 2);
        var window = MapExtent.Of(electrodes.Select(e => new GroundPoint(e.X, e.Y, 0)));
        window = window.Widened(window.Size + (3 * Math.Max(dx, dy)));
        List<GroundPoint> points = [];
        long cell = 0, cells = (long)(columns * rows);
        for (; lines.Count > 0; lines.Next())
        {
            for (int i = 0; i < lines.Count; i++, cell++)
            {
                double x = west + (cell % (long)columns * dx), y = south + ((rows - 1 - (cell / (long)columns)) * dy);
                if (window.Contains(x, y) && !lines[i].Equals("nan", StringComparison.OrdinalIgnoreCase) && lines.Number(i, "an elevation") is var z && z != noData && Math.Abs(z) < 1e30)
                {
                    points.Add(new GroundPoint(x, y, SurveyDraft.Checked(new Electrode(x, y, z * unit), file.Path, lines.Line).Z));
                }
            }
        }

        return cell != cells ? throw lines.Error($"the grid holds {cell} values, but its header declares {cells}.{(cell < cells ? " It looks truncated." : "")}")
            : points.Count > 0 ? new ElevationData([.. points], file.Path)
            : throw file.Error(0, FormattableString.Invariant($"the grid, which starts at x = {west:0.#}, y = {south:0.#}, has no value near the electrodes. Both must be in the same map coordinates."));

        bool IsNaN() => lines[0].Equals("nan", StringComparison.OrdinalIgnoreCase);

        double Key(string name, string other = "") =>
            (header.TryGetValue(name, out double value) || header.TryGetValue(other, out value)) && double.IsFinite(value) ? value : throw file.Error(start, $"the grid's header has no number for '{name}'.");
    }
}
