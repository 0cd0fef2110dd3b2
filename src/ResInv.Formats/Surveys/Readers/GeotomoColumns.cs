using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>What RES2DINV and RES3DINV rows hold after their geometry: the value, perhaps its error, and perhaps IP.</summary>
internal sealed class GeotomoColumns
{
    private GeotomoIp? _ip;
    private int _errorType = -1,
        _wordsForErrors,
        _shortRows;

    public bool AreResistances { get; set; }

    /// <summary>How many values follow the geometry.</summary>
    public int Width => 1 + (_ip?.Windows ?? 0) + (_errorType < 0 ? 0 : 1);

    /// <summary>Reads the general form's sub-type, its sentence, and the flag that tells resistances from apparent resistivities.</summary>
    public void ReadValueKind(LineReader lines)
    {
        lines.Expect("the array's sub-type");
        int subtype = lines.Line;
        if (lines.Expect("the number of readings").NumberCount > 0)
        {
            // The oldest files have neither sentence nor flag.
            lines.MoveTo(subtype);
            return;
        }

        AreResistances = lines.Expect("the type of measurement").Integer(0, "the type of measurement") switch
        {
            0 => false,
            1 => true,
            _ => throw lines.Error("the type of measurement is 0 for apparent resistivity or 1 for resistance."),
        };
    }

    /// <summary>Reads the name, unit and timing of the IP values.</summary>
    public void ReadIpHeader(LineReader lines, SurveyDraft draft, bool windowed = false) => _ip = new GeotomoIp(lines, draft, windowed);

    /// <summary>Reads the three lines that announce an error column, if they come next.</summary>
    public void ReadErrorHeader(LineReader lines)
    {
        int before = lines.Line;
        if (lines.Next() && lines.Contains("Error estimate"))
        {
            _errorType = lines.Expect("the type of error").Expect("the type of error").Integer(0, "the type of error");
        }
        else
        {
            lines.MoveTo(before);
        }
    }

    /// <summary>Completes a reading from the values that start at <paramref name="at"/>.</summary>
    public Reading Read(LineReader lines, int at, Reading reading)
    {
        double value = lines.Optional(at, AreResistances ? "the resistance" : "the apparent resistivity");
        int afterValue = lines.Count - at - 1;
        if (_ip is not null && afterValue < Width - 1 && value != 0)
        {
            throw lines.Error("the row lacks the IP value that the header announces. It is cut short, or the IP flag is wrong.");
        }

        // An error follows each value: the resistance's first, and then the IP's. Exporters have left words in its place.
        bool hasError = _errorType >= 0,
            hasIpErrors = hasError && afterValue > 2 * _ip?.Windows;
        double error =
            !hasError || value == 0 ? double.NaN
            : afterValue > 0 ? lines.Lenient(at + 1)
            : lines.Number(at + 1, "the error");
        _wordsForErrors += hasError && value != 0 && double.IsNaN(error) ? 1 : 0;
        _shortRows += hasError && _ip is not null && !hasIpErrors && value != 0 ? 1 : 0;
        return reading with
        {
            Resistance = AreResistances ? value : double.NaN,
            ReportedResistivity = AreResistances ? double.NaN : value,
            RelativeError = error,
            Ip = _ip?.Read(lines, at + (hasError ? 2 : 1), hasIpErrors),
            Line = lines.Line,
        };
    }

    /// <summary>Tells the draft what the values and errors are.</summary>
    public void Finish(SurveyDraft draft)
    {
        draft.DerivesResistance = !AreResistances;
        if (_wordsForErrors > 0)
        {
            draft.Warn($"{_wordsForErrors} rows have no number where their error should stand, and are read without one.");
        }

        if (_shortRows > 0)
        {
            draft.Warn(
                $"{_shortRows} rows lack an error of their IP. They are read as the value, its error and then the IP: check that order."
            );
        }

        // Files of type 1 hold relative errors, as fractions or as percentages.
        draft.ErrorsAre =
            _errorType != 0 ? ErrorBasis.Unstated
            : AreResistances ? ErrorBasis.Ohm
            : ErrorBasis.OhmMetre;
    }

    /// <summary>
    /// Reads the electrodes of a row: A B M N, or A M N, or A M, each of <paramref name="axes"/> values from <paramref name="at"/> on.
    /// </summary>
    public static Reading Electrodes(int count, int at, int axes, Func<int, int> electrode) =>
        count switch
        {
            4 => new Reading(electrode(at), electrode(at + axes), electrode(at + (2 * axes)), electrode(at + (3 * axes))),
            3 => new Reading(electrode(at), Reading.Remote, electrode(at + axes), electrode(at + (2 * axes))),
            _ => new Reading(electrode(at), Reading.Remote, electrode(at + axes), Reading.Remote),
        };

    /// <summary>The number that starts a row of the general form.</summary>
    public static int ElectrodeCount(LineReader lines) =>
        lines.Integer(0, "the row's number of electrodes") is >= 2 and <= 4 and int count
            ? count
            : throw lines.Error(
                $"a row starts with its number of electrodes, which is 2, 3 or 4, not {TextFile.Quote(lines[0])}. "
                    + "If the readings end here, their count is wrong."
            );
}
