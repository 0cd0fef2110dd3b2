namespace ResInv.Core.Soundings;

/// <summary>Inverts a vertical sounding.</summary>
internal static class SoundingInverter
{
    public static SoundingResult Run(Sounding sounding, SoundingOptions options, bool layerExtents = true)
    {
        options.Validate();
        int spacings = sounding.Readings.Select(r => r.HalfAb).Distinct().Count();
        if (spacings < 3)
        {
            throw new InvalidInputException($"a sounding needs usable readings at 3 or more values of AB/2, and '{sounding.Name}' has {spacings}.", sounding.File);
        }

        if ((2 * options.Layers) - 1 > spacings)
        {
            throw new InvalidInputException(
                $"{options.Layers} layers have {(2 * options.Layers) - 1} unknowns, but '{sounding.Name}' has only {spacings} values of AB/2. Ask for {(spacings + 1) / 2} layers or fewer.", sounding.File);
        }

        var misfit = new SoundingMisfit(sounding, options);
        double[] smooth = SmoothFit.Run(misfit);
        if (misfit.JumpCount > 0 && misfit.SumOfSquares(smooth) / sounding.Readings.Count is > 1.5 and double chi2)
        {
            misfit = new SoundingMisfit(sounding, options) { OverlapWeight = Math.Sqrt(chi2) };
            smooth = SmoothFit.Run(misfit);
        }

        double[] model = options.Smooth ? smooth : new FewLayerFit(misfit, smooth).Run(options.Layers);
        Equivalence? equivalence = options.Smooth ? null : new Equivalence(misfit, model);
        return new SoundingResult(sounding, options, misfit.Earth(model), misfit.Earth(smooth), misfit.Errors, misfit.Shifts(model), misfit.Predict(model))
        {
            Equivalence = equivalence,
            Extents = equivalence is not null && layerExtents ? [.. Enumerable.Range(0, misfit.LayersOf(model)).Select(layer => Extents(equivalence, layer, misfit.LayersOf(model)))] : [],
        };
    }

    private static LayerExtents Extents(Equivalence equivalence, int i, int layers) => i == layers - 1
        ? new LayerExtents(equivalence.Of(e => e.Resistivities[i]), Extent.Unknown, Extent.Unknown, Extent.Unknown, Extent.Unknown)
        : new LayerExtents(
            equivalence.Of(e => e.Resistivities[i]),
            equivalence.Of(e => e.Thicknesses[i]),
            equivalence.Of(e => e.Base(i)),
            equivalence.Of(e => e.Thicknesses[i] / e.Resistivities[i]),
            equivalence.Of(e => e.Thicknesses[i] * e.Resistivities[i]));
}
