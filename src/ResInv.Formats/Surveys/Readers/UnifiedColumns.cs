using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>The readings of the unified format, under the names of their columns.</summary>
internal sealed class UnifiedColumns
{
    /// <summary>A pole serves in more of the readings than this, and an electrode on the line in fewer.</summary>
    private const double PoleShare = 0.3;

    private readonly Header _names;
    private readonly SurveyDraft _draft;
    private readonly Column?[] _electrodes;
    private readonly Column? _r,
        _rhoa,
        _k,
        _u,
        _i,
        _error,
        _stacking,
        _valid;
    private readonly double _ohms,
        _ohmMetres,
        _volts,
        _amperes,
        _factorMetres,
        _errorScale,
        _stackingScale;
    private readonly IpColumns? _ip;
    private readonly int _width;
    private bool _factorsHaveSigns;

    public UnifiedColumns(Header names, SurveyDraft draft, IpKind? ipKind)
    {
        (_names, _draft) = (names, draft);
        _electrodes = [names.Require("a", "c1"), names.Find("b", "c2"), names.Require("m", "p1"), names.Find("n", "p2")];
        (_r, _rhoa, _k) = (names.Find("r", "rho", "z"), names.Find("rhoa", "ra"), names.Find("k"));
        (_u, _i) = (names.Find("u", "v"), names.Find("i"));
        (_error, _valid) = (names.Find("err", "error", "std"), names.Find("valid"));
        foreach (Column column in names.Columns)
        {
            _width = column.IsUsed ? column.Index + 1 : _width;
        }

        _stacking = names.Find("dev");
        (_ohms, _ohmMetres) = (names.Scale(_r, Units.Ohms), names.Scale(_rhoa, Units.OhmMetres));
        (_volts, _amperes) = (names.Scale(_u, Units.Volts), names.Scale(_i, Units.Amperes));
        (_factorMetres, _stackingScale) = (names.Scale(_k, Units.Metres), names.Scale(_stacking, Units.Fraction));
        _errorScale = ValueColumns.ErrorScale(names, _error, draft);
        _ip = IpColumns.Find(names, draft, kind: ipKind);
        foreach (int role in (ReadOnlySpan<int>)[1, 3])
        {
            if (_electrodes[role] is null)
            {
                UnreadColumns.ExplainPole(draft, role, "abmn"[role..(role + 1)], names.Unused);
            }
        }
    }

    /// <summary>Reads the rows that follow the current line.</summary>
    public void Read(LineReader lines, int count, List<Electrode> electrodes)
    {
        int start = lines.Line;
        (int first, int flagged) = LookOver(lines, count, electrodes.Count);
        lines.MoveTo(start);
        for (int row = 0; row < count; row++)
        {
            lines.Next();
            Reading reading = Read(lines, electrodes, first);
            bool valid = flagged == count || IsValid(lines);
            _draft.Add(valid ? reading : reading with { Resistance = double.NaN, ReportedResistivity = double.NaN, Ip = null });
        }

        if (flagged == count)
        {
            _draft.Warn(
                $"Every row is flagged as not valid, as pyGIMLi writes them until they are marked. They are used all the same;",
                $"to confirm that, set 'valid' to 1 or remove the column."
            );
        }
        else if (flagged > 0)
        {
            _draft.Note($"{flagged} readings are marked as not valid, and are read without a value.");
        }

        _draft.DerivesResistance = true;
        _ip?.Explain(_draft);
        PoleCheck.WarnOfLonePoles(_draft);
        UnreadColumns.Note(_draft, _names);
    }

    private static bool IsValue(double value) => double.IsFinite(value) && value != 0;

    private bool IsValid(LineReader lines) => _valid is null || lines.Number(_valid.Index, "valid") != 0;

    // Finds the first electrode's number, and how many rows are flagged. Numbering from 0 leaves the last electrode unused.
    private (int First, int Flagged) LookOver(LineReader lines, int count, int electrodes)
    {
        (int flagged, int zeros, int zeroRoles, bool usesLast) = (0, 0, 0, false);
        for (int row = 0; row < count; row++)
        {
            lines.NextRow(row, count, "readings", _width);
            flagged += IsValid(lines) ? 0 : 1;
            _factorsHaveSigns |= lines.Lenient(_k?.Index ?? -1) < 0;
            for (int role = 0; role < 4; role++)
            {
                double number = lines.Lenient(_electrodes[role]?.Index ?? -1);
                (zeros, zeroRoles) = number == 0 ? (zeros + 1, zeroRoles | (1 << role)) : (zeros, zeroRoles);
                usesLast |= number >= electrodes;
            }
        }

        // A pole is B or N, which are bits 1 and 3.
        bool fromZero = zeros > 0 && !usesLast && zeros < count && (zeros < PoleShare * count || (zeroRoles & 0b0101) != 0);
        if (fromZero)
        {
            _draft.Warn(
                $"The readings use electrode 0 but never electrode {electrodes}, so they are taken as numbered from 0.",
                $"Messages count them from 1."
            );
        }

        return (fromZero ? 0 : 1, flagged);
    }

    // pyGIMLi writes zeros for what it does not know, so a zero yields to the next source.
    private Reading Read(LineReader lines, List<Electrode> electrodes, int first)
    {
        var reading = new Reading(Electrode(0), Electrode(1), Electrode(2), Electrode(3)) { Line = lines.Line };
        double stated = Value(_r) * _ohms,
            rhoa = Value(_rhoa) * _ohmMetres;
        double r = IsValue(stated) ? stated : Value(_u) * _volts / (Value(_i) * _amperes);
        if (
            !IsValue(r)
            && IsValue(rhoa)
            && !NoData.IsReadingCode(rhoa)
            && lines.Lenient(_k?.Index ?? -1) * _factorMetres is var k
            && IsValue(k)
        )
        {
            r = rhoa / (_factorsHaveSigns ? k : ValueColumns.Signed(k, electrodes, reading));
        }

        r =
            IsValue(r) ? r
            : IsValue(rhoa) ? double.NaN
            : stated;
        return reading with
        {
            Resistance = r,
            ReportedResistivity = IsValue(r) && rhoa == 0 ? double.NaN : rhoa,
            RelativeError = Value(_error) * _errorScale,
            StackingError = lines.Lenient(_stacking?.Index ?? -1) * _stackingScale,
            Ip = _ip?.Read(column => lines.Lenient(column.Index)) is { Value: not 0 } ip ? ip : null,
        };

        double Value(Column? column) => column is null ? double.NaN : lines.Optional(column.Index, column.Name);

        // Files that count from 0 write a pole as −1.
        int Electrode(int role)
        {
            int index = _electrodes[role] is { } column ? lines.Integer(column.Index, "an electrode's number") - first : Reading.Remote;
            return index >= Reading.Remote && index < electrodes.Count
                ? index
                : throw lines.Error(
                    $"there is no electrode {lines[_electrodes[role]!.Index]}: the file lists {electrodes.Count}, "
                        + $"and 0 stands for a remote one."
                );
        }
    }
}
