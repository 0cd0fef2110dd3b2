using ResInv.Core.Numerics;

namespace ResInv.Core.Ensembles;

/// <summary>Suggests where a steep conductive zone may lie: where a fit without one has had to make the deep ground conduct.</summary>
internal static class ZoneFinder
{
    /// <summary>The strikes tried in a volume, over half a turn.</summary>
    private const int Strikes = 8;

    /// <summary>Depths at which the fit is sampled, in shares of the depth that the readings see.</summary>
    private static readonly double[] Depths = [0.15, 0.25, 0.35, 0.45, 0.55, 0.7];

    /// <summary>A zone's ln ρ is expected this far above that of the best-conducting layer.</summary>
    private const double AboveLowest = 0.4;

    /// <summary>
    /// The band that stands out most, at least three spacings from those already tried; null if there is no room for one.
    /// </summary>
    public static FractureZone? Next(Columns columns, StructureFit fit, IReadOnlyList<FractureZone> tried)
    {
        Earth earth = fit.Earth,
            expected = fit.Family.Realise(WithoutRelief(fit));
        var profile = new Profile(fit.Structure, columns);
        double[] lack = [.. Enumerable.Range(0, columns.Count).Select(c => DeepMean(expected, c) - DeepMean(earth, c))];
        double usual = Sample.Median(columns.Surveyed.Select(c => lack[c]));
        double lowest = Depths
            .Append(0.05)
            .Min(share => Sample.Median(columns.Surveyed.Select(c => profile.Load(earth, c).LogResistivity(share * columns.SeenDepth))));

        // Soil and dry ground hide a zone, so it starts about at the first boundary.
        double top = Math.Max(
            columns.Width,
            fit.Structure.Boundaries.Select(boundary => earth.DepthsOf(boundary.Name, columns)!.Average()).DefaultIfEmpty(0).Min()
        );
        var bands =
            from strike in Enumerable.Range(0, columns.Is3D ? Strikes : 1)
            let normal = Math.PI * strike / Strikes
            from band in columns.Surveyed.GroupBy(c => Math.Round(Across(columns.Places[c], normal) / columns.Spacing))
            let centre = (U: band.Average(c => columns.Places[c].U), V: band.Average(c => columns.Places[c].V))
            where tried.All(zone => Math.Abs(Across(centre, zone.Normal) - Across((zone.U, zone.V), zone.Normal)) > 3 * columns.Spacing)
            orderby band.Sum(c => lack[c] - usual) / Math.Sqrt(columns.Is3D ? band.Count() : band.Count() * band.Count()) descending
            select new FractureZone($"zone {tried.Count + 1}", centre.U, centre.V, normal, top, lowest + AboveLowest);
        return bands.FirstOrDefault();

        double DeepMean(Earth of, int column)
        {
            profile.Load(of, column);
            return Depths.Average(share => profile.LogResistivity(share * columns.SeenDepth));
        }
    }

    private static double Across((double U, double V) place, double normal) => (place.U * Math.Cos(normal)) + (place.V * Math.Sin(normal));

    /// <summary>The fit's unknowns, less all that varies from place to place.</summary>
    private static double[] WithoutRelief(StructureFit fit)
    {
        double[] unknowns = [.. fit.Unknowns];
        foreach (Term term in fit.Family.Terms.Where(term => term.Scale is not null))
        {
            Array.Clear(unknowns, term.First, term.Count);
        }

        return unknowns;
    }
}
