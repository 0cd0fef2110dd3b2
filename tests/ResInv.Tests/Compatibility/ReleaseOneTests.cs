using ResInv.Core.Forward;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Tests.Outputs;
using ResInv.Tests.Support;

namespace ResInv.Tests.Compatibility;

/// <summary>
/// Release 1.0.0 simulated the line in Release1 from its earth, wrote the project and ran it.
/// Never regenerate or edit those files: users hold files like them.
/// </summary>
public sealed class ReleaseOneTests : IDisposable
{
    private readonly Workspace _work = new();

    public ReleaseOneTests()
    {
        string folder = Needs.Bundled("tests/ResInv.Tests/Compatibility/Release1");
        foreach (string file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            string copy = _work[Path.GetRelativePath(folder, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ItsEarthKeepsEveryValue()
    {
        EarthModel earth = EarthModelFile.Read(_work["earth.toml"]);

        Assert.Equal(400, earth.Background.Longitudinal);
        Assert.Equal((100, new Interval(0, 2)), (earth.Bodies[0].Resistivity.Longitudinal, earth.Bodies[0].Depth));
        Assert.Equal(new Resistivity(150, 250, 0, 90), earth.Bodies[1].Resistivity);
        Assert.Equal([new(8, 14), new(-50, 50), new(2, 5)], (Interval[])[earth.Bodies[1].X, earth.Bodies[1].Y, earth.Bodies[1].Depth]);
    }

    [Fact]
    public void ItsResultsOpenWithTheValuesOfTheirTables()
    {
        StoredResult line = ResultFolder.Read(_work["results/line"]);
        StoredResult storage = ResultFolder.Read(_work["results/line/storage"]);
        JsonMap summary = Json.Parse(File.ReadAllText(_work["results/line/summary.json"]));

        Assert.Equal((summary.Number("chi2"), 12, 182), (line.Inversion!.Chi2, line.Inversion.Predicted.Count, line.Model!.Cells.Count));
        Assert.Equal(32.942574483471034, storage.Summary.Number("stored_water"));
        Assert.NotEmpty(storage.Sections[0].Tables);
        Assert.Equal("line", ResultFolder.Read(_work["results"]).Summary.List<JsonMap>("results")[0].Text("name"));
    }

    [Fact]
    public void ItsSiteAppliesToItsModelTable()
    {
        Outcome run = Workspace.Succeed(
            "storage",
            _work["results/line/model.csv"],
            "--site",
            _work["site.toml"],
            "--out",
            _work["water"],
            "--json",
            "--no-figures"
        );
        JsonMap water = Json.Parse(run.Output);

        Assert.Equal(["soil", "weathered shale", "fresh shale"], water.List<JsonMap>("units").Select(unit => unit.Text("name")));
        Assert.InRange(water.Number("porosity"), 0.3, 0.46);
    }

    [Fact]
    public void ItsProjectRunsAgainOverItsOwnResults()
    {
        File.Delete(_work["results/line/summary.json"]);
        Directory.Delete(_work["results/line/storage"], true);
        JsonMap summary = Json.Parse(Workspace.Succeed("run", _work["project.toml"], "--json", "--no-figures").Output);
        JsonMap row = Assert.Single(summary.List<JsonMap>("results"));

        Assert.Equal(("line", "done", 12), (row.Text("name"), row.Text("status"), row.Number("readings_used")));
        Assert.True(row.Number("stored_water") > 0);
        Assert.Empty(Directory.GetFiles(_work.Folder, "*.bak", SearchOption.AllDirectories));
    }

    [Fact]
    public void H5pyFindsEveryReleasedDatasetInARewrittenResult()
    {
        string[] old =
        [
            _work["results/line"],
            _work["results/line/storage"],
            _work["results"],
            Needs.Bundled("tests/ResInv.Tests/Outputs/Fixtures/format1.h5"),
        ];
        for (int n = 0; n < old.Length; n++)
        {
            File.Copy(File.Exists(old[n]) ? old[n] : Path.Combine(old[n], "result.h5"), _work[$"old{n}.h5"]);
            ResultFolder.Write(_work[$"new{n}"], ResultFolder.Read(old[n]));
        }

        JsonMap found = Samples.Python(
            "h5py",
            """
            import h5py, json, os, sys
            os.chdir(sys.argv[1])
            def attributes(item):
                return {name: (type(value), value) for name, value in item.attrs.items() if name != "adler32"}
            def content(item):
                if item.dtype.kind == "S":
                    return item.shape, set(json.loads(item[()])) >= {"summary", "sections"}
                return item.shape, item.dtype, item[...].tobytes(), attributes(item)
            same, different = 0, []
            for n in range(4):
                with h5py.File(f"old{n}.h5") as old, h5py.File(f"new{n}/result.h5") as new:
                    paths = []
                    old.visit(paths.append)
                    different += [] if attributes(old) == attributes(new) else ["/"]
                    for path in (p for p in paths if isinstance(old[p], h5py.Dataset)):
                        if path in new and content(old[path]) == content(new[path]):
                            same += 1
                        else:
                            different.append(path)
            print(json.dumps({"same": same, "different": different}))
            """,
            _work.Folder
        );

        Assert.Empty(found.List<string>("different"));
        Assert.True(found.Number("same") > 60);
    }
}
