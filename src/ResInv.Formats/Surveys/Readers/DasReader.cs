using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>
/// The MPT DAS-1, and ERTLab's data file: a block of electrodes, keys that give the place of each column, and a block of readings.
/// </summary>
internal sealed class DasReader
{
    /// <summary>The settings above the electrodes take some sixty lines, and a few more for each window or frequency.</summary>
    private const int MostSettings = 400;

    private readonly TextFile _file;
    private readonly SurveyDraft _draft;
    private readonly Dictionary<string, double> _keys = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(int Cable, int Number), int> _electrodes = [];
    private readonly List<string> _cells = [];
    private int _line;

    private DasReader(TextFile file) => (_file, _draft) = (file, new SurveyDraft(file.Path, "mpt-das1"));

    public static SurveyDraft? TryRead(TextFile file) =>
        SurveyReader.FindLine(file, "#elec_start", MostSettings) is > 0 and int start ? new DasReader(file).Read(start) : null;

    private SurveyDraft Read(int electrodeStart)
    {
        int dataStart = SurveyReader.FindLine(_file, "#data_start", _file.LineCount);
        for (_line = 1; _line < dataStart; _line++)
        {
            if (
                Split(0)
                && _cells is [['#', .. string key], string value, ..]
                && Numbers.TryParseEither(value.TrimEnd(','), out double number)
            )
            {
                _keys[key.TrimEnd('=')] = number;
            }
        }

        if (dataStart == 0 || _keys.GetValueOrDefault("data_appres", 1) != 1)
        {
            throw _file.Error(
                0,
                dataStart == 0
                    ? "this DAS-1 file has no '#data_start'. It looks truncated."
                    : "only DAS-1 and ERTLab files of resistances ('#data_appres= 1') are read. Export this one as V/I."
            );
        }

        if (_keys.GetValueOrDefault("SXcale", 1) != 1)
        {
            _draft.Warn($"The file's scale of {_keys["SXcale"]} is taken as applied to its positions already. Check the spacing.");
        }

        ReadElectrodes(electrodeStart);
        ReadReadings(dataStart);
        return _draft;
    }

    private void ReadElectrodes(int start)
    {
        (int cable, int number) = (Column("elec_cable_col", 1), Column("elec_id_col", 2));
        (int x, int y, int z, int ground) = (
            Column("elec_x_col", 3),
            Column("elec_y_col", 4),
            Column("elec_z_col", 5),
            Column("elec_elev_col", -1)
        );
        for (_line = start; NextRow("#elec_end", Math.Max(cable, number) + 1);)
        {
            var place = new Electrode(Number(x, "x"), Number(y, "y"), Number(z, "z"));
            place = ground < 0 ? place : place with { Depth = Math.Max(0, Number(ground, "the terrain's z") - place.Z) };
            _draft.HasDepths |= place.Depth > 0;
            bool remote = SurveyDraft.IsRemoteCode(place.X) || SurveyDraft.IsRemoteCode(place.Y);
            _electrodes[Label(cable, number)] = remote ? Reading.Remote : _draft.AddElectrode(place, _line);
        }
    }

    private void ReadReadings(int start)
    {
        (int Cable, int Number)[] roles =
        [
            .. "abmn".Select((role, i) => (Column($"data_{role}_cable_col", (2 * i) + 2), Column($"data_{role}_elec_col", (2 * i) + 3))),
        ];
        int labels = roles.Max(role => role.Number) + 1;
        (int resistance, int deviation) = (Column("data_res_col", labels + 1), Column("data_std_res_col", -1));
        int apparent = SurveyReader.FindLine(_file, " Appres ", start + 3) > start ? labels : -1;
        Func<Reading, Reading> addIp = IpReader(start, resistance);
        int failed = 0;
        for (_line = start; NextRow("#data_end", labels);)
        {
            var reading = new Reading(Electrode(roles[0]), Electrode(roles[1]), Electrode(roles[2]), Electrode(roles[3])) { Line = _line };

            // A reading that failed has its reason in place of the values, between stars.
            if (_file[_line].Contains('*'))
            {
                _draft.Add(reading);
                failed++;
                continue;
            }

            double ohms = Number(resistance, "the resistance");
            _draft.Add(
                addIp(
                    reading with
                    {
                        Resistance = ohms,
                        StackingError = Lenient(deviation) / ohms,
                        ReportedResistivity = Lenient(apparent),
                    }
                )
            );
        }

        if (failed > 0)
        {
            _draft.Note($"{failed} readings failed in the instrument, and have no value.");
        }
    }

