using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// RES2DINV: the index-based arrays, the general array and cross-borehole data, with topography in the rows or in a list after them.
/// </summary>
internal sealed class Res2dinvReader
{
    private const int General = 11,
        BoreholeResistivity = 12,
        BoreholeResistance = 13,
        Gradient = 15;
    private const int WindowedIp = 11;

    private readonly LineReader _lines;
    private readonly SurveyDraft _draft;
    private readonly GeotomoColumns _columns = new();

    // The true places of B and N, where a pole array states them.
    private readonly Electrode?[] _poles = [null, null];
    private bool _exactFactors;

    private Res2dinvReader(LineReader lines) => (_lines, _draft) = (lines, new SurveyDraft(lines.File.Path, "res2dinv"));

    /// <param name="lines">The file.</param>
    /// <param name="title">The line that would be the last of the title.</param>
    public static SurveyDraft? TryRead(LineReader lines, int title)
    {
        lines.MoveTo(title);
        double spacing = Single(),
            code = Single();
        if (
            !(
                spacing > 0
                && code is >= 1 and <= 99
                && double.IsInteger(code)
                && lines.Next()
                && lines.NumberCount <= 1
                && (!lines.Next() || lines.NumberCount <= 1)
            )
        )
        {
            return null;
        }

        lines.MoveTo(title);
        lines.Expect("the spacing").Expect("the array code");
        return new Res2dinvReader(lines).Read(spacing, (int)code);

        // Words may follow a value, but the rest of a table's row may not.
        double Single() =>
            lines.Next() && lines.NumberCount == 1 && Enumerable.Range(1, lines.Count).Count(i => lines.TryNumber(i, out _)) < 4
                ? lines.Number(0, "")
                : double.NaN;
    }

    private SurveyDraft Read(double spacing, int code)
    {
        bool general = code is General or Gradient or BoreholeResistivity or BoreholeResistance;
        if (!general && !IndexArray.IsKnown(code))
        {
            throw _lines.Error($"RES2DINV has no array code {code}. The codes are 1 to 8, 10 to 13, and 15.");
        }

        _columns.AreResistances = code == BoreholeResistance;
        if (code is General or Gradient)
        {
            _columns.ReadValueKind(_lines);
        }

        ReadPoles(code);
        double offset = 0;
        if (IndexArray.HasOffset(code))
        {
            offset = _lines.Number(0, "the distance across the line");
            _lines.Expect("the number of readings");
        }

        int count = _lines.RowCount("readings", SurveyDraft.MaxReadings);
        int xFlag = Flag("the type of x location", 2);
        ReadIpFlag();
        _columns.ReadErrorHeader(_lines);
        if (general)
        {
            ReadGeneralRows(count, code is BoreholeResistivity or BoreholeResistance);
            _draft.AlongGround = xFlag == 2 && !_draft.HasDepths;
        }
        else
        {
            ReadIndexRows(count, new IndexArray(code, spacing, offset), xFlag == 1);
        }

        _columns.Finish(_draft);
        if (_lines.NextAfterRows(count, 3))
        {
            ReadTopography(general);
        }

        return _draft;
    }

    private int Flag(string what, int highest) =>
        _lines.Expect(what).Integer(0, what) is >= 0 and int flag && flag <= highest
            ? flag
            : throw _lines.Error($"{what} runs from 0 to {highest}, and cannot be {_lines[0]}.");

    // 1 is the time domain, 2 the frequency domain, and 11 a decay. Some exporters leave the flag out before an error header.
    private void ReadIpFlag()
    {
        int before = _lines.Line;
        if (_lines.Expect("the IP flag").Contains("Error estimate"))
        {
            _lines.MoveTo(before);
            return;
        }

        int flag = _lines.Integer(0, "the IP flag");
        if (flag is not (0 or 1 or 2 or WindowedIp))
        {
            throw _lines.Error($"the IP flag is 0, 1, 2 or {WindowedIp}, and cannot be {flag}.");
        }

        if (flag > 0)
        {
            _columns.ReadIpHeader(_lines, _draft, flag == WindowedIp);
        }
    }

    private void ReadPoles(int code)
    {
        if (!_lines.Expect("the number of readings").Contains("Remote"))
        {
            return;
        }

        for (int pole = 0; _lines.Expect("the number of readings").NumberCount != 1;)
        {
            _exactFactors |= _lines.Contains("Exact");
            if (_lines.NumberCount > 1 && pole < (code is 2 or General ? 2 : 1))
            {
                _poles[pole++] = new Electrode(_lines.Number(0, "x"), _lines.Number(1, "y"), _lines.Count > 2 ? _lines.Number(2, "z") : 0);
            }
        }

        _draft.StatesPoles = true;
        _draft.Note(
            $"The remote electrodes are modelled where the file puts them. Its apparent resistivities use the {(_exactFactors ? "exact" : "approximate")} geometric factor."
        );
    }

    private void ReadGeneralRows(int count, bool boreholes)
    {
        _draft.HasDepths = boreholes;
        while (boreholes && !_lines.Expect("the line 'Measured data'").Contains("Measured"))
        {
            // The lists of electrodes add nothing to the rows.
        }

        for (int row = 0; row < count && _lines.NextRowOrEnd(row, count, 6, _draft); row++)
        {
            int electrodes = GeotomoColumns.ElectrodeCount(_lines);
            Add(_columns.Read(_lines, 1 + (2 * electrodes), GeotomoColumns.Electrodes(electrodes, 1, 2, Electrode)));
        }

        int Electrode(int at)
        {
            double x = _lines.Number(at, "an x"),
                z = _lines.Number(at + 1, "a z");
            return SurveyDraft.IsRemoteCode(x)
                ? Reading.Remote
                : _draft.At(boreholes ? new Electrode(x, 0, -z, z) : new Electrode(x, 0, z), _lines.Line);
        }
    }

