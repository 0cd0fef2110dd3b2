using ResInv.Core.Forward;
using ResInv.Core.Numerics;

namespace ResInv.Core.Ensembles;

/// <summary>What is known of the ground before any reading is fitted.</summary>
/// <param name="Boundaries">The horizons and the water table. One that is said to be gradual has a transition.</param>
/// <param name="Blocks">Bodies with a known outline.</param>
internal sealed record KnownGround(IReadOnlyList<Boundary> Boundaries, IReadOnlyList<Block> Blocks)
{
    public static KnownGround Nothing { get; } = new([], []);

    /// <summary>Resistivities from logs, and from what is known of units.</summary>
    public IReadOnlyList<Sighting> Sightings { get; init; } = [];
}

/// <summary>
/// The structures that are tried for a site: what is known, then what a site file tends to leave out.
/// The odds are those before the readings are seen; clear evidence overrules any of them.
/// </summary>
internal sealed class GroundIdeas(Columns columns, KnownGround known, IEarth image)
{
    /// <summary>The names of the boundaries that no site gives.</summary>
    public const string Main = "the main boundary",
        Deep = "a deep boundary",
        Shallow = "a shallow boundary";

    /// <summary>
    /// Weathering works from the top, so fresh rock is usually some forty times as resistive as its cover; but it may be less so.
    /// </summary>
    private static readonly Belief Weathering = new(-3.7, 2);

    /// <summary>A soil may be three times as resistive as the ground under it, or a third.</summary>
    private static readonly Belief SoilStep = new(0, 1);

    /// <summary>Away from any pick, a boundary's depth usually varies by this share.</summary>
    public const double UsualRelief = 0.25;

    /// <summary>Transitions as shares of their boundary's depth.</summary>
    public const double Blurred = 0.35,
        Gradual = 0.9;

    /// <summary>Within a unit, resistivity usually varies by about this share.</summary>
    private const double UsualTexture = 0.2;

    /// <summary>Any resistivity of rock or soil lies within a few of these deviations of ln ρ from the image's.</summary>
    private const double AnyLevel = 3;

    /// <summary>A boundary that is only guessed from the image may lie twice as deep, or half.</summary>
    private const double GuessedShift = 0.6;

    /// <summary>Fissured rock reaches about twice as deep as the regolith on it, and a soil a third as deep.</summary>
    private const double DeeperBy = 2.2,
        DeeperShift = 0.3,
        ShallowerBy = 0.3;

    private const double OddsOfOneRock = 0.3,
        OddsOfZone = 0.4,
        OddsOfShallowLayer = 0.2,
        OddsOfMisplacedHorizons = 0.05;

    /// <summary>Against what the site says. A site file calls a horizon sharp by saying nothing, so that is weak evidence.</summary>
    private const double OddsOfBlurred = 0.4,
        OddsOfGradual = 0.25,
        OddsOfSharp = 0.15;

    /// <summary>The odds of a further boundary at depth, by the number of horizons that are known.</summary>
    private static readonly double[] OddsOfDeepLayer = [2, 0.3, 0.05];

    private const int ZonesTried = 2;

    private readonly Boundary[] _horizons = [.. known.Boundaries.Where(boundary => boundary.IsHorizon)];

    public void Search(StructureSearch search)
    {
        Structure structure = new(default, UsualTexture) { Boundaries = known.Boundaries, Blocks = known.Blocks };
        structure = Weathered(_horizons.Length > 0 ? structure : structure.With(Free(Main, SteepestDepth(), GuessedShift)));
        structure = structure with
        {
            Level = new Belief(ImageMean(0) - structure.Boundaries.Sum(boundary => boundary.Step.Mean), AnyLevel),
        };

        StructureFit first = search.TryAfresh(_horizons.Length > 0 ? "the site's layers" : "two layers", structure);
        if (_horizons.Length > 0 && first.Scales.AreStrained)
        {
            search.TryAfresh("horizons that lie elsewhere", structure.Select(Loosened).Times(OddsOfMisplacedHorizons));
        }

        StructureFit layered = search.Best;
        (double shallowest, double deepest) = DepthRange(layered);
        if (_horizons.Length == 0)
        {
            search.Try("one rock throughout", structure.Without(Main).Times(OddsOfOneRock));
        }

        Boundary deep = Free(Deep, DeeperBy * deepest, DeeperShift);
        double deepOdds = OddsOfDeepLayer[Math.Min(_horizons.Length, OddsOfDeepLayer.Length - 1)];
        bool deepIsSeen = deep.Depths[0] < columns.Depth;
        if (deepIsSeen && (_horizons.Length == 0 || search.HasEffortLeft))
        {
            search.Try("a deeper layer", Weathered(layered.Structure.With(deep)).Times(deepOdds), layered);
        }

        TryZones(search);
        if (search.HasEffortLeft)
        {
            search.Try(
                "a thin top layer",
                search.Best.Structure.With(Free(Shallow, ShallowerBy * shallowest, GuessedShift)).Times(OddsOfShallowLayer)
            );
        }

        // The readings hardly tell these last choices apart, yet the water depends on them, so every pairing is fitted.
        StructureFit chosen = search.Best;
        TryTransitions(search, chosen);
        if (deepIsSeen && _horizons.Length < 2 && search.HasEffortLeft)
        {
            bool hasDeep = chosen.Structure.IndexOf(Deep) >= 0;
            Structure other = Weathered(
                hasDeep ? chosen.Structure.Without(Deep).Times(1 / deepOdds) : chosen.Structure.With(deep).Times(deepOdds)
            );
            TryTransitions(search, search.Find(other) ?? search.Try(hasDeep ? "no deeper layer" : "a deeper layer", other, chosen));
        }
    }

