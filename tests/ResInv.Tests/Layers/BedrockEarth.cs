using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Layers;

/// <summary>What a cover and its bedrock hold beside their own resistivities.</summary>
public enum Clutter
{
    None,

    /// <summary>Boxes in both, up to 1.6 times more or less resistive.</summary>
    Patches,

    /// <summary>A soil a third of a spacing thick, 1.3 to 2.5 times more or less resistive than the cover.</summary>
    Topsoil,
}

/// <summary>
/// A seeded earth of cover on bedrock, under a line with 1 m spacing. Its surface has corners, which the inversion's has not.
/// </summary>
internal sealed class BedrockEarth
{
    public BedrockEarth(int seed, Clutter clutter, int electrodes = 36)
    {
        var random = new Random(seed);
        double mean = Between(0.045, 0.1) * electrodes,
            relief = Between(0.1, 0.45);
        Cover = Math.Exp(Between(3, 5.5));
        Rock = Cover * Math.Exp(Between(1.6, 3.4) * (seed % 4 == 3 ? -1 : 1));
        List<(double X, double Y, double Depth)> picks = [];
        for (double x = -4; x < electrodes + 10; x += Between(3, 9))
        {
            picks.Add((x, double.NaN, mean * (1 + (relief * Between(-1, 1)))));
        }

        Surface = Horizon.ThroughDepths(picks);
        List<Body> bodies = [new Body(Rock) { Top = Surface }];
        for (int n = 0; clutter == Clutter.Patches && n < electrodes / 2; n++)
        {
            (double x, double depth, double factor) = (Between(-3, electrodes), Between(-0.5, 2 * mean), Math.Exp(Between(-0.47, 0.47)));
            var box = new Body(Cover * factor) { X = new(x, x + Between(2, 8)), Depth = new(depth, depth + Between(0.7, mean)) };
            bodies.AddRange(box with { Bottom = Surface }, box with { Resistivity = Rock * factor, Top = Surface });
        }

        if (clutter == Clutter.Topsoil)
        {
            bodies.Add(new Body(Cover * Math.Exp(Between(0.26, 0.92) * (random.Next(2) == 0 ? -1 : 1))) { Depth = new(0, 1.0 / 3) });
        }

        ArrayType[] arrays = (seed % 3) switch
        {
            0 => [ArrayType.DipoleDipole],
            1 => [ArrayType.Wenner],
            _ => [ArrayType.DipoleDipole, ArrayType.Wenner],
        };
        var noisy = new SimulationOptions
        {
            Noise = 0.03,
            Seed = seed,
            CellsPerSpacing = 5,
        };
        Survey = Simulator.Run(TestSurveys.Line(electrodes, 1, arrays), new EarthModel(Cover, bodies), noisy).Survey;

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    public double Cover { get; }

    public double Rock { get; }

    public Horizon Surface { get; }

    public Survey Survey { get; }

    public double DepthAt(double x) => Surface.DepthAt(x, 0, 0);
}
