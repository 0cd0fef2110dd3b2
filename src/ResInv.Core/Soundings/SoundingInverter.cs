namespace ResInv.Core.Soundings;

/// <summary>Inverts a vertical sounding.</summary>
internal static class SoundingInverter
{
    /// <summary>The 99.9 % point of χ² with two degrees of freedom, which are about as many as are fixed at once.</summary>
    private const double TellingRise = 13.8;

    public static SoundingResult Run(
        Sounding sounding,
        SoundingOptions options,
        bool layerExtents = true,
        (double X, double Y)? place = null
    )
    {
        options.Validate();
        int spacings = sounding.Readings.Select(r => r.HalfAb).Distinct().Count();
        if (spacings < 3)
        {
            throw new InvalidInputException(
                $"a sounding needs usable readings at 3 or more values of AB/2, and '{sounding.Name}' has {spacings}.",
                sounding.File
            );
        }

        if ((2 * options.Layers) - 1 > spacings)
        {
            throw new InvalidInputException(
                $"{options.Layers} layers have {(2 * options.Layers) - 1} unknowns, "
                    + $"but '{sounding.Name}' has only {spacings} values of AB/2. Ask for {(spacings + 1) / 2} layers or fewer.",
                sounding.File
            );
        }

        var misfit = new SoundingMisfit(sounding, options);
        double[] smooth = SmoothFit.Run(misfit);
        if (misfit.JumpCount > 0 && misfit.SumOfSquares(smooth) / sounding.Readings.Count is > 1.5 and double chi2)
        {
            misfit = new SoundingMisfit(sounding, options) { OverlapWeight = Math.Sqrt(chi2) };
            smooth = SmoothFit.Run(misfit);
        }

        double[] model = options.Smooth ? smooth : new FewLayerFit(misfit, smooth).Run(options.Layers);
        string? contradiction = null;
        if (options.KnowsLayers)
        {
            var known = new KnownLayers(options, place ?? (double.NaN, double.NaN));
            if (options.Layers < known.LeastLayers)
            {
                throw new InvalidInputException(
                    $"the site's horizons make {known.LeastLayers} layers, but {SettingName.Of("layers")} is {options.Layers}."
                );
            }

            var held = new SoundingMisfit(sounding, options) { OverlapWeight = misfit.OverlapWeight, Known = known };
            double[] free = model;
            model = new FewLayerFit(held, smooth).Run(options.Layers);
            model = held.Model(known.Settle(held.Earth(model)), model);
            (contradiction, misfit) = (Contradiction(misfit, free, model), held);
        }

        Equivalence? equivalence = options.Smooth ? null : new Equivalence(misfit, model);
        return new SoundingResult(
            sounding,
            options,
            misfit.Earth(model),
            misfit.Earth(smooth),
            misfit.Errors,
            misfit.Shifts(model),
            misfit.Predict(model)
        )
        {
            Equivalence = equivalence,
            Contradiction = contradiction,
            Extents =
                equivalence is not null && layerExtents
                    ? [.. Enumerable.Range(0, misfit.LayersOf(model)).Select(layer => Extents(equivalence, layer, misfit.LayersOf(model)))]
                    : [],
        };
    }

    private static string? Contradiction(SoundingMisfit misfit, double[] free, double[] held)
    {
        (double without, double with, int count) = (misfit.SumOfSquares(free), misfit.SumOfSquares(held), misfit.Readings.Count);
        bool isWorse = with - without > TellingRise * Math.Max(1, without / Math.Max(1, count - free.Length));
        return isWorse
            ? FormattableString.Invariant(
                $"the readings contradict what was fixed: chi2 is {with / count:0.0#} with it, and {without / count:0.0#} without."
            )
            : null;
    }

    private static LayerExtents Extents(Equivalence equivalence, int i, int layers) =>
        i == layers - 1
            ? new LayerExtents(equivalence.Of(e => e.Resistivities[i]), Extent.Unknown, Extent.Unknown, Extent.Unknown, Extent.Unknown)
            : new LayerExtents(
                equivalence.Of(e => e.Resistivities[i]),
                equivalence.Of(e => e.Thicknesses[i]),
                equivalence.Of(e => e.Base(i)),
                equivalence.Of(e => e.Thicknesses[i] / e.Resistivities[i]),
                equivalence.Of(e => e.Thicknesses[i] * e.Resistivities[i])
            );
}
