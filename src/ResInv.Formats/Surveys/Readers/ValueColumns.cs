using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The measured values of a table, under their usual names and in the units that the header gives.</summary>
internal sealed class ValueColumns
{
    /// <summary>Instruments average the ratio and not its parts, so a stated resistance may differ from V/I by some per cent.</summary>
    private const double Disagreement = 1.25;

    private readonly Header _header;
    private readonly SurveyDraft _draft;
    private readonly Column? _resistance,
        _rhoa,
        _voltage,
        _current,
        _factor,
        _error,
        _stacking,
        _deviation;
    private readonly double _ohms,
        _ohmMetres,
        _ratio,
        _factorMetres,
        _errorScale,
        _stackingScale;
    private readonly bool _factorsHaveSigns;
    private readonly IpColumns? _ip;
    private readonly List<double> _ratiosToStated = [];

    /// <param name="table">Its columns of electrodes must have been found already.</param>
    /// <param name="draft">Where the readings go.</param>
    /// <param name="timing">What the lines above the table say of its IP windows.</param>
    public ValueColumns(Table table, SurveyDraft draft, IpTiming? timing = null)
    {
        Header header = _header = table.Header;
        _draft = draft;
        _resistance = header.Find("resistance_ohm", "resistance", "r", "resist", "transfer resistance", "v/i", "u/i", "v/a");
        _rhoa = header.Find(
            "rhoa_ohm_m",
            "rhoa",
            "apparent resistivity",
            "app resistivity",
            "app res",
            "app r",
            "rho app",
            "ra",
            "pa",
            "app",
            "rho",
            "resistivity"
        );

        // Res is short for both, so only its unit can tell.
        _rhoa ??=
            _resistance is null && header.Columns.Any(column => column is { BareKey: "res", Unit.Length: > 0 }) ? header.Find("res") : null;
        if (_resistance is null && _rhoa is not null && Units.Ohms(_rhoa.Unit) is not null)
        {
            (_resistance, _rhoa) = (_rhoa, header.FindUnused("res"));
        }

        _voltage = header.FindUnused("vmn", "vp", "u", "v", "voltage", "volt", "dv", "delta v", "delta u", "potential");
        _current = header.Find("iab", "in", "i", "current");
        if (_resistance is null && _rhoa is null && _current is null && _voltage is { Unit: "" })
        {
            (_resistance, _voltage) = (_voltage, null);
            draft.Warn(
                $"There is no current, so {TextFile.Quote(_resistance.Name)} is taken as volts for one ampere,",
                $"as SimPEG writes it. Otherwise add a column 'current'."
            );
        }

        _ratio = VoltsPerAmpere();
        _factor = header.Find("k_m", "k", "geometric factor");
        _error = header.Find(
            "relative_error",
            "err",
            "error",
            "rel error",
            "rel err",
            "uncertainty",
            "uncert",
            "std",
            "sd",
            "res error",
            "mag err"
        );
        _deviation = header.Find(CorrectionMark.Deviation);
        _stacking = header.Find("stacking_error", "stack error", "dev rho", "dev", "var", "st-dev", "r_std");

        // The draft is in the file's length unit, and a column that names its own unit is in metres already.
        double metres = draft.MetresPerUnit ?? 1;
        _ohms = header.Scale(_resistance, Units.Ohms);
        _ohmMetres = header.Scale(_rhoa, Units.OhmMetres, metres) / metres;
        _factorMetres = header.Scale(_factor, Units.Metres, metres) / metres;
        _factorsHaveSigns = _factor is not null && Array.Exists(table.Rows, row => row.Lenient(_factor) < 0);
        _errorScale = ErrorScale(header, _error, draft);
        if (_error is { Unit: "" } && Array.Exists(table.Rows, row => row[_error].EndsWith('%')))
        {
            (draft.ErrorsAre, _errorScale) = (ErrorBasis.Percent, 100);
        }

        _stackingScale = header.Scale(_stacking, Units.Fraction, _stacking?.BareKey is "stackingerror" or "stackerror" ? 1 : 0.01);
        _ip = IpColumns.Find(header, draft, timing);
        draft.DerivesResistance = _resistance is not null || double.IsNaN(_ratio);
        if (_resistance is null && _rhoa is null && double.IsNaN(_ratio) && header.Columns.Where(IsStranger).ToArray() is [_, ..] others)
        {
            draft.Warn(
                $"No measured value was found among the columns {Column.List(others)}. If one holds it, name it 'resistance' or 'rhoa', or name two 'voltage' and 'current'."
            );
        }

        bool IsStranger(Column column) => column == _voltage || column == _current || (!column.IsUsed && column.FullKey.Length > 0);
    }

