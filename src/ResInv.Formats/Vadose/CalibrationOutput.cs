using System.Text;
using ResInv.Core.Vadose;
using ResInv.Formats.Output;
using ResInv.Formats.Soundings;
using static System.FormattableString;

namespace ResInv.Formats.Vadose;

/// <summary>The tables, the site file and the summary of a calibration.</summary>
internal static class CalibrationOutput
{
    public static void Write(Func<string, string> pathOf, CalibrationFile file, CalibrationResult result)
    {
        foreach (IGrouping<CalibrationLaw, UnitFit> fits in result.Fits.GroupBy(fit => fit.Law))
        {
            string quantity = fits.Key is ArchieCalibration ? "resistivity" : "permittivity";
            using var samples = new CsvWriter(
                pathOf($"{Key(fits.Key)}-fit.csv"),
                "unit",
                "depth",
                "porosity",
                "water_content",
                quantity,
                quantity + "_predicted"
            );
            using var surface = new CsvWriter(
                pathOf($"{Key(fits.Key)}-misfit.csv"),
                "unit",
                fits.Key.Scale.Key,
                fits.Key.Exponent.Key,
                "misfit"
            );
            foreach (UnitFit fit in fits)
            {
                foreach ((WaterSample sample, double observed, double predicted) in fit.Samples.Zip(fit.Observed, fit.Predicted))
                {
                    samples.Text(fit.Unit.Name).Rounded(sample.Depth, sample.Porosity, sample.WaterContent, observed, predicted).EndRow();
                }

                foreach (
                    (int row, int column, double misfit) in fit.Search.Surface.SelectMany(
                        (values, row) => values.Select((misfit, column) => (row, column, misfit))
                    )
                )
                {
                    surface
                        .Text(fit.Unit.Name)
                        .Rounded(
                            fit.Law.Scale.At(column / (GridSearch.Nodes - 1.0)),
                            fit.Law.Exponent.At(row / (GridSearch.Nodes - 1.0)),
                            misfit
                        )
                        .EndRow();
                }
            }

            if (fits.Key is ArchieCalibration archie)
            {
                File.WriteAllText(pathOf("calibrated-site.toml"), Site(archie, [.. fits], result));
            }
        }

        if (result.Flow is { } flow)
        {
            using var csv = new CsvWriter(pathOf("water-content.csv"), "day", "depth", "water_content", "porosity", "pressure_head");
            foreach (
                (int day, WaterSample sample) in flow.Profiles.SelectMany(profile =>
                    profile.Value.Samples.Select(sample => (profile.Key, sample))
                )
            )
            {
                csv.Text(file.DayName(day)).Rounded(sample.Depth, sample.WaterContent, sample.Porosity, sample.Head).EndRow();
            }
        }
    }

    /// <summary>The law's name in file names and keys.</summary>
    public static string Key(CalibrationLaw law) => law.Name.ToLowerInvariant();

    public static JsonMap Summary(CalibrationResult result) =>
        new()
        {
            ["units"] = result.Problem.Units.Select(unit =>
                result
                    .Fits.Where(fit => fit.Unit == unit)
                    .Aggregate(
                        new JsonMap
                        {
                            ["name"] = unit.Name,
                            ["top"] = unit.Top,
                            ["bottom"] = unit.Bottom,
                        },
                        (map, fit) => map.With(new() { [Key(fit.Law)] = Summary(fit) })
                    )
            ),
            ["water_balance"] = result.Flow?.Balance is not { } balance
                ? null
                : new JsonMap
                {
                    ["days"] = result.Problem.Flow!.Days.Count,
                    ["infiltration"] = balance.Infiltration,
                    ["runoff"] = balance.Runoff,
                    ["unmet_evaporation"] = balance.UnmetEvaporation,
                    ["drainage"] = balance.Drainage,
                    ["storage_change"] = balance.StorageChange,
                    ["relative_error"] = balance.Error,
                },
        };

    private static JsonMap Summary(UnitFit fit) =>
        Summary(fit.Search.Scale)
            .With(Summary(fit.Search.Exponent))
            .With(fit.Law is ArchieCalibration ? new() { ["formation_factor"] = fit.FormationFactor } : null)
            .With(
                new()
                {
                    ["rmse"] = fit.Rmse,
                    ["relative_rms"] = fit.RelativeRms,
                    ["misfit"] = fit.Law.LogMisfit ? "log" : "linear",
                    ["samples"] = fit.Samples.Length,
                    ["correlation"] = fit.Search.Correlation,
                    ["trade_off"] = fit.Search.TradeOff,
                }
            );

    private static JsonMap Summary(FittedParameter p) =>
        new()
        {
            [p.Axis.Key] = p.Value,
            [p.Axis.Key + "_min"] = p.Low,
            [p.Axis.Key + "_max"] = p.High,
        };

    // The ranges stay in comments: a Monte Carlo would draw a and m independently, and they are not.
    private static string Site(ArchieCalibration law, UnitFit[] fits, CalibrationResult result)
    {
        var text = new StringBuilder(
            "# Archie's parameters from resinv calibrate. Each a holds only with its own m.\nlaw = \"archie\"\n\n[defaults]\n"
        );
        Line($"# Ground outside the units takes the values of the deepest one.");
        Values(fits.MaxBy(fit => fit.Unit.Bottom)!);
        Line($"n = {law.N:0.0####}\nwater_resistivity = {law.WaterResistivity:0.0#####}  # ohm m, at the ground's temperature");
        if (law.GroundTemperature is { } temperature)
        {
            Line($"temperature = {temperature:0.0##}");
        }

        foreach (UnitFit fit in fits)
        {
            Line(
                $"\n[[unit]]\nname = \"{string.Concat(fit.Unit.Name.Select(c => c is '"' or '\\' || char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\""
            );
            Line($"top = {fit.Unit.Top:0.0#####}\nbottom = {fit.Unit.Bottom:0.0#####}");
            Values(fit);
            Line(
                $"# a from {fit.Search.Scale.Low:G3} to {fit.Search.Scale.High:G3}, m from {fit.Search.Exponent.Low:G3} to {fit.Search.Exponent.High:G3}; fitted at a porosity of {fit.Porosity:G3}"
            );
            if (result.Fits.FirstOrDefault(other => other.Unit == fit.Unit && other.Law is CrimCalibration) is { } crim)
            {
                Line($"# CRIM: alpha {crim.Search.Exponent.Value:0.000}, solid permittivity {crim.Search.Scale.Value:0.00}");
            }
        }

        return text.ToString();

        void Line(FormattableString line) => text.Append(Invariant(line)).Append('\n');

        void Values(UnitFit fit) =>
            Line(
                $"a = {fit.Search.Scale.Value:0.0####}\nm = {fit.Search.Exponent.Value:0.0####}\nsaturation = {fit.Saturation:0.0###}  # the mean on the day of the log"
            );
    }
}
