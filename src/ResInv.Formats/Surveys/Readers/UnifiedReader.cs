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
        lines.Next();
        if (labelled ? CoordinateNames(lines, start) is null : lines.Count is < 2 or > 4 || lines.NumberCount == 0)
        {
            return null;
        }

        var draft = new SurveyDraft(lines.File.Path, "unified");
        lines.MoveTo(start);
        List<Electrode> electrodes = ReadPoints(lines, draft, "electrodes", SurveyDraft.MaxElectrodes, out bool hasDepths, out bool hasZ);
        draft.HasDepths = hasDepths;
        ReadReadings(lines.Expect("the number of readings"), draft, electrodes, out bool more);
        List<Electrode> ground = more && lines.NumberCount == 1 ? ReadPoints(lines, draft, "topography points", SurveyDraft.MaxReadings, out _, out _) : [];
        if (!hasDepths && Positions.IsElevationInY(electrodes, ground, hasZ))
        {
            electrodes = electrodes.ConvertAll(e => new Electrode(e.X, 0, e.Y));
            ground = ground.ConvertAll(e => e.Y == 0 ? e : new Electrode(e.X, 0, e.Y));
            draft.Warn($"There is one y for each x, and z is absent or 0, so y is taken as elevation. If y is northing, give the positions in an electrode file.");
        }

        draft.Electrodes.AddRange(electrodes);
        if (ground.Count > 0)
        {
            GroundPoint[] points = [.. ground.ConvertAll(e => new GroundPoint(e.X, e.Y, e.Z))];
            draft.Elevations = new ElevationData(points, lines.File.Path) { IsProfile = ground.TrueForAll(e => e.Y == 0) && electrodes.TrueForAll(e => e.Y == electrodes[0].Y) };
        }

        return draft;
    }

    /// <summary>The comment in which our own files say what their column "ip" holds.</summary>
    public static string IpComment(IpKind kind) => kind == IpKind.Phase ? "ip is phase in mrad" : "ip is chargeability in mV/V";

    private static IpKind? StatedIpKind(TextFile file) =>
        SurveyReader.FindLine(file, IpComment(IpKind.Chargeability), SurveyReader.MaxTitleLines) > 0 ? IpKind.Chargeability
        : SurveyReader.FindLine(file, IpComment(IpKind.Phase), SurveyReader.MaxTitleLines) > 0 ? IpKind.Phase : null;

    // The comment lines between a count and its first row, split into names.
    private static IEnumerable<Header> NameLines(LineReader lines, int countLine)
    {
        for (int line = countLine + 1; line < lines.Line; line++)
        {
            string text = lines.File[line].ToString().TrimStart(' ', '\t', '"');
            if (text.StartsWith('#'))
            {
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
            Column[] known = [.. names.Columns.TakeWhile(c => c.BareKey is "x" or "y" or "z" or "h" or "d" or "depth").DistinctBy(c => c.BareKey)];
            if (Array.Exists(known, c => c.BareKey == "x"))
            {
                return new Header(lines.File, names.Line, known);
            }
        }

        return null;
    }

    private static List<Electrode> ReadPoints(LineReader lines, SurveyDraft draft, string what, int limit, out bool hasDepths, out bool hasZ)
    {
        int count = lines.RowCount(what, limit), countLine = lines.Line;
        List<Electrode> points = new(count);
        Column? x = null, y = null, z = null, depth = null;
        double unitX = 1, unitY = 1, unitZ = 1, unitDepth = 1;
        for (int row = 0, width = 1; row < count; row++)
        {
            lines.NextRow(row, count, what, width);
            if (row == 0)
            {
                Header names = CoordinateNames(lines, countLine)
                    ?? new Header(lines.File, countLine, lines.Count < 3 ? [new(0, "x"), new(1, "z")] : [new(0, "x"), new(1, "y"), new(2, "z")]);
                (x, y, z, depth, width) = (names.Find("x"), names.Find("y"), names.Find("z", "h"), names.Find("d", "depth"), names.Columns.Count);
                (unitX, unitY, unitZ, unitDepth) = (names.Scale(x, Units.Metres), names.Scale(y, Units.Metres), names.Scale(z, Units.Metres), names.Scale(depth, Units.Metres));
                if (lines.NumberCount > width)
                {
                    draft.Warn($"The {what} on line {lines.Line} and after have {lines.NumberCount} values each, but only {Column.List(names.Columns)} {(width == 1 ? "is" : "are")} read. Name their coordinates x, y and z, or d for depth, as in '# x z'.");
                }
            }

            // z is the electrode's elevation, and h the ground's.
            double below = Value(depth) * unitDepth;
            points.Add(SurveyDraft.Checked(new Electrode(Value(x) * unitX, Value(y) * unitY, (Value(z) * unitZ) - (z?.BareKey == "z" ? 0 : below), below), lines.File.Path, lines.Line));
        }

        (hasDepths, hasZ) = (depth is not null, z is not null);
        return points;

        double Value(Column? column) => column is null ? 0 : lines.Number(column.Index, column.Name);
    }

    private static void ReadReadings(LineReader lines, SurveyDraft draft, List<Electrode> electrodes, out bool more)
    {
        if (lines.NumberCount > 1)
        {
            throw lines.Error($"the number of readings should stand here, after the {electrodes.Count} electrodes that the file declares. Is that count too small?");
        }

        int count = lines.RowCount("readings", SurveyDraft.MaxReadings), countLine = lines.Line, invalid = 0;
        Layout? layout = null;
        for (int row = 0; row < count; row++)
        {
            lines.NextRow(row, count, "readings", layout?.Width ?? 4);
            layout ??= new Layout(NameLines(lines, countLine).LastOrDefault(names => names.Has("a", "c1") && names.Has("m", "p1") && names.Columns.Count <= lines.Count + 8)
                ?? new Header(lines.File, countLine, [.. ((string[])["a", "b", "m", "n", "rhoa", "err"]).Take(lines.Count).Select((name, index) => new Column(index, name))]), draft, StatedIpKind(lines.File));
            Reading reading = layout.Read(lines, electrodes);
            bool valid = layout.Valid is null || lines.Number(layout.Valid.Index, "valid") != 0;
            invalid += valid ? 0 : 1;
            draft.Add(valid ? reading : reading with { Resistance = double.NaN, ReportedResistivity = double.NaN, Ip = null });
        }

        draft.DerivesResistance = true;
        layout?.Ip?.Explain(draft);
        if (invalid > 0)
        {
            draft.Note($"{invalid} readings are marked as not valid, and are read without a value.");
        }

        ValueColumns.CheckErrors(draft, "err/%");
        more = lines.NextAfterRows(count, 4);
    }

    private sealed class Layout
    {
        private readonly Column? _a, _b, _m, _n, _r, _rhoa, _k, _u, _i, _error, _stacking;
        private readonly double _ohms, _ohmMetres, _volts, _amperes, _fraction;

        public Layout(Header names, SurveyDraft draft, IpKind? ipKind)
        {
            (_a, _b, _m, _n) = (names.Require("a", "c1"), names.Find("b", "c2"), names.Require("m", "p1"), names.Find("n", "p2"));
            (_r, _rhoa, _k, _u, _i) = (names.Find("r", "rho", "z"), names.Find("rhoa", "ra"), names.Find("k"), names.Find("u", "v"), names.Find("i"));
            (_error, _stacking, Valid) = (names.Find("err", "error", "std"), names.Find("dev"), names.Find("valid"));
            (_ohms, _ohmMetres, _volts, _amperes) = (names.Scale(_r, Units.Ohms), names.Scale(_rhoa, Units.OhmMetres), names.Scale(_u, Units.Volts), names.Scale(_i, Units.Amperes));
            _fraction = _error is null || _error.Unit.Length == 0 ? 1 : Units.IsPercent(_error.Unit) ? 0.01 : -names.Scale(_error, Units.Ohms);
            Ip = IpColumns.Find(names, draft, kind: ipKind);
            Column?[] read = [_a, _b, _m, _n, _r, _rhoa, _k, _u, _i, _error, Valid];
            Width = 1 + read.Max(column => column?.Index ?? 0);
            foreach (int role in (ReadOnlySpan<int>)[1, 3])
            {
                if (read[role] is null)
                {
                    UnreadColumns.ExplainPole(draft, role, "abmn"[role..(role + 1)], [.. names.Columns.Where(column => !column.IsUsed)]);
                }
            }
        }

        public Column? Valid { get; }

        public IpColumns? Ip { get; }

        public int Width { get; }

        // pyGIMLi writes zeros for what it does not know, so a zero yields to the next source.
        public Reading Read(LineReader lines, List<Electrode> electrodes)
        {
            var reading = new Reading(Electrode(_a), Electrode(_b), Electrode(_m), Electrode(_n)) { Line = lines.Line };
            double stated = Value(_r) * _ohms, rhoa = Value(_rhoa) * _ohmMetres, r = stated;
            r = IsValue(r) ? r : Value(_u) * _volts / (Value(_i) * _amperes);
            if (!IsValue(r) && IsValue(rhoa) && Value(_k) is var k && IsValue(k))
            {
                r = rhoa / ValueColumns.Signed(k, electrodes, reading);
            }

            r = IsValue(r) ? r : IsValue(rhoa) ? double.NaN : stated;

            // A negative scale marks an error in ohms.
            double error = Value(_error) * Math.Abs(_fraction);
            return reading with
            {
                Resistance = r,
                ReportedResistivity = IsValue(r) && rhoa == 0 ? double.NaN : rhoa,
                RelativeError = _fraction > 0 ? error : error / Math.Abs(double.IsNaN(r) ? rhoa / HalfSpace.Factor(electrodes, reading) : r),
                Ip = Ip?.Read(column => lines.Lenient(column.Index)) is { Value: not 0 } ip ? ip : null,
                StackingError = _stacking is null ? double.NaN : lines.Lenient(_stacking.Index) * (Units.IsPercent(_stacking.Unit) ? 0.01 : 1),
            };

            static bool IsValue(double value) => double.IsFinite(value) && value != 0;

            double Value(Column? column) => column is null ? double.NaN : column == _k ? lines.Lenient(column.Index) : lines.Optional(column.Index, column.Name);

            int Electrode(Column? column)
            {
                int number = column is null ? 0 : lines.Integer(column.Index, "an electrode's number");
                return number >= 0 && number <= electrodes.Count ? number - 1
                    : throw lines.Error($"there is no electrode {lines[column!.Index]}: the file lists {electrodes.Count}, and 0 stands for a remote one.");
            }
        }
    }
}
