using System.Text.Json.Nodes;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats.Results;
using ResInv.Formats.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Quality;

/// <summary>Readings left out by the user and by the inversion, and those that must not be.</summary>
public sealed class ExclusionTests : IDisposable
{
    private static readonly Survey Line = ExactEarth.Measure(
        TestSurveys.Line(16, 2, ArrayType.DipoleDipole),
        ExactEarth.TwoLayers(40, 200, 3),
        0.02,
        1
    );
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("2 1 3 4", 1)]
    [InlineData("# reversed, and reciprocal\n3,4,1,2", 1)]
    [InlineData("2 1 3 4 0.53 0.02\n3\t2\t4\t5", 2)]
    [InlineData("N;M;B;A;note\n4;3;1;2;wet", 1)]
    [InlineData("ax,bx,mx,nx\n2.001,0,4,6", 1)]
    [InlineData("ax;ay;az;bx;mx;nx\n2,0;0;105,5;0;4;6", 1)]
    [InlineData("1", 8)]
    [InlineData("1-2, 16", 24)]
    public void AFileNamesReadingsOrElectrodes(string text, int count)
    {
        QualityReport report = QualityControl.Apply(Line, new() { Excluded = Read(text) });

        Assert.Equal(count, report.Count(RejectionReason.Excluded));
        Assert.Equal(0, report.Rejected[0].Index);
        Assert.Empty(report.UnmatchedExclusions);
    }

    [Theory]
    [InlineData("2 1 3 4\n14-10", 2, "range")]
    [InlineData("1 2 3 4 5", 1, "a reading or a list")]
    [InlineData("x,y\n1,2", 1, "needs the columns")]
    [InlineData("a,b,m,n\n1,2,3", 2, "ends before")]
    [InlineData("ax,bx,mx,nx\n2,0,four,6", 2, "coordinate")]
    public void ARowThatCannotBeReadIsRefusedByItsLine(string text, int line, string cause)
    {
        InvalidInputException refusal = Assert.Throws<InvalidInputException>(() => Read(text));

        Assert.Equal(line, refusal.Line);
        Assert.Contains(cause, refusal.Cause);
    }

    [Fact]
    public void TheToolListsWhatWasLeftOutByWhomAndStoresItsVerdict()
    {
        Reading[] readings = [.. Line.Readings];
        readings[20] = readings[20] with { Resistance = 2.5 * readings[20].Resistance };
        ReadingTable.Save(_work["line.csv"], Line with { Readings = readings });
        string[] table = File.ReadAllLines(_work["line.csv"]);
        File.WriteAllLines(_work["bad.csv"], [table[0], table[3], table[4].Replace("8,", "9,", StringComparison.Ordinal)]);

        Outcome outcome = Workspace.Resinv(
            "invert",
            _work["line.csv"],
            "--exclude",
            _work["bad.csv"],
            "--drop-electrodes",
            "15-16",
            "--no-figures",
            "--out",
            _work["out"]
        );

        JsonNode summary = JsonNode.Parse(File.ReadAllText(_work["out/summary.json"]))!,
            leftOut = summary["quality"]!["left_out"]!;
        Assert.Equal((1, 16, 1), ((int)leftOut["excluded"]!, (int)leftOut["dropped_electrode"]!, (int)leftOut["misfit"]!));
        Assert.Equal((readings.Length - 18, "good"), ((int)summary["readings_used"]!, (string)summary["verdict"]!));
        Assert.EndsWith(
            ",22,",
            Assert.Single(File.ReadLines(_work["out/rejected.csv"]), row => row.Contains("misfit", StringComparison.Ordinal))
        );
        Assert.Contains("bad.csv, line 3: this names no reading", outcome.Error);
        Assert.Contains("(line 22)", outcome.Error);
        Assert.Contains("Verdict: good.", outcome.Error);
        Assert.Equal(22, Assert.Single(ResultFolder.Read(_work["out"]).Inversion!.SetAside).Reading.Line);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void PinnaclesOfRockAreNotTakenForGlitches(int seed)
    {
        var random = new Random(seed);
        Body[] pockets =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(n => new Body(40)
                {
                    X = new((18 * n) + (4 * random.NextDouble()), (18 * n) + 14),
                    Depth = new(0, 3 + (7 * random.NextDouble())),
                }),
        ];
        Survey line = Simulator
            .Run(TestSurveys.Line(32, 3, ArrayType.DipoleDipole), new EarthModel(3000, pockets), new() { CellsPerSpacing = 4 })
            .Survey;

        Assert.Equal(0, QualityControl.Apply(line).Count(RejectionReason.Outlier));
    }

    [Theory]
    [InlineData(360, 1.0, false, true)]
    [InlineData(360, 0.7, true, true)]
    [InlineData(200, 1.0, false, false)]
    [InlineData(360, 0.1, false, false)]
    public void ARingOfElectrodesMayBeAClosedBody(double degrees, double flattening, bool upright, bool warned)
    {
        Survey ring = Line with
        {
            Electrodes =
            [
                .. Enumerable
                    .Range(0, 16)
                    .Select(e => double.SinCosPi(e * degrees / 16 / 180))
                    .Select(at => new Electrode(at.CosPi, upright ? 0 : flattening * at.SinPi, upright ? flattening * at.SinPi : 0)),
            ],
        };

        Assert.Equal(warned, QualityControl.Apply(ring).Warnings.Any(warning => warning.Contains("closed body", StringComparison.Ordinal)));
    }

    private Exclusions Read(string text)
    {
        File.WriteAllText(_work["exclude.txt"], text);
        return ExclusionFile.Read(_work["exclude.txt"]);
    }
}
