using ResInv.Core.Surveys;
using ResInv.Formats;

namespace ResInv.Tests.SurveyFiles;

public class Res2dinvTests
{
    private const double Remote = double.NaN;
    private const string Wenner = "Line\n5\n1\n2\n0\n0\n0 5 100\n5 5 100\n";
    private const string GeneralHeader = "Line\n5\n11\n0\nType (0=app. resistivity,1=resistance)\n0\n1\n";

    // The factors are the textbook ones for a = 2 and n = 3, in units of π.
    [Theory]
    [InlineData(1, "10 2", 13, new[] { 10.0, 16, 12, 14 }, 4)]
    [InlineData(2, "10 2", 11, new[] { 10, Remote, 12, Remote }, 4)]
    [InlineData(3, "10 2 3", 15, new[] { 12.0, 10, 18, 20 }, 120)]
    [InlineData(4, "10 2", 13, new[] { 12.0, 10, 14, 16 }, 12)]
    [InlineData(5, "10 2", 13, new[] { 10.0, 14, 12, 16 }, 6)]
    [InlineData(6, "10 2 3", 14, new[] { 10, Remote, 16, 18 }, 48)]
    [InlineData(6, "10 2 -3", 14, new[] { 18, Remote, 12, 10 }, 48)]
    [InlineData(7, "10 2 3", 17, new[] { 10.0, 24, 16, 18 }, 24)]
    public void IndexArraysStandWhereTheirCodeSays(int code, string row, int middle, double[] xs, double factor)
    {
        foreach (
            string text in (string[])[$"Line\n2\n{code}\n1\n0\n0\n{row} 100\n0", $"Line\n2\n{code}\n1\n1\n0\n{middle}{row[2..]} 100\n0"]
        )
        {
            Survey survey = Fixtures.Parse(text);
            Assert.Equal(xs, survey.Xs(0));
            Assert.Equal(100 / (factor * Math.PI), survey.Readings[0].Resistance, 1e-12);
        }
    }

    [Theory]
    [InlineData("Line\n1\n8\n4\n1\n0\n0\n0 3 100", 1 / ((2.0 / 3) - (2.0 / 5)))]
    [InlineData("Line\n0.5\n10\n12\n1\n0\n0\n0 4 1.25 100", 1 / ((1.0 / 13) - (1.0 / 15)))]
    public void EquatorialAndOffsetArraysReachAcrossTheLine(string text, double factorOver2Pi) =>
        Assert.Equal(100 / (2 * Math.PI * factorOver2Pi), Fixtures.Parse(text).Readings[0].Resistance, 1e-9);

    [Fact]
    public void TheMidpointOfAPoleDipoleIsTheOneThatSuitsTheSpacing()
    {
        Survey survey = Fixtures.Parse("Line\n1\n6\n3\n1\n0\n0.5 1 1 9\n1 1 2 9\n1.5 1 1 9\n");
        Assert.Equal([0, Remote, 2, 3], survey.Xs(1));
        Assert.Contains(survey.Notes, note => note.Contains("halfway between A and M", StringComparison.Ordinal));
    }

    [Fact]
    public void ARoundedFactorStillLandsOnElectrodes() =>
        Assert.Equal([15, 0, 65, 80], Fixtures.Parse("Line\n5\n3\n1\n0\n0\n0 15 3.33 100").Xs(0));

    [Theory]
    [InlineData("Exact", 1 - (1.0 / 41))]
    [InlineData("Approximate", 1)]
    public void StatedPolesAreRealElectrodes(string kind, double inverseDistances)
    {
        Survey survey = Fixtures.Parse(
            $"Line\n1\n2\nRemote electrodes included\nC2 location\n-40,0,0\nP2 location\n999999,0,0\n{kind} Geometric factor "
                + "used\n1\n0\n0\n0 1 100\n"
        );
        Assert.Equal([0, -40, 1, Remote], survey.Xs(0));
        Assert.Equal(100 * inverseDistances / (2 * Math.PI), survey.Readings[0].Resistance, 1e-9);
    }

    [Theory]
    [InlineData(0, "4", 0.02)]
    [InlineData(1, "0.04", 0.04)]
    [InlineData(1, "4", 0.04)]
    public void AnErrorFollowsEachValue(int type, string error, double expected) =>
        Assert.Equal(
            expected,
            Fixtures
                .Parse(
                    $"Line\n1\n1\n1\n0\n1\nPhase\nmrad\n0 1\nError estimate for data present\nType of error estimate\n{type}\n0 "
                        + $"1 200 {error} 7 0.5"
                )
                .Readings[0]
                .RelativeError,
            1e-12
        );

