using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Tests.Support;

namespace ResInv.Tests.Projects;

/// <summary>Short lines over exact two-layer earths, and projects of them.</summary>
internal static class SmallSite
{
    public const string Site = "law = \"archie\"\n[defaults]\nwater_resistivity = 10.0\nm = [1.9, 2.1]\n[monte_carlo]\ndraws = 20\n";

    public const string Square = "side_m,0,45,90,135\n2,80,100,125,100\n8,80,100,125,100\n";

    public static string Line(this Workspace work, string name, int seed, double top = 100, double y = 0)
    {
        Survey line = ExactEarth.Measure(TestSurveys.Line(12, 2, ArrayType.Wenner), ExactEarth.TwoLayers(top, 400, 2), 0.01, seed);
        SurveyFile.Write(work[name], line with { Electrodes = [.. line.Electrodes.Select(e => e with { Y = y })] });
        return work[name];
    }

    /// <summary>A project of data/line1.ohm and so on, with storage.</summary>
    public static string Lines(this Workspace work, int count, string more = "")
    {
        for (int n = 1; n <= count; n++)
        {
            work.Line($"data/line{n}.ohm", n, 80 + (10 * n));
        }

        work.Write("site.toml", Site);
        return work.Write("project.toml", $"site = \"site.toml\"\n[[survey]]\nfile = \"data/*.ohm\"\n{more}");
    }

    public static JsonMap Summary(string folder) => Json.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")));

    /// <summary>When each result was written, by its folder.</summary>
    public static Dictionary<string, DateTime> Stamps(string output) =>
        Directory
            .GetFiles(output, "summary.json", SearchOption.AllDirectories)
            .Where(file => !file.Contains(".resinv", StringComparison.Ordinal))
            .ToDictionary(file => Path.GetRelativePath(output, Path.GetDirectoryName(file)!).Replace('\\', '/'), File.GetLastWriteTimeUtc);

    /// <summary>Runs a project without figures, and returns the folders that were written.</summary>
    public static string[] Redone(string project, string output)
    {
        Dictionary<string, DateTime> before = Directory.Exists(output) ? Stamps(output) : [];
        Workspace.Succeed("run", project, "--no-figures", "--out", output);
        return [.. Stamps(output).Except(before).Select(stamp => stamp.Key).Order(StringComparer.Ordinal)];
    }

    public static void AssertSameTables(string expected, string actual)
    {
        Assert.NotEmpty(Tables(expected));
        Assert.Equal(Tables(expected), Tables(actual));
        Assert.All(Tables(expected), table =>
            Assert.Equal(File.ReadAllText(Path.Combine(expected, table)), File.ReadAllText(Path.Combine(actual, table)))
        );

        static string[] Tables(string output) =>
            [
                .. Directory
                    .GetFiles(output, "*.csv", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(output, file))
                    .Order(StringComparer.Ordinal),
            ];
    }
}
