using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;

namespace ResInv.Tests.Volumes;

public class StackTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(37)]
    public void BetweenParallelLinesLogResistivityIsLinearAndFarLinesAreHidden(double turn)
    {
        var frame = new Frame(100, 200, double.CosPi(turn / 180), double.SinPi(turn / 180));
        (double V, double Rho)[] truth = [(0, 10), (2, 1000), (5, 50)];

        // The middle line runs backwards.
        InversionResult volume = Stack([
            .. truth.Select(line =>
                Lines.Along(Lines.Uniform(line.Rho), frame.ToUser(line.V == 2 ? 11 : 0, line.V), frame.ToUser(5, line.V))
            ),
        ]);
        ModelCell[] inner = [.. volume.Model.Cells.Where(cell => frame.ToLocal(cell.X, cell.Y).U is > 3 and < 8 && cell.Depth < 1.5)];
        Assert.NotEmpty(inner);
        Assert.All(inner, cell =>
        {
            double v = Math.Clamp(frame.ToLocal(cell.X, cell.Y).V, 0, 5);
            double expected = v < 2 ? 10 * Math.Pow(100, v / 2) : 1000 * Math.Pow(0.05, (v - 2) / 3);
            Assert.Equal(1, cell.Resistivity / expected, 1e-4);
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.2)]
    [InlineData(11.0)]
    public void CellsBeyondReachAreMasked(double? reach)
    {
        InversionResult volume = Stack(
            [Lines.Along(Lines.Uniform(), (0, 0), (1, 0)), Lines.Along(Lines.Uniform(), (0, 20), (1, 20))],
            reach: reach
        );
        Assert.All(volume.Model.Cells.Where(cell => cell.X is > 3 and < 8 && cell.Depth < 1.5), cell =>
            Assert.Equal(Math.Min(Math.Abs(cell.Y), Math.Abs(20 - cell.Y)) > (reach ?? (2 + cell.Depth)), double.IsNaN(cell.Resistivity))
        );
    }

    [Fact]
    public void NothingIsFilledInBelowWhatALineSees()
    {
        InversionResult volume = Stack([
            Lines.Along(Lines.Uniform(10, 7), (8, 0), (9, 0)),
            Lines.Along(Lines.Uniform(100, 24), (0, 12), (1, 12)),
        ]);
        ModelCell[] deep = [.. volume.Model.Cells.Where(cell => cell.Depth > 3.5 && Math.Abs(cell.X - 11) < 1)];
        Assert.All(deep.Where(cell => cell.Y < 2), cell => Assert.Equal(double.NaN, cell.Resistivity));
        Assert.Contains(deep, cell => Math.Abs(cell.Resistivity - 100) < 0.01);
    }

    [Fact]
    public void TheVolumeHangsFromTheGround()
    {
        Survey flat = Lines.Uniform();
        InversionResult volume = Stack([
            .. ((double[])[0, 2, 4]).Select(y =>
                Lines.Along(flat with { Electrodes = [.. flat.Electrodes.Select(e => e with { Z = Ground(e.X, y) })] }, (0, y), (1, y))
            ),
        ]);
        Assert.All(volume.Model.Cells.Where(cell => cell.X is > 0.3 and < 10.7 && cell.Y is > 0.3 and < 3.7), cell =>
            Assert.Equal(Ground(cell.X, cell.Y), cell.Z + cell.Depth, 1e-3)
        );

        static double Ground(double x, double y) => 300 - (0.2 * x) + (0.1 * y);
    }

    [Fact]
    public void ABentLineKeepsItsApparentResistivities()
    {
        PlacedLine bent = Lines.Along(Lines.Uniform(), (0, 0), (5, 0), (8, 4));
        bent = bent with
        {
            Survey = bent.Survey with
            {
                Readings = [.. bent.Survey.Readings.Select(r => r with { Resistance = 100 / bent.Survey.HalfSpaceFactor(r) })],
            },
        };
        InversionResult volume = Stack([bent, Lines.Along(Lines.Uniform(), (0, -2), (1, -2))]);
        Assert.All(volume.Model.Cells.Where(cell => !double.IsNaN(cell.Resistivity)), cell => Assert.Equal(100, cell.Resistivity, 1e-3));
        Assert.All(volume.Survey.Readings.Index(), reading =>
        {
            Assert.Equal(1, volume.Predicted[reading.Index] / reading.Item.Resistance, 1e-5);
            Assert.Equal(1, volume.GeometricFactors[reading.Index] / volume.Survey.HalfSpaceFactor(reading.Item), 1e-9);
        });
    }

    [Fact]
    public void ThreadsDoNotChangeTheSectionsAndAReferenceIsReadOnTheMap()
    {
        PlacedLine[] lines = [.. ((double[])[0, 2, 4]).Select(x => Lines.Along(Lines.Uniform(), (x, 100), (x, 101)))];
        var options = new InversionOptions { Reference = new EarthModel(100, new Body(30) { X = new(1, 3), Y = new(100, 105) }) };
        using var one = ComputeDevice.Cpu(1);
        LineSection[] alone = SectionBatch.Run(lines, options with { Device = one }, 1),
            together = SectionBatch.Run(lines, options, 3);
        Assert.Equal(alone.Select(section => section.Result.Model.Cells), together.Select(section => section.Result.Model.Cells));
        Assert.Equal([false, true, false], alone.Select(section => section.Result.History[0].Chi2 > 10));
    }

    [Fact]
    public void UncertaintyCarriesOverFromTheSections()
    {
        ResistivityModel model = Stack(
            [Lines.Along(Lines.Uniform(), (0, 0), (1, 0)), Lines.Along(Lines.Uniform(), (0, 2), (1, 2))],
            new InversionOptions { Uncertainty = true }
        ).Model;
        int cell = model.Grid!.CellAt(5, 0, 1);
        Assert.InRange(Math.Sqrt(model.Realisations.Average(draw => draw[cell] * draw[cell])) / model.Cells[cell].LogDeviation, 0.7, 1.001);
    }

    private static InversionResult Stack(PlacedLine[] lines, InversionOptions? options = null, double? reach = null) =>
        SectionStack.Of(
            SectionBatch.Run(lines, options ??= new InversionOptions(), 1),
            LineJoin.Merge(lines.Select(line => line.Survey)),
            options,
            reach
        );
}
