using ResInv.Core.Anisotropy;
using ResInv.Workflows;

namespace ResInv.Tests.Anisotropy;

public class SharedAnalysisTests
{
    [Fact]
    public void AChangedReadingOrSettingIsNeverGivenTheKeptAnalysis()
    {
        AzimuthalSounding first = Sounding(100);
        (AzimuthalSounding Sounding, SquareOptions Options)[] changes =
        [
            (Sounding(200), new()),
            (first with { Array = AzimuthalArray.Wenner }, new()),
            (first with { Source = "other.csv" }, new()),
            (first with { Notes = ["A reading was left out."] }, new()),
            (first, new() { Error = 0.1 }),
        ];

        Assert.All(changes, change =>
        {
            _ = SharedAnalysis.Of(first, new SquareOptions());
            SquareAnalysis analysis = SharedAnalysis.Of(change.Sounding, change.Options);
            Assert.Equal(change, (analysis.Sounding, analysis.Options));
        });
    }

    private static AzimuthalSounding Sounding(double mean) =>
        new(
            AzimuthalArray.Square,
            [.. Enumerable.Range(0, 6).Select(i => new AzimuthalReading(10, 30 * i, mean + (20 * double.CosPi(i / 3.0))))]
        );
}
