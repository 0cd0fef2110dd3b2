using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Surveys;
using ResInv.Tests.Support;
using static ResInv.Tests.SurveyFiles.ControlLine;

namespace ResInv.Tests.SurveyFiles;

/// <summary>Several files on one set of electrodes.</summary>
public sealed class SeveralFileTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TwoArraysMakeOneSectionAndARejectedReadingNamesItsFile()
    {
        string wenner = _work.Write("wenner.ohm", Wenner.Unified());
        string dipoles = _work.Write("dipoles.csv", Placed(Dipoles) + "0,2,4,6,\n");
        Workspace.Succeed("invert", wenner, dipoles, "--out", _work["out"], "--no-figures", "--max-iterations", "1");
        JsonMap summary = Json.Parse(File.ReadAllText(_work["out/summary.json"]));

        Assert.Equal((82, 81), (summary.Map("quality").Number("readings"), summary.Map("quality").Number("kept")));
        Assert.Equal(2, summary.List<JsonMap>("inputs").Count);
        Assert.Contains($"no_value,,48,,{dipoles},", File.ReadAllText(_work["out/rejected.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void PositionsAndNumbersJoinInAnyMixture()
    {
        string[] wenner = [Wenner.Unified(), Placed(Wenner), Numbered(Wenner)],
            dipoles = [Dipoles.Unified(), Placed(Dipoles), Numbered(Dipoles)];
        foreach ((int first, int second) in Enumerable.Range(0, 9).Select(n => (n / 3, n % 3)))
        {
            SurveyImport import = Read(new ReadOptions { Spacing = first + second == 4 ? 2 : null }, wenner[first], dipoles[second]);

            import.Survey.AssertIs([.. Wenner, .. Dipoles]);
            Assert.Equal((16, 0), (import.Survey.Electrodes.Count, import.Warnings.Count));
        }
    }

    [Fact]
    public void ARollAlongIsShortenedAndLiftedAsOneLine()
    {
        var options = new ReadOptions { TopographyFile = _work.Write("ground.csv", "x,z\n0,0\n50,30\n"), Distances = DistanceKind.Tape };
        Survey survey = Read(options, Placed(Wenner), Placed(Wenner, 16)).Survey;

        Assert.Equal(24, survey.Electrodes.Count);
        Assert.All(survey.Electrodes, (e, n) => Assert.Equal(0, double.Hypot(e.X - (1.6 * n), e.Z - (1.2 * n)), 1e-9));
    }

    [Fact]
    public void AFileWithoutElevationsTakesTheOthers()
    {
        string sloping = Wenner.Unified().Replace("30 0\n", "30 0.5\n", StringComparison.Ordinal);
        Survey survey = Read(new ReadOptions(), Placed(Dipoles), sloping).Survey;

        Assert.Equal(
            (16, new Electrode(30, 0, 0.5)),
            (survey.Electrodes.Count, survey.Electrodes[^1] with { Z = Math.Round(survey.Electrodes[^1].Z, 6) })
        );
    }

    [Fact]
    public void AReciprocalRunPairsWithItsNormal()
    {
        Row[] reciprocal = [.. Dipoles.Select(r => r with { A = r.M, B = r.N, M = r.A, N = r.B, R = 1.01 * r.R })];
        SurveyImport import = Read(new ReadOptions(), Dipoles.Unified(), Placed(reciprocal));

        Assert.Empty(import.Warnings);
        Assert.Equal(Dipoles.Length, Core.Quality.QualityControl.Apply(import.Survey, new()).Pairs.Count);
    }

    [Fact]
    public void FilesThatDoNotBelongTogetherAreToldApart()
    {
        Row[] otherLine = [.. Wenner.Select(r => r with { R = 1.5 * r.R })];
        string raised = Wenner.Unified().Replace(" 0\n", " 7\n", StringComparison.Ordinal),
            higher = raised.Replace(" 7\n", " 9\n", StringComparison.Ordinal);
        string twice = _work.Write("twice.ohm", Wenner.Unified());

        Assert.Contains(
            "another line or date",
            Assert.Single(Read(new(), Placed(Wenner), Placed(otherLine)).Warnings),
            StringComparison.Ordinal
        );
        Assert.Contains("shares no electrode", Read(new(), Placed(Wenner), Placed(Wenner, 101)).Warnings[0], StringComparison.Ordinal);
        Assert.Contains(
            "different elevations",
            Assert.Throws<InvalidInputException>(() => Read(new(), raised, higher)).Cause,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "twice",
            Assert.Throws<InvalidInputException>(() => SurveyFile.ReadTogether([twice, twice])).Cause,
            StringComparison.Ordinal
        );
    }

    private static string Placed(Row[] rows, double start = 0) =>
        rows.Text("ax,bx,mx,nx,r", r => $"{start + X(r.A)},{start + X(r.B)},{start + X(r.M)},{start + X(r.N)},{r.R}");

    private static string Numbered(Row[] rows) => rows.Text("a,b,m,n,r", r => $"{r.A},{r.B},{r.M},{r.N},{r.R}");

    private SurveyImport Read(ReadOptions options, params string[] texts) =>
        SurveyImport.Read([.. texts.Select((text, n) => _work.Write($"part{n}.txt", text))], options);
}