    /// <summary>A stored geometric factor with its sign, for a file in which none is negative: some programs drop them.</summary>
    public static double Signed(double factor, IReadOnlyList<Electrode> electrodes, Reading reading) =>
        factor > 0 && HalfSpace.Response(electrodes, reading) is < 0 and double response && !HalfSpace.IsNull(electrodes, reading, response)
            ? -factor
            : factor;

    /// <summary>Tells the draft what a column of errors is in, and returns the factor to that.</summary>
    public static double ErrorScale(Header header, Column? error, SurveyDraft draft)
    {
        string unit = error?.Unit ?? "";
        (draft.ErrorsAre, double scale) =
            unit.Length == 0
                ? (error?.FullKey.StartsWith("rel", StringComparison.Ordinal) == true ? ErrorBasis.Fraction : ErrorBasis.Unstated, 1)
            : Units.IsPercent(unit) ? (ErrorBasis.Percent, 1)
            : Units.Fraction(unit) is { } fraction ? (ErrorBasis.Fraction, fraction)
            : Units.OhmMetres(unit) is { } ohmMetres ? (ErrorBasis.OhmMetre, ohmMetres / (draft.MetresPerUnit ?? 1))
            : (ErrorBasis.Ohm, header.Scale(error, Units.Ohms));
        return scale;
    }

    /// <summary>Adds a row's reading to the draft.</summary>
    public void Add(TableRow row, Reading reading)
    {
        bool divides = _resistance is null && !double.IsNaN(_ratio);
        row.RequireCells(divides ? _current : _resistance ?? _rhoa);
        double r = divides ? row.Optional(_voltage) / row.Optional(_current) * _ratio : row.Optional(_resistance) * _ohms;
        if (!divides && Math.Abs(row.Lenient(_voltage) / row.Lenient(_current) * _ratio / r) is > 0 and < 1e300 and double ratio)
        {
            _ratiosToStated.Add(ratio);
        }

        bool needsRhoa = !divides && double.IsNaN(r);
        double rhoa = (needsRhoa ? row.Optional(_rhoa) : row.Lenient(_rhoa)) * _ohmMetres;
        if (needsRhoa && row.Lenient(_factor) * _factorMetres is (> 0 or < 0) and double k && !NoData.IsReadingCode(rhoa))
        {
            r = rhoa / (_draft.Labels.Count > 0 || _factorsHaveSigns ? k : Signed(k, _draft.Electrodes, reading));
        }

        _draft.Add(
            reading with
            {
                Resistance = r,
                ReportedResistivity = rhoa,
                RelativeError =
                    row[_error].EndsWith('%') && _draft.ErrorsAre == ErrorBasis.Percent
                        ? 100 * row.Fraction(_error)
                        : row.Optional(_error) * _errorScale,
                CorrectionDeviation = row.Lenient(_deviation) is > 0 and double deviation ? deviation : 0,
                StackingError = row[_stacking].EndsWith('%') ? row.Fraction(_stacking) : row.Lenient(_stacking) * _stackingScale,
                Ip = _ip?.Read(row.Lenient),
                Line = row.Line,
            }
        );
    }

    /// <summary>Says what was not used, and what the rows contradict.</summary>
    public void Finish()
    {
        if (Sample.Median(_ratiosToStated) is (> Disagreement or < 1 / Disagreement) and double ratio)
        {
            _draft.Warn(
                $"Voltage over current is typically {ratio:G3} times the file's resistance, which is used. Check the units of all three."
            );
        }

        _ip?.Explain(_draft);
        UnreadColumns.Note(_draft, _header);
    }

    // NaN if the two cannot give a resistance. Beside a stated one they only check it, and so are never refused.
    private double VoltsPerAmpere()
    {
        if (_voltage is null || _current is null)
        {
            return double.NaN;
        }

        if (_resistance is not null)
        {
            return Units.Volts(_voltage.Unit) / Units.Amperes(_current.Unit) ?? double.NaN;
        }

        if (_voltage.Unit.Length == 0 != (_current.Unit.Length == 0))
        {
            throw _draft.Error(
                $"of {TextFile.Quote(_voltage.Name)} and {TextFile.Quote(_current.Name)}, only one has a unit.",
                $"Give both, as in 'U (mV)' and 'I (mA)'.",
                _header.Line
            );
        }

        if (_voltage.Unit.Length == 0 && _draft.Format == "table")
        {
            _draft.Note($"Voltage and current have no units, and are taken to match (V and A, or mV and mA).");
        }

        return _header.Scale(_voltage, Units.Volts) / _header.Scale(_current, Units.Amperes);
    }
}
