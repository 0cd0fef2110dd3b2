using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>The layers under one part of a survey.</summary>
/// <param name="X">The x of its middle.</param>
/// <param name="Y">The y of its middle.</param>
/// <param name="Fit">Layers fitted to the readings near it.</param>
internal sealed record Patch(double X, double Y, LayerFit Fit);

/// <summary>
/// A sounding's layers, carried to a line. The rock keeps its fabric, which the line cannot tell; the thicknesses and
/// resistivities follow the line's own readings, and change along it.
/// </summary>
internal sealed class LineLayers
{
    /// <summary>From a sounding to a line, in the logarithms: a cover's thickness changes far more than its resistivity.</summary>
    private const double ResistivityDrift = 0.5,
        ThicknessDrift = 1.5;

    /// <summary>From the whole line to one part of it.</summary>
    private const double LocalResistivityDrift = 0.3,
        LocalThicknessDrift = 0.7;

    /// <summary>The prior on ln ρ of a layer that the sounding did not see.</summary>
    private const double UnseenResistivity = 2;

    /// <summary>−2 ln of the odds of such a layer. More soil is likelier than a change within the rock.</summary>
    private const double UnseenSoilCost = 6,
        UnseenRockCost = 9;

    /// <summary>Fewer readings, or a smaller range of depths, tell no layers.</summary>
    private const int LeastReadings = 8;
    private const double LeastDepthRange = 1.9;

    private const int MostPatches = 9;

    private readonly double _radius;

    private LineLayers(SurfaceReadings readings, Spread[] spreads, FabricColumn sounded)
    {
        Error = readings.Error;
        (double shallowest, double deepest) = (spreads.Min(spread => spread.Depth), spreads.Max(spread => spread.Depth));
        double top = Numerics.Sample.Median(
            readings
                .Survey.Readings.Where((_, d) => spreads[d].Depth < 1.2 * shallowest)
                .Select(r => Math.Abs(readings.Survey.HalfSpaceFactor(r) * r.Resistance))
        );
        var guesses = Guesses(sounded, shallowest, deepest, top).ToList();
        List<LayerFit> rough = guesses.ConvertAll(guess => new LayerFit(readings, guess.Prior, guess.Start, 1));
        double scatter = rough.Min(fit => fit.Scatter);
        List<LayerFit> fits = [.. guesses.Zip(rough, (guess, fit) => new LayerFit(readings, guess.Prior, fit.Column, scatter))];
        double[] costs = [.. fits.Zip(guesses, (fit, guess) => fit.Cost + guess.Cost)];
        double least = costs.Min(),
            total = costs.Sum(cost => Math.Exp((least - cost) / 2));
        Whole = fits[Array.IndexOf(costs, least)];
        Alternatives = [.. fits.Zip(costs, (fit, cost) => (fit.Column, Math.Exp((least - cost) / 2) / total))];

        (List<Spread> centres, _radius) = Centres(spreads);
        var near = ColumnPrior.About(Whole.Column, LocalResistivityDrift, LocalThicknessDrift);
        Patches = centres.ConvertAll(centre =>
        {
            double[] shares = Array.ConvertAll(spreads, spread => Nearness(spread, centre.X, centre.Y));
            return new Patch(centre.X, centre.Y, new LayerFit(readings, near, Whole.Column, scatter, shares));
        });
    }

    /// <summary>The readings' median relative error.</summary>
    public double Error { get; }

    /// <summary>The best layers for all the readings.</summary>
    public LayerFit Whole { get; }

    /// <summary>Every way of layering the line that was tried, with its probability.</summary>
    public List<(FabricColumn Column, double Probability)> Alternatives { get; }

    public List<Patch> Patches { get; }

