using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Formats.Output;

namespace ResInv.Formats.Anisotropy;

/// <summary>Writes the numbers of a square analysis.</summary>
internal static class SquareResults
{
    public static JsonMap Summary(SquareAnalysis analysis, AnisotropicLayers? layers = null) =>
        new()
        {
            ["source"] = analysis.Sounding.Source,
            ["array"] = analysis.Sounding.Array,
            ["conductance_us_cm"] = analysis.Options.Conductance,
            ["error"] = analysis.Options.Error,
            ["mapped_strike_deg"] = analysis.Options.MappedStrike,
            ["sides"] = analysis.Sides.Select(side => Of(analysis, side)).ToList(),
            ["fit"] = Of(analysis.Fit),
            ["paradox"] = analysis.Paradox,
            ["verdict"] = analysis.Verdict,
            ["layers"] = layers?.Layers.Select(Of).ToList(),
            ["layers_chi2"] = layers?.Chi2,
            ["warnings"] = Warnings(analysis, layers),
        };

    public static List<string> Warnings(SquareAnalysis analysis, AnisotropicLayers? layers) =>
        [.. analysis.Sounding.Notes, .. analysis.Warnings, .. layers?.Warnings ?? []];

    public static void WriteTables(OutputFolder folder, SquareAnalysis analysis, AnisotropicLayers? layers)
    {
        using (
            var csv = new CsvWriter(
                folder.PathOf("sides.csv"),
                "side_m",
                "depth_m",
                "min_ohm_m",
                "max_ohm_m",
                "mean_ohm_m",
                "coefficient",
                "averaged_coefficient",
                "n",
                "porosity",
                "fit_strike_deg",
                "fit_strike_low_deg",
                "fit_strike_high_deg",
                "fit_n",
                "fit_n_low",
                "fit_n_high",
                "fit_mean_ohm_m",
                "fit_mean_low_ohm_m",
                "fit_mean_high_ohm_m",
                "misfit",
                "pattern"
            )
        )
        {
            foreach (SideAnalysis side in analysis.Sides)
            {
                csv.Numbers(
                    side.Side,
                    side.Depth,
                    side.Minimum,
                    side.Maximum,
                    side.Mean,
                    side.Coefficient,
                    side.AveragedCoefficient,
                    analysis.NOf(side),
                    side.Porosity
                );
                csv.Numbers(
                        side.Fit is not { } fit
                            ? [.. Enumerable.Repeat(double.NaN, 10)]
                            :
                            [
                                fit.Strike,
                                fit.StrikeInterval.Low,
                                fit.StrikeInterval.High,
                                fit.N,
                                fit.NInterval.Low,
                                fit.NInterval.High,
                                fit.MeanResistivity,
                                fit.MeanResistivityInterval.Low,
                                fit.MeanResistivityInterval.High,
                                fit.Misfit,
                            ]
                    )
                    .Text(Json.Name(side.Pattern))
                    .EndRow();
            }
        }

        using (
            var csv = new CsvWriter(
                folder.PathOf("readings.csv"),
                "side_m",
                "azimuth_deg",
                "rhoa_ohm_m",
                "half_space_ohm_m",
                "layers_ohm_m"
            )
        )
        {
            foreach (SideAnalysis side in analysis.Sides)
            {
                Func<double, double>? layered = layers?.Response(side.Side);
                foreach ((double azimuth, double value) in side.Readings.Azimuths.Zip(side.Readings.Values))
                {
                    csv.Row(
                        side.Side,
                        azimuth,
                        value,
                        side.Fit?.Response(analysis.Sounding.Array, azimuth) ?? double.NaN,
                        layered?.Invoke(azimuth) ?? double.NaN
                    );
                }
            }
        }

        if (layers is not null)
        {
            List<JsonMap> rows = [.. layers.Layers.Select(Of)];
            using var csv = new CsvWriter(folder.PathOf("layers.csv"), rows[0].Select(cell => cell.Key));
            rows.ForEach(row => csv.Row([.. row.Select(cell => row.Number(cell.Key))]));
        }
    }

    private static JsonMap Of(SquareAnalysis analysis, SideAnalysis side) =>
        new()
        {
            ["side_m"] = side.Side,
            ["depth_m"] = side.Depth,
            ["min_ohm_m"] = side.Minimum,
            ["max_ohm_m"] = side.Maximum,
            ["mean_ohm_m"] = side.Mean,
            ["coefficient"] = side.Coefficient,
            ["averaged_coefficient"] = side.AveragedCoefficient,
            ["n"] = analysis.NOf(side),
            ["porosity"] = side.Porosity,
            ["fit"] = Of(side.Fit),
            ["pattern"] = side.Pattern,
            ["crossed_squares"] = side
                .CrossedSquares.Select(set => new JsonMap
                {
                    ["azimuth_deg"] = set.Azimuth,
                    ["n"] = set.N,
                    ["strike_deg"] = set.Strike,
                    ["porosity"] = set.Porosity,
                })
                .ToList(),
            ["gamma_checks"] = side
                .Checks.Select(check => new JsonMap
                {
                    ["azimuth_deg"] = check.Azimuth,
                    ["mismatch"] = check.Mismatch,
                    ["passes"] = check.Passes,
                })
                .ToList(),
        };

    private static JsonMap? Of(HalfSpaceFit? fit) =>
        fit is null
            ? null
            : new()
            {
                ["strike_deg"] = fit.Strike,
                ["n"] = fit.N,
                ["mean_resistivity_ohm_m"] = fit.MeanResistivity,
                ["strike_interval_deg"] = Ends(fit.StrikeInterval),
                ["n_interval"] = Ends(fit.NInterval),
                ["mean_resistivity_interval_ohm_m"] = Ends(fit.MeanResistivityInterval),
                ["misfit"] = fit.Misfit,
                ["significant"] = fit.IsSignificant,
            };

    private static JsonMap Of(AnisotropicLayer layer) =>
        new()
        {
            ["top"] = layer.Top,
            ["thickness"] = layer.Thickness,
            ["resistivity"] = layer.Resistivity.Mean,
            ["longitudinal"] = layer.Resistivity.Longitudinal,
            ["transverse"] = layer.Resistivity.Transverse,
            ["strike"] = layer.Resistivity.Strike,
            ["n"] = layer.N,
            ["thickness_log_deviation"] = layer.ThicknessLogDeviation,
            ["resistivity_log_deviation"] = layer.ResistivityLogDeviation,
            ["n_log_deviation"] = layer.NLogDeviation,
        };

    private static double[] Ends(Interval interval) => [interval.Low, interval.High];
}
