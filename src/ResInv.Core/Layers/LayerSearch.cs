using ResInv.Core.Ensembles;

namespace ResInv.Core.Layers;

/// <summary>
/// Fits a number of sharp layers. The misfit has local minima, so each count starts from the image and from the count before.
/// </summary>
internal sealed class LayerSearch
{
    /// <summary>Any resistivity of rock or soil lies within a few of these deviations of ln ρ from the image's.</summary>
    public const double AnyLevel = 3;

    /// <summary>The deviation of the step in ln ρ at a boundary: a factor of seven is usual, and one of a hundred is not rare.</summary>
    public const double AnyStep = 2;

    /// <summary>A boundary that is only guessed may lie twice as deep, or half.</summary>
    public const double AnyShift = 0.7;

    /// <summary>Within a layer, resistivity usually varies by about this share. The readings adjust it.</summary>
    public const double UsualTexture = 0.15;

    public const int MostSteps = 25;

    /// <summary>A start from a fitted earth gets fewer steps, since only a clear gain matters.</summary>
    public const int MostFurtherSteps = 12;

    /// <summary>A new boundary is tried this many times as deep as the deepest, or as shallow as the shallowest.</summary>
    private const double Beyond = 2.5;

    /// <summary>A soil's usual and greatest thickness in spacings, the deviation of its logarithm, and that of its step in ln ρ.</summary>
    private const double UsualSoil = 0.25,
        ThickestSoil = 0.75,
        SoilShift = 0.4,
        SoilStep = 0.7;

    /// <summary>Beyond this texture, patches can stand in for a boundary, so that one start does not find every depth that fits.</summary>
    private const double AmbiguousTexture = 0.25;

    /// <summary>The other starts are this many times as deep, and as shallow.</summary>
    private const double OtherStart = 1.6;

    /// <summary>No real layer is more even than this.</summary>
    private const double LeastTexture = 0.015;

    /// <summary>A texture below this share of what was expected is not yet settled.</summary>
    private const double FarLess = 0.7;

    private readonly StructureFitter _fitter;
    private readonly Columns _columns;
    private readonly ImageProfile _image;
    private readonly KnownGround _known;

    public LayerSearch(EnsembleRun run, Forward.IEarth image, KnownGround known)
    {
        (_fitter, _columns, _image) = (new StructureFitter(run.Response), run.Columns, new ImageProfile(image, run.Columns));
        _known = known with { Boundaries = [.. known.Boundaries.Select(boundary => boundary with { Transition = 0 })] };
    }

    /// <summary>How many of the boundaries the site gives.</summary>
    public int Given => _known.Boundaries.Count(boundary => boundary.IsHorizon);

    /// <summary>The fits with so many boundaries, and the best with one fewer unless the site gives them all.</summary>
    public (StructureFit[] Fits, StructureFit? Fewer) Run(int boundaries)
    {
        (StructureFit[] fits, StructureFit? fewer) = Grow(boundaries);
        if (boundaries > Given && fits[0].Structure.Texture > AmbiguousTexture)
        {
            IEnumerable<StructureFit> others = ((double[])[OtherStart, 1 / OtherStart]).Select(factor =>
                Settled(_fitter, _fitter.Fit(FromImage(boundaries, factor), null, MostSteps))
            );
            fits = [.. fits.Concat(others).OrderByDescending(fit => fit.LogEvidence)];
        }

        return (UnderSoil(_fitter, _columns, fits[0]) is { } covered ? [.. fits, covered] : fits, fewer);
    }

    private (StructureFit[] Fits, StructureFit? Fewer) Grow(int boundaries)
    {
        StructureFit? fewer = boundaries > Given ? Grow(boundaries - 1).Fits[0] : null;
        List<StructureFit> fits = [Settled(_fitter, _fitter.Fit(FromImage(boundaries), null, MostSteps))];
        if (boundaries > 1 && fewer is not null)
        {
            double[] depths = [.. MeanDepths(fewer).Order()];
            double[] gaps =
            [
                depths[0] / Beyond,
                .. depths.Zip(depths.Skip(1), (above, below) => Math.Sqrt(above * below)),
                depths[^1] * Beyond,
            ];
            foreach (double depth in gaps.Where(depth => depth < _columns.Depth))
            {
                fits.Add(Settled(_fitter, _fitter.Fit(fewer.Structure.With(Free(boundaries, depth)), fewer, MostFurtherSteps)));
            }
        }

        return ([.. fits.OrderByDescending(fit => fit.LogEvidence)], fewer);
    }

    /// <summary>
    /// Fits again, expecting as much texture as the first fit found from place to place. The readings cannot tell a trend with depth
    /// from a boundary's depth, so its strength is taken from what they can tell: layers that are even sideways are even downwards.
    /// </summary>
    public static StructureFit Settled(StructureFitter fitter, StructureFit fit)
    {
        // What is expected holds the texture up, so even layers take several rounds to show how even they are.
        do
        {
            fit = WithFoundTexture(fitter, fit);
        } while (fit.Scales.Of(TextureTerms.Broad) < FarLess && fit.Structure.Texture > LeastTexture);
        return fit;
    }