    private void ReadIndexRows(int count, IndexArray array, bool midpoints)
    {
        List<IndexRow> rows = new(count);
        for (int row = 0; row < count && _lines.NextRowOrEnd(row, count, array.Width + 1, _draft); row++)
        {
            double x = _lines.Number(0, "x"),
                a = _lines.Number(1, "the spacing a"),
                n = array.Width == 3 ? _lines.Number(2, "the factor n") : 1;
            if (a <= 0 || n == 0 || (n < 0 && !array.CanReverse))
            {
                throw _lines.Error(
                    a <= 0
                        ? "the spacing a must be positive."
                        : "the factor n must be positive; only pole-dipole readings can be reversed with a negative one."
                );
            }

            rows.Add(new IndexRow(x, a, n, _columns.Read(_lines, array.Width, default)));
        }

        // Positions computed from a rounded x must still meet.
        _draft.Tolerance = Math.Clamp(0.03 * array.Spacing, 1e-3, 0.011);
        Func<IndexRow, double> toLeftmost = midpoints ? array.MidpointRule([.. rows], _draft) : _ => 0;
        foreach (IndexRow row in rows)
        {
            Electrode?[] four = array.Place(row, row.X - toLeftmost(row));
            Add(row.Values with { A = At(0), B = At(1), M = At(2), N = At(3), StackingError = double.NaN });

            int At(int role) => four[role] is { } position ? _draft.At(position, row.Values.Line) : Reading.Remote;
        }
    }

    private void Add(Reading reading)
    {
        if (_poles[0] is not null && !_exactFactors && !_columns.AreResistances)
        {
            reading = reading with { Resistance = reading.ReportedResistivity / HalfSpace.Factor(_draft.Electrodes, reading) };
        }

        _draft.Add(reading with { B = Pole(reading.B, _poles[0]), N = Pole(reading.N, _poles[1]) });

        int Pole(int electrode, Electrode? position) =>
            electrode < 0 && position is { } place && !SurveyDraft.IsRemoteCode(place.X) ? _draft.At(place, reading.Line) : electrode;
    }

    private void ReadTopography(bool general)
    {
        if (_lines.NumberCount == 0 && _lines.Contains("Topograph"))
        {
            _lines.Expect("the topography flag");
        }

        int flagLine = _lines.Line,
            flag = _lines.Lenient(0) is 1 or 2 ? _lines.Integer(0, "") : 0;
        if (flag == 0)
        {
            NoteTheRest();
            return;
        }

        int count = _lines.Expect("the number of topography points").RowCount("topography points", SurveyDraft.MaxReadings);
        var points = new GroundPoint[count];
        for (int i = 0; i < count; i++)
        {
            _lines.NextRow(i, count, "topography points", 2);
            Electrode point = SurveyDraft.Checked(
                new Electrode(_lines.Number(0, "x"), 0, _lines.Number(1, "the elevation")),
                _lines.File.Path,
                _lines.Line
            );
            points[i] = new GroundPoint(point.X, 0, point.Z);
        }

        if (_lines.Next() && _lines.NumberCount == 2 && _lines.Lenient(1) != 0)
        {
            throw _lines.Error($"more topography points follow the {count} that line {flagLine + 1} declares. Correct the count.");
        }

        if (count > 0)
        {
            _draft.AlongGround = flag == 2 || (general && _draft.AlongGround);
            _draft.Elevations = new ElevationData(TieToFirstElectrode(points), _lines.File.Path)
            {
                IsProfile = true,
                AlongGround = flag == 2,
            };
        }

        NoteTheRest();
    }

    // The number after the table names its point at the first electrode, and so can shift the table along the line.
    private GroundPoint[] TieToFirstElectrode(GroundPoint[] points)
    {
        double[] line = [.. _draft.Electrodes.Where(e => e != _poles[0] && e != _poles[1]).Select(e => e.X)];
        if (!(_lines.Lenient(0) is >= 1 and double pointer) || pointer > points.Length || line.Length == 0)
        {
            return points;
        }

        double shift = line.Min() - points[(int)pointer - 1].X;
        HashSet<double> listed = [.. points.Select(p => Math.Round(p.X, 2))];
        if (Math.Abs(shift) < 0.005 || Array.TrueForAll(line, x => listed.Contains(Math.Round(x, 2))))
        {
            // A table with a point at every electrode is in place already, even if the first electrode has no readings.
            return points;
        }

        _draft.Note(
            $"The topography table was shifted by {shift:0.###} m, because the file ties its point {pointer} to the first electrode."
        );
        return Array.ConvertAll(points, p => p with { X = p.X + shift });
    }

    private void NoteTheRest()
    {
        while (_lines.Count > 0 && _lines.NumberCount > 0 && _lines.Next())
        {
            if (_lines.NumberCount != 1 && _lines.Lenient(0) != 0)
            {
                break;
            }
        }

        if (_lines.Count > 0)
        {
            _draft.Warn(
                $"What follows from line {_lines.Line} is not used (fixed regions, water layers and global coordinates are not read): {TextFile.Quote(_lines.Text)}."
            );
        }
    }
}
