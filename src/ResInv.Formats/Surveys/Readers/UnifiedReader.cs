using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The unified format of BERT and pyGIMLi: electrodes, readings, then perhaps topography, each after its count.</summary>
internal static class UnifiedReader
{
    /// <param name="lines">The file.</param>
    /// <param name="labelled">Whether to accept only a file that names its coordinates, which no other format does.</param>
    public static SurveyDraft? TryRead(LineReader lines, bool labelled)
    {
        if (!CountedRows.FindFirstCount(lines))
        {
            return null;
        }

        int start = lines.Line;
        double declared = lines.Lenient(0);
        lines.Next();
        if (labelled ? CoordinateNames(lines, start) is null : !HasItsPattern(lines, declared))
        {
            return null;
        }

        var draft = new SurveyDraft(lines.File.Path, "unified");
        lines.MoveTo(start);
        List<Electrode> electrodes = ReadPoints(lines, draft, "electrodes", SurveyDraft.MaxElectrodes, out bool hasDepths, out bool hasZ);
        draft.HasDepths = hasDepths;
        if (!labelled && RowNumbers.Without(electrodes, "the electrodes", draft) is { } places)
        {
            electrodes = [.. places];
        }

        ReadReadings(lines.Expect("the number of readings"), draft, electrodes, out bool more);
        List<Electrode> ground =
            more && lines.NumberCount == 1 ? ReadPoints(lines, draft, "topography points", SurveyDraft.MaxReadings, out _, out _) : [];
        if (
            !hasDepths
            && Positions.IsElevationInY(electrodes, ground, hasZ)
            && !Degrees.Are(electrodes.ConvertAll(e => new GroundPoint(e.X, e.Y, 0)))
        )
        {
            electrodes = electrodes.ConvertAll(e => new Electrode(e.X, 0, e.Y));
            ground = ground.ConvertAll(e => e.Y == 0 ? e : new Electrode(e.X, 0, e.Y));
            draft.Warn(
                $"There is one y for each x, and z is absent or 0, so y is taken as elevation. If y is northing, give the positions in an electrode file."
            );
        }

        draft.Electrodes.AddRange(electrodes);
        if (ground.Count > 0)
        {
            GroundPoint[] points = [.. ground.ConvertAll(e => new GroundPoint(e.X, e.Y, e.Z))];
            draft.Elevations = new ElevationData(points, lines.File.Path)
            {
                IsProfile = ground.TrueForAll(e => e.Y == 0) && electrodes.TrueForAll(e => e.Y == electrodes[0].Y),
            };
        }

        return draft;
    }

    /// <summary>The comment in which our own files say what their column "ip" holds.</summary>
    public static string IpComment(IpKind kind) => kind == IpKind.Phase ? "ip is phase in mrad" : "ip is chargeability in mV/V";

    private static IpKind? StatedIpKind(TextFile file) =>
        SurveyReader.FindLine(file, IpComment(IpKind.Chargeability), SurveyReader.MaxTitleLines) > 0 ? IpKind.Chargeability
        : SurveyReader.FindLine(file, IpComment(IpKind.Phase), SurveyReader.MaxTitleLines) > 0 ? IpKind.Phase
        : null;

