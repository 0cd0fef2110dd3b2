using MathNet.Numerics.Statistics;
using ResInv.Core.Ensembles;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>Splits the range of the stored water by its sources, and names the measurement that would narrow it most.</summary>
internal static class RangeAnalysis
{
    public const string Petrophysics = "petrophysics";

    /// <summary>P10 and P90 lie this many standard deviations from the middle of a normal distribution.</summary>
    private const double Decile = 1.2816;

    /// <param name="result">The estimate, with its realisations and drivers.</param>
    /// <param name="earths">Its ensemble.</param>
    /// <param name="ofEarths">Each member's water at the best inputs.</param>
    public static (RangePart[] Parts, string? NextMeasurement) Of(StorageResult result, SiteEarths earths, double[] ofEarths)
    {
        if (!(ofEarths.Min() > 0 && result.Realisations.Min() > 0))
        {
            return ([], null);
        }

        // Variances of ln water, which add
        Dictionary<Doubt, double> ofDoubts = Split(earths, ofEarths);
        double ofInputs = result.Realisations.Select((water, d) => Math.Log(water / ofEarths[d % ofEarths.Length])).PopulationVariance();
        (string Source, double Variance)[] sources =
        [
            (Petrophysics, ofInputs),
            .. ofDoubts
                .Where(doubt => doubt.Key != Doubt.Anisotropy || doubt.Value > 0)
                .Select(doubt => (doubt.Key.ToString().ToLowerInvariant(), doubt.Value)),
        ];
        double all = sources.Sum(source => source.Variance);
        RangePart[] parts =
        [
            .. sources
                .OrderByDescending(source => source.Variance)
                .Select(source => new RangePart(source.Source, source.Variance / all, Math.Sinh(Decile * Math.Sqrt(source.Variance)))),
        ];

        // One measurement settles one parameter, not all of the petrophysics.
        SpreadDriver? parameter = result.Drivers.FirstOrDefault(driver => driver.Input != SiteParameters.LogResistivity.Key());
        (Doubt doubt, double variance) = ofDoubts.MaxBy(doubt => doubt.Value);
        return (
            parts,
            parameter is not null && parameter.Share * all > variance ? Settling(parameter) : Settling(doubt, earths.Ensemble, ofEarths)
        );
    }

    /// <summary>
    /// Each doubt's variance within the structures, scaled to the members' own. What differs between structures is unresolved.
    /// </summary>
    private static Dictionary<Doubt, double> Split(SiteEarths earths, double[] ofEarths)
    {
        IReadOnlyList<Member> members = earths.Ensemble.Members;
        StructureFit[] fits = [.. members.Select(member => member.Fit).Distinct<StructureFit>(ReferenceEqualityComparer.Instance)];
        double[] ofFits = earths.Water.Totals([.. fits.Select(fit => fit.Earth)]);
        double[] centres = [.. members.Select(member => ofFits[Array.FindIndex(fits, fit => ReferenceEquals(fit, member.Fit))])];
        var variances = Enum.GetValues<Doubt>()
            .ToDictionary(
                doubt => doubt,
                doubt =>
                    members.All(member => member.Parts[(int)doubt].All(x => x == 0))
                        ? 0
                        : earths
                            .Water.Totals([.. members.Select(member => member.Only(doubt))])
                            .Select((water, m) => Math.Log(water / centres[m]))
                            .PopulationVariance()
            );
        variances[Doubt.Resolution] += centres.Select(water => Math.Log(water)).PopulationVariance();
        double scale = ofEarths.Select(water => Math.Log(water)).PopulationVariance() / Math.Max(variances.Values.Sum(), double.Epsilon);
        return variances.ToDictionary(doubt => doubt.Key, doubt => scale * doubt.Value);
    }

    private static string Settling(SpreadDriver parameter)
    {
        string where = parameter.Unit is null ? "" : $" in '{parameter.Unit}'";
        return parameter.Input switch
        {
            "a" or "m" => $"the formation factor and porosity of cores or logs{where}, which fix {parameter.Input}",
            "water_resistivity" => $"the conductivity of a water sample{where}",
            "temperature" or "water_temperature" => $"a temperature log{where}",
            "cec" or "grain_density" => $"the exchange capacity and grain density of samples{where}",
            "porosity" => $"the porosity of cores{where}",
            "matrix_resistivity" => $"the resistivity of unfissured cores{where}",
            _ => $"a log of water content{where}, which fixes {parameter.Input}",
        };
    }

    private static string Settling(Doubt doubt, EarthEnsemble ensemble, double[] ofEarths) =>
        doubt switch
        {
            Doubt.Noise => "a repeat of the survey with more stacks or reciprocals, to lower its errors",
            Doubt.Anisotropy => "a square-array sounding on the line itself, with sides up to the line's largest spacing",
            Doubt.Geometry when MostTellingDepth(ensemble, ofEarths) is { } borehole => borehole,
            _ => MostTellingLog(ensemble, ofEarths),
        };

    /// <summary>The boundary and the place at which its depth tells most of the water; null if no boundary is in every earth.</summary>
    private static string? MostTellingDepth(EarthEnsemble ensemble, double[] ofEarths)
    {
        Columns columns = ensemble.Columns;
        var candidates =
            from boundary in ensemble.Best.Structure.Boundaries
            let depths = ensemble.DepthsOf(boundary.Name)
            where depths is not null
            from column in columns.Surveyed
            let telling = Math.Abs(Correlation.Pearson(depths.Select(ofEarth => ofEarth[column]), ofEarths))
            orderby telling descending
            select Invariant($"a borehole at {Place(columns, column)} to {boundary.Name}, ")
                + Invariant($"which lies about {depths.Average(ofEarth => ofEarth[column]):0.#} m down");
        return candidates.FirstOrDefault();
    }

    /// <summary>The place and depth at which ln ρ tells most of the water.</summary>
    private static string MostTellingLog(EarthEnsemble ensemble, double[] ofEarths)
    {
        const int MostColumns = 40;
        Columns columns = ensemble.Columns;
        var candidates =
            from column in columns.Surveyed.Where((_, c) => c % (1 + (columns.Surveyed.Length / MostColumns)) == 0)
            let profiles = ensemble.Earths.Select(earth => new Profile(earth.Structure, columns).Load(earth, column)).ToArray()
            from depth in Enumerable.Range(0, columns.Rows - 1).Select(row => columns.MiddleOf(column, row))
            orderby Math.Abs(Correlation.Pearson(profiles.Select(profile => profile.LogResistivity(depth)), ofEarths)) descending
            select Invariant(
                $"a resistivity log at {Place(columns, column)}, to at least {Math.Ceiling(depth + columns.Spacing):0} m down"
            );
        return candidates.First();
    }

    private static string Place(Columns columns, int column)
    {
        (double x, double y) = columns.UserPlace(column);
        return columns.Is3D || Math.Abs(columns.Frame.Sin) > 1e-6 ? Invariant($"x = {x:0}, y = {y:0} m") : Invariant($"x = {x:0} m");
    }
}
