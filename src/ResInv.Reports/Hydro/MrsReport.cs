using ResInv.Core.Hydro;
using ResInv.Formats.Results;
using static ResInv.Reports.Hydro.PlainNumber;

namespace ResInv.Reports.Hydro;

/// <summary>The report's account of interpreted MRS soundings.</summary>
internal static class MrsReport
{
    public static ReportSection Section(MrsResult result) =>
        new("Magnetic resonance soundings")
        {
            Findings =
            [
                result.TransmissivityFactor is { } flow
                    ? $"C_T is {Of(flow.Value)} m/(s ms²) for a = {result.Settings.Exponent} and water content "
                        + $"{(result.Settings.FactorUnit == WaterContentUnit.Percent ? "in per cent" : "as a fraction")}{Origin(flow)}"
                    : "Conductivity and transmissivity need pumping tests, a C_T or a lithology.",
                result.YieldFactor is { } yield ? $"Cy is {Of(yield.Value)}{Origin(yield)}"
                : result.Soundings.Any(sounding => double.IsNaN(sounding.SpecificYield))
                    ? "The yield needs pumping tests, a Cy, a retention or a texture."
                : "The yield is the water content less the retention.",
            ],
            Warnings = result.Warnings,
            Tables =
            [
                new(
                    "Soundings",
                    [
                        "Sounding",
                        "Water column (m)",
                        "Water content (%)",
                        result.Settings.Confined ? "Sd (%)" : "Sy (%)",
                        "Elastic storativity",
                        "K (m/s)",
                        "T (m²/s)",
                    ],
                    [
                        .. result.Soundings.Select(s =>
                            (string[])
                                [
                                    s.Name,
                                    Of(s.WaterColumn),
                                    Percent(s.WaterContent),
                                    Percent(s.SpecificYield),
                                    Of(s.ElasticStorativity),
                                    Of(s.Conductivity),
                                    Of(s.Transmissivity),
                                ]
                        ),
                    ]
                ),
            ],
        };

    private static string Origin(MrsFactor factor) =>
        (
            factor.Source == "fitted"
                ? $", fitted to {factor.Tests.Count} test{(factor.Tests.Count == 1 ? "" : "s")}."
                : $", as {factor.Source}."
        ) + (double.IsNaN(factor.Scatter) ? "" : $" The tests scatter about it by a factor of {Of(factor.Scatter)}.");
}
