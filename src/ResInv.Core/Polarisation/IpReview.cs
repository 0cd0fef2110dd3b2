using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Polarisation;

/// <summary>Judges an inversion of induced polarisation.</summary>
internal static class IpReview
{
    /// <summary>The model's values over their errors, in the root mean square. Below this the noise is a quarter of the signal.</summary>
    private const double ClearSignal = 4;

    /// <summary>
    /// Random numbers that are all positive reach 1.7. A column this weak is noise unless the model explains its scatter.
    /// </summary>
    private const double FaintSignal = 2,
        LeastExplained = 0.25;

    /// <summary>Beyond this χ², the misfit is half as large again as the errors.</summary>
    private const double DoubtfulChi2 = 2.25;

    /// <summary>A model that misses by this share of the values' own size has left much of them to their errors.</summary>
    private const double MostUnfitted = 0.5;

    /// <summary>Beyond this share of lost values, those that remain may be a biased choice.</summary>
    private const double MostLost = 0.3;

    /// <summary>The fit with its verdict, or without its model if that shows nothing.</summary>
    /// <param name="fit">The inversion.</param>
    /// <param name="resistivity">The verdict on the model that gave the sensitivities.</param>
    /// <param name="hasDecays">Whether the values come from windows that passed their checks, and so are no random numbers.</param>
    public static PolarisationResult Judge(PolarisationResult fit, Verdict resistivity, bool hasDecays)
    {
        (IpFit[] used, string name, string unit) = ([.. fit.Used], fit.Kind.Name(), fit.Kind.Unit());
        double mean = used.Sum(each => each.Measured / Square(each.Error)) / used.Sum(each => 1 / Square(each.Error));
        double explained = 1 - (fit.Chi2 / used.Average(each => Square((each.Measured - mean) / each.Error)));
        double signal = Math.Sqrt(used.Average(each => Square(each.Predicted / each.Error)) / Math.Max(1, fit.Chi2));
        string scatter = Invariant(
            $"its values scatter by {fit.MedianError * Math.Sqrt(Math.Max(1, fit.Chi2)):G2} {unit} about a mean of {mean:G2}"
        );
        if (signal < FaintSignal && !(explained > LeastExplained) && !hasDecays)
        {
            return fit.Refused($"It looks like noise: {scatter}, and no earth explains that.");
        }

        int measured = fit.Readings.Count(each => each.Use != IpUse.NoValue);
        (bool Holds, Grade Grade, string Reason)[] faults =
        [
            (resistivity.Grade != Grade.Good, resistivity.Grade, $"The {name} rests on a resistivity model that is {resistivity.Name}."),
            (
                signal < ClearSignal,
                Grade.Doubtful,
                $"The {name} shows no more than broad trends: {scatter}. A larger current, or more stacks, would help."
            ),
            (
                fit.Rms > MostUnfitted * Math.Sqrt(used.Average(each => Square(each.Measured))) && signal >= ClearSignal,
                Grade.Doubtful,
                Invariant(
                    $"The {name} is fitted only within large errors, by {fit.Rms:G2} {unit} RMS. Check its weak readings for coupling."
                )
            ),
            (
                fit.Chi2 > DoubtfulChi2,
                Grade.Doubtful,
                Invariant($"The model misses the {name} by {Math.Sqrt(fit.Chi2):0.0} times its errors. ")
                    + $"They may be too small (see {SettingName.Of("ip-error")}), or the cables may be coupled."
            ),
            (
                used.Length < (1 - MostLost) * measured,
                Grade.Doubtful,
                Invariant($"Only {used.Length} of {measured} values of the {name} could be used; see ip_use in fit.csv.")
            ),
        ];
        return fit with
        {
            Verdict = faults
                .Where(fault => fault.Holds)
                .Aggregate(Verdict.Good, (verdict, fault) => verdict.With(fault.Grade, fault.Reason)),
        };

        static double Square(double value) => value * value;
    }
}
