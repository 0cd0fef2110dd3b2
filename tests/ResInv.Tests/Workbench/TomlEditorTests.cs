using ResInv.Formats.Toml;
using ResInv.Workbench.Editing;

namespace ResInv.Tests.Workbench;

public sealed class TomlEditorTests
{
    /// <summary>Every way to write a survey's inversion table, or to leave it out.</summary>
    public static TheoryData<string> Layouts =>
        [
            "# c1\n[[survey]] # c2\nfile = 'a#b' # c3\n\n# c4\n[[survey]]\nfile = \"b\"",
            "# c1\r\n[[survey]] # c2\r\nfile = 'a#b'\r\n[survey.inversion]   # c3\r\nlambda   =   5   # "
                + "c4\r\n[[survey]]\r\nfile = \"b\"\r\n",
            "# c1\n[[survey]] # c2\ninversion = { lambda = 5, robust = true } # c3\nfile = 'a#b'\n# c4\n[[survey]]\nfile = \"b\"\n",
            "# c1 Ω·m 🌍\n[[survey]] # c2\ninversion = {} # c3\nfile = 'a#b'\n# c4\n[[survey]]\nfile = "
                + "\"b\"\n[survey.inversion]\ndepth = 9\n",
            "# c1\n[[survey]] # c2\n  inversion . \"lambda\" = 5 # c3\nfile = 'a#b'\nremote = [\n 1, "
                + "# c4\n 2,\n]\n[[survey]]\nfile = \"b\"\n",
            "# c1\nsurvey = [ # c2\n { file = 'a#b' }, # c3\n { file = \"b\" }, # c4\n]\n",
        ];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void RandomEditsChangeTheirOwnKeyAndKeepEveryComment(string text)
    {
        string[] keys = ["lambda", "depth", "error"];
        var random = new Random(text.Length);
        var editor = new TomlEditor(text, "project.toml");
        double?[,] expected = Values(editor.Root);
        for (int step = 0; step < 60; step++)
        {
            (int survey, int key) = (random.Next(2), random.Next(keys.Length));
            double? value = expected[survey, key] = random.Next(3) == 0 ? null : random.Next(1, 999) / 8.0;
            editor.Set(TablePath.Top.Then("survey", survey).Then("inversion"), keys[key], value is null ? null : TomlText.Of(value));
            Assert.Equal(expected, Values(editor.Root));
        }

        Assert.Equal(["a#b", "b"], editor.Root.Tables("survey").Select(survey => survey.Text("file")));
        Assert.All(["# c1", "# c2", "# c3", "# c4"], comment => Assert.Contains(comment, editor.Text, StringComparison.Ordinal));
        Assert.Equal(text.Contains('\r', StringComparison.Ordinal) ? editor.Text.Count('\n') : 0, editor.Text.Count('\r'));

        double?[,] Values(TomlTable root)
        {
            double?[,] values = new double?[2, keys.Length];
            for (int n = 0; n < values.Length; n++)
            {
                values[n / keys.Length, n % keys.Length] = root.Tables("survey")[n / keys.Length]
                    .Table("inversion")
                    ?.Number(keys[n % keys.Length]);
            }

            return values;
        }
    }

    [Fact]
    public void TablesAreAddedCopiedAndRemovedAroundTheComments()
    {
        var editor = new TomlEditor("# Site\n\n# The rock\n[[unit]]\nname = \"rock\" # hard\n[unit.minerals]\nillite = 1.0\n", "site.toml");
        editor.Set(TablePath.Top, "law", "\"archie\"");
        editor.Set(editor.AddTable("unit", 0), "name", "\"soil\"");
        editor.Set(TablePath.Top.Then("defaults"), "m", "2");
        editor.Set(editor.CopyTable(TablePath.Top.Then("unit", 1)), "name", "\"deep\"");
        editor.RemoveTable(TablePath.Top.Then("unit", 1));
        Assert.Equal(
            "# Site\nlaw = \"archie\"\n\n[[unit]]\nname = \"soil\"\n\n# The rock\n# hard\n\n[defaults]\nm = 2\n\n"
                + "[[unit]]\nname = \"deep\" # hard\n[unit.minerals]\nillite = 1.0\n",
            editor.Text
        );
    }

    [Theory]
    [InlineData("a \"quoted\" \\ name")]
    [InlineData("line\nbreak\"\n[[survey]]")]
    [InlineData("Профиль 🌍")]
    public void AnyTextStaysOneValue(string text) =>
        Assert.Equal(text, TomlFile.Parse($"{TomlText.Key(text)} = {TomlText.Of(text)}", "").Text(text));
}
