using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>How much of a fabric a survey can resolve.</summary>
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
            warnings.Add(
                $"{(layout.Dimension == 2 ? "A single line" : "Parallel lines")} cannot resolve anisotropy: "
                    + $"in one direction it reads just as a lower resistivity does. {Remedy}"
            );
            return null;
        }

        if (Options.Strike is { } strike && !cover.Tells(strike))
        {
            warnings.Add(
                $"The survey cannot resolve anisotropy that strikes {Compass.Text(strike)}: "
                    + $"its lines all make the same angle with that. {Remedy}"
            );
            return null;
        }

        if (Options.Strike is null && cover.Rank == 1)
        {
            warnings.Add(
                "Readings in only two directions cannot resolve both anisotropy and strike. "
                    + "The model has the least anisotropy that fits, and its strike is not measured. "
                    + "Give the strike, or add a square sounding or a third direction."
            );
        }

        if (Options is { Dip: < 90, DipDirection: null })
        {
            warnings.Add(
                "No dip direction was given, so the fabric leans to neither side. "
                    + "That is exact for level layers, and shifts other bodies sideways."
            );
        }

        bool layered = SquareFinder.IsOneSounding(layout.Survey);
        if (layered)
        {
            warnings.Add("One square sounding cannot place changes sideways, so the model is layered.");
        }

        return new FabricParameters(bounds, Options, layout.Frame, layered);
    }

    public InversionResult Invert(Survey survey, InversionOptions options) => new FabricInversion(survey, options, Options).Run();
}
