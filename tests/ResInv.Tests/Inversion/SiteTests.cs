using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Formats.Hydro;
using ResInv.Tests.Support;

namespace ResInv.Tests.Inversion;

/// <summary>Horizons, known resistivities and logs, over 2.3 m of 40 Ω·m on 600 Ω·m unless a test says otherwise.</summary>
public sealed class SiteTests : IDisposable
{
    private const double Depth = 2.3,
        Cover = 40,
        Rock = 600;

    private static readonly Survey Sequence = TestSurveys.Line(24, 1, ArrayType.Wenner, ArrayType.DipoleDipole);
    private static readonly Survey Line = ExactEarth.Measure(Sequence, ExactEarth.TwoLayers(Cover, Rock, Depth), 0.02, 1);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ATrueHorizonGivesTheResistivitiesBesideIt(int dimension)
    {
        double depth = dimension == 2 ? Depth : 0.8;
        Survey survey =
            dimension == 2 ? Line : ExactEarth.Measure(TestSurveys.Area(6, 1), ExactEarth.TwoLayers(Cover, Rock, depth), 0.02, 1);

        InversionResult result = Invert(
            survey,
            FormattableString.Invariant($"[[unit]]\nbottom = {depth}"),
            cellSize: dimension == 2 ? null : 1
        );

        Assert.Contains(depth, result.Model.Grid!.Depth);
        Assert.All(result.Model.Cells, cell => Assert.InRange(cell.Resistivity / (cell.Depth < depth ? Cover : Rock), 0.85, 1.15));
        Assert.Equal(Grade.Good, result.Verdict.Grade);
    }

    /// <summary>
    /// Only the picks at the ends are true: between them the bedrock lies up to 1 m deeper than drawn, and the ground is hilly.
    /// </summary>
    [Fact]
    public void BetweenItsPicksAHorizonFollowsTheReadings()
    {
        var surface = Horizon.ThroughDepths([(0, double.NaN, 2), (5, double.NaN, 2), (11.5, double.NaN, 3), (18, double.NaN, 2)]);
        var earth = new EarthModel(Cover, new Body(Rock) { Top = surface });
        Survey hilly = Sequence.Draped((x, _) => 0.8 * Math.Sin(x / 4));
        Survey survey = Simulator.Run(hilly, earth, new SimulationOptions { Noise = 0.02, CellsPerSpacing = 4 }).Survey;

        ResistivityModel model = Invert(survey, "[[unit]]\nbottom = [[0, 2], [23, 2]]").Model;

        Assert.InRange(model.ResistivityAt(11.5, 0, 2.3).Mean / Cover, 0.8, 1.25);
        Assert.InRange(model.ResistivityAt(11.5, 0, 3.6).Mean / Rock, 0.6, 1.4);
        Assert.InRange(model.ResistivityAt(1, 0, 2.3).Mean / model.ResistivityAt(1, 0, 1.7).Mean, 9, 22);
    }

    [Fact]
    public void AWrongHorizonIsContradictedUnlessItIsUnsure()
    {
        InversionResult sure = Invert(Line, "[[unit]]\nname = 'till'\nbottom = 1.2");
        InversionResult unsure = Invert(Line, "[[unit]]\nbottom = 1.2\nbottom_uncertainty = 1");

        Assert.Equal(Grade.Doubtful, sure.Verdict.Grade);
        Assert.Matches(@"contradict the bottom of 'till'.*about 1\.2 m.* 2\.[1-5] m", sure.Verdict.Reasons[0]);
        Assert.Contains(sure.Verdict.Reasons[0], sure.Warnings);
        Assert.Equal(Grade.Good, unsure.Verdict.Grade);
        Assert.InRange(unsure.Model.ResistivityAt(12, 0, 1.7).Mean / Cover, 0.85, 1.15);
    }

    [Fact]
    public void AGradualHorizonMakesNoStep()
    {
        ResistivityModel model = Invert(Line, "[[unit]]\nbottom = 2.3\nsharp = false").Model;

        Assert.InRange(model.ResistivityAt(12, 0, Depth + 0.01).Mean / model.ResistivityAt(12, 0, Depth - 0.01).Mean, 1, 4);
    }

