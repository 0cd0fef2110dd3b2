using System.Text.RegularExpressions;
using ResInv.Core;
using ResInv.Formats.Toml;
using ResInv.Tests.Projects;
using ResInv.Tests.Support;
using ResInv.Workflows;
using ResInv.Workflows.Projects;
using ResInv.Workflows.Settings;

namespace ResInv.Tests.Jobs;

/// <summary>Holds for every setting of every job, so a new one needs no test of its own to be covered.</summary>
public sealed partial class SettingTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly string _site,
        _list;

    public SettingTests()
    {
        _site = _work.Write("any.toml", SmallSite.Site + "[[unit]]\nname = \"top\"\nbottom = 2.0\n");
        _list = _work.Write("excluded.txt", "1 4 2 3\n");
    }

    public static TheoryData<string> Jobs => [.. JobCatalogue.Names.Where(name => JobCatalogue.Create(name) is not null)];

    public static TheoryData<string> ProjectJobs => ["invert", "volume", "storage"];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Jobs))]
    public void EverySettingHasItsFlagUnderItsTopic(string command)
    {
        string[] topics = Workspace.Succeed(command, "--help").Output.ReplaceLineEndings("\n").Split("\n\n");
        Assert.All(SettingsOf(command).Where(setting => !setting.IsArgument && !setting.IsHidden), setting =>
        {
            string topic = Assert.Single(topics, topic => Regex.IsMatch(topic, $"(?m)^  --{setting.Name}([ ,]|$)"));
            Assert.StartsWith($"{(setting.Topic.Length > 0 ? setting.Topic : "Options")}:", topic, StringComparison.Ordinal);
        });
    }

    [Theory]
    [MemberData(nameof(ProjectJobs))]
    public void EverySettingHasAKeyThatMeansWhatItsFlagDoesAndChangesTheFingerprint(string command)
    {
        string manual = File.ReadAllText(Needs.Bundled("docs/projects.md"));
        foreach (
            Setting setting in SettingsOf(command).Where(setting => setting is { DecidesResult: true, IsArgument: false, IsHidden: false })
        )
        {
            // A project's models are results, which know their dimension; and 'site' is read by the project itself.
            if ((command, setting.Name) is ("storage", "dimension") or (_, "site"))
            {
                continue;
            }

            Assert.True(setting.Tables.Length > 0, $"{setting.Name} has no project key.");
            Assert.Contains($"`{setting.Key}`", manual, StringComparison.Ordinal);
            Job usual = InEffect(command, setting),
                typed = usual.Copy(),
                keyed = usual.Copy();
            (string[] words, string toml) = OtherValue(setting, usual);
            setting.Parse(typed, words);
            setting.Read(keyed, TomlFile.Parse($"{setting.Key} = {toml}", _work["project.toml"]));
            Assert.NotEqual(usual.Fingerprint().ToString(), typed.Fingerprint().ToString());
            Assert.Equal(typed.Fingerprint().ToString(), keyed.Fingerprint().ToString());
        }
    }

    [Fact]
    public void AProjectTakesTheKeysOfEveryTable()
    {
        _work.Line("a.ohm", 1);
        _work.Write("site.toml", SmallSite.Site);
        Assert.All(SettingsOf("invert").Concat(SettingsOf("storage")).SelectMany(setting => setting.Tables).Distinct(), table =>
            Assert.Contains(table, (string[])["", "read", "square", .. SettingTables.Nested])
        );
        Project project = ProjectFile.Read(
            _work.Write(
                "project.toml",
                """
                site = "site.toml"
                quality = { max_outlier_factor = 9 }
                storage = { draws = 50, seed = 3 }
                [[survey]]
                file = "a.ohm"
                storage = { draws = 0 }
                """
            )
        );
        ModelEntry entry = project.Surveys[0];
        Assert.Equal((9, 0, 3), (entry.Job.Quality.MaxOutlierFactor, entry.Storage!.Draws, entry.Storage.Seed));
    }

    [Theory]
    [InlineData("2,5", 2.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1.234", 1.234)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("25e-1", 2.5)]
    public void AValueIsReadAsInAFile(string typed, double meant)
    {
        var job = new InvertJob();
        job.Set("spacing", typed);
        Assert.Equal(meant, job.Read.Spacing);
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public void EveryNumberRefusesWhatIsAmbiguousOrAbsurdByName(string command)
    {
        foreach (Setting setting in SettingsOf(command).Where(setting => setting.Kind is NumberKind or IntegerKind or EarthKind))
        {
            foreach (string typed in setting.Kind is EarthKind ? ["1,234", "-1", "1e300"] : (string[])["1,234", "-1e300", "NaN", "two", ""])
            {
                var error = Assert.Throws<InvalidInputException>(() => JobCatalogue.Create(command)!.Set(setting.Name, typed));
                Assert.Equal(setting.Name, error.Setting?.Name);
            }
        }
    }

    [Theory]
    [InlineData("--spacing", "1,234")]
    [InlineData("--depth", "1e-9")]
    [InlineData("--depth", "0.002")]
    [InlineData("--vertical-weight", "1e30")]
    [InlineData("--reference", "1e300")]
    [InlineData("--lambda", "1e-300")]
    [InlineData("--cell-size", "1e-7")]
    [InlineData("--max-memory", "1KB")]
    [InlineData("--error", "3")]
    public void TheToolNamesTheFlag(string flag, string value)
    {
        Outcome outcome = Workspace.Resinv("invert", _work.Line("a.ohm", 1), "--out", _work["out"], flag, value);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(flag, outcome.Error.Split("error: ")[1], StringComparison.Ordinal);
        Assert.False(Directory.Exists(_work["out"]));
    }

    [Fact]
    public void TheLibraryNamesTheProperty()
    {
        var job = new InvertJob(_work.Line("a.ohm", 1)) { Inversion = new() { VerticalWeight = 1e30 } };
        var error = Assert.Throws<InvalidInputException>(() => job.Run(_work["out"], null, TestContext.Current.CancellationToken));
        Assert.StartsWith("VerticalWeight must be", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void MessagesNameOnlySettingsThatExist()
    {
        HashSet<string> known =
        [
            "out",
            "json",
            "port",
            .. JobCatalogue.Names.Select(JobCatalogue.Create).OfType<Job>().SelectMany(job => job.Description.Settings).Select(s => s.Name),
        ];
        string[] named =
        [
            .. Directory
                .GetFiles(
                    Path.GetDirectoryName(Path.GetDirectoryName(Needs.Bundled("src/ResInv.Core/SettingName.cs")))!,
                    "*.cs",
                    SearchOption.AllDirectories
                )
                .SelectMany(file => Naming().Matches(File.ReadAllText(file)))
                .Select(match => match.Groups[1].Value),
        ];
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(known));
    }

    private static IReadOnlyList<Setting> SettingsOf(string command) => JobCatalogue.Create(command)!.Description.Settings;

    [GeneratedRegex("""SettingName\.Of\("([^"]*)["]""")]
    private static partial Regex Naming();

    /// <summary>A job in which the setting has an effect: up to two others are given, until its condition holds.</summary>
    private Job InEffect(string command, Setting setting)
    {
        Setting[] others =
        [
            .. SettingsOf(command)
                .Where(other => other != setting && other is { DecidesResult: true, IsArgument: false })
                .Where(other => other.Kind is SwitchKind or FileKind or { Choices.Count: > 0 }),
        ];
        IEnumerable<Setting[]> pairs = others.SelectMany(first =>
            others.Where(second => second != first).Select(second => (Setting[])[first, second])
        );
        return others
            .Select(other => (Setting[])[other])
            .Prepend([])
            .Concat(pairs)
            .Select(With)
            .First(job => setting.OnlyWith?.Holds(job) != false);

        Job With(Setting[] given)
        {
            Job job = JobCatalogue.Create(command)!;
            Array.ForEach(given, other => other.Parse(job, OtherValue(other, job).Words));
            return job;
        }
    }

    /// <summary>A valid value other than the job's, as it is typed and as a project holds it.</summary>
    private (string[] Words, string Toml) OtherValue(Setting setting, Job job)
    {
        return setting.Kind switch
        {
            SwitchKind => ([], setting.KeyIsOpposite ? "false" : "true"),
            FileKind or FilesKind or SiteKind => ([_site], $"'{_site}'"),
            ExclusionKind => ([_list], $"'{_list}'"),
            PairKind or NumbersKind or ElectrodesKind => (["3,70"], "[3, 70]"),
            NumberKind or IntegerKind or EarthKind => Plain(First(["0.25", "3", "15", "2000"])),
            { Choices.Count: > 0 } => Quoted(First(setting.Kind.Choices)),
            _ => Quoted(First(["a,b,m,n,r", "text"])),
        };

        string First(IEnumerable<string> candidates) =>
            candidates.First(word =>
            {
                Job tried = job.Copy();
                return Record.Exception(() => setting.Parse(tried, [word])) is null && !Equals(setting.Get(tried), setting.Get(job));
            });

        static (string[], string) Plain(string word) => ([word], word);

        static (string[], string) Quoted(string word) => ([word], $"\"{word}\"");
    }
}