    /// <summary>
    /// Shares the contrast that weathering makes among a structure's horizons, so that more of them do not imply a greater one.
    /// </summary>
    private static Structure Weathered(Structure structure)
    {
        static bool Weathers(Boundary boundary) => boundary.IsHorizon && boundary.Name != Shallow;
        int count = structure.Boundaries.Count(Weathers);
        var step = new Belief(Weathering.Mean / count, Weathering.Deviation / Math.Sqrt(count));
        return structure.Select(boundary => Weathers(boundary) ? boundary with { Step = step } : boundary);
    }

    /// <summary>Each horizon keeps what the site says of it, unless all are tried as less sharp, or as sharper, than that.</summary>
    private void TryTransitions(StructureSearch search, StructureFit fit)
    {
        (string Idea, double Transition, double Odds)[] ideas = _horizons.Any(horizon => horizon.Transition > 0)
            ? [("more gradual weathering", Gradual, 1), ("sharp boundaries", 0, OddsOfSharp)]
            : [("blurred boundaries", Blurred, OddsOfBlurred), ("gradual weathering", Gradual, OddsOfGradual)];
        foreach ((string idea, double transition, double odds) in fit.Structure.Boundaries.Any(boundary => boundary.IsHorizon) ? ideas : [])
        {
            search.Try(
                idea,
                fit.Structure.Select(boundary => !boundary.IsHorizon ? boundary : boundary with { Transition = transition }).Times(odds),
                fit
            );
        }
    }

    private void TryZones(StructureSearch search)
    {
        List<FractureZone> tried = [];
        while (tried.Count < (search.HasEffortLeft ? ZonesTried : 1) && ZoneFinder.Next(columns, search.Best, tried) is { } zone)
        {
            tried.Add(zone);
            Structure best = search.Best.Structure;
            search.Try("a fracture zone", (best with { Zones = [.. best.Zones, zone] }).Times(OddsOfZone));
        }
    }

    private Boundary Loosened(Boundary boundary) =>
        _horizons.Any(horizon => horizon.Name == boundary.Name)
            ? boundary with
            {
                IsDoubted = true,
                Picks = [],
                Shift = GuessedShift,
                Relief = UsualRelief,
            }
            : boundary;

    private Boundary Free(string name, double depth, double shift) =>
        new(name, [.. Enumerable.Repeat(depth, columns.Count)])
        {
            Shift = shift,
            Relief = UsualRelief,
            Step = SoilStep,
            IsHorizon = true,
            IsGuessed = true,
            Transition = _horizons.Select(horizon => horizon.Transition).DefaultIfEmpty(0).Max(),
        };

    /// <summary>The mean depths of the shallowest and the deepest horizon of a fit, at least one cell down.</summary>
    private (double Shallowest, double Deepest) DepthRange(StructureFit fit)
    {
        Earth earth = fit.Earth;
        double[] means =
        [
            .. fit
                .Structure.Boundaries.Where(boundary => boundary.IsHorizon)
                .Select(boundary => earth.DepthsOf(boundary.Name, columns)!)
                .Select(depths => Math.Max(columns.Surveyed.Average(c => depths[c]), columns.Width)),
        ];
        return (means.Min(), means.Max());
    }

    private double ImageMean(double depth) =>
        Sample.Median(
            columns.Surveyed.Select(columns.UserPlace).Select(place => Math.Log(image.ResistivityAt(place.X, place.Y, depth).Mean))
        );

    /// <summary>
    /// Where the image changes most with the logarithm of depth. A rise counts double, being what the base of weathering does.
    /// </summary>
    private double SteepestDepth()
    {
        const double Ratio = 1.4;
        List<double> depths = [];
        for (double depth = columns.Spacing / 2; depths.Count == 0 || depth < 0.7 * columns.SeenDepth; depth *= Math.Sqrt(Ratio))
        {
            depths.Add(depth);
        }

        return depths.MaxBy(depth => ImageMean(depth * Ratio) - ImageMean(depth / Ratio) is var rise && rise > 0 ? 2 * rise : -rise);
    }
}
