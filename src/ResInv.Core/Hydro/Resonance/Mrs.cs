using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>Storage and flow parameters from inverted magnetic resonance soundings, after Lubczynski and Roy (2007).</summary>
internal static class Mrs
{
    public static MrsResult Estimate(IReadOnlyList<MrsProfile> profiles, MrsSettings settings)
    {
        Check(profiles, settings);
        List<string> warnings = [];
        MrsFactor? flow = TransmissivityFactor(profiles, settings, warnings),
            yield = YieldFactor(profiles, settings, warnings);
        MrsSoundingResult[] soundings =
        [
            .. profiles.Select(profile => new MrsSoundingResult(
                profile.Name,
                [
                    .. profile.Layers.Select(layer =>
                    {
                        double metres = layer.Within(settings.AquiferTop, settings.AquiferBottom),
                            retention = double.IsNaN(layer.Retention) ? settings.Retention ?? double.NaN : layer.Retention;
                        return metres == 0
                            ? new MrsLayerResult(layer, 0, double.NaN, double.NaN, double.NaN)
                            : new MrsLayerResult(
                                layer,
                                metres,
                                yield?.Value * layer.WaterContent ?? Math.Max(0, layer.WaterContent - retention),
                                Aquifer.SpecificStorage(layer.WaterContent, settings.Compressibility ?? double.NaN),
                                (flow?.Value ?? double.NaN) * Estimator(layer, settings)
                            );
                    }),
                ]
            )),
        ];

        MrsLayerResult[] aquifer = [.. soundings.SelectMany(sounding => sounding.Layers).Where(layer => layer.AquiferThickness > 0)];
        Warn(soundings.Count(sounding => sounding.AquiferThickness == 0), "soundings with no layer between the aquifer's top and bottom");
        Warn(
            yield is null ? aquifer.Count(layer => layer.SpecificYield == 0) : 0,
            "layers that hold no more water than they retain, and so yield none"
        );
        Warn(
            flow is null ? 0 : aquifer.Count(layer => double.IsNaN(layer.Conductivity)),
            "layers without a decay time, which leave their soundings without a transmissivity"
        );
        Warn(
            aquifer.Count(layer => layer.Layer.WaterContent is > 0 and < 0.01),
            "layers with under 1 % of water, which MRS hardly resolves"
        );
        return new MrsResult(soundings, settings, flow, yield, warnings);

        void Warn(int count, string finding) => warnings.AddRange(count > 0 ? [$"{finding}: {count}."] : []);
    }

    /// <summary>C_T for a = 1 at 12 °C, in m/(s ms²) (Vouillamoz 2003, in their Table 2).</summary>
    public static double PublishedFactor(Lithology lithology, DecayTime decay) =>
        lithology switch
        {
            Lithology.Granite => decay == DecayTime.T1 ? 1.3e-9 : 1.1e-8,
            Lithology.Sand => decay == DecayTime.T1 ? 4.9e-9 : 2.0e-8,
            _ => decay == DecayTime.T1 ? 3.5e-8 : 6.2e-8,
        };

    // θᵃ Td²; a dry layer needs no decay time.
    private static double Estimator(MrsLayer layer, MrsSettings settings) =>
        layer.WaterContent == 0
            ? 0
            : Math.Pow(layer.WaterContent * (settings.FactorUnit == WaterContentUnit.Percent ? 100 : 1), settings.Exponent)
                * layer.DecayMs
                * layer.DecayMs;

    private static MrsFactor? TransmissivityFactor(IReadOnlyList<MrsProfile> profiles, MrsSettings settings, List<string> warnings)
    {
        (string Name, double Observed, double Estimator)[] pairs = Pairs(
            profiles,
            settings,
            test => test.Transmissivity,
            parts => parts.Sum(part => part.Metres * Estimator(part.Layer, settings))
        );
        if (settings.Lithology is { } lithology)
        {
            DecayTime decay = settings.Decay
                ?? profiles[0].Decay
                ?? throw new InvalidInputException(
                    "the published C_T depends on the decay time measured: "
                        + $"give {SettingName.Of("decay", "t1")} or {SettingName.Of("decay", "t2")}."
                );
            warnings.Add(
                "a published C_T comes from other aquifers, and can be wrong here by an order of magnitude. "
                    + "Fit it to pumping tests where there are any."
            );
            return Factor(PublishedFactor(lithology, decay), "published", pairs);
        }

        // Transmissivity spans decades, so the fit is in logarithms: otherwise the best well alone would set it.
        return settings.TransmissivityFactor is { } given ? Factor(given, "given", pairs)
            : pairs.Length > 0 ? Factor(Math.Exp(pairs.Average(pair => Math.Log(pair.Observed / pair.Estimator))), "fitted", pairs)
            : null;
    }

