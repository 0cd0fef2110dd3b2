using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>Known earths, from noisy data that image solutions made and no grid.</summary>
public class RecoveryTests
{
    private static readonly Survey Line = TestSurveys.Line(32, 2, ArrayType.Wenner, ArrayType.DipoleDipole);

    [Theory]
    [InlineData(100, 10)]
    [InlineData(30, 300)]
    public void TwoLayersAreRecovered(double top, double bottom)
    {
        InversionResult result = Inverter.Run(ExactEarth.Measure(Line, ExactEarth.TwoLayers(top, bottom, 3.3), 0.02, seed: 1));

        Assert.Equal(StopReason.Fitted, result.StopReason);
        Assert.InRange(result.Chi2, 0.9, 1.1);
        Assert.InRange(Mean(result, cell => cell.Depth < 1.5) / top, 0.9, 1.1);

        // A smooth model spreads the step and overshoots beneath it, so the lower layer is judged by its mean.
        Assert.InRange(Mean(result, cell => cell.Depth > 1.5 * 3.3) / bottom, 0.7, 1.3);
        double step = result.Model.Grid!.Depth.First(depth =>
            result.Model.ResistivityAt(31, 0, depth).Mean > Math.Sqrt(top * bottom) == bottom > top
        );
        Assert.InRange(step / 3.3, 0.7, 1.3);
    }

    [Fact]
    public void AContactIsRecovered()
    {
        InversionResult result = Inverter.Run(ExactEarth.Measure(Line, ExactEarth.Contact(20, 200, 30.7), 0.02, seed: 2));

        Assert.InRange(result.Chi2, 0.9, 1.1);
        Assert.InRange(Mean(result, cell => cell.X < 26 && cell.Depth < 6), 18, 22);
        Assert.InRange(Mean(result, cell => cell.X > 36 && cell.Depth < 6), 180, 220);
    }

    private static double Mean(InversionResult result, Func<ModelCell, bool> where) =>
        Math.Exp(result.Model.Cells.Where(cell => cell.X is > 12 and < 50 && where(cell)).Average(cell => Math.Log(cell.Resistivity)));
}