    /// <summary>Null if the readings are too few, or see to one depth only.</summary>
    /// <param name="survey">Collinear readings.</param>
    /// <param name="spreads">How each lies on the map.</param>
    /// <param name="sounded">The sounding's layers.</param>
    public static LineLayers? Fit(Survey survey, Spread[] spreads, FabricColumn sounded)
    {
        int[] sample = SurfaceReadings.SampleOf(survey);
        Spread[] sampled = Array.ConvertAll(sample, d => spreads[d]);
        if (sample.Length < LeastReadings || sampled.Max(spread => spread.Depth) < LeastDepthRange * sampled.Min(spread => spread.Depth))
        {
            return null;
        }

        Survey chosen = survey with { Readings = Array.ConvertAll(sample, d => survey.Readings[d]) };
        var readings = new SurfaceReadings(
            chosen,
            Inversion.InversionOptions.DefaultError,
            Array.ConvertAll(sampled, spread => spread.Azimuth)
        );
        return new LineLayers(readings, sampled, sounded);
    }

    /// <summary>How much each patch has to say of a reading; the shares add up to 1.</summary>
    public double[] Shares(Spread spread)
    {
        double[] nearness = [.. Patches.Select(patch => Nearness(spread, patch.X, patch.Y))];
        double total = nearness.Sum();
        return Array.ConvertAll(nearness, each => each / total);
    }

    private static IEnumerable<(ColumnPrior Prior, FabricColumn Start, double Cost)> Guesses(
        FabricColumn sounded,
        double shallowest,
        double deepest,
        double topResistivity
    )
    {
        var same = ColumnPrior.About(sounded, ResistivityDrift, ThicknessDrift);
        foreach (double shift in (double[])(sounded.Count > 1 ? [0, -2, 1.5] : [0]))
        {
            double[] thicknesses = Array.ConvertAll(sounded.LogThicknesses, logThickness => logThickness + shift);
            yield return (same, FabricColumn.Of(sounded.LogResistivities, thicknesses, sounded.LogN, sounded.Strike), 0);
        }

        // Soil that the sounding lacks, or was too large to see
        double[] covered = [sounded.LogResistivities[0], .. sounded.LogResistivities];
        ColumnPrior soil = Unseen(
            FabricColumn.Of(covered, [Math.Log(shallowest), .. sounded.LogThicknesses], [0, .. sounded.LogN], sounded.Strike),
            0
        );
        yield return (soil, new FabricColumn([Math.Log(topResistivity), .. soil.Centre.Unknowns[1..]]), UnseenSoilCost);

        // The same rock, with another resistivity at depth
        ColumnPrior deeper = Unseen(LayerFit.Split(sounded, sounded.LogThicknesses.Sum(Math.Exp) + (deepest / 2)), sounded.Count);
        yield return (deeper, deeper.Centre, UnseenRockCost);

        static ColumnPrior Unseen(FabricColumn column, int layer)
        {
            var prior = ColumnPrior.About(column, ResistivityDrift, ThicknessDrift);
            prior.Deviations[layer] = UnseenResistivity;
            return prior;
        }
    }

    // Each next centre is the reading furthest from those chosen, until all lie within the length of a short spread of one.
    private static (List<Spread> Centres, double Radius) Centres(Spread[] spreads)
    {
        double enough = Numerics.Sample.Median(Array.ConvertAll(spreads, spread => spread.Length)) / 3;
        List<Spread> centres = [spreads.MaxBy(spread => spread.Length)!];
        while (true)
        {
            Spread furthest = spreads.MaxBy(Gap)!;
            if (Gap(furthest) <= enough || centres.Count == MostPatches)
            {
                return (centres, Math.Max(enough, Gap(furthest)));
            }

            centres.Add(furthest);
        }

        double Gap(Spread spread) => centres.Min(centre => double.Hypot(spread.X - centre.X, spread.Y - centre.Y));
    }

    // A bell with long tails, so that no reading is left without a patch
    private double Nearness(Spread spread, double x, double y) => 1 / (1 + Math.Pow(double.Hypot(spread.X - x, spread.Y - y) / _radius, 4));
}