    [Theory]
    [InlineData("40", "[500, inf]", null)]
    [InlineData("[60, 90]", "[100, 1000]", "'known_resistivity' of 'till': 60 to 90 ohm m was given, but they show about 40 ohm m")]
    [InlineData("[20, 90]", "100", "'known_resistivity' of 'rock'")]
    public void KnownResistivitiesHoldAndAreTested(string cover, string rock, string? contradiction)
    {
        InversionResult result = Invert(
            Line,
            $"[[unit]]\nname = 'till'\nbottom = 2.3\nknown_resistivity = {cover}\n[[unit]]\nname = 'rock'\nknown_resistivity = {rock}"
        );

        Assert.All(result.Model.Cells, cell =>
        {
            Interval known = result.Options.Site!.Units[cell.Depth < Depth ? 0 : 1].KnownResistivity!.Value;
            Assert.InRange(cell.Resistivity, known.Low, known.High);
            Assert.True(cell.Coverage > 0);
        });
        Assert.Equal(contradiction is null, result.Verdict.Grade == Grade.Good);
        Assert.Equal(
            contradiction is not null,
            result.Verdict.Reasons.Any(reason => reason.Contains(contradiction!, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(6, true)]
    public void ALogPullsOnItsNeighbourhoodAndIsTested(double factor, bool isContradicted)
    {
        IEnumerable<string> rows = Enumerable
            .Range(1, 60)
            .Select(n => FormattableString.Invariant($"{n / 10.0},{factor * (n < 23 ? Cover : Rock)}"));
        _work.Write("log.csv", "depth,resistivity\n" + string.Join('\n', rows));

        InversionResult result = Invert(Line, "[[borehole]]\nx = 8\nresistivity_log = 'log.csv'");

        Assert.Equal(
            isContradicted,
            result.Warnings.Any(warning => warning.Contains("contradict the resistivity log", StringComparison.Ordinal))
        );
        Assert.True(isContradicted || Math.Abs(Math.Log(result.Model.ResistivityAt(8, 0, 3.3).Mean / Rock)) < 0.3);
        Assert.True(isContradicted || Contrast(8) > 1.5 * Contrast(19));

        double Contrast(double x) => result.Model.ResistivityAt(x, 0, 3).Mean / result.Model.ResistivityAt(x, 0, 1.7).Mean;
    }

    [Theory]
    [InlineData("log.csv", "depth (ft),resistivity (ohm ft)\n10,100\n20,-999.25\n30,200", 30.48, 60.96)]
    [InlineData("log.csv", "depth;conductivity (mS/m)\n9,144;20\n3,048;50", 20, 50)]
    [InlineData("log.las", "~V\nVERS. 2.0:\n~W\nNULL. -999.25:\n~C\nDEPT.FT:\nR16.OHMM:\nR64.OHM-M:\n~A\n-1 1 1\n10 1 20\n30 2 50", 20, 50)]
    public void ALogIsReadInMetresAndOhmMetres(string name, string text, double first, double last)
    {
        _work.Write(name, text);

        ResistivityLog log = Read($"[[borehole]]\nx = 0\nresistivity_log = '{name}'").Boreholes[0].Resistivity!;

        Assert.Equal([3.048, 9.144], log.Depths.Select(depth => Math.Round(depth, 9)));
        Assert.Equal([first, last], log.Resistivities.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void WhatLiesOutsideTheModelIsSaidToBeUnused()
    {
        _work.Write("log.csv", "depth,rho\n1,10\n2,10");

        InversionResult result = Invert(
            Line,
            "[[unit]]\nx = [90, 99]\nknown_resistivity = 5\n[[borehole]]\nx = 70\nresistivity_log = 'log.csv'"
        );

        Assert.Equal(2, result.Warnings.Count(warning => warning.Contains("not used", StringComparison.Ordinal)));
    }

    private Site Read(string site) => SiteFile.Read(_work.Write("site.toml", site));

    private InversionResult Invert(Survey survey, string site, double? cellSize = null) =>
        Inverter.Run(survey, new InversionOptions { Site = Read(site), CellSize = cellSize });
}
