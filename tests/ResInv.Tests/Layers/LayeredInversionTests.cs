using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Results;
using ResInv.Tests.Hydro;
using ResInv.Tests.Support;

namespace ResInv.Tests.Layers;

public sealed class LayeredInversionTests : IDisposable
{
    private static readonly Survey Sequence = TestSurveys.Line(20, 1, ArrayType.Wenner, ArrayType.DipoleDipole);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AnUnevenBedrockIsFoundWrittenAndStored()
    {
        var earth = new BedrockEarth(2, Clutter.None, electrodes: 28);
        SurveyFile.Write(_work["line.csv"], earth.Survey);

        Workspace.Succeed("invert", _work["line.csv"], "--layers", "2", "--out", _work["o"], "--no-figures");

        StoredResult result = ResultFolder.Read(_work["o"]);
        IReadOnlyList<InterfacePoint> points = result.Inversion!.Interfaces;
        string[] rows = File.ReadAllLines(_work["o/interfaces.csv"]);
        Assert.Equal("x,y,interface,depth,elevation,depth_p10,depth_p90", rows[0]);
        Assert.Equal(points.Count, rows.Length - 1);
        Assert.InRange(Math.Sqrt(points.Average(point => Math.Pow(point.Depth - earth.DepthAt(point.X), 2))), 0, 0.3);
        Assert.InRange(
            points.Average(point => earth.DepthAt(point.X) is var depth && depth > point.DepthP10 && depth < point.DepthP90 ? 1.0 : 0),
            0.6,
            1
        );
        Assert.All(points, point => Assert.InRange(point.DepthP90 / point.DepthP10, 1.01, 2));
        Assert.All(points, point => Assert.True(result.Model!.ResistivityAt(point.X, 0, 1.3 * point.Depth).Mean > 4 * earth.Cover));
        Assert.Equal(Grade.Good, result.Verdict!.Grade);
    }

    [Fact]
    public void AVolumeHasAnInterfaceUnderEachColumn()
    {
        Survey area = ExactEarth.Measure(TestSurveys.Area(6, 1), ExactEarth.TwoLayers(300, 20, 0.8), 0.02, 1);

        InversionResult result = Inverter.Run(area, new InversionOptions { Layers = 2, CellSize = 1 });

        Assert.True(result.Interfaces.DistinctBy(point => point.Y).Count() >= 5);
        Assert.All(result.Interfaces, point => Assert.InRange(point.Depth, 0.65, 0.95));
    }

    [Fact]
    public void UnderWaterDepthsCountFromTheBed()
    {
        var earth = new EarthModel(20, Body.Layer(1, 60), Body.Layer(2.5, 900));
        Survey afloat = Simulator.Run(Sequence, earth, new SimulationOptions { Noise = 0.01, CellsPerSpacing = 4 }).Survey;
        var options = new InversionOptions { Layers = 2, Site = Ground.SiteOf("[surface_water]\nlevel = 0\nbed = 1\nresistivity = 20") };

        InterfacePoint middle = Inverter.Run(afloat, options).Interfaces.MinBy(point => Math.Abs(point.X - 10))!;

        Assert.InRange(1.5, middle.DepthP10 - 0.1, middle.DepthP90 + 0.1);
        Assert.Equal(-1 - middle.Depth, middle.Elevation, 1e-9);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(10)]
    public void UniformGroundAndAContactAreNotLayered(double right)
    {
        Survey line = ExactEarth.Measure(Sequence, ExactEarth.Contact(100, right, 9.5), 0.02, 1);

        Verdict verdict = Inverter.Run(line, new InversionOptions { Layers = 2 }).Verdict;

        Assert.StartsWith("The ground is not layered", verdict.Reasons[0], StringComparison.Ordinal);
    }
}
