using System.Diagnostics;
using System.Text;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Commands;

/// <summary>Ordinary command lines that could cost a user a file, or give a wrong number in silence. The files are simulated.</summary>
public sealed class CaseTests : IDisposable
{
    private const string Mine = "the user's own";

    private readonly Workspace _work = new();

    public CaseTests() => CopyCases(_work);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AnEditedTableOfAResultCannotBeInvertedOverItself()
    {
        Succeed("invert line.csv --no-figures --out ./o");
        File.AppendAllText(_work["o/fit.csv"], "# edited\n");

        Outcome outcome = Run("invert o/fit.csv --out ./o");
        Assert.Equal(2, outcome.ExitCode);
        Assert.DoesNotContain("iteration", outcome.Error, StringComparison.Ordinal);
        Assert.EndsWith("# edited\n", File.ReadAllText(_work["o/fit.csv"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("convert line.csv --out protocol.dat", "--spacing 3", "elec.csv")]
    [InlineData("correct line.csv --square square.csv --out c.csv --azimuth 90", "--strike 10", "c.png")]
    public void ASideFileReplacesOnlyOurOwn(string line, string otherwise, string side)
    {
        _work.Write(side, Mine);
        Assert.Contains($"kept as {side}.bak", Succeed(line).Error, StringComparison.Ordinal);
        Assert.Equal(Mine, File.ReadAllText(_work[side + ".bak"]));

        byte[] first = File.ReadAllBytes(_work[side]);
        Assert.DoesNotContain(".bak", Succeed($"{line} {otherwise}").Error, StringComparison.Ordinal);
        Assert.NotEqual(first, File.ReadAllBytes(_work[side]));

        File.AppendAllText(_work[side], "edited");
        Succeed(line);
        Assert.EndsWith("edited", File.ReadAllText(_work[side + ".2.bak"]), StringComparison.Ordinal);
    }

    [Fact]
    public void AUsersReportAndCheckpointSurvive()
    {
        _work.Write("report.html", Mine);
        _work.Write("checkpoint.bin", Mine);
        Succeed("invert line.csv --no-figures --out ./");

        Assert.Contains("kept as report.html.bak", Succeed("report ./").Error, StringComparison.Ordinal);
        Assert.DoesNotContain(".bak", Succeed("report ./ --title Again").Error, StringComparison.Ordinal);
        Assert.Equal([Mine, Mine], [File.ReadAllText(_work["report.html.bak"]), File.ReadAllText(_work["checkpoint.bin"])]);
    }

    [Theory]
    [InlineData("report ./o --out o/result.h5")]
    [InlineData("report ./o --out o/model.csv")]
    [InlineData("report ./o --out o.pdf")]
    [InlineData("convert line.csv --out o.xlsx")]
    [InlineData("convert line.csv --format table --out o.xlsx")]
    [InlineData("survey --array wenner --electrodes 8 --spacing 1 --out o.pdf")]
    [InlineData("forward --survey line.csv --model earth.toml --out o.png")]
    [InlineData("forward --survey syscal.csv --model earth.toml --out syscal.csv")]
    [InlineData("correct line.csv --square square.csv --azimuth 90 --out o.ohm")]
    public void AnOutputThatCannotBeWrittenAsNamedChangesNothing(string line)
    {
        ResultFolder.Write(_work["o"], Outputs.Samples.Line);
        string[] before = Content();

        Assert.Equal(2, Run(line).ExitCode);
        Assert.Equal(before, Content());
    }

    [Fact]
    public void ACommaIsADecimalMarkUnlessItCouldGroupThousands()
    {
        Assert.Equal(Succeed("info line.csv --json --spacing 2.5").Output, Succeed("info line.csv --json --spacing 2,5").Output);
        Succeed("invert line.csv --no-figures --cell-size 0,5 --out ./comma");
        Succeed("invert line.csv --no-figures --cell-size 0.5 --out ./point");
        Assert.Equal(File.ReadAllText(_work["point/model.csv"]), File.ReadAllText(_work["comma/model.csv"]));
        Assert.Equal(2, Run("info line.csv --spacing 2,500").ExitCode);
    }

    [Theory]
    [InlineData("--depth", "1e-9")]
    [InlineData("--vertical-weight", "1e30")]
    [InlineData("--reference", "1e300")]
    [InlineData("--max-memory", "1KB")]
    public void AnAbsurdValueIsRefusedByName(string flag, string value)
    {
        Outcome outcome = Run($"invert line.csv --out ./o {flag} {value}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(flag, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void SurveysBesideAResultAreStillFound()
    {
        _work.Write("site/2024/line1.csv", File.ReadAllText(_work["line.csv"]));
        Succeed("invert site/2024/line1.csv --no-figures --out site/2024");
        Succeed("init ./site");

        string[] files =
        [
            .. File.ReadAllLines(_work["site/project.toml"]).Where(line => line.StartsWith("file", StringComparison.Ordinal)),
        ];
        Assert.Contains("2024/line1.csv", Assert.Single(files), StringComparison.Ordinal);
        Assert.Equal(
            [_work["site/2024/line1.csv"]],
            Formats.Projects.FilePattern.Expand(_work["site"], "**/*.csv").Select(Path.GetFullPath)
        );
    }

    [Fact]
    public void NamesInALegacyCodePageDrawAWarning()
    {
        byte[] name = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("Профиль");
        File.WriteAllBytes(_work["LINES.csv"], [.. "file,name,x1,y1,x2,y2\nline.csv,"u8, .. name, .. ",0,0,1,0\nline.csv,b,0,2,1,2\n"u8]);

        Assert.Contains("windows-1251.toml is not UTF-8", Succeed("run windows-1251.toml --no-figures").Error, StringComparison.Ordinal);
        Assert.Contains(
            "LINES.csv is not UTF-8",
            Run("volume LINES.csv --method stack --no-figures --out ./v").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void DamageAnywhereInACheckpointIsNoticed()
    {
        var checkpoint = new CheckpointFile(_work.Folder, true, _ => { });
        double[] model = [.. Enumerable.Range(1, 60).Select(n => Math.Log(1.5 * n))];
        checkpoint.Save(7, InversionState.Start(model) with { History = [new InversionStep(1, 2, 0.1, 20)] });
        byte[] whole = File.ReadAllBytes(_work["checkpoint.bin"]);
        Assert.Equal(model, checkpoint.Load(7)!.Model);

        for (int at = 0; at < whole.Length; at++)
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= 1;
            File.WriteAllBytes(_work["checkpoint.bin"], at % 2 == 0 ? damaged : whole[..at]);
            Assert.Contains(
                "damaged",
                Assert.Throws<Core.InvalidInputException>(() => checkpoint.Load(7)).Message,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void ACheckpointStepsAsideForAUsersFile()
    {
        _work.Write("lines/1/checkpoint.bin", Mine);
        var checkpoint = new CheckpointFile(_work["lines/1"], true, _ => { });
        checkpoint.Save(7, InversionState.Start([1, 2]) with { History = [new InversionStep(1, 2, 0.1, 20)] });

        Assert.Equal([1, 2], checkpoint.Load(7)!.Model);
        CheckpointFile.DeleteAllIn(_work["lines"]);
        Assert.Equal(Mine, File.ReadAllText(Assert.Single(Directory.GetFiles(_work["lines/1"]))));
    }

    [Fact]
    public void AFileHeldOpenIsNamedBeforeComputing()
    {
        Succeed("invert line.csv --no-figures --out ./o");
        using var held = new FileStream(_work["o/model.csv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        Outcome outcome = Run("invert line.csv --out ./o");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("model.csv: another program holds this file open", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("iteration", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void WildcardsAreExpandedWithoutAShell()
    {
        Assert.Equal(Succeed("square square.csv").Output, Succeed("square sq*.csv").Output);
        Assert.Contains("no file matches", Run("square none*.csv").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("NUL", true)]
    [InlineData("con.csv", true)]
    [InlineData("Com1 .tar.gz", true)]
    [InlineData("lpt9", true)]
    [InlineData("null", false)]
    [InlineData("com10", false)]
    [InlineData("contour.csv", false)]
    public void WindowsDevicesAreKnownByName(string name, bool device) => Assert.Equal(device, OutputPath.IsWindowsDevice(name));

    [Fact]
    public async Task RedirectedOutputIsUtf8InAnyLocale()
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "resinv.dll"), "square", _work["square.csv"]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = new UTF8Encoding(false, throwOnInvalidBytes: true),
            Environment = { ["LC_ALL"] = "en_US.ISO-8859-1" },
        };
        using Process process = Process.Start(start)!;

        Assert.Contains("°", await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken), StringComparison.Ordinal);
    }

    internal static void CopyCases(Workspace work)
    {
        foreach (string file in Directory.GetFiles(Needs.Bundled("tests/ResInv.Tests/Commands/Cases")))
        {
            File.Copy(file, work[Path.GetFileName(file)]);
        }
    }

    private Outcome Run(string line) => Workspace.Resinv(Words(line));

    private Outcome Succeed(string line) => Workspace.Succeed(Words(line));

    // A word with a slash or an extension is a path in the workspace.
    private string[] Words(string line) =>
        [
            .. line.Split(' ')
                .Select(word => word.Contains('/') || Path.GetExtension(word) is [_, >= 'a' and <= 'z', ..] ? _work[word] : word),
        ];

    private string[] Content() =>
        [
            .. Directory
                .GetFiles(_work.Folder, "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(file => $"{file} {InputFile.Of(file)[0].Sha256}"),
        ];
}