    // The ground climbs 3 m in every 5 m of tape, which is 4 m in the horizontal.
    [Theory]
    [InlineData(Wenner + "2\n2\n0 100\n20 112\n1\n0\n0", 4)]
    [InlineData(Wenner + "1\n2\n0 100\n20 112\n1\n0\n0", 5)]
    [InlineData(Wenner + "2\n3\n-4 100\n1 100\n21 112\n2\n0", 4)]
    [InlineData(GeneralHeader + "2\n0\n4 0 100 15 109 5 103 10 106 100\n0", 4)]
    [InlineData(GeneralHeader + "1\n0\n4 0 100 12 109 4 103 8 106 100\n0", 4)]
    [InlineData(GeneralHeader + "2\n0\n4 0 0 15 0 5 0 10 0 100\nTopography in separate list\n2\n2\n0 100\n15 109\n1\n0", 4)]
    [InlineData(GeneralHeader + "2\n0\n4 0 0 15 0 5 0 10 0 100\nTopography in separate list\n1\n2\n0 100\n12 109\n1\n0", 4)]
    public void EveryKindOfTopographyReachesTheElectrodes(string text, double step)
    {
        Survey survey = Fixtures.Parse(text);
        Assert.All(survey.Electrodes, (e, i) => Assert.Equal(0, e.DistanceTo(new Electrode(step * i, 0, 100 + (3 * i))), 1e-9));
        Assert.Equal(100 / (10 * Math.PI), survey.Readings[0].Resistance, 1e-9);
        Assert.Equal(
            step == 4 && !text.Contains(" 12 109 ", StringComparison.Ordinal),
            survey.Notes.Any(note => note.Contains("moved", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void TheUserCanOverruleTheTapeFlag()
    {
        const string Cliff = Wenner + "2\n2\n0 100\n20 130\n1";
        Assert.Contains("tape cannot span", Fixtures.Refusal(Cliff).Cause, StringComparison.Ordinal);
        Assert.Equal(
            new Electrode(20, 0, 130),
            Fixtures.Parse(Cliff, new ReadOptions { Distances = DistanceKind.Horizontal }).Electrodes[^1]
        );
    }

    [Theory]
    [InlineData(11)]
    [InlineData(15)]
    public void GeneralRowsMayListThreeOrTwoElectrodes(int code)
    {
        Survey survey = Fixtures.Parse($"Line\n1\n{code}\n0\nType\n1\n2\n0\n0\n3 0 0 1 0 2 0 -5\n2 0 0 2 0 7");
        Assert.Equal(
            [
                [0, Remote, 1, 2],
                [0, Remote, 2, Remote],
            ],
            [survey.Xs(0), survey.Xs(1)]
        );
        Assert.Equal(-5, survey.Readings[0].Resistance);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(13)]
    public void CrossBoreholeDepthsCountDownwards(int code)
    {
        Survey survey = Fixtures.Parse(
            $"Holes\n1\n{code}\n1\n2\n0\nSurface Electrodes\n1\n0 0\nNumber of boreholes\n2\nBorehole 1 Electrodes\n1\n0 "
                + "2\nBorehole 2 Electrodes\n1\n3 2\nMeasured data\n2 0 2 3 2 100\n0"
        );
        Assert.Equal([new Electrode(0, 0, -2, 2), new Electrode(3, 0, -2, 2)], survey.Electrodes);
        Assert.Equal(code == 13 ? 100 : 100 * ((1.0 / 3) + (1.0 / 5)) / (4 * Math.PI), survey.Readings[0].Resistance, 1e-9);
    }

    [Fact]
    public void MaterialThatIsNotReadIsPointedOut() =>
        Assert.Contains(Fixtures.Parse(Wenner + "0\n1\nR\n2,1\n8,3\n5.0\n2.0\n0").Notes, note =>
            note.Contains("is not used", StringComparison.Ordinal)
        );

    [Fact]
    public void Res3dinvTopographyRunsAlongXFirst()
    {
        Survey survey = Fixtures.Parse("Field\n2\n2\n5\n5\n2\n2\n0 0 5 0 100\n0 5 5 5 100\nTopography\n1\n10 11\n12 13\n0");
        Assert.Equal([10, 11, 12, 13], survey.Electrodes.Select(e => Math.Round(e.Z, 6)));
        Assert.Equal(100 / (10 * Math.PI), survey.Readings[0].Resistance, 1e-9);
    }
}
