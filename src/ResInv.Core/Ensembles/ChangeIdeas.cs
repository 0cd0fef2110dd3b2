using ResInv.Core.Numerics;

namespace ResInv.Core.Ensembles;

/// <summary>
/// The structures that are tried for a change of the ground: a front from the surface, a water table that moves, and a change of no set
/// shape.
/// </summary>
/// <param name="columns">Where the profiles stand.</param>
/// <param name="before">The earth before the change.</param>
/// <param name="waterTable">The name of its water table, if it has one.</param>
/// <param name="everywhere">A change of ln ρ that is known to have happened at all depths, as from temperature.</param>
/// <param name="logRatios">The readings' own changes of ln ρa.</param>
internal sealed class ChangeIdeas(Columns columns, Earth before, string waterTable, double everywhere, double[] logRatios)
{
    /// <summary>Below a front or a water table, ln ρ changes by no more than about this.</summary>
    private const double Quiet = 0.004;

    /// <summary>A change of no set shape is about as large as that of the readings, and no smaller than this.</summary>
    private const double LeastChange = 0.02;

    /// <summary>A front lies about half a spacing down, within a factor of six either way.</summary>
    private const double FrontSpacings = 0.5,
        FrontShift = 0.9,
        FrontRelief = 0.15;

    /// <summary>The ground above a front changes by about twice what the readings most do, since they see below it too.</summary>
    private const double FrontGain = 2;

    /// <summary>A water table moves by about this share of its depth between two dates, and stays smooth.</summary>
    private const double TableShift = 0.25,
        TableRelief = 0.05;

    private const double OddsOfGradual = 0.5,
        OddsOfMovedTable = 0.5,
        OddsOfShapeless = 0.2;

    public void Search(StructureSearch search)
    {
        double greatest = ((double[])[0.1, 0.9]).Select(share => Sample.Quantile(logRatios, share) - everywhere).MaxBy(Math.Abs);
        double size = Math.Max(LeastChange, Math.Abs(greatest));
        var quiet = new Structure(new Belief(everywhere, Quiet), Quiet) { Background = before };
        var front = new Boundary("front", [.. Enumerable.Repeat(FrontSpacings * columns.Spacing, columns.Count)])
        {
            Shift = FrontShift,
            Relief = FrontRelief,
            Step = new Belief(greatest, FrontGain * size),
            StepVariation = size / FrontGain,
        };
        StructureFit sharp = search.Try("a sharp front", quiet.With(front));
        search.Try("a gradual front", quiet.With(front with { Transition = GroundIdeas.Gradual }).Times(OddsOfGradual), sharp);
        search.Try(
            "a change of no set shape",
            (quiet with { Level = new Belief(everywhere, size), Texture = size }).Times(OddsOfShapeless),
            sharp
        );
        if (before.DepthsOf(waterTable, columns) is not { } depths)
        {
            return;
        }

        // The old table's step is undone, and made again at the new one.
        double drying = before.Traits[0, Traits.OfBoundary(before.Structure.IndexOf(waterTable)).Step];
        Structure moved = quiet
            .With(
                new Boundary("old water table", depths)
                {
                    Shift = 0,
                    Relief = 0,
                    Step = new Belief(-drying, 0),
                }
            )
            .With(
                new Boundary("new water table", depths)
                {
                    Shift = TableShift,
                    Relief = TableRelief,
                    Step = new Belief(drying, Quiet),
                }
            )
            .Times(OddsOfMovedTable);
        search.Try("a water table that moved", moved, sharp);
        search.Try("a front, and a water table that moved", moved.With(front), sharp);
    }
}
