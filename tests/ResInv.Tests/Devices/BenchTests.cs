using ResInv.Compute.Ilgpu;
using ResInv.Core.Benchmarking;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Reports;
using ResInv.Tests.Support;
using ResInv.Workflows;
using Chooser = ResInv.Compute.Ilgpu.Devices;

namespace ResInv.Tests.Devices;

[Collection(TestDevices.Collection)]
public class BenchTests
{
    [Fact]
    public void BenchComparesEachStageAndSparesAnEmulatedGpu()
    {
        TestDevices.OpenCl().Dispose();
        Survey line = ExactEarth.Measure(TestSurveys.Line(10, 2, ArrayType.Wenner), ExactEarth.TwoLayers(100, 30, 2), 0.02, seed: 1);
        BenchProblem[] problems = [new("short", true, BenchSize.Small, new(line)), new("long", true, BenchSize.Large, new(line))];
        DeviceInfo[] devices =
        [
            .. Chooser.Find(DeviceKind.Cpu, 1),
            new(DeviceKind.Cuda, "none") { Refusal = "no driver" },
            new(DeviceKind.Opencl, "PoCL") { MemoryBytes = 1, Opener = precision => TestDevices.OpenCl(precision) },
        ];

        BenchResult result = new BenchRunner(problems, null, everything: false, _ => { }, CancellationToken.None).Run(devices);

        JsonMap json = Json.Parse(BenchReport.ToJson(result).ToString());
        List<JsonMap>[] runs = [.. json.List<JsonMap>("problems").Select(problem => problem.List<JsonMap>("runs"))];
        Dictionary<string, JsonMap>[] stages =
        [
            .. runs[0].Select(run => run.List<JsonMap>("stages").ToDictionary(stage => stage.Text("stage"))),
        ];
        Assert.Equal(["cpu", "cuda", "opencl on a CPU"], json.List<JsonMap>("devices").Select(device => device.Text("label")));
        Assert.True(json.List<JsonMap>("devices")[2].Number("compile_seconds") > 0);
        Assert.Equal(["assemble", "factorise", "solve", "sensitivities", "step", "host", "total"], stages[1].Keys);
        Assert.All(stages[1], stage =>
            Assert.Equal(stages[0][stage.Key].Number("seconds") / stage.Value.Number("seconds"), stage.Value.Number("speed_up"), 1e-9)
        );
        Assert.InRange(stages[1]["assemble"].Number("difference"), 0, 1e-14);
        Assert.InRange(stages[1]["solve"].Number("difference"), 0, 1e-11);
        Assert.InRange(stages[1]["sensitivities"].Number("difference"), 1e-9, 1e-4);
        Assert.InRange(stages[1]["total"].Number("difference"), 1e-12, 0.005);
        Assert.Contains("All runs it", runs[1][1].Text("skipped"));
        Assert.Contains("not used: no driver", BenchReport.Table(result));
    }

    [Fact]
    public void BenchWritesItsTableJsonAndChart()
    {
        using var workspace = new Workspace();

        Outcome outcome = Workspace.Succeed(
            "bench",
            "--size",
            "small",
            "--dimension",
            "2",
            "--device",
            "cpu",
            "--json",
            "--out",
            workspace["bench"]
        );

        Assert.Equal("small-2d", Assert.Single(Json.Parse(outcome.Output).List<JsonMap>("problems")).Text("name"));
        Assert.Equal(outcome.Output.Trim(), File.ReadAllText(workspace["bench/bench.json"]).Trim());
        Assert.Contains("small-2d (simulated): 24 electrodes", File.ReadAllText(workspace["bench/bench.txt"]));
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(workspace["bench/bench.png"])[1..4]);
        Assert.Equal(2, Workspace.Resinv("bench", "--dimension", "4").ExitCode);
        Assert.Equal(2, Workspace.Resinv("bench", workspace["missing.dat"]).ExitCode);
    }
}
