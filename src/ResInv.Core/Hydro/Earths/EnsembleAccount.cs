using ResInv.Core.Ensembles;

namespace ResInv.Core.Hydro;

/// <summary>A kind of structure that the earths may have, and how probable the readings make it.</summary>
internal sealed record EarthFeature(string Name, double Probability);

/// <summary>What an ensemble was like, for a summary and a report.</summary>
/// <param name="Members">The number of earths.</param>
/// <param name="Structures">The number of structures that were fitted.</param>
/// <param name="Chi2">The members' mean χ², by the readings' stated errors.</param>
/// <param name="Features">What they hold beyond the site's own layers.</param>
/// <param name="Resistivities">Their geometric mean in Ω·m at the centre of each cell.</param>
internal sealed record EnsembleAccount(int Members, int Structures, double Chi2, EarthFeature[] Features, double[] Resistivities)
{
    public static EnsembleAccount Of(EarthEnsemble ensemble, StorageSetup setup)
    {
        EarthFeature[] features =
        [
            new("a steep conductive zone", ensemble.ProbabilityOf(fit => fit.Structure.Zones.Count > 0)),
            new("gradual boundaries", ensemble.ProbabilityOf(fit => fit.Structure.Boundaries.Any(boundary => boundary.Transition > 0))),
            new("a further layer at depth", ensemble.ProbabilityOf(fit => fit.Structure.IndexOf(GroundIdeas.Deep) >= 0)),
            new("a thin top layer", ensemble.ProbabilityOf(fit => fit.Structure.IndexOf(GroundIdeas.Shallow) >= 0)),
        ];
        double chi2 = ensemble.Members.Average(member => member.Chi2 * Math.Pow(member.Fit.Scales.Noise, 2));
        return new EnsembleAccount(ensemble.Members.Count, ensemble.Fits.Count, chi2, features, [.. setup.Model.Cells.Select(cell => cell.Resistivity)]);
    }
}
