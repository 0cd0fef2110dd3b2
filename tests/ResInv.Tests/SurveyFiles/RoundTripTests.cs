using System.Text.Json;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

public sealed class RoundTripTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private enum Shape
    {
        Flat,
        Hill,
        Map,
        Wiggle,
        Area,
        Boreholes,
        Bed,
    }

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(SurveyFormat.Table)]
    [InlineData(SurveyFormat.Unified)]
    [InlineData(SurveyFormat.Res2dinv)]
    [InlineData(SurveyFormat.R2)]
    public void RandomSurveysComeBackUnchanged(SurveyFormat format)
    {
        var random = new Random(31);
        for (int trial = 0; trial < 56; trial++)
        {
            var shape = (Shape)(trial % 7);
            Survey survey = RandomSurvey(random, shape);
            if (format == SurveyFormat.Res2dinv && shape >= Shape.Area)
            {
                Assert.Throws<InvalidInputException>(() => SurveyFile.Write(_workspace["copy"], survey, format));
            }
            else if (format != SurveyFormat.Res2dinv || shape < Shape.Map)
            {
                SurveyFile.Write(_workspace["copy"], survey, format);
                Survey copy = SurveyFile.Read(_workspace["copy"]);
                Assert.Equal(survey.Readings.Count, copy.Readings.Count);
                Assert.All(survey.Readings.Zip(copy.Readings), pair =>
                {
                    Assert.Equal(Positions(survey, pair.First), Positions(copy, pair.Second));
                    Assert.Equal(pair.First.Resistance, pair.Second.Resistance);
                    Assert.Equal(pair.First.RelativeError, pair.Second.RelativeError, 1e-12);
                });
            }
        }
    }

    [Fact]
    public void Res2dinvHoldsAnyPoleAsAnEquivalentReading()
    {
        Survey line = TestSurveys.Line(4, 1, ArrayType.Wenner);
        Reading[] poles = [new(-1, 0, 1, 2), new(0, 1, 3, -1), new(0, 1, -1, 3), new(-1, 0, -1, 2)];
        SurveyFile.Write(
            _workspace["poles"],
            line with
            {
                Readings = [.. poles.Select(r => r with { Resistance = 100 / line.HalfSpaceFactor(r) })],
            },
            SurveyFormat.Res2dinv
        );
        Survey copy = SurveyFile.Read(_workspace["poles"]);
        Assert.All(copy.Readings, r => Assert.Equal(100, copy.HalfSpaceFactor(r) * r.Resistance, 1e-9));
    }

    [Fact]
    public void TheUnifiedFormatKeepsTerrainAndStackingErrors()
    {
        Survey survey = Fixtures.Parse(
            Fixtures.All["prosys2"].Text,
            new ReadOptions { TopographyFile = _workspace.Write("ground.csv", "x,z\n-9,4\n6,5\n30,2") }
        );
        Assert.Empty(SurveyFile.Write(_workspace["copy.ohm"], survey));
        Survey copy = SurveyFile.Read(_workspace["copy.ohm"]);
        Assert.Equal(survey.Electrodes, copy.Electrodes);
        Assert.Equal(survey.Terrain!.Points, copy.Terrain!.Points);
        Assert.Equal(0.005, copy.Readings[0].StackingError);
        Assert.Equal(2, SurveyFile.Write(_workspace["copy.csv"], survey).Count);
    }

    [Fact]
    public void ConvertFiltersNothingAndSparesItsInput()
    {
        string source = _workspace.Write(
            "field.csv",
            "Spa.1,Spa.2,Spa.3,Spa.4,Dev.,Vp,In\n0,9999999,1,2,50,-5,1\n0,1,1,2,0,5,1\n0,3,1,2,0,5,0"
        );
        Workspace.Succeed("convert", source, "--out", _workspace["copy.csv"]);
        string[] rows = File.ReadAllLines(_workspace["copy.csv"]);
        Assert.Equal("ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,resistance_ohm,k_m,rhoa_ohm_m,relative_error", rows[0]);
        Assert.StartsWith("0,0,0,,,,1,0,0,2,0,0,-5,12.566370", rows[1], StringComparison.Ordinal);
        Assert.Equal("0,0,0,1,0,0,1,0,0,2,0,0,5,,,", rows[2]);
        Assert.StartsWith("0,0,0,3,0,0,1,0,0,2,0,0,,6.283185", rows[3], StringComparison.Ordinal);
        Assert.Equal(2, Workspace.Resinv("convert", source, "--out", source).ExitCode);
        Assert.Equal(2, Workspace.Resinv("convert", source, "--out", _workspace["copy.xyz"]).ExitCode);
        Assert.StartsWith("Spa.1", File.ReadAllText(source), StringComparison.Ordinal);
        foreach (string format in (string[])["unified", "res2dinv", "r2"])
        {
            Workspace.Succeed("convert", source, "--format", format, "--out", _workspace[format]);
            using var info = JsonDocument.Parse(Workspace.Succeed("info", _workspace[format], "--json").Output);
            Assert.StartsWith(format, info.RootElement.GetProperty("format").GetString(), StringComparison.Ordinal);
            Assert.Equal(
                [4, 3, 1, 2],
                ((string[])["electrodes", "readings", "usable_readings", "dimension"]).Select(key =>
                    info.RootElement.GetProperty(key).GetInt32()
                )
            );
        }
    }

    private static Electrode?[] Positions(Survey survey, Reading r) =>
        [.. ((int[])[r.A, r.B, r.M, r.N]).Select(e => e < 0 ? (Electrode?)null : survey.Electrodes[e])];

    private static Survey RandomSurvey(Random random, Shape shape)
    {
        int count = random.Next(12, 30);
        double spacing = Math.Pow(10, (2 * random.NextDouble()) - 1);
        Electrode[] electrodes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(e =>
                    shape switch
                    {
                        Shape.Flat => new Electrode((e - 5) * spacing, 0, 0),
                        Shape.Hill => new Electrode(e * spacing, 0, spacing * (random.NextDouble() - 1)),
                        Shape.Map => new Electrode(
                            431_000 + (0.6 * e * spacing),
                            6_120_000 - (0.8 * e * spacing),
                            300 + random.NextDouble()
                        ),
                        Shape.Wiggle => new Electrode(e * spacing, spacing * random.NextDouble(), 0),
                        Shape.Area => new Electrode(e % 4 * spacing, e / 4 * spacing, random.NextDouble()),
                        Shape.Boreholes => new Electrode(e % 2 * 5 * spacing, 0, -(1 + (e / 2)) * spacing, (1 + (e / 2)) * spacing),
                        _ => new Electrode(e * spacing, 0, 90 - (e % 3 * 0.125), e % 3 * 0.125),
                    }
                ),
        ];
        bool errors = random.Next(2) == 0;
        return new Survey(
            electrodes,
            [
                .. Enumerable
                    .Range(0, count - 3)
                    .Select(e =>
                        (
                            random.Next(5) switch
                            {
                                0 => new Reading(e, -1, e + 1, e + 2),
                                1 => new Reading(e, -1, e + 1, -1),
                                2 => new Reading(e, e + 1, e + 2, e + 3),
                                _ => new Reading(e, e + 3, e + 1, e + 2),
                            }
                        ) with
                        {
                            Resistance = (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-7, 5)),
                            RelativeError = errors ? 0.01 + (0.1 * random.NextDouble()) : double.NaN,
                        }
                    ),
            ]
        );
    }
}
