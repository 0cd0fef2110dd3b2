using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Hydro;

/// <summary>Judges a storage estimate.</summary>
internal static class StorageReview
{
    /// <summary>Few aquifers are more porous than this; a higher value points to clay or salt that the site leaves out.</summary>
    public const double AnyAquifer = 0.6;

    /// <summary>Crystalline rock seldom passes these when it is fresh, and when it is fissured.</summary>
    private const double FreshRock = 0.08,
        FissuredRock = 0.2;

    /// <summary>Totals that lack this share of the seen ground are doubtful, and those that lack the second are not the site's.</summary>
    private const double SomeUnsolved = 0.05,
        MostUnsolved = 0.5;

    /// <summary>If P90 is more than this many times P10, the best estimate is only an order of magnitude.</summary>
    private const double WideRange = 4;

    private static readonly string[] FreshWords = ["fresh", "massive", "unweathered", "intact", "unfractured", "basement"];
    private static readonly string[] FissuredWords = ["fissured", "fractured", "jointed", "bedrock"];

    /// <summary>These may be porous however fresh they are.</summary>
    private static readonly string[] PorousWords =
    [
        "sand",
        "shale",
        "chalk",
        "lime",
        "mud",
        "silt",
        "clay",
        "marl",
        "tuff",
        "basalt",
        "gravel",
        "dolo",
        "water",
    ];

    public static Verdict OfImage { get; } =
        new(
            Grade.Doubtful,
            ["A smooth image was converted cell by cell, which usually overstates the water by more than any range allows."]
        );

    public static Verdict Judge(StorageResult result)
    {
        UnitStorage total = result.Total;
        double unsolved = total.NoSolutionShare / Math.Max(1 - total.UnseenShare, double.Epsilon);
        Verdict verdict = Verdict.Good;
        if (total.Volume == 0)
        {
            return verdict.With(Grade.Unusable, "No cell is both seen and solved, so there is no total.");
        }

        if (unsolved > SomeUnsolved)
        {
            verdict = verdict.With(
                unsolved > MostUnsolved ? Grade.Unusable : Grade.Doubtful,
                Invariant($"The law has no solution in {100 * unsolved:0} % of the seen ground, which the totals lack. ")
                    + "Check the water's resistivity and the law."
            );
        }

        foreach ((UnitStorage unit, UnitSetup inputs) in result.Units.Zip(result.Setup.Units))
        {
            double limit = result.Site.Units.ElementAtOrDefault(inputs.Index)?.MaxPorosity ?? LimitFor(inputs);
            if (unit.Porosity.Best > limit && !inputs.Uses(SiteParameter.Porosity))
            {
                verdict = verdict.With(
                    Grade.Doubtful,
                    Invariant($"A mean porosity of {100 * unit.Porosity.Best:0.#} % is implausible for '{unit.Name}', ")
                        + Invariant($"where at most {100 * limit:0.#} % is expected. ")
                        + "Clay, saltier water or a misplaced horizon may explain it; a unit's 'max_porosity' sets this limit."
                );
            }
        }

        if (total.StoredWater.P90 > WideRange * total.StoredWater.P10)
        {
            verdict = verdict.With(
                Grade.Doubtful,
                Invariant($"P90 is {total.StoredWater.P90 / total.StoredWater.P10:0} times P10, so only the order of magnitude is known.")
            );
        }

        // A table may hold any resistivities, but only an inversion's cells have a grid.
        return result.Ensemble is null && result.Model.Grid is not null ? verdict.And(OfImage) : verdict;
    }

    /// <summary>Stored water is no better than the readings and the section behind it.</summary>
    public static Verdict Inherited(Verdict section) =>
        section.Grade == Grade.Good
            ? Verdict.Good
            : new Verdict(section.Grade, [$"The inversion behind it is {section.Name}.", .. section.Reasons]);

    private static double LimitFor(UnitSetup unit)
    {
        bool Says(string[] words) => words.Any(word => unit.Name.Contains(word, StringComparison.OrdinalIgnoreCase));
        return Says(PorousWords) ? AnyAquifer
            : Says(FreshWords) ? FreshRock
            : Says(FissuredWords) || unit.Law == PetrophysicalLaw.Nechai ? FissuredRock
            : AnyAquifer;
    }
}
