using ResInv.Core;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Tests.Hydro;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>1.5 m of sea water at 0.3 Ω·m, over a bed of 5 Ω·m.</summary>
public sealed class SurfaceWaterTests : IDisposable
{
    private const double Water = 1.5;

    private static readonly Survey Sequence = TestSurveys.Line(16, 1, ArrayType.Wenner, ArrayType.DipoleDipole);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Water, Water, "level = 0\nresistivity = 0.3")]
    [InlineData(Water, 0, "level = 0")]
    [InlineData(0, 0, "level = 0\nbed = 1.5\nresistivity = 0.3")]
    [InlineData(0.4, 0, "level = 0\nbed = { elevation = [[0, -1.5], [9, -1.5]] }")]
    public void TheWaterIsALayerOfItsOwnWhereverTheElectrodesAre(double sunk, double statedDepth, string water)
    {
        Survey measured = Measure(Sequence, sunk);
        Survey survey = measured with { Electrodes = [.. measured.Electrodes.Select(electrode => electrode with { Depth = statedDepth })] };

        InversionResult result = Inverter.Run(survey, new InversionOptions { Site = Ground.SiteOf($"[surface_water]\n{water}") });

        Assert.All(result.Model.Cells, cell =>
        {
            Assert.Equal(cell.Z > -Water, cell.IsSurfaceWater);
            Assert.Equal(Water, cell.WaterDepth, 1e-9);
            Assert.InRange(cell.Resistivity, cell.IsSurfaceWater ? 0.294 : 4.2, cell.IsSurfaceWater ? 0.306 : 5.8);
        });
        Assert.Equal(Grade.Good, result.Verdict.Grade);
    }

    [Fact]
    public void AVolumeHoldsItsWaterAndAWrongValueIsContradicted()
    {
        Site site = Ground.SiteOf("[surface_water]\nlevel = 0\nresistivity = 0.15");

        InversionResult result = Inverter.Run(
            Measure(TestSurveys.Area(5, 1), Water),
            new InversionOptions
            {
                Site = site,
                CellSize = 1,
                MaxIterations = 3,
            }
        );

        Assert.All(result.Model.Cells.Where(cell => cell.Z > -Water), cell => Assert.Equal(0.15, cell.Resistivity));
        Assert.Contains(result.Verdict.Reasons, reason => reason.Contains("0.15 ohm m was given", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("level = 0", "needs a 'bed'")]
    [InlineData("level = 102\nbed = 3", "datum")]
    [InlineData("level = 102", "datum")]
    public void WaterThatCannotHoldTheElectrodesIsRefused(string water, string cause)
    {
        var options = new InversionOptions { Site = Ground.SiteOf($"[surface_water]\n{water}") };

        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => Inverter.Run(Measure(Sequence, 0), options)).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>By Archie's law with m = 2, the bed's porosity is √(0.3 / 5).</summary>
    [Fact]
    public void TheStoredResultMarksItsWaterAndStorageLeavesItOut()
    {
        SurveyFile.Write(_work["sea.csv"], Measure(Sequence, Water));
        string site = _work.Write(
            "site.toml",
            """
            law = "archie"
            defaults.water_resistivity = 0.3
            totals = { max_depth = 1.0, include_unseen = true }
            surface_water = { level = 0.0, resistivity = 0.3 }
            """
        );

        Workspace.Succeed("invert", _work["sea.csv"], "--site", site, "--out", _work["o"], "--no-figures");

        StoredResult result = ResultFolder.Read(_work["o"]);
        StorageResult storage = Storage.Estimate(result.Model! with { Electrodes = result.Electrodes }, Formats.Hydro.SiteFile.Read(site));
        Assert.All(result.Model!.Cells, cell => Assert.Equal(cell.Depth < Water, cell.IsSurfaceWater));
        Assert.InRange(storage.StoredWater / (15 * Math.Sqrt(0.3 / 5)), 0.92, 1.08);
    }

    private static Survey Measure(Survey survey, double sunk) =>
        ExactEarth.Measure(
            survey with
            {
                Electrodes = [.. survey.Electrodes.Select(electrode => electrode with { Z = -sunk, Depth = sunk })],
            },
            ExactEarth.TwoLayers(0.3, 5, Water),
            0.01,
            1
        );
}
