using ResInv.Core.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Formats.Surveys;

/// <summary>What RES2DINV and RES3DINV rows hold after their geometry: the value, perhaps IP, perhaps an error.</summary>
internal sealed class GeotomoColumns
{
    private int _ipColumns, _errorType = -1;

    public bool AreResistances { get; set; }

    /// <summary>How many values follow the geometry.</summary>
    public int Width => 1 + _ipColumns + (_errorType < 0 ? 0 : 1);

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

    /// <summary>Passes the name, unit and timing of the IP values, any of which may be blank.</summary>
    public void SkipIpHeader(LineReader lines)
    {
        _ipColumns = 1;
        int flag = lines.Line;
        bool blank = flag + 3 <= lines.File.LineCount && (TextFile.IsBlank(lines.File[flag + 1]) || TextFile.IsBlank(lines.File[flag + 2]) || TextFile.IsBlank(lines.File[flag + 3]));
        for (int i = 0; i < 3; i++)
        {
            int before = lines.Line;
            if ((lines.Expect("the IP header").NumberCount >= 4 && blank) || lines.Contains("Error estimate"))
            {
                lines.MoveTo(before);
                return;
            }
        }
    }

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
        if (_ipColumns > 0 && at + 1 >= lines.Count && value != 0)
        {
            throw lines.Error("the row lacks the IP value that the header announces. It is cut short, or the IP flag is wrong.");
        }

        double error = _errorType < 0 || value == 0 ? double.NaN : lines.Optional(at + 1 + _ipColumns, "the error");
        return reading with
        {
            Resistance = AreResistances ? value : double.NaN,
            ReportedResistivity = AreResistances ? double.NaN : value,
            RelativeError = _errorType == 0 ? error / Math.Abs(value) : error,
            Line = lines.Line,
        };
    }

    /// <summary>Type 1 errors are relative; as fractions they cannot typically reach 1, so such a column holds percentages.</summary>
    public void Finish(SurveyDraft draft)
    {
        draft.DerivesResistance = !AreResistances;
        if (_errorType > 0 && Core.Numerics.Sample.Median(draft.Readings.ConvertAll(r => r.RelativeError).FindAll(double.IsFinite)) >= 0.5)
        {
            for (int i = 0; i < draft.Readings.Count; i++)
            {
                draft.Readings[i] = draft.Readings[i] with { RelativeError = draft.Readings[i].RelativeError / 100 };
            }

            draft.Note($"The errors are too large for fractions, and are taken as percentages.");
        }
    }

    /// <summary>Reads the electrodes of a row: A B M N, or A M N, or A M, each of <paramref name="axes"/> values from <paramref name="at"/> on.</summary>
    public static Reading Electrodes(int count, int at, int axes, Func<int, int> electrode) => count switch
    {
        4 => new Reading(electrode(at), electrode(at + axes), electrode(at + (2 * axes)), electrode(at + (3 * axes))),
        3 => new Reading(electrode(at), Reading.Remote, electrode(at + axes), electrode(at + (2 * axes))),
        _ => new Reading(electrode(at), Reading.Remote, electrode(at + axes), Reading.Remote),
    };

    /// <summary>The number that starts a row of the general form.</summary>
    public static int ElectrodeCount(LineReader lines) =>
        lines.Integer(0, "the row's number of electrodes") is >= 2 and <= 4 and int count ? count
        : throw lines.Error($"a row starts with its number of electrodes, which is 2, 3 or 4, not {TextFile.Quote(lines[0])}. If the readings end here, their count is wrong.");
}
