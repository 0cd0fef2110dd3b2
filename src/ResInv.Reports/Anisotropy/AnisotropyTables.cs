using System.Globalization;
using ResInv.Core.Anisotropy;
using ResInv.Formats.Output;
using ResInv.Formats.Results;

namespace ResInv.Reports.Anisotropy;

/// <summary>The tables that the terminal and the report share.</summary>
internal static class AnisotropyTables
{
    public static List<ReportTable> Of(SquareAnalysis analysis, AnisotropicLayers? layers)
    {
        string size = analysis.IsSquare ? "Side (m)" : "Spacing (m)";
        List<ReportTable> tables =
        [
            new(
                "Apparent resistivity (Ω·m)",
                [size, "Depth (m)", "Lowest", "Highest", "Mean", "Coefficient", "Averaged", "γ checks passed"],
                [
                    .. analysis.Sides.Select(side =>
                        (string[])
                            [
                                Text(side.Side, "0.###"),
                                Text(side.Depth, "0.0"),
                                Ohms(side.Minimum),
                                Ohms(side.Maximum),
                                Ohms(side.Mean),
                                Text(side.Coefficient),
                                Text(side.AveragedCoefficient),
                                side.Checks.Count == 0 ? "–" : $"{side.Checks.Count(check => check.Passes)} of {side.Checks.Count}",
                            ]
                    ),
                ]
            ),
            new(
                $"Crossed squares; porosity for water of {Text(analysis.Options.Conductance, "0.#")} µS/cm, in saturated rock without clay",
                [size, "Set from", "N", "Strike", "Porosity (%)"],
                [
                    .. analysis.Sides.SelectMany(side =>
                        side.CrossedSquares.Select(set =>
                            (string[])
                                [
                                    Text(side.Side, "0.###"),
                                    Compass.Text(set.Azimuth),
                                    Text(set.N),
                                    set.N > 1.0001 ? Compass.Text(set.Strike) : "–",
                                    Text(100 * set.Porosity, "0.0"),
                                ]
                        )
                    ),
                ]
            ),
            new(
                "Half-space fit, with 95 % intervals",
                [size, "Strike", "n", "ρm (Ω·m)", "Misfit (%)", "Pattern"],
                [
                    .. analysis
                        .Sides.Where(side => side.Fit is not null)
                        .Select(side => Row(Text(side.Side, "0.###"), side.Fit!, Json.Name(side.Pattern).Replace('_', ' '))),
                    .. analysis is { Fit: { } all, Sides.Count: > 1 } ? [Row("all", all, "")] : Array.Empty<string[]>(),
                ]
            ),
            new(
                $"Layers (χ² = {Text(layers?.Chi2 ?? 0, "0.0")}); ×÷ is the linearised 95 % factor",
                ["Top (m)", "Thickness (m)", "ρm (Ω·m)", "n", "ρl (Ω·m)", "ρt (Ω·m)", "Strike"],
                [
                    .. (layers?.Layers ?? []).Select(layer =>
                        (string[])
                            [
                                Text(layer.Top, "0.0#"),
                                Text(layer.Thickness, "0.0#") + Factor(layer.ThicknessLogDeviation),
                                Ohms(layer.Resistivity.Mean) + Factor(layer.ResistivityLogDeviation),
                                Text(layer.N) + Factor(layer.NLogDeviation),
                                Ohms(layer.Resistivity.Longitudinal),
                                Ohms(layer.Resistivity.Transverse),
                                Math.Log(layer.N) > 2 * layer.NLogDeviation ? Compass.Text(layer.Resistivity.Strike) : "–",
                            ]
                    ),
                ]
            ),
        ];
        return tables.FindAll(table => table.Rows.Count > 0);
    }

    public static ReportTable Of(List<FabricLevel> profile) =>
        new(
            "Mean fabric by depth, weighted by coverage",
            ["Depth (m)", "ρl (Ω·m)", "ρt (Ω·m)", "n", "Strike"],
            [
                .. profile.Select(level =>
                    (string[])
                        [
                            Text(level.Depth, "0.0"),
                            Ohms(level.Longitudinal),
                            Ohms(level.Transverse),
                            Text(level.N),
                            level.IsAnisotropic ? Compass.Text(level.Strike) : "–",
                        ]
                ),
            ]
        );

    private static string[] Row(string side, HalfSpaceFit fit, string pattern)
    {
        double turn = fit.StrikeInterval.High - fit.Strike;
        return double.IsNaN(turn)
            ? [side, Compass.Text(fit.Strike), Text(fit.N), Ohms(fit.MeanResistivity), "–", pattern]
            :
            [
                side,
                turn < 90 ? $"{Compass.Text(fit.Strike)} ± {Text(turn, turn < 2 ? "0.0" : "0")}°" : "none clear",
                $"{Text(fit.N)} ({Text(fit.NInterval.Low)}–{Text(fit.NInterval.High)})",
                $"{Ohms(fit.MeanResistivity)} ({Ohms(fit.MeanResistivityInterval.Low)}–{Ohms(fit.MeanResistivityInterval.High)})",
                Text(100 * fit.Misfit, "0.0"),
                pattern,
            ];
    }

    private static string Factor(double logDeviation) => double.IsNaN(logDeviation) ? "" : $" ×÷{Text(Math.Exp(1.96 * logDeviation))}";

    private static string Ohms(double value) =>
        Text(
            value,
            Math.Abs(value) switch
            {
                >= 100 => "0",
                >= 10 => "0.0",
                _ => "G3",
            }
        );

    private static string Text(double value, string format = "0.00") =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";
}
