using ResInv.Core;
using ResInv.Formats.Output;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

public sealed class OutputFolderTests : IDisposable
{
    private static readonly string[] Before = ["lines/a.csv=old", "model.csv=old", "notes.txt=mine", "section.png=old", "summary.json=old"];
    private static readonly string[] After = ["fit.csv=new", "lines/b.csv=new", "model.csv=new", "notes.txt=mine", "summary.json=new"];

    private readonly Workspace _work = new();

    private string Out => _work["out"];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ACommitRemovesStaleFilesAndKeepsTheUsers()
    {
        Replace().Commit();

        Assert.Equal(After, Content(Out));
        Assert.Equal([".resinv-files"], Directory.GetFileSystemEntries(Out, ".*").Select(Path.GetFileName));
    }

    [Fact]
    public void OnlySubfoldersThatACommitEmptiesAreRemoved()
    {
        Stage(Out, "old", "result", "gone/deep/a.csv", "gone/b.csv", "shared/deep/c.csv", "reused/d.csv").Commit();
        _work.Write("out/shared/notes.txt", "mine");
        Directory.CreateDirectory(_work["out/mine"]);

        Stage(Out, "new", "result", "reused/e.csv").Commit();

        Assert.Equal(
            ["mine", "reused", "shared"],
            Directory.GetDirectories(Out, "*", SearchOption.AllDirectories).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void AnAbandonedRunChangesNothing()
    {
        Replace().Dispose();
        Stage(_work["fresh"], "new", "result", "model.csv").Dispose();

        Assert.Equal(Before, Content(Out));
        Assert.Single(Directory.GetFileSystemEntries(Out, ".*"));
        Assert.False(Directory.Exists(_work["fresh"]));
    }

    [Fact]
    public void AKillAtAnyStepLeavesOneWholeResult()
    {
        // A copy of the folder before each rename is what a kill at that moment would leave.
        List<string> copies = [];
        OutputFolder folder = Replace();
        folder.BeforeRename = () =>
        {
            copies.Add(_work[$"killed{copies.Count}"]);
            foreach (
                string file in Directory
                    .GetFiles(Out, "*", SearchOption.AllDirectories)
                    .Where(file => Path.GetFileName(file) != ".resinv-lock")
            )
            {
                _work.Write(Path.Combine(copies[^1], Path.GetRelativePath(Out, file)), File.ReadAllText(file));
            }
        };
        folder.Commit();

        HashSet<bool> outcomes = [];
        foreach (string copy in copies)
        {
            string[] left = Content(copy);
            Assert.True(left.All(Before.Contains) || left.All(After.Contains), "The results are mixed.");
            Assert.True(
                !File.Exists(Path.Combine(copy, "summary.json")) || left.Length == Before.Length,
                "A summary vouches for an incomplete result."
            );
            OutputFolder.Recover(copy);
            bool renewed = File.ReadAllText(Path.Combine(copy, "summary.json")) == "new";
            Assert.Equal(renewed ? After : Before, Content(copy));
            outcomes.Add(renewed);
            Stage(copy, "next", "result", "summary.json").Commit();
            Assert.Equal(["notes.txt=mine", "summary.json=next"], Content(copy));
        }

        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void AFailureAtAnyStepLeavesOneWholeResult()
    {
        for (int failing = 0; failing < 11; failing++)
        {
            int step = 0;
            OutputFolder folder = Replace();
            folder.BeforeRename = () => _ = step++ == failing ? throw new IOException("No space left on device") : 0;

            Assert.Throws<IOException>(folder.Commit);
            Assert.Equal(failing < 6 ? Before : After, Content(Out));
        }
    }

    [Fact]
    public void FilesOfOthersThatAreInTheWayAreKept()
    {
        _work.Write("out/model.csv", "mine");
        _work.Write("out/model.csv.bak", "mine too");
        _work.Write(OutputFolder.CheckpointPath(Out), "state");
        Stage(Out, "inverted", "inversion", "model.csv", "summary.json").Commit();
        Stage(Out, "first", "storage", "porosity.csv", "summary.json").Commit();
        Stage(Out, "second", "storage", "summary.json").Commit();

        Assert.Equal(
            [
                "checkpoint.bin=state",
                "model.csv.2.bak=mine",
                "model.csv.bak=mine too",
                "model.csv=inverted",
                "summary.json.bak=inverted",
                "summary.json=second",
            ],
            Content(Out)
        );
    }

    [Fact]
    public async Task EveryRenamedFileIsReportedAndNoOther()
    {
        List<string> warnings = [];
        using var guard = OutputGuard.Begin(warnings.Add);
        _work.Write("out/model.csv", "mine");
        Stage(Out, "first", "inversion", "model.csv", "summary.json").Commit();
        Stage(Out, "second", "inversion", "model.csv", "summary.json").Commit();
        await Task.Run(() => Stage(Out, "third", "storage", "summary.json").Commit(), TestContext.Current.CancellationToken);

        Assert.Equal(["model.csv.bak.", "summary.json.bak."], warnings.Select(warning => warning.Split(' ')[^1]));
    }

    [Fact]
    public void AFolderInTheWayStopsTheCommit()
    {
        OutputFolder folder = Replace();
        Directory.CreateDirectory(_work["out/fit.csv"]);

        Assert.Contains("fit.csv is in the way", Assert.Throws<IOException>(folder.Commit).Message);
        Assert.Equal(Before, Content(Out));
        OutputFolder.CheckWritable(Out);
    }

    [Fact]
    public void NothingOutsideTheFolderIsTouched()
    {
        string outside = _work.Write("outside.txt", "mine");
        _work.Write("out/.resinv-files", $"result\t../outside.txt\nresult\t{outside}\n");
        using OutputFolder folder = Stage(Out, "new", "result", "a.csv");

        Assert.Throws<InvalidInputException>(() => folder.PathOf("../b.csv"));
        folder.Commit();
        Assert.Equal("mine", File.ReadAllText(outside));
    }

    [Fact]
    public async Task WritersTakeTurns()
    {
        await Task.WhenAll(
            Enumerable.Range(0, 3).Select(n => Task.Run(() => Stage(Out, $"{n}", "result", "summary.json", "a.csv", "b.csv").Commit()))
        );

        Assert.Equal(3, Content(Out).Length);
        Assert.Single(Content(Out).DistinctBy(entry => entry[^1]));
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    public void AnUnwritablePlaceIsFoundAtOnce(string place)
    {
        _work.Write("file", "mine");

        Assert.Equal(_work[place], Assert.Throws<InvalidInputException>(() => OutputFolder.CheckWritable(_work[place])).File);
        Assert.Throws<InvalidInputException>(() => AtomicFile.CheckWritable(_work[place + "/a.csv"]));
    }

    [Fact]
    public void AFailedWriteKeepsTheEarlierFile()
    {
        AtomicFile.WriteText(_work["a.csv"], "old");

        Assert.Throws<IOException>(() => AtomicFile.Write(_work["a.csv"], stream =>
            {
                stream.Write("half"u8);
                throw new IOException("No space left on device");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_work.Folder))));
    }

    private static OutputFolder Stage(string directory, string text, string kind, params string[] names)
    {
        var folder = OutputFolder.Begin(directory, kind);
        Array.ForEach(names, name => File.WriteAllText(folder.PathOf(name), text));
        return folder;
    }

    private static string[] Content(string directory) =>
        [
            .. Directory
                .GetFiles(directory, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(directory, file).Replace('\\', '/'))
                .Where(name => name[0] != '.')
                .Select(name => $"{name}={File.ReadAllText(Path.Combine(directory, name))}")
                .Order(StringComparer.Ordinal),
        ];

    private OutputFolder Replace()
    {
        Stage(Out, "old", "result", "summary.json", "model.csv", "section.png", "lines/a.csv").Commit();
        _work.Write("out/notes.txt", "mine");
        return Stage(Out, "new", "result", "summary.json", "model.csv", "fit.csv", "lines/b.csv");
    }
}
