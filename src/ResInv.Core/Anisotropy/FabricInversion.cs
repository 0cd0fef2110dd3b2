using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>An anisotropic inversion from end to end: where it starts, and whether isotropic ground would do as well.</summary>
internal sealed class FabricInversion(Survey survey, InversionOptions options, AnisotropyOptions fabric)
{
    /// <summary>Level layers whose χ² is below this leave no sideways change worth the name.</summary>
    private const double LevelChi2 = 1.5;

    /// <summary>Isotropic ground fits as well if its χ² is within this factor.</summary>
    private const double EqualFit = 1.3;

    /// <summary>One body explains uneven ground if it misses the readings by no more than this many times their errors.</summary>
    private const double BodyMisfit = 1.5;

    /// <summary>
    /// How many times as much isotropic ground must change sideways to do without the fabric. Below the first the fabric
    /// explains nothing. A channel can pass for a fabric up to the second.
    /// </summary>
    private const double IdleFabric = 1.1,
        CertainFabric = 3;

    public InversionResult Run()
    {
        SurfaceReadings? readings = AtSurface();
        LayerFit? layers = readings is null ? null : LayerFit.Search(readings, fabric.Strike);
        InversionResult result = Inverter.RunOnce(survey, From(layers?.Column.ToEarthModel(fabric.Dip)));
        result = result with { Options = result.Options with { Constraints = options.Constraints } };
        if (FabricProfile.Of(result.Model) is not { Count: > 0 } profile)
        {
            return result;
        }

        FabricLevel strongest = profile.MaxBy(level => level.N)!;
        if (!strongest.IsAnisotropic)
        {
            return Warned(result, "No anisotropy was found beyond what noise can feign, so the strike means nothing.");
        }

        if (fabric.Strike is { } strike && Compass.Between(strongest.Strike, strike) > 45)
        {
            result = Warned(
                result,
                $"The ground conducts best across the given strike of {Compass.Text(strike)}, "
                    + $"so the model's strike is {Compass.Text(strike + 90)} there."
            );
        }

        return Tested(
            result,
            readings,
            layers,
            FormattableString.Invariant($"n = {strongest.N:0.00} along {Compass.Text(strongest.Strike)}")
        );
    }

    private static InversionResult Warned(InversionResult result, string warning) =>
        result with
        {
            Warnings = [.. result.Warnings, warning],
        };

    /// <summary>∫ |horizontal gradient of ln ρ|² over the model.</summary>
    private static double SidewaysRoughness(ResistivityModel model)
    {
        GridShape shape = model.Grid!.Shape;
        double sum = 0;
        for (int c = 0; c < shape.Nodes; c++)
        {
            sum += c / shape.Nz / shape.Ny < shape.Nx - 1 ? Across(model.Cells[c], model.Cells[c + (shape.Ny * shape.Nz)]) : 0;
            sum += c / shape.Nz % shape.Ny < shape.Ny - 1 ? Across(model.Cells[c], model.Cells[c + shape.Nz]) : 0;
        }

        return sum;

        static double Across(ModelCell a, ModelCell b) =>
            Math.Pow(Math.Log(a.Resistivity / b.Resistivity) / double.Hypot(a.X - b.X, a.Y - b.Y), 2) * (a.Size + b.Size) / 2;
    }

    /// <summary>Null if the survey has buried electrodes, or too few directions to tell a fabric.</summary>
    private SurfaceReadings? AtSurface()
    {
        if ((options.Dimension ?? survey.Dimension) == 2 || survey.Electrodes.Any(electrode => electrode.Depth > 0))
        {
            return null;
        }

        Survey weighted = options.Error is { } error
            ? survey with
            {
                Readings = [.. survey.Readings.Select(r => r with { RelativeError = error })],
            }
            : survey;
        var readings = SurfaceReadings.Of(weighted, InversionOptions.DefaultError);
        AzimuthalCover? cover = readings.Count > 0 ? new AzimuthalCover(readings.Survey) : null;
        return cover?.Rank > 0 && (fabric.Strike is not { } strike || cover.Tells(strike)) ? readings : null;
    }

    // Smoothing would spread the rock's fabric up into the cover, and so weaken it. Measured from sharp layers, it does not.
    private InversionOptions From(EarthModel? layers) =>
        layers is null || options.Reference is not null || fabric.Variation == FabricVariation.Uniform
            ? options
            : options with
            {
                Constraints = [new LayeredStart(layers), .. options.Constraints],
            };

    /// <summary>The result as it is, with a doubt, or isotropic, by how well isotropic ground explains the same readings.</summary>
    private InversionResult Tested(InversionResult result, SurfaceReadings? readings, LayerFit? layers, string found)
    {
        // Where level layers fit, only a body that mimics them can be a rival. Elsewhere any isotropic ground can.
        bool level = layers?.Chi2 <= LevelChi2 || SquareFinder.IsOneSounding(survey);
        if (
            layers is not null
            && IsotropicRival.Find(readings!, layers) is { Stands: true } rival
            && (level || rival.Misfit <= BodyMisfit * readings!.Error)
        )
        {
            return InPlaceOf(result, Isotropic(), found, $"{rival.Finding} {rival.Remedy}");
        }

        if (level)
        {
            return result;
        }

        InversionResult plain = Isotropic();
        double rougher = SidewaysRoughness(plain.Model) / SidewaysRoughness(result.Model);
        if (plain.Chi2 > EqualFit * Math.Max(1, result.Chi2) || rougher > CertainFabric)
        {
            return result;
        }

        const string Finding =
            "Isotropic ground that changes sideways, as at a contact or a channel, fits the readings too. "
            + "To settle it, read a square sounding where the model is uniform: a fabric would show there as well.";
        string doubt = $"The fabric ({found}) is not certain. {Finding}";
        return rougher < IdleFabric
            ? InPlaceOf(result, plain, found, Finding)
            : Warned(result, doubt) with
            {
                Verdict = result.Verdict.With(Grade.Doubtful, doubt),
            };
    }

    private InversionResult Isotropic()
    {
        options.Announce?.Invoke("Inverting again without a fabric, to see whether one is needed.");
        double alike = options.VerticalWeight * FabricParameters.VerticalWeight;
        return Inverter.RunOnce(survey, options with { Parameterisation = null, Checkpoint = null, VerticalWeight = alike });
    }

    // The cells keep the columns that were asked for, with n = 1.
    private InversionResult InPlaceOf(InversionResult anisotropic, InversionResult plain, string found, string finding)
    {
        ModelCell[] cells =
        [
            .. plain.Model.Cells.Select(cell => cell with { Fabric = new(cell.Resistivity, cell.Resistivity, 0, fabric.Dip) }),
        ];
        return Warned(plain, $"No fabric is established, so the model is isotropic, although {found} would fit too. {finding}") with
        {
            Model = plain.Model with { Cells = cells },
            Options = anisotropic.Options,
            Seconds = plain.Seconds + anisotropic.Seconds,
        };
    }

    /// <summary>Starts from layers, on a grid that has their interfaces.</summary>
    private sealed class LayeredStart(EarthModel layers) : IConstraint
    {
        public GridDesign Design(GridDesign design, Layout layout) =>
            design with
            {
                InterfacesDepth =
                [
                    .. design.InterfacesDepth,
                    .. layers.Bodies.Select(layer => layer.Depth.Low).Where(top => top < design.Depth),
                ],
            };

        public IEarth Bound(InverseProblem problem, IEarth reference) => layers;
    }
}