    private Func<Reading, Reading> IpReader(int start, int resistance)
    {
        int first = Column("data_ip_wind_col", -1);
        if (first >= 0 && _keys.TryGetValue("data_Num_Freq", out double frequencies))
        {
            // Each frequency has an amplitude, its deviation, and then the phase.
            _draft.Note($"The file holds {frequencies} frequencies. Only the one that it names for its resistances is used.");
            return reading => reading.WithImpedancePhase(Lenient(resistance + 2), IpTiming.Unknown);
        }

        if (first >= 0 && _keys.TryGetValue("FFrequ", out double hertz))
        {
            var frequency = new IpTiming { FrequencyHz = hertz };
            return reading => reading.WithImpedancePhase(Lenient(first), frequency);
        }

        if (
            first >= 0
            && SurveyReader.FindLine(_file, "! num", start + 3) > start
            && SurveyReader.FindLine(_file, "(mV/V)", start + 3) <= start
        )
        {
            _draft.Warn($"The IP windows are not headed mV/V, and are not used.");
            first = -1;
        }

        List<int> values = first < 0 ? [] : [first],
            errors = [Column("data_std_ip_col", -1)];
        for (int n = 2; first >= 0 && Column($"data_ip_win{n}_col", -1) is >= 0 and int column; n++)
        {
            values.Add(column);
            errors.Add(Column($"data_std_ip{n}_col", -1));
        }

        double[] seconds = [.. values.Select((_, n) => _keys.GetValueOrDefault($"TW{n + 1:00}") / 1000)];
        var timing = new IpTiming
        {
            DelaySeconds = _keys.GetValueOrDefault("TIPDly", double.NaN) / 1000,
            WindowSeconds = seconds.All(s => s > 0) ? seconds : [],
        };
        return reading => reading with { Ip = IpValue.OfWindows([.. values.Select(Lenient)], [.. errors.Select(Lenient)], timing) };
    }

    // The keys count from 1, and give 0 or less for a column that is absent.
    private int Column(string key, int usual) => (int)Math.Clamp(_keys.GetValueOrDefault(key, usual), 0, Cells.MaxCount) - 1;

    private bool NextRow(string end, int labels)
    {
        while (++_line <= _file.LineCount)
        {
            if (
                Split(labels)
                && _cells[0][0] != '!'
                && (_cells[0][0] != '#' || _cells[0].StartsWith(end, StringComparison.OrdinalIgnoreCase))
            )
            {
                return _cells[0][0] != '#';
            }
        }

        // A run that was stopped leaves its readings open, but ends in a whole row.
        _line = _file.LineCount;
        if (_draft.Readings.Count == 0 || !_file.EndsWithLineBreak)
        {
            throw _file.Error(_line, $"the file ends before '{end}'. It looks truncated.");
        }

        _draft.Warn($"The file ends before '{end}', so the run was stopped or the file is cut short.");
        return false;
    }

    // A comma parts a cable from its electrode, as in 001,07. After those labels it can only be a decimal mark.
    private bool Split(int labels)
    {
        _cells.Clear();
        foreach (string word in _file[_line].ToString().Split([' ', '\t', ';', '"', '\u00A0'], StringSplitOptions.RemoveEmptyEntries))
        {
            _cells.AddRange(
                _cells.Count < labels && word[0] is not ('!' or '#') ? word.Split(',', StringSplitOptions.RemoveEmptyEntries) : [word]
            );
        }

        return _cells.Count > 0;
    }

    private double Lenient(int column) =>
        column >= 0 && column < _cells.Count && Numbers.TryParseEither(_cells[column], out double value) ? value : double.NaN;

    private double Number(int column, string what) =>
        Lenient(column) is var value && !double.IsNaN(value)
            ? value
            : throw _file.Error(_line, $"{what} {Numbers.Complaint(column >= 0 && column < _cells.Count ? _cells[column] : "")}");

    private (int, int) Label(int cable, int number) =>
        (cable < 0 ? 0 : (int)Number(cable, "a cable's number"), (int)Number(number, "an electrode's number"));

    private int Electrode((int Cable, int Number) columns)
    {
        (int cable, int number) = Label(columns.Cable, columns.Number);
        return _electrodes.TryGetValue((cable, number), out int index) ? index
            : number == 0 ? Reading.Remote
            : throw _file.Error(
                _line,
                $"there is no electrode {number} on cable {cable} among the {_electrodes.Count} that the file lists."
            );
    }
}