    private static StructureFit WithFoundTexture(StructureFitter fitter, StructureFit fit)
    {
        double texture = Math.Max(LeastTexture, fit.Structure.Texture * fit.Scales.Of(TextureTerms.Broad));
        double change = fit.Structure.Texture / texture;
        Dictionary<string, double> factors = new(fit.Scales.OfTerms);
        factors[TextureTerms.Broad] = 1;
        factors[TextureTerms.Fine] = fit.Scales.Of(TextureTerms.Fine) * change;
        return fitter.Fit(
            fit.Structure with
            {
                Texture = texture,
            },
            fit with
            {
                Scales = fit.Scales with { OfTerms = factors },
            },
            MostFurtherSteps
        );
    }

    /// <summary>
    /// The same layers under a soil that is too thin to count as one of them, but that would bend their depths if it were left out.
    /// Null if no such soil fits above them.
    /// </summary>
    public static StructureFit? UnderSoil(StructureFitter fitter, Columns columns, StructureFit fit)
    {
        var soil = new Boundary("soil", [.. Enumerable.Repeat(UsualSoil * columns.Spacing, columns.Count)])
        {
            Shift = SoilShift,
            Relief = GroundIdeas.UsualRelief / 2,
            Step = new Belief(0, SoilStep),
        };
        double highest = fit.Structure.Boundaries.Select(other => MeanDepth(fit, other)).DefaultIfEmpty(double.PositiveInfinity).Min();
        if (highest < 2 * soil.Depths[0])
        {
            return null;
        }

        // The trend with depth has so far stood in for any soil.
        Dictionary<string, double> factors = new(fit.Scales.OfTerms) { [TextureTerms.Trend] = 1 };
        StructureFit found = fitter.Fit(
            fit.Structure.With(soil),
            fit with
            {
                Scales = fit.Scales with { OfTerms = factors },
            },
            MostFurtherSteps
        );
        return MeanDepth(found, soil) < Math.Min(ThickestSoil * columns.Spacing, highest / 2) ? found : null;

        double MeanDepth(StructureFit of, Boundary boundary) =>
            of.Earth.DepthsOf(boundary.Name, columns) is { } depths ? columns.Surveyed.Average(c => depths[c]) : double.NaN;
    }

    /// <summary>The same layers, each grading into the next.</summary>
    public StructureFit Graded(StructureFit fit) =>
        _fitter.Fit(
            fit.Structure.Select(boundary => boundary.IsHorizon ? boundary with { Transition = GroundIdeas.Gradual } : boundary),
            fit,
            MostFurtherSteps
        );

    private IEnumerable<double> MeanDepths(StructureFit fit) =>
        fit
            .Structure.Boundaries.Where(boundary => boundary.IsHorizon)
            .Select(boundary => MeanOf(fit.Earth.DepthsOf(boundary.Name, _columns)!));

    private double MeanOf(double[] depths) => Math.Max(_columns.Surveyed.Average(c => depths[c]), _columns.Spacing / 8);

    private Structure FromImage(int count, double deeperBy = 1)
    {
        // Each of the site's horizons stands for the image's step that is nearest to it.
        List<double> steps = [.. _image.Steps(count)];
        foreach (double given in _known.Boundaries.Where(boundary => boundary.IsHorizon).Select(boundary => MeanOf(boundary.Depths)))
        {
            steps.Remove(steps.MinBy(depth => Math.Abs(Math.Log(depth / given))));
        }

        Boundary[] boundaries = [.. _known.Boundaries, .. steps.Select((depth, n) => Free(Given + n + 1, deeperBy * depth))];
        double[] edges =
        [
            0,
            .. boundaries.Where(boundary => boundary.IsHorizon).Select(boundary => MeanOf(boundary.Depths)).Order(),
            double.MaxValue,
        ];
        return new Structure(new Belief(_image.Between(edges[^2], edges[^1]), AnyLevel), UsualTexture)
        {
            Boundaries =
            [
                .. boundaries.Select(boundary => boundary.IsHorizon ? boundary with { Step = StepAt(MeanOf(boundary.Depths)) } : boundary),
            ],
            Blocks = _known.Blocks,
        };

        Belief StepAt(double depth) => new(_image.StepAt(edges, depth), AnyStep);
    }

    private Boundary Free(int number, double depth) =>
        new($"boundary {number}", [.. Enumerable.Repeat(depth, _columns.Count)])
        {
            Shift = AnyShift,
            Relief = GroundIdeas.UsualRelief,
            Step = new Belief(0, AnyStep),
            IsHorizon = true,
        };
}
