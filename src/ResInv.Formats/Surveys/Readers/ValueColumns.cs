using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The measured values of a table, under their usual names and in the units that the header gives.</summary>
internal sealed class ValueColumns
{
    private readonly SurveyDraft _draft;
    private readonly Column? _resistance, _rhoa, _voltage, _current, _factor, _error, _stacking;
    private readonly double _ohms, _ohmMetres, _ratio, _stackingScale;
    private readonly double? _errorOhms;
    private readonly IpColumns? _ip;

    /// <param name="header">Its columns of electrodes must have been found already.</param>
    /// <param name="draft">Where the readings go.</param>
    /// <param name="timing">What the lines above the table say of its IP windows.</param>
    public ValueColumns(Header header, SurveyDraft draft, IpTiming? timing = null)
    {
        _draft = draft;
        _resistance = header.Find("resistance_ohm", "resistance", "r", "resist", "transfer resistance", "v/i", "u/i");
        _rhoa = header.Find("rhoa_ohm_m", "rhoa", "apparent resistivity", "app resistivity", "app res", "rho app", "ra", "pa", "app", "rho", "resistivity");

        // Res is short for both, so only its unit can tell.
        _rhoa ??= header.Has("res") && _resistance is null && header.Find("res") is { Unit.Length: > 0 } res ? res : null;
        if (_resistance is null && _rhoa is not null && Units.Ohms(_rhoa.Unit) is not null)
        {
            (_resistance, _rhoa) = (_rhoa, null);
        }

        (_voltage, _current) = (header.Find("vmn", "vp", "u", "v", "voltage", "dv", "delta v", "delta u", "potential"), header.Find("iab", "in", "i", "current"));
        if (_resistance is not null || _voltage is null || _current is null)
        {
            (_voltage, _current) = (null, null);
        }
        else if (_voltage.Unit.Length == 0 != (_current.Unit.Length == 0))
        {
            throw draft.Error($"of {TextFile.Quote(_voltage.Name)} and {TextFile.Quote(_current.Name)}, only one has a unit. Give both, as in 'U (mV)' and 'I (mA)'.", header.Line);
        }
        else if (_voltage.Unit.Length == 0 && draft.Format == "table")
        {
            draft.Note($"Voltage and current have no units, and are taken to match (V and A, or mV and mA).");
        }

        _factor = header.Find("k_m", "k", "geometric factor");
        _error = header.Find("relative_error", "err", "error", "rel error", "rel err");
        _stacking = header.Find("stacking_error", "stack error", "dev rho", "dev", "var", "st-dev", "r_std");
        (_ohms, _ohmMetres, _ratio) = (header.Scale(_resistance, Units.Ohms), header.Scale(_rhoa, Units.OhmMetres), header.Scale(_voltage, Units.Volts) / header.Scale(_current, Units.Amperes));
        _errorOhms = _error is null || _error.Unit.Length == 0 || Units.IsPercent(_error.Unit) ? null : header.Scale(_error, Units.Ohms);
        _stackingScale = _stacking is { Unit: "", BareKey: "stackingerror" or "stackerror" } ? 1 : 0.01;
        _ip = IpColumns.Find(header, draft, timing);
        draft.DerivesResistance = _voltage is null;
        if (_resistance is null && _rhoa is null && _voltage is null && PositionColumns.Others(header) is [_, ..] others)
        {
            draft.Warn($"No measured value was found among the columns {Column.List(others)}. If one holds it, name it 'resistance' or 'rhoa', or name two 'voltage' and 'current'.");
        }
    }

    /// <summary>Whether a column is one of the values read.</summary>
    public bool Reads(Column column) => ((Column?[])[_resistance, _rhoa, _voltage, _current, _factor, _error, _stacking]).Contains(column);

    /// <summary>A stored geometric factor with its sign, which some programs drop.</summary>
    public static double Signed(double factor, IReadOnlyList<Electrode> electrodes, Reading reading) =>
        factor > 0 && HalfSpace.Response(electrodes, reading) is < 0 and double response && !HalfSpace.IsNull(electrodes, reading, response) ? -factor : factor;

    /// <summary>Refuses relative errors that can only be percentages.</summary>
    public static void CheckErrors(SurveyDraft draft, string percentName)
    {
        List<double> errors = draft.Readings.ConvertAll(r => r.RelativeError).FindAll(double.IsFinite);
        if (Sample.Median(errors) is >= 1 and double median)
        {
            throw draft.Error(
                $"the errors are typically {median:G3}, too large for fractions. If they are percentages, name their column '{percentName}'.", draft.Readings.Find(r => r.RelativeError >= 1).Line);
        }
    }

    /// <summary>Adds a row's reading to the draft.</summary>
    public void Add(TableRow row, Reading reading)
    {
        row.RequireCells(_resistance ?? _current ?? _rhoa);
        double r = _voltage is null ? row.Optional(_resistance) * _ohms : row.Optional(_voltage) / row.Optional(_current) * _ratio;
        bool needsRhoa = _voltage is null && double.IsNaN(r);
        double rhoa = (needsRhoa ? row.Optional(_rhoa) : row.Lenient(_rhoa)) * _ohmMetres;
        if (needsRhoa && row.Lenient(_factor) is (> 0 or < 0) and double k)
        {
            r = rhoa / (_draft.Labels.Count > 0 ? k : Signed(k, _draft.Electrodes, reading));
        }

        _draft.Add(reading with
        {
            Resistance = r,

            // The draft is in the file's length unit, and a column that names its own unit is in metres already.
            ReportedResistivity = _rhoa?.Unit is null or "" ? rhoa : rhoa / (_draft.MetresPerUnit ?? 1),
            RelativeError = _errorOhms is { } ohms ? row.Optional(_error) * ohms / Math.Abs(r) : row.Fraction(_error),
            StackingError = row[_stacking].EndsWith('%') ? row.Fraction(_stacking) : row.Lenient(_stacking) * _stackingScale,
            Ip = _ip?.Read(row.Lenient),
            Line = row.Line,
        });
    }
}
