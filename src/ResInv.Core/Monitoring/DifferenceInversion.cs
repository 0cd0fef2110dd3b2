using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Monitoring;

/// <summary>A later date's model, on the cells of its baseline.</summary>
/// <param name="Inversion">Its readings are the baseline model's response, times the measured ratios.</param>
/// <param name="Ratios">Each cell's resistivity over the baseline's.</param>
/// <param name="Matches">The measured readings behind those of the inversion.</param>
internal sealed record ResistivityChange(InversionResult Inversion, double[] Ratios, IReadOnlyList<ReadingMatch> Matches);

/// <summary>
/// Inverts a repeated survey against its baseline (LaBrecque and Yang 2001). The data are d / d₀ · f(m₀), and the change from m₀ is what
/// is smoothed. So whatever the baseline's model could not fit cancels, and equal readings give exactly no change.
/// </summary>
internal static class DifferenceInversion
{
    /// <summary>Below this share of the baseline's readings, parts of the section may go unwatched.</summary>
    private const double EnoughMatched = 0.8;

    /// <summary>So large a relative error that any model fits, and the inversion returns its start.</summary>
    private const double AnyFit = 1e6;

    /// <summary>Noise seldom passes this many standard deviations.</summary>
    private const double Chance = 3;

    /// <param name="baseline">The baseline's readings as measured, without any correction for anisotropy, which would cancel.</param>
    /// <param name="model">The baseline's model.</param>
    /// <param name="later">The later readings.</param>
    /// <param name="options">The baseline's settings.</param>
    /// <param name="ratioError">The relative error of a ratio. By default both dates' errors count, as if independent.</param>
    public static ResistivityChange Run(
        Survey baseline,
        ResistivityModel model,
        Survey later,
        InversionOptions options,
        double? ratioError = null
    )
    {
        List<string> warnings = [];
        List<ReadingMatch> matches = Match(baseline, later, warnings);
        Survey matched = baseline with
        {
            Readings = [.. matches.Select(match => match.Before with { RelativeError = AnyFit })],
            Source = later.Source,
            Notes = later.Notes,
        };
        InversionOptions against = options with { Reference = model, Error = null, DepthOfInvestigation = false, Uncertainty = false };
        against = against with { Layers = null, Site = options.Site is { } site ? SiteGuidance.WithoutValues(site) : null };

        // A grid's error cancels in the ratio, unless it is corrected on one date only.
        against = against with { RefinesCrust = false };

        // f(m₀) must come from the very grid that is inverted on, or the grids' difference would pass for a change.
        InversionResult start = Inverter.Run(
            matched,
            against.WithoutPolarisation() with
            {
                Lambda = null,
                Checkpoint = null,
                Progress = null,
                Announce = null,
            }
        );
        Reading[] data =
        [
            .. matches.Select(
                (match, d) =>
                    match.After with
                    {
                        Resistance = match.Ratio * start.Predicted[d],
                        RelativeError = ratioError ?? double.Hypot(ErrorOf(match.Before), ErrorOf(match.After)),
                    }
            ),
        ];

        // The pull towards the baseline would keep a change that is everywhere out of the cells that few readings see.
        double common = CommonFactor(data, matches);
        ResistivityModel scaled = model with
        {
            Cells = [.. model.Cells.Select(cell => cell with { Resistivity = cell.Resistivity * common })],
        };
        InversionResult result = Inverter.Run(matched with { Readings = data }, against.WithoutPolarisation() with { Reference = scaled });

        // Missing readings can shrink the grid, so the change is carried to the baseline's cells.
        double[] ratios =
        [
            .. model.Cells.Select(cell =>
                result.Model.ResistivityAt(cell.X, cell.Y, cell.Depth).Mean / start.Model.ResistivityAt(cell.X, cell.Y, cell.Depth).Mean
            ),
        ];
        ResistivityModel changed = model with
        {
            Cells =
            [
                .. model.Cells.Select((cell, c) => cell with { Resistivity = cell.Resistivity * ratios[c], LogDeviation = double.NaN }),
            ],
            Realisations = [],
        };
        return new ResistivityChange(
            result with
            {
                Model = changed,
                Warnings = [.. warnings, .. result.Warnings],
            },
            ratios,
            [.. result.Origins.Select(d => matches[d])]
        );

        double ErrorOf(Reading reading) =>
            options.Error ?? (reading.RelativeError > 0 ? reading.RelativeError : InversionOptions.DefaultError);
    }

    /// <summary>
    /// The ratio that all readings share: their median, if that alone fits them and differs from 1 by more than chance. Otherwise 1.
    /// </summary>
    private static double CommonFactor(Reading[] data, List<ReadingMatch> matches)
    {
        double median = Sample.Median(matches.Select(match => match.Ratio));
        double Misfit(double factor) =>
            matches.Select((match, d) => Math.Pow(Math.Log(match.Ratio / factor) / data[d].RelativeError, 2)).Sum();
        bool fits = Misfit(median) <= data.Length + (Chance * Math.Sqrt(2 * data.Length));
        return fits && Misfit(1) - Misfit(median) > Chance * Chance ? median : 1;
    }

    /// <summary>The readings that both dates have, with one sign.</summary>
    /// <exception cref="InvalidInputException">There are none.</exception>
    public static List<ReadingMatch> Match(Survey baseline, Survey later, List<string> warnings)
    {
        List<ReadingMatch> matches = ReadingMatch.Find(baseline, later);
        int unmatched = later.Readings.Count - matches.Count;
        int flipped = matches.RemoveAll(match =>
            !(match.Ratio > 0 && double.IsFinite(match.Ratio)) || double.IsNaN(baseline.HalfSpaceFactor(match.Before))
        );
        if (matches.Count == 0)
        {
            throw new InvalidInputException(
                $"no reading repeats one of the baseline, {baseline.Source}. Both dates need the same electrode positions and arrays.",
                later.Source
            );
        }

        if (flipped > 0)
        {
            warnings.Add($"{flipped} readings are zero or have changed their sign since the baseline, and were left out.");
        }

        if (unmatched > (1 - EnoughMatched) * later.Readings.Count)
        {
            warnings.Add($"{unmatched} readings have no counterpart of their own in the baseline, and so tell no change.");
        }

        if (matches.Count < EnoughMatched * baseline.Readings.Count)
        {
            warnings.Add(
                Invariant($"Only {100.0 * matches.Count / baseline.Readings.Count:0} % of the baseline's readings were ")
                    + "repeated. Where they are missing, the change is not measured."
            );
        }

        return matches;
    }
}
