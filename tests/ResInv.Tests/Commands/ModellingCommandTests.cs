using System.Text.Json;
using ResInv.Core;
using ResInv.Core.Forward;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Commands;

public sealed class ModellingCommandTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void SurveyForwardAndInvertFollowOneAnother()
    {
        string data = Simulate("--noise", "0.02");

        Outcome outcome = Workspace.Succeed("invert", data, "--out", _work["out"], "--no-figures", "--json");

        JsonElement summary = JsonDocument.Parse(outcome.Output).RootElement;
        Assert.InRange(summary.GetProperty("chi2").GetDouble(), 0.9, 1.1);
        Assert.Equal("cpu", summary.GetProperty("device").GetString());
        Assert.Equal(summary.GetProperty("cells").GetInt32() + 1, File.ReadAllLines(_work["out/model.csv"]).Length);
        Assert.Contains("iteration  1", outcome.Error);
        Assert.False(File.Exists(_work["out/checkpoint.bin"]) || File.Exists(_work["out/section.png"]));
    }

    [Fact]
    public void ForwardWritesTheExactReadingsAndRepeatsItsNoise()
    {
        Assert.InRange(ExactEarth.WorstError(SurveyFile.Read(Simulate()), ExactEarth.TwoLayers(100, 10, 3)), 0, 0.005);
        Assert.Equal(
            File.ReadAllText(Simulate("--noise", "0.05", "--seed", "3")),
            File.ReadAllText(Simulate("--noise", "0.05", "--seed", "3"))
        );
        Assert.NotEqual(
            File.ReadAllText(Simulate("--noise", "0.05", "--seed", "3")),
            File.ReadAllText(Simulate("--noise", "0.05", "--seed", "4"))
        );
    }

    [Theory]
    [InlineData("wenner", 18)]
    [InlineData("schlumberger", 25)]
    [InlineData("dipole-dipole", 44)]
    [InlineData("gradient", 16)]
    [InlineData("pole-dipole", 104)]
    [InlineData("pole-pole", 66)]
    public void EveryArrayHasItsReadingsWithPositiveFactors(string array, int readings)
    {
        Workspace.Succeed("survey", "--array", array, "--electrodes", "12", "--spacing", "2", "--out", _work["s.csv"]);

        Survey survey = SurveyFile.Read(_work["s.csv"]);
        Assert.Equal(readings, survey.Readings.Count);
        Assert.All(survey.Readings, r => Assert.InRange(survey.HalfSpaceFactor(r), 1, 1e5));
    }

    [Fact]
    public void AFailedRunLeavesTheEarlierResult()
    {
        string data = Simulate("--noise", "0.02");
        Workspace.Succeed("invert", data, "--out", _work["out"], "--no-figures");
        string before = File.ReadAllText(_work["out/model.csv"]);

        Outcome outcome = Workspace.Resinv("invert", data, "--out", _work["out"], "--max-memory", "10MB");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("--max-memory", outcome.Error);
        Assert.Equal(before, File.ReadAllText(_work["out/model.csv"]));
    }

    [Theory]
    [InlineData("invert missing.dat --out o", "missing.dat")]
    [InlineData("invert a.dat --out o --lamda 3", "Did you mean '--lambda'?")]
    [InlineData("invert a.dat --out o --error 3", "0.03 for 3 %")]
    [InlineData("invert a.dat --out o --max-memory 4", "unit")]
    [InlineData("survey --array wener --electrodes 9 --spacing 1 --out s.csv", "Did you mean 'wenner'?")]
    [InlineData("survey --array wenner --electrodes 3 --spacing 1 --out s.csv", "too few")]
    [InlineData("survey --array wenner --electrodes 9 --spacing 1 --gamma --out s.csv", "--gamma does not apply")]
    public void BadUsageExitsWithTwoAndSaysWhy(string line, string expected)
    {
        Outcome outcome = Workspace.Resinv(line.Split(' '));

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(expected, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    [Fact]
    public void LaterEntriesOfAnEarthModelOverwriteEarlierOnesOfEitherKind()
    {
        EarthModel earth = EarthModelFile.Read(
            _work.Write(
                "m.toml",
                """
                resistivity = 100
                [[box]]
                x = [20.0, 30.0]
                resistivity = 10.0
                [[layer]]
                top = 5.0
                resistivity = { longitudinal = 50.0, transverse = 200.0, strike = 54.0, dip = 80.0 }
                [[box]]
                y = [0.0, 5.0]
                depth = [8.0, inf]
                resistivity = 1.0
                """
            )
        );

        Assert.Equal(
            [100, 10, new(50, 200, 54, 80), 1],
            (Resistivity[])
                [earth.ResistivityAt(0, 0, 1), earth.ResistivityAt(25, 9, 1), earth.ResistivityAt(25, 9, 9), earth.ResistivityAt(25, 1, 9)]
        );
    }

    [Theory]
    [InlineData("resistivity = 100\n[[layer]]\ntopp = 5\nresistivity = 1", 3, "top")]
    [InlineData("resistivity = -100", 1, "above 0")]
    [InlineData("resistivity = 100\n[[box]]\ndepth = [-6, -2]\nresistivity = 1", 3, "downwards")]
    [InlineData("resistivity = { longitudinal = 1, transverse = 2 }", 1, "strike")]
    public void ABadEarthModelNamesItsLine(string text, int line, string cause)
    {
        InvalidInputException error = Assert.Throws<InvalidInputException>(() => EarthModelFile.Read(_work.Write("m.toml", text)));

        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Cause);
    }

    private string Simulate(params string[] more)
    {
        Workspace.Succeed("survey", "--array", "wenner", "--electrodes", "20", "--spacing", "2", "--out", _work["line.csv"]);
        string model = _work.Write("earth.toml", "resistivity = 100.0\n[[layer]]\ntop = 3.0\nresistivity = 10.0\n");
        Workspace.Succeed(["forward", "--survey", _work["line.csv"], "--model", model, "--out", _work["data.csv"], .. more]);
        return _work["data.csv"];
    }
}
