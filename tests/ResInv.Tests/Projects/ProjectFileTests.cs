using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Tests.Support;
using ResInv.Workflows.Projects;

namespace ResInv.Tests.Projects;

public sealed class ProjectFileTests : IDisposable
{
    private const string Survey = "[[survey]]\nfile = \"a.ohm\"\n";

    /// <summary>A value other than the default for every key of release 1.0 that bears on a model.</summary>
    private static readonly Dictionary<string, string> Changes = new()
    {
        ["read.electrodes"] = "\"elec.csv\"",
        ["read.topography"] = "\"topo.csv\"",
        ["read.spacing"] = "3",
        ["read.distances"] = "\"tape\"",
        ["read.length_unit"] = "\"feet\"",
        ["read.negative_z"] = "\"burial\"",
        ["read.remote"] = "[12]",
        ["read.restore_signs"] = "true",
        ["quality.enabled"] = "false",
        ["quality.max_stacking_error"] = "0.2",
        ["quality.max_geometric_factor"] = "900",
        ["quality.max_reciprocal_error"] = "0.2",
        ["quality.error_floor"] = "0.05",
        ["quality.keep_negative"] = "true",
        ["quality.drop_electrodes"] = "[3]",
        ["inversion.error"] = "0.05",
        ["inversion.lambda"] = "5",
        ["inversion.robust"] = "true",
        ["inversion.blocky"] = "true",
        ["inversion.vertical_weight"] = "0.5",
        ["inversion.reference"] = "50\n|60\n|\"earth.toml\"",
        ["inversion.reference_weight"] = "0.1",
        ["inversion.min_resistivity"] = "1",
        ["inversion.max_resistivity"] = "1000",
        ["inversion.cell_size"] = "2",
        ["inversion.depth"] = "5",
        ["inversion.dimension"] = "3",
        ["inversion.max_iterations"] = "3",
        ["inversion.doi"] = "true",
        ["inversion.uncertainty"] = "true",
        ["inversion.anisotropic"] = "true",
        ["inversion.fabric"] = "\"uniform\"\nanisotropic = true",
        ["inversion.strike"] = "10\nanisotropic = true",
        ["inversion.dip"] = "60\nanisotropic = true",
        ["inversion.dip_direction"] = "100\nanisotropic = true",
        ["correction.method"] = "\"published\"",
        ["correction.target"] = "\"transverse\"",
        ["correction.strike"] = "10",
        ["correction.dip"] = "60",
    };

    private readonly Workspace _work = new();

