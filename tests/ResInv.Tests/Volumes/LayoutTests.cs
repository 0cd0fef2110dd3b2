using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;

namespace ResInv.Tests.Volumes;

public class LayoutTests
{
    [Fact]
    public void PlacingKeepsDistancesAndStraighteningUndoesIt()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            double x = 5e5 * random.NextDouble(),
                y = 5e6 * random.NextDouble(),
                azimuth = trial < 4 ? 90 * trial : 360 * random.NextDouble(),
                start = random.Next(-5, 5);
            (double east, double north) = double.SinCosPi(azimuth / 180);
            Survey own = Lines.Uniform();
            own = own with { Electrodes = [.. own.Electrodes.Select(e => e with { X = e.X + start, Y = trial })] };
            PlacedLine line = Lines.Along(own, (x, y), (x + (3 * east), y + (3 * north)));
            Assert.Equal(0, Math.IEEERemainder(line.Azimuth - azimuth, 360), 1e-6);
            foreach (
                (Electrode given, Electrode placed, Electrode straight) in own.Electrodes.Zip(
                    line.Survey.Electrodes,
                    line.Unrolled().Electrodes
                )
            )
            {
                Assert.Equal(0, placed.DistanceTo(new Electrode(x + (given.X * east), y + (given.X * north), 0)), 1e-6);
                Assert.Equal(given with { Y = 0 }, straight);
            }
        }
    }

    [Fact]
    public void APolylineIsFollowedAndContinued()
    {
        PlacedLine line = Lines.Along(Lines.Uniform(), (10, 0), (14, 0), (14, -3));
        Assert.Equal(
            [new(13, 0, 0), new(14, 0, 0), new(14, -1, 0), new Electrode(14, -7, 0)],
            ((int[])[3, 4, 5, 11]).Select(e => line.Survey.Electrodes[e])
        );
        Assert.Equal((6, 1), line.Nearest(15, -2));
    }

    [Fact]
    public void ABentLineOnTheMapIsTracedInWhateverOrderItIsNumbered()
    {
        Survey bent = Lines.Along(Lines.Uniform(), (0, 0), (6, 0), (6, 5)).Survey;
        int[] places = [.. Enumerable.Range(0, 12)];
        new Random(2).Shuffle(places);
        var line = PlacedLine.OnMap(
            "",
            new Survey(
                [.. Enumerable.Range(0, 12).Select(e => bent.Electrodes[Array.IndexOf(places, e)])],
                [.. bent.Readings.Select(r => LineJoin.Renumber(r, places))]
            )
        );
        Assert.Equal(11, line.To - line.From, 1e-9);
        Assert.All(Enumerable.Range(1, 11), e => Assert.Equal(1, Math.Abs(line.Along[places[e]] - line.Along[places[e - 1]]), 1e-9));
    }

    [Fact]
    public void AGridOfElectrodesIsNoLine()
    {
        Survey grid = LineJoin.Merge(Enumerable.Range(0, 8).Select(y => Lines.Along(Lines.Uniform(), (0, y), (1, y)).Survey));
        Assert.Contains(
            "resinv invert",
            Assert.Throws<InvalidInputException>(() => PlacedLine.OnMap("", grid)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InvalidInputException>(() => Lines.Along(grid, (0, 0), (1, 0)));
    }

    [Theory]
    [InlineData(0, 2, false)]
    [InlineData(33, 2, false)]
    [InlineData(90, 3, true)]
    [InlineData(200, 40, true)]
    public void TheGapOfParallelLinesIsTheirWidestSeparation(double turn, double widest, bool tooWide)
    {
        var frame = new Frame(4e5, 5e6, double.CosPi(turn / 180), double.SinPi(turn / 180));
        var layout = new LineLayout([
            .. ((double[])[0, 1, 1 + widest, 2.5 + widest]).Select(v =>
                Lines.Along(Lines.Uniform(), frame.ToUser(0, v), frame.ToUser(11, v))
            ),
        ]);
        Assert.Equal(widest, layout.WidestGap, 1e-3);
        Assert.Equal(tooWide, layout.Warnings.Exists(warning => warning.Contains("too far apart", StringComparison.Ordinal)));
        Assert.Empty(layout.Crossings);
    }

    [Fact]
    public void LinesOnOneCourseDrawAWarning() =>
        Assert.Contains(
            "one course",
            Assert.Single(
                new LineLayout([Lines.Along(Lines.Uniform(), (0, 0), (1, 1)), Lines.Along(Lines.Uniform(), (12, 12), (13, 13))]).Warnings
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void CrossingsAreFoundOnceEach()
    {
        List<Crossing> crossings = Crossing.Among([
            Lines.Along(Lines.Uniform(), (0, 0), (1, 0)),
            Lines.Along(Lines.Uniform(elevation: 0.4), (2, -3), (2, 1), (6, 1), (6, -2)), // crosses twice
            Lines.Along(Lines.Uniform(), (9, 0.3), (9, 5)), // stops just short
            Lines.Along(Lines.Uniform(), (14, -5), (14, 5)), // passes beyond the end
        ]);
        Assert.Equal(
            [(0, 1, 2.0, 3.0, -0.4), (0, 1, 6, 9, -0.4), (0, 2, 9, -0.3, 0)],
            crossings.Select(c => (c.First, c.Second, Math.Round(c.X, 6), Math.Round(c.AlongSecond, 6), c.ElevationDifference))
        );
    }

    [Theory]
    [InlineData(0.0, 0.0, 23, "The lines share 1 electrode.")]
    [InlineData(0.02, 0.3, 23, "0.01 m on the map, and 0.15 m in elevation")]
    [InlineData(0.3, 0.0, 24, null)]
    [InlineData(0.0, 1.5, 24, null)]
    public void ElectrodesThatCoincideMergeAndAnyMoveIsTold(double offset, double rise, int electrodes, string? note)
    {
        PlacedLine[] lines =
        [
            Lines.Along(Lines.Uniform(), (0, 0), (1, 0)),
            Lines.Along(Lines.Uniform(elevation: rise), (5 + offset, -5), (5 + offset, 5)),
        ];
        List<string> notes = [];
        Survey all = LineJoin.Merge(LineJoin.ShareElectrodes(lines, notes).Select(line => line.Survey));
        Assert.Equal((electrodes, 36), (all.Electrodes.Count, all.Readings.Count));
        Assert.Equal(note is null ? 0 : 1, notes.Count(said => said.Contains(note ?? "", StringComparison.Ordinal)));
        Assert.Equal(
            rise > 0,
            new LineLayout(lines).Warnings.Exists(warning => warning.Contains("elevations disagree", StringComparison.Ordinal))
        );
    }
}
