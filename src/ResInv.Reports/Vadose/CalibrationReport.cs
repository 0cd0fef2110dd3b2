using ResInv.Core.Vadose;
using ResInv.Formats.Results;
using ResInv.Formats.Vadose;
using static ResInv.Reports.Soundings.SoundingReport;

namespace ResInv.Reports.Vadose;

/// <summary>The parts of a calibration's report.</summary>
internal static class CalibrationReport
{
    /// <summary>
    /// Each law, and then the water content. Figures are drawn only if there are <paramref name="pictures"/> to add them to.
    /// </summary>
    public static ReportSection[] Sections(CalibrationFile file, CalibrationResult result, Dictionary<string, byte[]>? pictures)
    {
        ReportSection water = Water(result) with
        {
            Figures = Picture("profiles.png", "The water content, and the logs beside what the fitted laws predict.", () =>
                CalibrationFigure.Profiles(file, result)
            ),
        };
        ReportSection[] laws =
        [
            .. result
                .Fits.GroupBy(fit => fit.Law)
                .Select(fits =>
                    Law([.. fits]) with
                    {
                        Figures = Picture(
                            $"{CalibrationOutput.Key(fits.Key)}-misfit.png",
                            $"The misfit surface of {fits.Key.Name} in each unit.",
                            () => CalibrationFigure.Surfaces([.. fits])
                        ),
                    }
                ),
        ];
        return [.. laws, water];

        ReportFigure[] Picture(string name, string caption, Func<byte[]> draw) =>
            pictures is null ? [] : [new ReportFigure(caption, pictures[name] = draw())];
    }

    private static ReportSection Law(UnitFit[] fits)
    {
        CalibrationLaw law = fits[0].Law;
        string unit = law is ArchieCalibration ? " Ω·m" : "";
        return new ReportSection(law.Name)
        {
            Findings =
            [
                .. fits.Select(fit =>
                    $"{law.Name} in {fit.Unit.Name}: {law.Scale.Symbol} = {Digits(fit.Search.Scale.Value)} and {law.Exponent.Symbol} = "
                    + $"{Digits(fit.Search.Exponent.Value)}, with an RMSE of {Digits(fit.Rmse)}{unit} ({Digits(100 * fit.RelativeRms, 2)} "
                    + "%)."
                ),
            ],
            Paragraphs =
            [
                law is ArchieCalibration archie
                    ? $"The water's resistivity is {Digits(archie.WaterResistivity)} Ω·m and n is {Digits(archie.N)}. "
                        + "Surface conduction is neglected."
                    : $"The relative permittivity of water is {Digits(((CrimCalibration)law).WaterPermittivity)}, and that of air 1.",
                "Brackets hold 95 % ranges from the scatter of the log. They take the water content and the porosity as exact.",
            ],
            Tables =
            [
                new ReportTable(
                    "",
                    [
                        "Unit",
                        "Depth (m)",
                        "Samples",
                        law.Scale.Symbol,
                        law.Exponent.Symbol,
                        $"RMSE{(unit.Length > 0 ? " (Ω·m)" : "")}",
                        "Trade-off",
                    ],
                    [
                        .. fits.Select(fit =>
                            (string[])
                                [
                                    fit.Unit.Name,
                                    $"{Digits(fit.Unit.Top, 4)} to {Digits(fit.Unit.Bottom, 4)}",
                                    $"{fit.Samples.Length}",
                                    Cell(fit.Search.Scale),
                                    Cell(fit.Search.Exponent),
                                    Digits(fit.Rmse),
                                    fit.Search.TradeOff.ToString().ToLowerInvariant(),
                                ]
                        ),
                    ]
                ),
            ],
        };

        static string Cell(FittedParameter p) =>
            Digits(p.Value) + (p.Axis.IsFixed ? " (fixed)" : $" ({Digits(p.Low)} to {Digits(p.High)})");
    }

    private static ReportSection Water(CalibrationResult result)
    {
        if (result.Flow?.Balance is not { } balance)
        {
            return new ReportSection("Water content")
            {
                Paragraphs = ["The water content was given as a table, and interpolated linearly to the depths of the logs."],
            };
        }

        (string Name, double Metres)[] terms =
        [
            ("Entered at the surface", balance.Infiltration),
            ("Left at the base", balance.Drainage),
            ("Change in storage", balance.StorageChange),
            ("Ran off", balance.Runoff),
            ("Evaporation not met", balance.UnmetEvaporation),
        ];
        return new ReportSection("Water content")
        {
            Findings =
            [
                $"Richards' equation was run for {result.Problem.Flow!.Days.Count} days, "
                    + $"and its water balance closes within {Digits(100 * Math.Max(balance.Error, 1e-6), 2)} %.",
            ],
            Tables =
            [
                new ReportTable(
                    "Water balance",
                    ["Term", "mm"],
                    [.. terms.Select(term => (string[])[term.Name, Digits(Math.Round(1000 * term.Metres, 2), 5)])]
                ),
            ],
        };
    }
}