    public ProjectFileTests()
    {
        _work.Line("a.ohm", 1);
        _work.Write("square.csv", SmallSite.Square);
        _work.Write("site.toml", SmallSite.Site);
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("titel = \"x\"\n" + Survey, 1, "'title'")]
    [InlineData(Survey + "[inversion]\nlamda = 3", 4, "'lambda'")]
    [InlineData(Survey + "[survey.inversion]\nerror = 3", 4, "per cent")]
    [InlineData(Survey + "[inversion]\nmin_resistivity = 9\nmax_resistivity = 3", 3, "lower bound")]
    [InlineData(Survey + "[inversion]\nfabric = \"cell\"", 4, "anisotropic = true")]
    [InlineData(Survey + "[quality]\nenabled = false\nerror_floor = 0.1", 5, "no effect")]
    [InlineData(Survey + "[correction]\nmethod = \"published\"", 3, "[[square]]")]
    [InlineData(Survey + "topography = \"{name}.trn\"", 3, "a.trn")]
    [InlineData(Survey + "remote = [0]", 3, "from 1")]
    [InlineData(Survey + "name = \"../up\"", 3, "folder")]
    [InlineData(Survey + "name = \"Report.html\"", 3, "need for themselves")]
    [InlineData(Survey + "square = \"other\"", 3, "[[square]]")]
    [InlineData(Survey + "site = \"none.toml\"", 3, "does not exist")]
    [InlineData(Survey + Survey, 3, "line 1")]
    [InlineData(Survey + "[inversion]\n[quality]\n[inversion]", 5, "line 3")]
    [InlineData(Survey + "file = \"a.ohm\"", 3, "line 2")]
    [InlineData(Survey + "[[survey]]\nfile = \"b.ohm\"", 4, "does not exist")]
    [InlineData(Survey + "[[survey]]\nfile = \"*.stg\"", 4, "matches no")]
    [InlineData(Survey + "[[survey]]\nfile = []", 4, "empty")]
    [InlineData(Survey + "[[survey]]\nname = \"b\"", 3, "'file'")]
    [InlineData(Survey + "[[square]]\nfile = \"square.csv\"\n[[square]]\nfile = \"square.csv\"\nname = \"two\"", 1, "which sounding")]
    [InlineData("[[monitoring]]\ndates = \"a.ohm\"", 2, "beside the baseline")]
    [InlineData("title = \"empty\"", 0, "lists no data")]
    public void AMistakeIsNamedAtItsLineAndNothingIsComputed(string text, int line, string words)
    {
        string project = _work.Write("project.toml", text);
        Outcome outcome = Workspace.Resinv("run", project);
        Assert.Equal(2, outcome.ExitCode);
        Assert.StartsWith(line > 0 ? $"error: {project}, line {line}: " : $"error: {project}: ", outcome.Error, StringComparison.Ordinal);
        Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_work["results"]));
    }

    [Theory]
    [InlineData("law = \"archie\"\n[defaults]\nm = 2.0", "water_resistivity")]
    [InlineData(
        "law = \"waxman-smits\"\n[defaults]\nwater_resistivity = 9.0\n[[unit]]\nname = \"top\"\nbottom = 2.0\ncec = "
            + "3.0\n[[unit]]\nname = \"deep\"",
        "unit 'deep'"
    )]
    [InlineData("law = \"archie\"\n[defaults]\nwater_resistivity = 9.0\nsaturation = 80", "per cent")]
    public void SiteValuesAreCheckedBeforeAnyInversion(string site, string words)
    {
        _work.Write("site.toml", site);
        var error = Assert.Throws<InvalidInputException>(() => Read("site = \"site.toml\"\n" + Survey));
        Assert.Equal(_work["site.toml"], error.File);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASurveysOwnSettingsLieOverTheProjects()
    {
        _work.Line("b.ohm", 2);
        Project project = Read(
            "site = \"site.toml\"\n[inversion]\nrobust = true\nlambda = 7\n[[survey]]\nfile = \"*.ohm\"\n[[survey]]\nfile = "
                + "\"b.ohm\"\nsite = false\ninversion = { robust = false }"
        );
        Assert.Equal(
            [("a", Norm.Robust, 7, true), ("b", Norm.LeastSquares, 7, false)],
            project.Surveys.Select(s => (s.Name, s.Job.Inversion.Norm, s.Job.Inversion.Lambda!.Value, s.Storage is not null))
        );
    }

    [Fact]
    public void PatternsGiveDataFilesInTheirNaturalOrderWithDistinctNames()
    {
        foreach (
            string name in (string[])
                [
                    "d/L10.CSV",
                    "d/L2.csv",
                    "d/L10_topo.csv",
                    "d/L2_topo.csv",
                    "d/.hidden.csv",
                    "d/old/fit.csv",
                    "r/x/protocol.dat",
                    "r/y/protocol.dat",
                ]
        )
        {
            _work.Write(name, "");
        }

        _work.Write("d/old/.resinv-files", "inversion\tfit.csv\n");
        Project project = Read(
            "[[survey]]\nfile = 'd\\**\\*.csv'\ntopography = \"d/{name}_topo.csv\"\n[[survey]]\nfile = \"r/*/protocol.dat\"\nname = \"r2\""
        );
        Assert.Equal(["L2", "L10", "r2-x-protocol", "r2-y-protocol"], project.Surveys.Select(survey => survey.Name));
        Assert.EndsWith("L10_topo.csv", project.Surveys[1].Job.Read.TopographyFile, StringComparison.Ordinal);
    }

    [Fact]
    public void EveryReleasedKeyStillWorksAndChangesTheFingerprint()
    {
        _work.Write("elec.csv", "x,y,z\n" + string.Concat(Enumerable.Range(0, 12).Select(e => $"{2 * e},0,{e}\n")));
        _work.Write("topo.csv", "x,z\n0,0\n30,2\n");
        _work.Write("earth.toml", "resistivity = 50.0");
        string[] variants =
        [
            "",
            "azimuth = 10\n",
            .. Changes.SelectMany(change =>
                change.Value.Split('|').Select(value => $"[{change.Key.Replace(".", "]\n", StringComparison.Ordinal)} = {value}")
            ),
        ];
        string[] prints =
        [
            .. variants.Select(variant =>
            {
                Project project = Read(
                    $"[[square]]\nfile = \"square.csv\"\n{Survey}{(variant.StartsWith("azimuth", StringComparison.Ordinal) ? "" : "azimuth = 0\n")}{variant}"
                );
                ProjectTask job = new TaskPlanner(project.Output, default).Model(project.Surveys[0], TaskKind.Survey);
                Assert.True(job.Fault is null, $"{variant}: {job.Fault}");
                return job.Fingerprint;
            }),
        ];
        Assert.Empty(
            variants
                .Zip(prints)
                .GroupBy(variant => variant.Second, variant => variant.First)
                .Where(same => same.Count() > 1)
                .SelectMany(same => same)
        );
    }

    private Project Read(string text) => ProjectFile.Read(_work.Write("project.toml", text));
}
