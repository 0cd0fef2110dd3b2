using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;

namespace ResInv.Tests.Layers;

/// <summary>The figures of docs/bedrock.md. They take minutes, so they run only when asked for, with <c>-explicit only</c>.</summary>
public class LayerTrials(ITestOutputHelper output)
{
    private const int Earths = 24;

    [Theory(Explicit = true)]
    [InlineData(Clutter.None)]
    [InlineData(Clutter.Patches)]
    [InlineData(Clutter.Topsoil)]
    public void TheRangeHoldsTheBedrock(Clutter clutter)
    {
        List<(double Error, double Held, bool IsGood)> trials = [];
        for (int seed = 1000 + (100 * (int)clutter); trials.Count < Earths; seed++)
        {
            var earth = new BedrockEarth(seed, clutter);
            InversionResult result = Inverter.Run(earth.Survey, new InversionOptions { Layers = 2 });
            trials.Add(
                (
                    Math.Sqrt(result.Interfaces.Average(point => Math.Pow(point.Depth - earth.DepthAt(point.X), 2))),
                    result.Interfaces.Average(point =>
                        earth.DepthAt(point.X) is var depth && depth >= point.DepthP10 && depth <= point.DepthP90 ? 1.0 : 0
                    ),
                    result.Verdict.Grade == Grade.Good
                )
            );
        }

        output.WriteLine(
            $"{clutter}: the RMS error is {Sample.Median(trials.Select(t => t.Error)):0.00} spacings in the median earth, "
                + $"{trials.Max(t => t.Error):0.00} in the worst, and {trials.Where(t => t.IsGood).Max(t => t.Error):0.00} in the "
                + "worst of the "
                + $"{trials.Count(t => t.IsGood)} of {Earths} that are called good. The range holds {trials.Average(t => t.Held):P0}."
        );
        Assert.InRange(trials.Average(t => t.Held), 0.6, 0.97);
    }

    [Theory(Explicit = true)]
    [InlineData(0.6)]
    [InlineData(1)]
    [InlineData(1.6)]
    public void AHorizonIsContradictedOnlyIfItIsWrong(double factor)
    {
        int contradicted = 0;
        for (int seed = 0; seed < Earths; seed++)
        {
            var earth = new BedrockEarth(2000 + seed, (Clutter)(3 * seed / Earths));
            var drawn = Horizon.ThroughDepths([.. earth.Surface.Picks.Select(pick => (pick.X, pick.Y, factor * pick.Level))]);
            Site site = Site.WithoutLaw with { Units = [new HydroUnit("cover") { Bottom = drawn }] };
            InversionResult result = Inverter.Run(earth.Survey, new InversionOptions { Site = site });
            contradicted += result.Warnings.Any(warning => warning.Contains("contradict", StringComparison.Ordinal)) ? 1 : 0;
        }

        output.WriteLine($"At {factor} times its depth, {contradicted} of {Earths} horizons are contradicted.");
        Assert.InRange((double)contradicted / Earths, factor == 1 ? 0 : 0.5, factor == 1 ? 0.1 : 1);
    }
}
