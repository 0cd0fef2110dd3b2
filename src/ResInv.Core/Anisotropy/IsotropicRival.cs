using ResInv.Core.Soundings;
using static System.FormattableString;

namespace ResInv.Core.Anisotropy;

/// <summary>One channel or contact in isotropic ground that explains readings as well as a fabric does.</summary>
/// <param name="Description">What it is, such as "a contact that strikes 012°".</param>
/// <param name="Strike">In degrees.</param>
/// <param name="Misfit">What it leaves unfitted, as a fraction.</param>
/// <param name="FabricMisfit">What level layers with a fabric leave.</param>
/// <param name="Radius">The electrodes' greatest distance from their centre, in metres.</param>
internal sealed record IsotropicRival(string Description, double Strike, double Misfit, double FabricMisfit, double Radius)
{
    /// <summary>A rival must fit within this many times the errors, as a uniform pattern must.</summary>
    private const double Allowance = 2;

    /// <summary>In rough ground, where nothing fits, it must instead cut the fabric's χ² to this share.</summary>
    private const double Halved = 0.5;

    /// <summary>A search that is this many times too far off after its first steps will not arrive.</summary>
    private const double Hopeless = 20;

    /// <summary>The small grid is good to about this share, so closer fits do not differ.</summary>
    private const double Accuracy = 0.005;

    /// <summary>A fabric must beat the rival by this much in −2 ln likelihood: odds of 20 to 1.</summary>
    private const double Evidence = 6;

    /// <summary>Every kind of body takes a few steps, and the best go on.</summary>
    private const int ScoutingSteps = 4,
        Finalists = 3,
        FinalSteps = 20;

    private static readonly double[] Lowest = [-20, -6, -5, -6, -4, -3, -1, -1, -20],
        Highest = [30, 6, 5, 0.5, 3, 1, 40, 6, 20];

    /// <summary>Whether it fits well enough to count. If not, neither does the fabric, and nothing is decided.</summary>
    public bool Stands { get; private init; }

    public string Finding =>
        Invariant($"Isotropic ground with {Description} fits the readings within {100 * Misfit:0.0} %, ")
        + Invariant($"and layers with a fabric within {100 * FabricMisfit:0.0} %.");

    /// <summary>The measurement that would decide.</summary>
    public string Remedy =>
        Invariant($"To settle it, read a square sounding {Radius:0} m further along {Compass.Text(Strike + 90)}, ")
        + "or a line in that direction: a fabric stays the same, and a channel or a contact does not.";

    /// <summary>Null if the fabric is clearly the better explanation.</summary>
    public static IsotropicRival? Find(SurfaceReadings readings, LayerFit fabric)
    {
        var ground = new LongBody(readings.Survey);
        double error = readings.Error,
            floor = Math.Pow(Accuracy / error, 2);
        double enough = ((fabric.Chi2 + floor) * Math.Exp(Evidence / readings.Count)) - floor;
        FabricColumn covered = fabric.Column.Count <= 2 ? fabric.Column : LayerFit.Search(readings, null, 2).Column;
        double[] best = Guesses(covered, ground.Radius)
            .Select(placings => placings.Select(Levelled).MinBy(Chi2)!)
            .Select(x => Improve(x, ScoutingSteps))
            .OrderBy(Chi2)
            .Take(Finalists)
            .Select(x => Chi2(x) > Hopeless * (enough + floor) ? x : Improve(x, FinalSteps))
            .MinBy(Chi2)!;
        double strike = double.RadiansToDegrees(best[LongBody.Strike]),
            chi2 = Chi2(best);
        string description = $"{Name(best, ground.Radius)} that strikes {Compass.Text(strike)}";
        return !(chi2 <= enough)
            ? null
            : new IsotropicRival(description, strike, error * Math.Sqrt(chi2), error * Math.Sqrt(fabric.Chi2), ground.Radius)
            {
                Stands = chi2 <= Math.Max(Allowance * Allowance, Halved * fabric.Chi2),
            };

        double[] Misfits(double[] x) => readings.Misfits(ground.Resistances(x));

        double Chi2(double[] x) => Misfits(x).Average(r => r * r);

        // In logarithms, not errors, so that the first steps are damped.
        double[] Improve(double[] x, int steps) =>
            LeastSquares.Minimise(
                y => Differences.Linearise(z => Array.ConvertAll(Misfits(z), r => r * error), y),
                x,
                Lowest,
                Highest,
                0.01,
                steps
            );

        double[] Levelled(double[] x) => [x[LongBody.Rock] - (error * Misfits(x).Average()), .. x[1..]];
    }

    // For each kind of body in the fitted layers, several places and the four directions along and across the fabric's strike
    private static IEnumerable<IEnumerable<double[]>> Guesses(FabricColumn layers, double radius)
    {
        double rock = layers.LogResistivities[^1],
            contrast = Math.Clamp(layers.LogResistivities[0] - rock, -3, 3);
        double thickness = Math.Log(layers.Count > 1 ? layers.LogThicknesses.Sum(Math.Exp) / radius : 0.03),
            strike = layers.Unknowns[^1];
        double step = Math.Abs(contrast) > 1 ? contrast : -1.5;
        const double Bare = -4,
            Deep = 2,
            Endless = 30;
        (double Cover, double Fill, double Thickness, double Floor, double Width, double Slope)[] kinds =
        [
            (contrast, step, thickness - 0.5, -1.5, 0.45, 0), // a channel
            (contrast, step, thickness - 1, -1.2, 0.9, 1), // a valley
            (contrast, -3, thickness, Deep, 0.1, 0), // a fracture zone
            (contrast, 2, thickness, 0, 0.35, 0), // a ridge
            (contrast, step, thickness - 1, -1, Endless, 0), // a step in the bedrock
            (contrast, -step, thickness, Deep, Endless, 0), // a buried contact
            (step, step, Bare, Deep, Endless, 0), // a contact that crops out
            (step, step, Bare, Deep, Endless, 1.7), // one that dips gently
        ];
        return kinds.Select(kind =>
            from place in (double[])(
                kind.Width < Endless ? [0.03, 0.12, 0.25, 0.5] : [-0.8, -0.55, -0.35, -0.2, -0.1, 0.1, 0.2, 0.35, 0.55]
            )
            let left = kind.Width < Endless ? place - (kind.Width / 2) : place
            from turn in Enumerable.Range(0, 4)
            select (double[])
                [
                    rock,
                    kind.Cover,
                    kind.Fill,
                    kind.Thickness,
                    kind.Floor,
                    left,
                    left + kind.Width,
                    kind.Slope,
                    strike + (turn * Math.PI / 2),
                ]
        );
    }

    // The width is taken at the top of the body or, if its sides overhang, at its floor.
    private static string Name(double[] x, double radius)
    {
        double depth = Math.Exp(x[LongBody.Thickness]) + (x[LongBody.Slope] < 0 ? Math.Min(0.5, Math.Exp(x[LongBody.Floor])) : 0);
        double width = x[LongBody.Right] - x[LongBody.Left] - (2 * x[LongBody.Slope] * depth);
        return x[LongBody.Left] < -1 || x[LongBody.Right] > 1
            ? "a contact, or a step in the bedrock,"
            : $"a {(x[LongBody.Fill] < 0 ? "conductive channel" : "resistive ridge")}"
                + (width * radius >= 1 ? Invariant($", about {width * radius:0} m wide,") : "");
    }
}