    private static MrsFactor? YieldFactor(IReadOnlyList<MrsProfile> profiles, MrsSettings settings, List<string> warnings)
    {
        (string Name, double Observed, double Estimator)[] pairs = Pairs(
            profiles,
            settings,
            test => test.SpecificYield,
            parts => parts.Sum(part => part.Metres * part.Layer.WaterContent) / parts.Sum(part => part.Metres)
        );
        MrsFactor? factor =
            settings.YieldFactor is { } given ? Factor(given, "given", pairs)
            : pairs.Length > 0 && settings.Retention is null
                ? Factor(
                    pairs.Sum(pair => pair.Observed * pair.Estimator) / pairs.Sum(pair => pair.Estimator * pair.Estimator),
                    "fitted",
                    pairs
                )
            : null;
        warnings.AddRange(
            factor?.Value > 1
                ? [Invariant($"the fitted Cy is {factor.Value:0.##}: the tests drain more water than the soundings see.")]
                : []
        );
        warnings.AddRange(
            factor is null && pairs.Length > 0 ? ["the tests' specific yields are not used, because a retention is given."] : []
        );
        warnings.AddRange(
            factor is not null && profiles.Any(profile => profile.Layers.Any(layer => !double.IsNaN(layer.Retention)))
                ? ["the layers' retentions are not used, because Cy sets the yield."]
                : []
        );
        return factor;
    }

    private static MrsFactor Factor(double value, string source, (string Name, double Observed, double Estimator)[] pairs) =>
        new(value, source, [.. pairs.Select(pair => (pair.Name, pair.Observed, value * pair.Estimator))]);

    /// <summary>Each test that observed a value, beside what its sounding gives over the depths tested.</summary>
    private static (string, double, double)[] Pairs(
        IReadOnlyList<MrsProfile> profiles,
        MrsSettings settings,
        Func<PumpingTest, double> observed,
        Func<(MrsLayer Layer, double Metres)[], double> estimator
    ) =>
        [
            .. settings
                .Tests.Where(test => !double.IsNaN(observed(test)))
                .Select(test =>
                {
                    MrsProfile profile = profiles.FirstOrDefault(profile =>
                        profile.Name.Equals(test.Sounding, StringComparison.OrdinalIgnoreCase)
                    )
                        ?? throw new InvalidInputException(
                            $"there is no sounding '{test.Sounding}'.{Spelling.Suggest(test.Sounding, profiles.Select(profile => profile.Name))}",
                            test.File,
                            test.Line
                        );
                    double top = Math.Max(test.Top, settings.AquiferTop),
                        bottom = Math.Min(test.Bottom, settings.AquiferBottom);
                    double value = estimator([
                        .. profile.Layers.Select(layer => (layer, Metres: layer.Within(top, bottom))).Where(part => part.Metres > 0),
                    ]);
                    return value > 0
                        ? (profile.Name, observed(test), value)
                        : throw new InvalidInputException(
                            $"sounding '{profile.Name}' has no water, or no decay time, at the depths of this test.",
                            test.File,
                            test.Line
                        );
                }),
        ];

    private static void Check(IReadOnlyList<MrsProfile> profiles, MrsSettings settings)
    {
        bool given = settings.TransmissivityFactor is not null || settings.Lithology is not null;
        (bool Holds, string Cause)[] rules =
        [
            (
                profiles.DistinctBy(profile => profile.Name.ToUpperInvariant()).Count() == profiles.Count,
                "two soundings have the same name. Rename a file, or add a 'sounding' column."
            ),
            (
                profiles.Select(profile => profile.Decay).Append(settings.Decay).Where(decay => decay is not null).Distinct().Count() <= 1,
                $"T1 and T2* decay times cannot share one C_T, but the profiles' columns and {SettingName.Of("decay")} name both."
            ),
            (settings.Exponent is 1 or 4, $"{SettingName.Of("exponent")} is 1 or 4, not {settings.Exponent}."),
            (
                settings.TransmissivityFactor is null or (> 0 and < double.PositiveInfinity),
                $"{SettingName.Of("ct")} must be a positive number."
            ),
            (
                settings.TransmissivityFactor is null || settings.Lithology is null,
                $"give {SettingName.Of("ct")} or {SettingName.Of("lithology")}, not both."
            ),
            (
                settings.Lithology is null || settings.Exponent == 1,
                $"the published C_T of {SettingName.Of("lithology")} is for {SettingName.Of("exponent")} 1."
            ),
            (
                !given || settings.FactorUnit is not null,
                "say whether C_T goes with water content as a fraction or in per cent: "
                    + $"{SettingName.Of("ct-unit", "fraction")} or {SettingName.Of("ct-unit", "percent")}. "
                    + "For a = 1 they differ a hundredfold, and the published constants leave it in doubt."
            ),
            (settings.YieldFactor is null || settings.Retention is null, $"give {SettingName.Of("cy")} or a retention, not both."),
            (
                settings.AquiferTop >= 0 && settings.AquiferBottom > settings.AquiferTop,
                "the aquifer's top is a depth of at least 0, and its bottom lies below that."
            ),
            Limit("cy", SiteParameter.YieldFactor, settings.YieldFactor),
            Limit("retention", SiteParameter.SpecificRetention, settings.Retention),
            Limit("compressibility", SiteParameter.Compressibility, settings.Compressibility),
        ];
        if (Array.Find(rules, rule => !rule.Holds).Cause is { } cause)
        {
            throw new InvalidInputException(cause);
        }

        static (bool, string) Limit(string name, SiteParameter like, double? value) =>
            value is { } given && like.Fault(given) is { } fault ? (false, $"{SettingName.Of(name)} {fault}") : (true, "");
    }
}
