using ResInv.Core.Ensembles;
using ResInv.Core.Numerics;

namespace ResInv.Core.Hydro;

/// <summary>A kind of structure that the earths may have, and how probable the readings make it.</summary>
internal sealed record EarthFeature(string Name, double Probability);

/// <summary>A boundary's depths in metres, by earth and then by column.</summary>
internal sealed record FoundBoundary(string Name, Columns Columns, double[][] Depths)
{
    /// <summary>
    /// The depth below the ground, or below the surface of any water on it, that a share of the earths stay above at a place.
    /// </summary>
    public double DepthAt(double x, double y, double share) =>
        Columns
            .Around(x, y)
            .Sum(near => near.Weight * (Columns.Water[near.Column] + Sample.Quantile(Depths.Select(earth => earth[near.Column]), share)));
}

/// <summary>What an ensemble was like, for a summary and a report.</summary>
/// <param name="Members">The number of earths.</param>
/// <param name="Structures">The number of structures that were fitted.</param>
/// <param name="Chi2">The members' mean χ², by the readings' stated errors.</param>
/// <param name="Features">What they hold beyond the site's own layers.</param>
/// <param name="Resistivities">Their geometric mean in Ω·m at the centre of each cell.</param>
internal sealed record EnsembleAccount(int Members, int Structures, double Chi2, EarthFeature[] Features, double[] Resistivities)
{
    /// <summary>The boundaries that every earth has.</summary>
    public IReadOnlyList<FoundBoundary> Boundaries { get; init; } = [];

    public static EnsembleAccount Of(EarthEnsemble ensemble, StorageSetup setup)
    {
        EarthFeature[] features =
        [
            new("a steep conductive zone", ensemble.ProbabilityOf(fit => fit.Structure.Zones.Count > 0)),
            new("gradual boundaries", ensemble.ProbabilityOf(fit => fit.Structure.Boundaries.Any(boundary => boundary.Transition > 0))),
            new("a further layer at depth", ensemble.ProbabilityOf(fit => fit.Structure.IndexOf(GroundIdeas.Deep) >= 0)),
            new("a thin top layer", ensemble.ProbabilityOf(fit => fit.Structure.IndexOf(GroundIdeas.Shallow) >= 0)),
        ];
        return new EnsembleAccount(
            ensemble.Members.Count,
            ensemble.Fits.Count,
            ensemble.Chi2,
            features,
            [.. setup.Model.Cells.Select(cell => cell.Resistivity)]
        )
        {
            Boundaries =
            [
                .. from boundary in ensemble.Best.Structure.Boundaries
                let depths = ensemble.DepthsOf(boundary.Name)
                where depths is not null
                select new FoundBoundary(boundary.Name, ensemble.Columns, depths),
            ],
        };
    }
}