    // The comment lines between a count and its first row, split into names.
    private static IEnumerable<Header> NameLines(LineReader lines, int countLine)
    {
        for (int line = countLine + 1; line < lines.Line; line++)
        {
            string text = lines.File[line].ToString().TrimStart(' ', '\t', '"');
            if (text.StartsWith('#'))
            {
                text = text.Replace(" (", "(", StringComparison.Ordinal).Replace(" [", "[", StringComparison.Ordinal);
                string[] names = text[1..].Split('#')[0].Split([' ', '\t', ',', ';', '"', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
                yield return new Header(lines.File, line, [.. names.Select((name, index) => new Column(index, name))]);
            }
        }
    }

    private static Header? CoordinateNames(LineReader lines, int countLine)
    {
        foreach (Header names in NameLines(lines, countLine))
        {
            // The names may trail off into prose, or into notes such as "position for each electrode".
            Column[] known =
            [
                .. names.Columns.TakeWhile(c => c.BareKey is "x" or "y" or "z" or "h" or "d" or "depth").DistinctBy(c => c.BareKey),
            ];
            if (Array.Exists(known, c => c.BareKey == "x"))
            {
                return new Header(lines.File, names.Line, known);
            }
        }

        return null;
    }

    private static List<Electrode> ReadPoints(
        LineReader lines,
        SurveyDraft draft,
        string what,
        int limit,
        out bool hasDepths,
        out bool hasZ
    )
    {
        int count = lines.RowCount(what, limit),
            countLine = lines.Line;
        List<Electrode> points = new(count);
        Column? x = null,
            y = null,
            z = null,
            depth = null;
        double unitX = 1,
            unitY = 1,
            unitZ = 1,
            unitDepth = 1;
        for (int row = 0, width = 1; row < count; row++)
        {
            lines.NextRow(row, count, what, width);
            if (row == 0)
            {
                Header names = CoordinateNames(lines, countLine)
                    ?? new Header(
                        lines.File,
                        countLine,
                        lines.Count < 3 ? [new(0, "x"), new(1, "z")] : [new(0, "x"), new(1, "y"), new(2, "z")]
                    );
                (x, y, z, depth, width) = (
                    names.Find("x"),
                    names.Find("y"),
                    names.Find("z", "h"),
                    names.Find("d", "depth"),
                    names.Columns.Count
                );
                (unitX, unitY, unitZ, unitDepth) = (
                    names.Scale(x, Units.Metres),
                    names.Scale(y, Units.Metres),
                    names.Scale(z, Units.Metres),
                    names.Scale(depth, Units.Metres)
                );
                if (lines.NumberCount > width)
                {
                    draft.Warn(
                        $"The {what} on line {lines.Line} and after have {lines.NumberCount} values each, but only {Column.List(names.Columns)} {(width == 1 ? "is" : "are")} read. Name their coordinates x, y and z, or d for depth, as in '# x z'."
                    );
                }
            }

            // z is the electrode's elevation, and h the ground's.
            double below = Value(depth) * unitDepth;
            points.Add(
                SurveyDraft.Checked(
                    new Electrode(Value(x) * unitX, Value(y) * unitY, (Value(z) * unitZ) - (z?.BareKey == "z" ? 0 : below), below),
                    lines.File.Path,
                    lines.Line
                )
            );
        }

        (hasDepths, hasZ) = (depth is not null, z is not null);
        return points;

        double Value(Column? column) => column is null ? 0 : lines.Number(column.Index, column.Name);
    }

    private static void ReadReadings(LineReader lines, SurveyDraft draft, List<Electrode> electrodes, out bool more)
    {
        if (lines.NumberCount > 1)
        {
            throw lines.Error(
                $"the number of readings should stand here, after the {electrodes.Count} electrodes that the file declares. "
                    + "Is that count too small?"
            );
        }

        int count = lines.RowCount("readings", SurveyDraft.MaxReadings),
            countLine = lines.Line;
        if (count > 0)
        {
            lines.Next();
            var columns = new UnifiedColumns(ColumnNames(lines, countLine), draft, StatedIpKind(lines.File));
            lines.MoveTo(countLine);
            columns.Read(lines, count, electrodes);
        }

        more = lines.NextAfterRows(count, 4);
    }

    private static Header ColumnNames(LineReader lines, int countLine)
    {
        Header[] comments = [.. NameLines(lines, countLine).Where(names => names.Columns.Count <= lines.Count + 8)];
        if (Array.FindLast(comments, names => names.Has("a", "c1") && names.Has("m", "p1")) is { } named)
        {
            return named;
        }

        if (Array.Find(comments, names => names.Has("s") && names.Has("g")) is { } seismic)
        {
            throw lines.File.Error(seismic.Line, "these are seismic travel times, with shots and geophones, and not resistivity readings.");
        }

        IEnumerable<string> usual =
        [
            "a",
            "b",
            "m",
            "n",
            "rhoa",
            "err",
            .. Enumerable.Range(7, Math.Max(0, lines.Count - 6)).Select(n => $"column {n}"),
        ];
        return new Header(
            lines.File,
            countLine,
            [.. usual.Take(Math.Max(4, lines.Count)).Select((name, index) => new Column(index, name))]
        );
    }

    // Without names, only rows of equal width between the two counts tell this format from any other list of numbers.
    private static bool HasItsPattern(LineReader lines, double electrodes)
    {
        int width = lines.NumberCount,
            rows = 1;
        while (lines.Next() && lines.NumberCount == width && width is >= 2 and <= 4)
        {
            rows++;
        }

        return width is >= 2 and <= 4
            && Math.Abs(rows - electrodes) <= 0.5 * electrodes
            && lines.NumberCount == 1
            && lines.Next()
            && lines.NumberCount >= 4
            && Enumerable.Range(0, 4).All(i => double.IsInteger(lines.Lenient(i)));
    }
}
