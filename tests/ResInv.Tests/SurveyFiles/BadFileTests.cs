using System.Text;
using System.Text.RegularExpressions;
using ResInv.Core;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

public class BadFileTests
{
    private const string Electrodes = "4\n# x z\n0 0\n1 0\n2 0\n3 0\n";

    private static readonly string[] Hostile =
    [
        "",
        "0",
        "-1",
        "1",
        "2",
        "11",
        "1e308",
        "-1e308",
        "1e-320",
        "2147483647",
        "99999",
        "NaN",
        "inf",
        "\"",
        "#",
        "*",
        ",",
        ";",
        "\n",
        "\t",
        "x",
        "1,5",
        "-",
        "%",
    ];

    public static TheoryData<string> Names => Fixtures.Names;

    [Theory]
    [InlineData(Electrodes + "2\n1 4 2 3 100\n", 7, "truncated")]
    [InlineData(Electrodes + "2\n1 4 2 3 100\n1 4 2", 9, "cut short")]
    [InlineData(Electrodes + "1\n1 4 2 3 100\n1 2 3 4 100", 9, "more readings follow")]
    [InlineData(Electrodes + "1\n1 5 2 3 100", 8, "no electrode 5")]
    [InlineData(Electrodes + "1\n1 4 2 3 NaN", 8, "not a finite number")]
    [InlineData(Electrodes + "0\n", 7, "no readings")]
    [InlineData(Electrodes, 6, "truncated")]
    [InlineData("3\n# x z\n0 0\n1 0\n2 0\n3 0\n1\n1 3 2 0 100", 6, "too small")]
    [InlineData("Line\n1\n1\n1\n0\n0\n0 1 100\n1 1 100\n0", 8, "more readings follow")]
    [InlineData("Line\n1\n9\n1\n0\n0\n0 1 100\n", 3, "no array code 9")]
    [InlineData("Line\n1\n1\n1\n0\n0\n0 1 100\n2\n5\n0 1\n", 9, "truncated")]
    [InlineData("ax,bx,mx,nx,r\n", 1, "no rows")]
    [InlineData("ax,bx,mx,nx,r\n0,3,1,2,5\n1,4,2", 3, "truncated")]
    [InlineData("ax,bx,mx,nx,r\n0,3,1,2,5\n1,4,2\n", 3, "truncated")]
    [InlineData("ax,bx,mx,nx,r\n0,3,1,nan,5", 2, "not a finite number")]
    [InlineData("ax,bx,mx,nx,r\n0,3,1,2e9,5", 2, "no place on a map")]
    [InlineData("ax,az,bx,bz,mx,mz,nx,nz\n0,5,3,,1,5,2,5", 2, "not for others")]
    [InlineData("ax,bx,mx,nx,r\n0,3,1,2,5\n#REF!,4,2,3,5", 3, "not a finite number")]
    [InlineData("Spa.1,Spa.2,Spa.3,Spa.4,Vp,In\n,3,1,2,5,5", 2, "is empty")]
    [InlineData("AB/2,MN/2,rhoa\n1,0.5,100", 1, "resinv sounding")]
    [InlineData("Dear colleague,\nthe data follow.", 1, "not a survey in a known format")]
    public void AFaultIsNamedWithItsLine(string text, int line, string cause)
    {
        InvalidInputException error = Fixtures.Refusal(text);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.Equal(("memory/line.dat", line), (error.File, error.Line));
    }

    [Theory]
    [InlineData("2000000000\n# x z\n0 0\n")]
    [InlineData(Electrodes + "4000000\n1 4 2 3 100\n")]
    [InlineData("Line\n1\n1\n1e15\n0\n0\n0 1 100\n")]
    [InlineData("Line\n5\n5\n1\n1\n2\n999999999\n0 0 1 0 100\n")]
    [InlineData("99999999999\n1 1 4 2 3 10.5\n")]
    public void AnAbsurdCountIsRefusedWithoutAllocating(string text)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("declares", Fixtures.Refusal(text).Cause, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    [Fact]
    public void FilesThatAreNotTextAreRefused()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace["binary"], [1, 2, 0, 0, 0, 200, 7, 9]);
        using (FileStream huge = File.Create(workspace["huge"]))
        {
            huge.SetLength(TextFile.MaxBytes + 1);
        }

