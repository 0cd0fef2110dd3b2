using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>How much of a fabric a survey can resolve, and what an inversion should say about the one it found.</summary>
internal sealed record FabricResolution(AnisotropyOptions Options) : IParameterisation
{
    /// <summary>The unknowns of an anisotropic inversion; null if the survey cannot support one.</summary>
    public IParameters? Choose(Layout layout, BoundedLog bounds, List<string> warnings)
    {
        Options.Check();
        ParadoxCorrection.RefuseCorrected(layout.Survey, "An anisotropic inversion needs the readings as they were measured.");
        var cover = new AzimuthalCover(layout.Survey);
        const string Remedy = "The model is isotropic. Add a square sounding, or lines in three directions.";
        if (layout.Dimension == 2 || cover.Rank == 0)
        {
            warnings.Add($"{(layout.Dimension == 2 ? "A single line" : "Parallel lines")} cannot resolve anisotropy: in one direction it reads just as a lower resistivity does. {Remedy}");
            return null;
        }

        if (Options.Strike is { } strike && !cover.Tells(strike))
        {
            warnings.Add($"The survey cannot resolve anisotropy that strikes {Compass.Text(strike)}: its lines all make the same angle with that. {Remedy}");
            return null;
        }

        if (Options.Strike is null && cover.Rank == 1)
        {
            warnings.Add("Readings in only two directions cannot resolve both anisotropy and strike. The model has the least anisotropy that fits, and its strike is not measured. "
                + "Give the strike, or add a square sounding or a third direction.");
        }

        if (Options is { Dip: < 90, DipDirection: null })
        {
            warnings.Add("No dip direction was given, so the fabric leans to neither side. That is exact for level layers, and shifts other bodies sideways.");
        }

        bool layered = SquareFinder.IsOneSounding(layout.Survey);
        if (layered)
        {
            warnings.Add("One square sounding cannot place changes sideways, so the model is layered.");
        }

        return new FabricParameters(bounds, Options, layout.Frame, layered);
    }

    public InversionResult Invert(Survey survey, InversionOptions options)
    {
        InversionResult result = Inverter.RunOnce(survey, options);
        List<string> warnings = [.. result.Warnings];
        Explain(result.Model, warnings);
        return result with { Warnings = warnings };
    }

    private void Explain(ResistivityModel model, List<string> warnings)
    {
        if (FabricProfile.Of(model) is not { Count: > 0 } profile)
        {
            return;
        }

        if (!profile.Exists(level => level.IsAnisotropic))
        {
            warnings.Add("No anisotropy was found beyond what noise can feign, so the strike means nothing.");
        }
        else if (Options.Strike is { } strike && profile.MaxBy(level => level.N) is { } strongest && Compass.Between(strongest.Strike, strike) > 45)
        {
            warnings.Add($"The ground conducts best across the given strike of {Compass.Text(strike)}, so the model's strike is {Compass.Text(strike + 90)} there.");
        }
    }
}
