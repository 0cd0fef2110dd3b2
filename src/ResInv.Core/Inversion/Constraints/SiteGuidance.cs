using System.Diagnostics;
using ResInv.Compute;
using ResInv.Core.Ensembles;
using ResInv.Core.Hydro;
using ResInv.Core.Surveys;
using static System.FormattableString;

namespace ResInv.Core.Inversion;

/// <summary>Sets an inversion up to use a site, after asking the readings whether they agree with it.</summary>
internal static class SiteGuidance
{
    /// <summary>A misfit that grows by more than this factor is no longer a matter of how λ was chosen.</summary>
    private const double WorseFit = 1.3;

    /// <summary>Whether a site says anything that an inversion can use.</summary>
    public static bool Guides(Site site) =>
        site.SurfaceWater is not null
        || site.WaterTable is not null
        || HasValues(site)
        || site.Units.Any(unit => SiteSurface.IsPlaced(unit) && ((unit.Top ?? unit.Bottom) is not null || SiteSurface.HasSides(unit)));

    /// <summary>All that decides how a site guides an inversion, as text; null if it does not.</summary>
    public static string? Fingerprint(Site site)
    {
        object?[] parts =
        [
            .. site.Units.SelectMany(unit =>
                (object?[])
                    [
                        unit.Name,
                        Picks(unit.Top),
                        Picks(unit.Bottom),
                        unit.TopUncertainty,
                        unit.BottomUncertainty,
                        unit.Sharp,
                        unit.KnownResistivity,
                        unit.Resistivity,
                        unit.X,
                        unit.Y,
                    ]
            ),
            Picks(site.WaterTable),
            site.WaterTableShift,
            site.SurfaceWater?.Level,
            site.SurfaceWater?.Resistivity,
            Picks(site.SurfaceWater?.Bed),
            .. site
                .Boreholes.Where(hole => hole.Resistivity is not null)
                .Select(hole =>
                    (hole.Name, hole.X, hole.Y, string.Join(' ', hole.Resistivity!.Depths.Zip(hole.Resistivity.Resistivities)))
                ),
        ];
        return Guides(site) ? string.Join(';', parts) : null;

        static string? Picks(Horizon? horizon) =>
            horizon is null ? null : $"{horizon.IsElevation} {horizon.IsPicked} {string.Join(' ', horizon.Picks)}";
    }

    /// <summary>The site with its geometry alone, for finding how its resistivities change.</summary>
    public static Site WithoutValues(Site site) =>
        site with
        {
            Units = [.. site.Units.Select(unit => unit with { KnownResistivity = null })],
            Boreholes = [.. site.Boreholes.Select(hole => hole with { Resistivity = null })],
            SurfaceWater = site.SurfaceWater is { } water ? water with { Resistivity = null } : null,
        };

    /// <summary>A survey as a volume sees it: under the surface of the site's water, if it has any.</summary>
    public static Survey Flooded(Survey survey, InversionOptions options) =>
        options.Site is { SurfaceWater: not null } site ? new FloodedSurvey(survey, site, options with { Dimension = 3 }).Survey : survey;

    /// <summary>Inverts a survey with the site of its options.</summary>
    public static InversionResult Invert(Survey survey, InversionOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        Site site = options.Site!;
        InversionOptions plain = options with { Site = null };
        if (!Guides(site))
        {
            return Inverter.Solve(survey, plain);
        }

        Check(site);
        FloodedSurvey? flood = site.SurfaceWater is null ? null : new FloodedSurvey(survey, site, options);
        var regions = new SiteRegions(site, flood, options);
        string note = Account(regions, flood);
        options.Announce?.Invoke(note);
        survey = (flood?.Survey ?? survey) with { Notes = [.. survey.Notes.Except([note]), note] };

        using ComputeDevice? own = options.Device is null ? ComputeDevice.Cpu() : null;
        plain = plain with { Device = options.Device ?? own };

        // The first inversion knows the geometry alone. It is the result too, if nothing that it finds can change that.
        bool isFinal = !HasValues(site) && (options.Reference is not null || regions.Surfaces.TrueForAll(surface => surface.IsExact));
        var test = new SiteConstraint(regions, flood, options) { Tests = true };
        InversionResult free = Run(survey, isFinal ? plain : Quietly(plain), test);
        (SightedSurface?[] sighted, List<string> misplaced) = options.Reference is null ? Sight(free, regions, plain) : ([], []);
        regions = new SiteRegions(site, flood, options) { Sighted = sighted };
        InversionResult result = isFinal ? free : Run(survey, plain, new SiteConstraint(regions, flood, options));

        List<string> doubts = [.. misplaced, .. test.Contradictions];
        doubts.AddRange(doubts.Count == 0 && HasValues(site) ? FitsWorse(result, free) : []);
        return result with
        {
            Options = options,
            Warnings = [.. doubts, .. result.Warnings],
            Verdict = (doubts.Count > 0 ? new Verdict(Grade.Doubtful, doubts) : Verdict.Good).And(result.Verdict),
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        };
    }

