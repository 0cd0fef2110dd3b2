using ResInv.Core.Forward;
using static System.FormattableString;

namespace ResInv.Core.Inversion;

/// <summary>Tests a site's known resistivities and logs against a model that was found without them.</summary>
internal sealed class KnownValues
{
    /// <summary>A value is contradicted if the readings put it this many standard deviations off, beyond the tolerance.</summary>
    private const double Deviations = 3;

    /// <summary>In ln ρ: about what a few degrees of temperature do.</summary>
    private const double UnitTolerance = 0.1;

    /// <summary>In ln ρ: a log sees far less ground than the readings do, and with bedding the two may differ twofold.</summary>
    private const double LogTolerance = 0.7;

    /// <summary>A greater λ only says that no more structure was needed, not that there can be none.</summary>
    private const double MostLambda = 20;

    private readonly InversionRun _run;
    private readonly double[] _coverage;
    private readonly double _lambda;

    private KnownValues(InversionRun run)
    {
        (_run, _lambda) = (run, Math.Min(run.Lambda, MostLambda));
        _coverage = new Appraisal(run.Problem, run.Final, run.Lambda, run.Options).Sensitivity();
        run.Problem.Equations.SetRegulariser(run.Roughness);
    }

    /// <summary>One sentence for each value that the readings contradict.</summary>
    public static List<string> Contradicted(InversionRun run, SiteZones zones, IEnumerable<LoggedHole> holes)
    {
        var test = new KnownValues(run);
        SiteRegions regions = zones.Regions;
        List<string> found = [];
        IEnumerable<int> all = Enumerable.Range(0, zones.Drawn.Length).Where(zones.IsCell);
        foreach (IGrouping<int, int> part in all.GroupBy(zone => zones.Drawn[zone] / 2))
        {
            if (regions.KnownIn(2 * part.Key) is { } known && test.Outside([.. part], known, UnitTolerance) is { } seen)
            {
                (string name, string doubt) = regions.UnitOf(2 * part.Key) is { } unit
                    ? ($"'known_resistivity' of '{unit.Name}'", "the unit's boundaries")
                    : ("'resistivity' of [surface_water]", "the water's level and bed");
                found.Add(
                    $"The readings contradict the {name}: {Describe(known)} was given, "
                        + Invariant($"but they show about {Round(seen)} ohm m. Check that value, and {doubt}.")
                );
            }
        }

        foreach (LoggedHole hole in holes)
        {
            int[] cells = Array.ConvertAll(hole.Cells, cell => cell.Zone);
            double logged = Math.Exp(test.Mean(cells, n => hole.Cells[n].LogResistivity));
            if (test.Outside(cells, new Interval(logged, logged), LogTolerance) is { } seen)
            {
                found.Add(
                    Invariant($"The readings contradict the resistivity log of '{hole.Name}': where they see it best it reads about ")
                        + Invariant($"{Round(logged)} ohm m, but they show about {Round(seen)}. ")
                        + "Check the log's unit and the borehole's place."
                );
            }
        }

        return found;
    }

    private static double Round(double ohmMetres) =>
        double.Parse(Invariant($"{ohmMetres:G2}"), System.Globalization.CultureInfo.InvariantCulture);

    private static string Describe(Interval known) =>
        known.Low == known.High ? Invariant($"{known.Low} ohm m")
        : double.IsInfinity(known.High) ? Invariant($"at least {known.Low} ohm m")
        : Invariant($"{known.Low} to {known.High} ohm m");

    /// <summary>A mean over zones, each weighted by how much the readings feel it.</summary>
    private double Mean(int[] zones, Func<int, double> value) =>
        Enumerable.Range(0, zones.Length).Sum(n => _coverage[zones[n]] * value(n)) / zones.Sum(zone => _coverage[zone]);

    /// <summary>The zones' mean resistivity in Ω·m, if the readings put it outside an interval; otherwise null.</summary>
    private double? Outside(int[] zones, Interval known, double tolerance)
    {
        (InverseProblem problem, Trial final) = (_run.Problem, _run.Final);
        double mean = Mean(zones, n => Math.Log(problem.Decode(final.Model, zones[n]).Mean));
        double excess = Math.Max(Math.Log(known.Low) - mean, mean - Math.Log(known.High)) - tolerance;
        if (!(excess > 0))
        {
            return null;
        }

        double total = zones.Sum(zone => _coverage[zone]);
        double[] weights = new double[final.Model.Length];
        Array.ForEach(zones, zone => weights[zone] = _coverage[zone] / total * problem.ParametersOf(zone).Bounds.Slope(final.Model[zone]));

        // The variance of wᵀm is χ² wᵀ(JᵀJ + λR)⁻¹w.
        Tridiagonal space = problem.Equations.Project(weights, IsAccurate, _run.Options.Cancellation);
        double variance = Variance(space) * Math.Max(1, problem.Misfit.Norm.Level(final.Residuals));
        return excess > Deviations * Math.Sqrt(variance) ? Math.Exp(mean) : null;

        bool IsAccurate(Tridiagonal projected) => projected.Solve(_lambda).Shortfall < 0.1 * Variance(projected);

        double Variance(Tridiagonal projected) => projected.Norm * projected.Solve(_lambda).Y[0];
    }
}
