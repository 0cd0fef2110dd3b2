using ResInv.Core.Numerics;

namespace ResInv.Core.Surveys;

/// <summary>
/// Turns a file's errors into fractions, and doubts a unit that makes them absurd. Errors that are too large fit any model.
/// </summary>
internal static class ErrorCheck
{
    /// <summary>Nobody inverts a survey whose typical reading is less certain than this.</summary>
    private const double LargestTypical = 0.25;

    /// <summary>Fewer readings show no trend.</summary>
    private const int FewestForTrend = 10;

    /// <param name="draft">With its resistances derived, where they can be.</param>
    /// <param name="asked">What the user says the errors are in.</param>
    /// <param name="holdsApparent">Whether the file's values are apparent resistivities.</param>
    public static void Apply(SurveyDraft draft, ErrorBasis? asked, bool holdsApparent)
    {
        List<Reading> readings = draft.Readings;
        double typical = Typical(readings);
        if (double.IsNaN(typical))
        {
            if (asked is not null)
            {
                draft.Warn($"The file states no errors, so {SettingName.Of("error-unit")} has no effect.");
            }

            return;
        }

        ErrorBasis basis = asked ?? (draft.ErrorsAre == ErrorBasis.Unstated ? Guess(draft, typical, holdsApparent) : draft.ErrorsAre);
        Convert(readings, basis);
        if (basis != ErrorBasis.Fraction)
        {
            typical = Typical(readings);
        }

        if (!(typical > LargestTypical))
        {
            return;
        }

        string unit = basis switch
        {
            ErrorBasis.Fraction => "fractions",
            ErrorBasis.Percent => "percentages",
            ErrorBasis.Ohm => "ohms",
            _ => "ohm m",
        };
        bool dropped = asked is null && (draft.ErrorsAre is not (ErrorBasis.Fraction or ErrorBasis.Percent) || typical >= 1);
        string outcome = dropped ? "so they are not used" : "and almost any model will fit";
        draft.Warn(
            $"As {unit}, the errors are typically {typical * 100:0} % of their readings, {outcome}. Say what they are in with {Setting}."
        );
        Convert(readings, dropped ? ErrorBasis.Unstated : ErrorBasis.Fraction);
    }

    private static string Setting => $"{SettingName.Of("error-unit")} (fraction, percent or ohm)";

    private static double Typical(List<Reading> readings)
    {
        List<double> errors = [];
        foreach (Reading reading in readings)
        {
            if (reading.RelativeError > 0)
            {
                errors.Add(reading.RelativeError);
            }
        }

        return Sample.Median(errors);
    }

    // Unstated removes the errors.
    private static void Convert(List<Reading> readings, ErrorBasis basis)
    {
        for (int i = 0; i < readings.Count && basis != ErrorBasis.Fraction; i++)
        {
            Reading reading = readings[i];
            double error =
                reading.RelativeError
                / basis switch
                {
                    ErrorBasis.Percent => 100,
                    ErrorBasis.Ohm => Math.Abs(reading.Resistance),
                    ErrorBasis.OhmMetre => Math.Abs(reading.ReportedResistivity),
                    _ => double.NaN,
                };
            readings[i] = reading with { RelativeError = error > 0 && double.IsFinite(error) ? error : double.NaN };
        }
    }

    private static ErrorBasis Guess(SurveyDraft draft, double typical, bool holdsApparent)
    {
        // A relative error falls as the resistance rises. It can rise with apparent resistivity, where both do with depth.
        bool tooLarge = typical > LargestTypical;
        if (GrowsWithValue(draft.Readings, holdsApparent, leastCorrelation: holdsApparent && !tooLarge ? 0.98 : 0.8))
        {
            string unit = holdsApparent ? "ohm m" : "ohms";
            draft.Warn($"The errors name no unit, and grow with the readings, so they are taken as {unit}. Otherwise give {Setting}.");
            return holdsApparent ? ErrorBasis.OhmMetre : ErrorBasis.Ohm;
        }

        if (tooLarge && typical <= 100 * LargestTypical)
        {
            draft.Warn(
                $"The errors are typically {typical:G3}, too large for fractions, and are taken as percentages. Settle it with {Setting}."
            );
            return ErrorBasis.Percent;
        }

        return ErrorBasis.Fraction;
    }

    // Regresses ln error on ln value. Absolute errors have a slope near 1, and are small beside their values.
    private static bool GrowsWithValue(List<Reading> readings, bool apparent, double leastCorrelation)
    {
        double n = 0,
            x = 0,
            y = 0,
            xx = 0,
            xy = 0,
            yy = 0;
        foreach (Reading reading in readings)
        {
            double value = Math.Log(Math.Abs(apparent ? reading.ReportedResistivity : reading.Resistance));
            double error = Math.Log(reading.RelativeError);
            if (double.IsFinite(value + error))
            {
                (n, x, y) = (n + 1, x + value, y + error);
                (xx, xy, yy) = (xx + (value * value), xy + (value * error), yy + (error * error));
            }
        }

        (xx, xy, yy) = (xx - (x * x / n), xy - (x * y / n), yy - (y * y / n));
        return n >= FewestForTrend
            && xx > 0.01 * n
            && xy > 0.5 * xx
            && xy > leastCorrelation * Math.Sqrt(xx * yy)
            && (y - x) / n < Math.Log(LargestTypical);
    }
}
