using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Monitoring;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Monitoring;

public sealed class ChangeTests
{
    private const double Noise = 0.005;

    private static readonly Survey Line = TestSurveys.Line(24, 1, ArrayType.Wenner, ArrayType.DipoleDipole);
    private static readonly InversionOptions Options = new() { Error = 0.05 };
    private static readonly Survey Baseline = Measure(ExactEarth.TwoLayers(400, 100, 1.5), 1);
    private static readonly ResistivityModel Model = Inverter.Run(Baseline, Options).Model;

    private static readonly Site Soil = new(
        PetrophysicalLaw.Archie,
        new Dictionary<SiteParameter, RangedValue> { [SiteParameter.WaterResistivity] = 10, [SiteParameter.VadoseSaturation] = 0.5 }
    )
    {
        WaterTable = Horizon.AtDepth(1.5),
    };

    [Fact]
    public void TheSameReadingsInAnyOrderOrPolarityGiveExactlyNoChange()
    {
        // The last electrodes are missing, which also shrinks the grid.
        Reading[] readings =
        [
            .. Baseline
                .Readings.Where(r => ((int[])[r.A, r.B, r.M, r.N]).Max() < 20)
                .Reverse()
                .Select(
                    (r, d) =>
                        d % 3 == 0 ? r with { A = r.M, B = r.N, M = r.A, N = r.B }
                        : d % 3 == 1 ? r with { A = r.B, B = r.A, Resistance = -r.Resistance }
                        : r
                )
                .Select(r => r with { A = 23 - r.A, B = 23 - r.B, M = 23 - r.M, N = 23 - r.N }),
        ];
        ResistivityChange change = DifferenceInversion.Run(
            Baseline,
            Model,
            new Survey([.. Baseline.Electrodes.Reverse()], readings),
            Options,
            0.001
        );
        Assert.Equal(readings.Length, change.Matches.Count);
        Assert.All(change.Ratios, ratio => Assert.Equal(1, ratio));
        Assert.Contains(change.Inversion.Warnings, warning => warning.Contains("were repeated", StringComparison.Ordinal));
        Assert.Equal(0, WaterChange.Estimate(Model, change.Ratios, Soil).Total);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void FreshNoiseAloneGivesNoChange(int seed) =>
        Assert.All(Change(Measure(ExactEarth.TwoLayers(400, 100, 1.5), seed)).Ratios, ratio => Assert.InRange(ratio, 0.99, 1.01));

    [Fact]
    public void AChangeEverywhereIsRecoveredEverywhere()
    {
        ResistivityChange change = Change(Measure(ExactEarth.TwoLayers(480, 120, 1.5), 2));
        Assert.All(change.Ratios, ratio => Assert.InRange(ratio, 1.19, 1.21));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void AWettedPatchIsFoundWithItsWater(int seed)
    {
        var before = new EarthModel(400, Body.Layer(1.5, 100));
        var after = new EarthModel(400, Body.Layer(1.5, 100), new Body(250) { X = new Interval(6, 12), Depth = new Interval(0, 1.5) });
        Survey first = Spoil(Simulator.Run(Line, before).Survey, 1),
            later = Spoil(Simulator.Run(Line, after).Survey, seed);
        ResistivityModel model = Inverter.Run(first, Options).Model;
        ResistivityChange change = DifferenceInversion.Run(first, model, later, Options, Math.Sqrt(2) * Noise);
        Assert.Equal(
            model.Cells.Select(cell => (cell.X, cell.Z, cell.Size)),
            change.Inversion.Model.Cells.Select(cell => (cell.X, cell.Z, cell.Size))
        );

        double inside = change.Ratios.Where((_, c) => model.Cells[c] is { X: > 7 and < 11, Depth: < 1 }).Average();
        double elsewhere = change
            .Ratios.Where((_, c) => model.Cells[c] is { X: > 15 and < 21, Depth: < 2 })
            .Max(ratio => Math.Abs(ratio - 1));

        // Archie with m = n = 2: θ = √(Rw / ρ), over 6 m by 1.5 m
        double water = WaterChange.Estimate(model, change.Ratios, Soil).Total / (9 * (Math.Sqrt(10.0 / 250) - Math.Sqrt(10.0 / 400)));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"ratio {inside:0.000}, elsewhere {elsewhere:0.000}, water {water:0.000} of the truth"
        );
        Assert.InRange(inside, 0.95 * 0.625, 1.05 * 0.625);
        Assert.InRange(elsewhere, 0, 0.04);
        Assert.InRange(water, 0.8, 1.2);
    }

    [Fact]
    public void AnotherLineIsRefused() =>
        Assert.Contains(
            "no reading repeats",
            Assert
                .Throws<InvalidInputException>(() =>
                    Change(Baseline with { Electrodes = [.. Baseline.Electrodes.Select(e => e with { Y = 5 })] })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(PetrophysicalLaw.Archie)]
    [InlineData(PetrophysicalLaw.WaxmanSmits)]
    [InlineData(PetrophysicalLaw.Nechai)]
    public void TheWaterFollowsEachLawAndTheTemperature(PetrophysicalLaw law)
    {
        var random = new Random(8);
        for (int trial = 0; trial < 30; trial++)
        {
            (double porosity, double n, double cec, double warm) = (Between(0.25, 0.4), Between(1.5, 2.5), Between(0.1, 2), Between(5, 20));
            (double before, double after) = (Between(0.3, 0.9), Between(0.2, 1.2));
            var site = new Site(
                law,
                new Dictionary<SiteParameter, RangedValue>
                {
                    [SiteParameter.WaterResistivity] = 8,
                    [SiteParameter.WaterTemperature] = 25,
                    [SiteParameter.Temperature] = 10,
                    [SiteParameter.Saturation] = before,
                    [SiteParameter.N] = n,
                    [SiteParameter.Cec] = cec,
                }
            );
            var model = new ResistivityModel(2, [new ModelCell(0, 0, -1, 1, 2, Rock(before, 10))]);
            var change = WaterChange.Estimate(model, [Rock(after, warm) / Rock(before, 10)], site, warm);
            Assert.Equal(2 * porosity * (after - before), change.Total, 1e-5);
            Assert.Equal(2 * porosity * Math.Max(0, after - 1), change.Excess, 1e-5);

            double Rock(double s, double celsius)
            {
                double counterions =
                    law == PetrophysicalLaw.Archie
                        ? 0
                        : 4.6 * (1 - (0.6 * Math.Exp(-0.77 / 8))) * 2.65 * cec / 100 * (1 - porosity) / porosity;
                double at25 =
                    law == PetrophysicalLaw.Nechai
                        ? 3 * 8 / (2 * porosity * s)
                        : 8 / (porosity * porosity * Math.Pow(s, n) * (1 + (counterions * 8 / s)));
                return at25 * 46.5 / (celsius + 21.5);
            }
        }

        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
    }

    private static ResistivityChange Change(Survey later) => DifferenceInversion.Run(Baseline, Model, later, Options, Math.Sqrt(2) * Noise);

    private static Survey Measure(ExactEarth.Potential earth, int seed) => Spoil(ExactEarth.Measure(Line, earth, 0, 0), seed);

    /// <summary>Errors of 5 % that every date shares, as misplaced electrodes cause, and a little noise of its own.</summary>
    private static Survey Spoil(Survey survey, int seed)
    {
        MathNet.Numerics.Distributions.Normal shared = new(0, 0.05, new Random(100)),
            own = new(0, Noise, new Random(seed));
        return survey with
        {
            Readings = [.. survey.Readings.Select(r => r with { Resistance = r.Resistance * Math.Exp(shared.Sample() + own.Sample()) })],
        };
    }
}
