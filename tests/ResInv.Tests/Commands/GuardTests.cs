using System.Diagnostics;
using System.Reflection;
using ResInv.Core;
using ResInv.Tests.Support;
using ResInv.Workflows;
using ResInv.Workflows.Settings;

namespace ResInv.Tests.Commands;

/// <summary>No command replaces one of its inputs. A command that is missing from <see cref="Trials"/> fails.</summary>
public sealed class GuardTests : IDisposable
{
    private const string Refusal = "the output would replace it",
        InFolder = "out/summary.json";

    /// <summary>
    /// By command: its line, a file that it writes, and the inputs that the line does not name.
    /// A word that starts with @ is an input.
    /// </summary>
    private static readonly Dictionary<string, (string Line, string Writes, string[] Implied)[]> Trials = new()
    {
        ["init"] = [],
        ["devices"] = [],
        ["run"] = [("@project.toml --no-figures --out out", InFolder, ["line.csv"])],
        ["info"] = [("@protocol.dat --topography @topo.csv --out out", "out/info.json", ["elec.csv"])],
        ["convert"] =
        [
            ("@protocol.dat --out o.csv", "o.csv", ["elec.csv"]),
            ("@line.csv --topography @topo.csv --out o.dat --format r2", "o_elec.csv", []),
        ],
        ["survey"] = [],
        ["forward"] = [("--survey @protocol.dat --model @earth.toml --out o.csv", "o.csv", ["elec.csv"])],
        ["invert"] = [("@protocol.dat --reference @earth.toml --square @square.csv --azimuth 90 --out out", "out/fit.csv", ["elec.csv"])],
        ["volume"] = [("@site/lines.csv --out out", "out/model.csv", ["site/data/line1.csv", "site/data/line3.csv"])],
        ["square"] = [("@square.csv --out out", InFolder, [])],
        ["correct"] =
        [
            ("@protocol.dat --square @square.csv --azimuth 90 --out o.csv", "o.csv", ["elec.csv"]),
            ("@line.csv --square @square.csv --azimuth 90 --out o.csv", "o.png", []),
        ],
        ["sounding"] =
        [
            ("@sounding/basin.csv --boundary @sounding/boundary.csv --pumping-tests @sounding/pumping-tests.csv --out out", InFolder, []),
            ("@sounding/limestone.csv --model @sounding/limestone-truth.csv --no-figures --out out", "out/sounding.csv", []),
        ],
        ["storage"] = [("@result/model.csv --site @hillslope/site.toml --out out", InFolder, [])],
        ["calibrate"] = [("@calibration/calibration.toml --out out", InFolder, ["calibration/radar.csv", "calibration/forcing.csv"])],
        ["mrs"] = [("@hillslope/mrs.csv --tests @hillslope/pumping.csv --out out", InFolder, [])],
        ["plot"] =
        [
            ("result --site @hillslope/site.toml --style @style.toml --out o.png", "o.png", ["result/result.h5", "hillslope/mrs.csv"]),
        ],
        ["export"] =
        [
            ("result --profile 5 --out o.csv", "o.csv", ["result/result.h5", "result/model.csv"]),
            ("@result/model.csv --out o.tif", "o.tif", []),
        ],
        ["report"] = [("result --out o.html", "o.html", ["result/result.h5"]), ("@result/result.h5", "result/report.html", [])],
        ["bench"] = [("@protocol.dat --out out", "out/bench.json", ["elec.csv"])],
    };

    private readonly Workspace _work = new();

    private enum Link
    {
        OutputToInput,
        InputToOutput,
        Hard,
    }