        (string Path, string Cause)[] cases =
        [
            (workspace["binary"], "binary"),
            (workspace["huge"], "limit"),
            (workspace.Write("blank", " \n"), "empty"),
            (workspace["absent"], "no such file"),
            (workspace.Folder, "folder"),
        ];
        Assert.All(cases, bad =>
        {
            Outcome outcome = Workspace.Resinv("info", bad.Path);
            Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
            Assert.Matches($"{Regex.Escape(bad.Path)}.*{bad.Cause}", outcome.Error);
        });
    }

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Names))]
    public Task AMutatedFileIsReadOrRefusedButNeverCrashes(string name) =>
        Task.Run(
            () =>
            {
                var random = new Random(name.Sum(c => c));
                string clean = Fixtures.All[name].Text + (name.StartsWith("res2dinv", StringComparison.Ordinal) ? "" : "\n");
                clean = name == "res2dinv-index" ? clean[..^5] + "2\n3\n0 10\n5 11\n13 10.5\n1\n0\n" : clean;
                int refused = 0;
                for (int trial = 0; trial < Trials; trial++)
                {
                    string text = Mutate(random, clean);
                    Exception? fault = Record.Exception(() =>
                        new SurveyInfo(Fixtures.Import(text, Fixtures.OptionsOf(name)), new QualityOptions()).ToJson()
                    );
                    Assert.True(fault is null or InvalidInputException { File: "memory/line.dat" }, $"{fault}\nfrom\n{text}");
                    refused += fault is null ? 0 : 1;
                }

                Assert.InRange(refused, 1, Trials - 1);
            },
            TestContext.Current.CancellationToken
        );

    [Theory]
    [InlineData("label,x,y,z,buried,remote\n1,0,0,5,0,0\n2,2,0,5,0,0\n3,4,0,4,1,0\n4,6,0,4,1,0\n5,8,0,5,0,0\n6,99999,0,0,0,1\n")]
    [InlineData("; TRN\nunit=meters\n2\n0,5\n6,6\n13,5.5\n")]
    [InlineData("0 -3 5\n14 -3 6\n0 4 5\n14 4 7\n7 1 6\n")]
    [InlineData("ncols 3\nnrows 2\nxllcorner -2\nyllcorner -6\ncellsize 6\n1 2 3\n2 3 4\n")]
    public void AMutatedSideFileIsReadOrRefusedButNeverCrashes(string clean)
    {
        using var workspace = new Workspace();
        var random = new Random(clean.Length);
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Mutate(random, clean),
                path = workspace.Write("side", text);
            Exception? fault = Record.Exception(() =>
                Assert.All(
                    Fixtures
                        .Parse(
                            Fixtures.All[trial % 4 == 0 ? "r2" : "sting"].Text,
                            trial % 2 == 0 ? new ReadOptions { ElectrodeFile = path } : new ReadOptions { TopographyFile = path }
                        )
                        .Electrodes,
                    e => Assert.True(double.IsFinite(e.X + e.Y + e.Z) && e.Depth >= 0)
                )
            );
            Assert.True(fault is null or InvalidInputException, $"{fault}\nfrom\n{text}");
        }
    }

    [Fact]
    public void MemoryGrowsInProportionToTheTable()
    {
        long small = Allocated(20_000),
            large = Allocated(200_000);
        Assert.InRange((double)large / small, 5, 13);
        Assert.InRange(large / 200_000, 1, 600);

        static long Allocated(int readings)
        {
            var text = new StringBuilder("ax,bx,mx,nx,resistance_ohm\n");
            for (int i = 0; i < readings; i++)
            {
                int a = i / 40,
                    n = 1 + (i % 40);
                text.AppendJoin(',', a, a + (3 * n), a + n, a + (2 * n), 7).Append('\n');
            }

            string table = text.ToString();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Survey survey = Fixtures.Parse(table);
            Assert.Equal(readings, survey.Readings.Count);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private static int Trials => int.TryParse(Environment.GetEnvironmentVariable("RESINV_MUTATIONS"), out int trials) ? trials : 300;

    internal static string Mutate(Random random, string text)
    {
        for (int changes = random.Next(1, 4); changes > 0 && text.Length > 0; changes--)
        {
            int at = random.Next(text.Length);
            string word = Hostile[random.Next(Hostile.Length)];
            string[] lines = text.Split('\n');
            MatchCollection numbers = Regex.Matches(text, @"[\d.]+");
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 => text.Remove(at, Math.Min(random.Next(1, 9), text.Length - at)),
                2 => text.Insert(at, word),
                3 => string.Join('\n', lines.Where((_, i) => i != at % lines.Length)),
                4 => string.Join('\n', lines.SelectMany((line, i) => Enumerable.Repeat(line, i == at % lines.Length ? 2 : 1))),
                _ => numbers.Count > 0 && numbers[at % numbers.Count] is var number
                    ? text.Remove(number.Index, number.Length).Insert(number.Index, word)
                    : word,
            };
        }

        return text;
    }
}