    private static InversionResult Run(Survey survey, InversionOptions options, SiteConstraint constraint) =>
        Inverter.Solve(survey, options with { Constraints = [.. options.Constraints, constraint] });

    private static (SightedSurface?[] Sighted, List<string> Misplaced) Sight(
        InversionResult free,
        SiteRegions regions,
        InversionOptions options
    )
    {
        // An exact water table can neither move, nor be contradicted by ground that hardly changes at it.
        if (free.Verdict.Grade == Grade.Unusable || !regions.Surfaces.Exists(IsOpen))
        {
            return ([], []);
        }

        options.Announce?.Invoke("Testing the site's horizons against the readings.");
        using var run = new EnsembleRun(
            free,
            new EnsembleOptions(options.Device!) { MaxMemoryBytes = options.MaxMemoryBytes, Cancellation = options.Cancellation }
        );
        return new HorizonSurvey(run, free.Model, regions).Run();

        bool IsOpen(SiteSurface surface) =>
            surface is { IsLayering: true, IsSharp: true } && (surface.Horizon != regions.Site.WaterTable || !surface.IsExact);
    }

    /// <summary>A unit can break its limits in places, and still keep them on average.</summary>
    private static IEnumerable<string> FitsWorse(InversionResult held, InversionResult free)
    {
        if (held.RelativeRms > WorseFit * free.RelativeRms && (held.Chi2 > WorseFit || held.NoiseEstimate > 0))
        {
            yield return Invariant($"The readings contradict the site's known resistivities or logs: held to them, the model misfits by ")
                + Invariant(
                    $"{held.RelativeRms * 100:0.0} %, against {free.RelativeRms * 100:0.0} % without. Widen them, or check the boundaries."
                );
        }
    }

    private static InversionOptions Quietly(InversionOptions options) =>
        options.WithoutPolarisation() with
        {
            Checkpoint = null,
            Progress = null,
            Announce = null,
            DepthOfInvestigation = false,
            Uncertainty = false,
            ModelNorm = ModelNorm.Smooth,
            Parameterisation = null,
        };

    private static bool HasValues(Site site) =>
        site.SurfaceWater?.Resistivity is not null
        || site.Units.Any(unit => unit.KnownResistivity is not null)
        || site.Boreholes.Any(hole => hole.Resistivity is not null);

    private static string Account(SiteRegions regions, FloodedSurvey? flood)
    {
        Site site = regions.Site;
        IEnumerable<string> used =
        [
            .. regions.Surfaces.Select(surface => surface.Name),
            .. site
                .Units.Where(unit => SiteSurface.IsPlaced(unit) && SiteSurface.HasSides(unit))
                .Select(unit => $"the sides of '{unit.Name}'"),
            .. site.Units.Where(unit => unit.KnownResistivity is not null).Select(unit => $"the resistivity of '{unit.Name}'"),
            .. site.Boreholes.Where(hole => hole.Resistivity is not null).Select(hole => $"the log of '{hole.Name}'"),
            .. flood is null ? [] : (string[])[$"surface water at {flood.Wet} electrodes"],
        ];
        return $"From the site: {string.Join(", ", used)}.";
    }

    // A site file cannot hold these, but a site built in code can.
    private static void Check(Site site)
    {
        foreach (HydroUnit unit in site.Units)
        {
            if (
                unit.KnownResistivity is { } known
                && !(known.Low >= 0 && known.Low <= known.High && known.High > 0 && double.IsFinite(known.Low))
            )
            {
                throw new InvalidInputException($"the known resistivity of '{unit.Name}' must run from low to high, above 0.", site.File);
            }

            if (unit.TopUncertainty is not (null or >= 0) || unit.BottomUncertainty is not (null or >= 0))
            {
                throw new InvalidInputException($"an uncertainty of '{unit.Name}' is negative.", site.File);
            }
        }
    }
}