    public static TheoryData<string> Commands => [.. JobCatalogue.Names];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public void NoCommandReplacesAnInputThroughAnyLink(string command)
    {
        Assert.True(Trials.ContainsKey(command), $"Add '{command}' to the trials of the guard.");
        JobDescription job = JobCatalogue.Create(command)!.Description;
        Assert.True(
            Trials[command].Length > 0 || job.Output is null || !job.Settings.Any(TakesFile),
            $"'{command}' reads and writes, but has no trial."
        );
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        LayOut();

        foreach ((string line, string writes, string[] implied) in Trials[command])
        {
            string[] words = line.Split(' ');
            string[] args =
            [
                command,
                .. words.Select((word, n) => IsPath(word, n > 0 ? words[n - 1] : "") ? _work[word.TrimStart('@')] : word),
            ];
            foreach (string input in words.Where(word => word[0] == '@').Select(word => word[1..]).Concat(implied))
            {
                Array.ForEach(Enum.GetValues<Link>(), link => Try(args, _work[input], _work[writes], link));
            }
        }

        bool IsPath(string word, string before) => word[0] == '@' || before == "--out" || Directory.Exists(_work[word]);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryFileThatASettingNamesIsGuardedBeforeAnythingIsRead(string command)
    {
        Job job = JobCatalogue.Create(command)!;
        const string Site = "law = \"archie\"\n";
        string other = _work.Write("other.toml", Site);
        string victim = job.Description.Output is { IsFolder: true } ? _work[InFolder] : _work["o.csv"];
        foreach (Setting named in job.Description.Output is null ? [] : job.Description.Settings.Where(TakesFile))
        {
            job = JobCatalogue.Create(command)!;
            foreach (Setting required in job.Description.Settings.Where(setting => setting.IsRequired && TakesFile(setting)))
            {
                job.Set(required.Name, other);
            }

            job.Set(named.Name, _work.Write(victim, named.Kind is ExclusionKind ? "1 4 2 3\n" : Site));
            string output = job.Description.Output!.IsFolder ? _work["out"] : victim;
            var refusal = Assert.Throws<InvalidInputException>(() => JobContext.Open(job, output, null, CancellationToken.None).Dispose());
            Assert.Contains(Refusal, refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ALinkedFolderOrADetourHidesNothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        LayOut();
        Directory.CreateSymbolicLink(_work["alias"], _work.Folder);
        foreach (string output in (string[])["line.csv", "alias/line.csv", "site/../line.csv", "alias/alias/./line.csv"])
        {
            Assert.Contains(
                Refusal,
                Workspace.Resinv("convert", _work["line.csv"], "--out", _work[output]).Error,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void ACopyOfAnInputIsNoInput()
    {
        LayOut();
        File.Copy(_work["line.csv"], _work["copy.csv"]);
        Workspace.Succeed("convert", _work["line.csv"], "--out", _work["copy.csv"]);
    }

    [Fact]
    public void InitKeepsWhateverHasItsName()
    {
        LayOut();
        string before = File.ReadAllText(_work["project.toml"]);

        Assert.Equal(2, Workspace.Resinv("init", _work.Folder).ExitCode);
        Assert.Equal(before, File.ReadAllText(_work["project.toml"]));
    }

    private static bool TakesFile(Setting setting) =>
        setting.Kind.GetType().GetMethod(nameof(Kind.FilesOf), BindingFlags.Instance | BindingFlags.NonPublic)!.DeclaringType
        != typeof(Kind);

    private static void Try(string[] args, string input, string output, Link link)
    {
        byte[] content = File.ReadAllBytes(input);
        Directory.CreateDirectory(Path.GetDirectoryName(output)!);
        if (link == Link.Hard)
        {
            using var process = Process.Start("ln", [input, output]);
            process.WaitForExit();
        }
        else if (link == Link.OutputToInput)
        {
            File.CreateSymbolicLink(output, input);
        }
        else
        {
            File.Move(input, output);
            File.CreateSymbolicLink(input, output);
        }

        Outcome outcome = Workspace.Resinv(args);
        string trial = $"{string.Join(' ', args)}, with {input} as {output} ({link}): {outcome.Error}";
        Assert.True(outcome.ExitCode == 2 && outcome.Error.Contains(Refusal, StringComparison.Ordinal), trial);
        Assert.Equal(content, File.ReadAllBytes(input));
        Assert.Equal(content, File.ReadAllBytes(output));
        File.Delete(input);
        File.Delete(output);
        File.WriteAllBytes(input, content);
    }

    private void LayOut()
    {
        CaseTests.CopyCases(_work);
        string examples = Needs.Bundled("examples");
        foreach (string folder in (string[])["calibration", "hillslope", "site", "sounding"])
        {
            foreach (string file in Directory.GetFiles(Path.Combine(examples, folder), "*.*", SearchOption.AllDirectories))
            {
                _work.Write(Path.GetRelativePath(examples, file), File.ReadAllText(file));
            }
        }

        _work.Write("style.toml", "[plot]\nmin = 10\n");
        _work.Write("topo.csv", "x,z\n-10,0\n100,0\n");
        _work.Write("project.toml", "[[survey]]\nfile = \"line.csv\"\n");
        Workspace.Succeed("convert", _work["line.csv"], "--out", _work["protocol.dat"]);
        Formats.Results.ResultFolder.Write(_work["result"], Outputs.Samples.Line);
    }
}
