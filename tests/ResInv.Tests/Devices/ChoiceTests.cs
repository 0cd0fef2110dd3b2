using System.Runtime.Loader;
using ResInv.Cli;
using ResInv.Cli.Bench;
using ResInv.Cli.Flags;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Compute.Ilgpu.Runtime;
using ResInv.Core.Benchmarking;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Reports;
using ResInv.Tests.Support;
using Chooser = ResInv.Compute.Ilgpu.Devices;

namespace ResInv.Tests.Devices;

/// <summary>Which device is taken, and what the user is told. A stand-in plays the GPU that may not be there.</summary>
[Collection(TestDevices.Collection)]
public class ChoiceTests
{
    [Fact]
    public void AutoPassesOverGpusThatFailAndSaysWhy()
    {
        TestDevices.OpenCl().Dispose();
        List<string> told = [];
        DeviceInfo[] candidates =
        [
            Card("emulated", _ => throw new InvalidOperationException("opened")) with { IsGpu = false },
            Card("old", _ => ComputeDevice.Cpu(1)) with { Refusal = "it has no double precision" },
            Card("broken", _ => throw new InvalidOperationException("The driver fell over.")),
        ];

        Assert.Null(Chooser.OpenFirst(candidates, DeviceKind.Auto, Precision.Double, told.Add));
        Assert.Equal(["old: it has no double precision", "broken: it failed the self-check (The driver fell over)"], told);
        using ComputeDevice? sound = Chooser.OpenFirst([.. candidates, Card("sound", precision => TestDevices.OpenCl(precision))], DeviceKind.Auto, Precision.Mixed, null);
        Assert.Equal("OpenCL, mixed precision", sound!.Name);
    }

    [Theory]
    [InlineData(1 + 1e-6)]
    [InlineData(double.NaN)]
    public void TheSelfCheckNoticesOneWrongValue(double factor)
    {
        using ComputeDevice cpu = ComputeDevice.Cpu(1);
        SelfCheck.Answer[] answers = SelfCheck.Answers(cpu);
        SelfCheck.Compare(answers);

        answers[0].Values[^1] *= factor;

        Assert.StartsWith("its resistances differ from the CPU's", Assert.Throws<ArithmeticException>(() => SelfCheck.Compare(answers)).Message);
    }

    [Fact]
    public void DevicesTooSmallForTheKernelsAreRefused()
    {
        Assert.Null(GpuCatalogue.TooSmall(64, 16384));
        Assert.Contains("32 threads", GpuCatalogue.TooSmall(32, 16384));
        Assert.Contains("8192 bytes", GpuCatalogue.TooSmall(256, 8192));
    }

    [Fact]
    public void OnlyLargeJobsGainFromAGpu()
    {
        Survey line = TestSurveys.Line(1000, 2, ArrayType.DipoleDipole), area = TestSurveys.Area(24, 2);

        Assert.False(DeviceFlags.GainsFromGpu(TestSurveys.Line(96, 2, ArrayType.Wenner, ArrayType.DipoleDipole), 1));
        Assert.False(DeviceFlags.GainsFromGpu(TestSurveys.Area(8, 2), 2));
        Assert.Equal((true, false), (DeviceFlags.GainsFromGpu(line, 2), DeviceFlags.GainsFromGpu(line, 16)));
        Assert.True(DeviceFlags.GainsFromGpu(area, 64));
    }

    [Fact]
    public void ASmallJobNeverLoadsIlgpu()
    {
        using var workspace = new Workspace();
        Workspace.Succeed("survey", "--array", "wenner", "--electrodes", "8", "--spacing", "1", "--out", workspace["line.csv"]);
        string[] arguments = ["forward", "--survey", workspace["line.csv"], "--model", workspace.Write("earth.toml", "resistivity = 10.0"), "--out", workspace["data.csv"]];
        var fresh = new FreshContext();
        Type program = fresh.LoadFromAssemblyName(typeof(Program).Assembly.GetName()).GetType(typeof(Program).FullName!)!;
        object terminal = Activator.CreateInstance(program.Assembly.GetType(typeof(Terminal).FullName!)!, TextWriter.Null, TextWriter.Null, null)!;

        Assert.Equal(0, program.GetMethod(nameof(Program.Run))!.Invoke(null, [arguments, terminal]));
        Assert.Contains("ResInv.Compute.Ilgpu", fresh.Asked);
        Assert.DoesNotContain("ILGPU", fresh.Asked);
    }

    [Theory]
    [InlineData("cuda")]
    [InlineData("opencl")]
    public void ANamedDeviceThatIsMissingIsAClearError(string kind)
    {
        List<JsonMap> listed = Json.Parse(Workspace.Succeed("devices", "--json").Output).List<JsonMap>("devices").FindAll(device => device.Text("kind") == kind);
        Assert.SkipWhen(listed.Exists(device => device["usable"] is true), "This machine has such a device.");
        using var workspace = new Workspace();
        Workspace.Succeed("survey", "--array", "wenner", "--electrodes", "8", "--spacing", "1", "--out", workspace["line.csv"]);
        string[] forward = ["forward", "--survey", workspace["line.csv"], "--model", workspace.Write("earth.toml", "resistivity = 10.0"), "--out", workspace["data.csv"]];
        Assert.All((string[][])[forward, ["bench"]], command =>
        {
            Outcome outcome = Workspace.Resinv([.. command, "--device", kind]);
            Assert.Equal(2, outcome.ExitCode);
            Assert.Contains(listed[0].Text("refusal"), outcome.Error);
            Assert.Contains("Use --device cpu", outcome.Error);
        });
        Assert.Contains($"refused: {listed[0].Text("refusal")}", Workspace.Succeed("devices").Output);
        Assert.False(File.Exists(workspace["data.csv"]));
    }

    [Fact]
    public void AnOpenClDeviceThatIsACpuIsLabelledSo()
    {
        DeviceInfo? pocl = GpuCatalogue.Find(DeviceKind.Opencl, forceOpenCl: true).FirstOrDefault(device => device is { IsGpu: false, Refusal: null });
        Needs.Package(pocl is not null, "pocl-opencl-icd");

        Assert.EndsWith("(a CPU through OpenCL)", pocl!.Name);
    }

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

        BenchResult result = new BenchRunner(problems, null, everything: false, new Terminal(TextWriter.Null, TextWriter.Null)).Run(devices);

        JsonMap json = Json.Parse(BenchReport.ToJson(result).ToString());
        List<JsonMap>[] runs = [.. json.List<JsonMap>("problems").Select(problem => problem.List<JsonMap>("runs"))];
        Dictionary<string, JsonMap>[] stages = [.. runs[0].Select(run => run.List<JsonMap>("stages").ToDictionary(stage => stage.Text("stage")))];
        Assert.Equal(["cpu", "cuda", "opencl on a CPU"], json.List<JsonMap>("devices").Select(device => device.Text("label")));
        Assert.True(json.List<JsonMap>("devices")[2].Number("compile_seconds") > 0);
        Assert.Equal(["assemble", "factorise", "solve", "sensitivities", "step", "host", "total"], stages[1].Keys);
        Assert.All(stages[1], stage => Assert.Equal(stages[0][stage.Key].Number("seconds") / stage.Value.Number("seconds"), stage.Value.Number("speed_up"), 1e-9));
        Assert.InRange(stages[1]["assemble"].Number("difference"), 0, 1e-14);
        Assert.InRange(stages[1]["solve"].Number("difference"), 0, 1e-11);
        Assert.InRange(stages[1]["sensitivities"].Number("difference"), 1e-9, 1e-4);
        Assert.InRange(stages[1]["total"].Number("difference"), 1e-12, 0.005);
        Assert.Contains("--all", runs[1][1].Text("skipped"));
        Assert.Contains("not used: no driver", BenchReport.Table(result));
    }

    [Fact]
    public void BenchWritesItsTableJsonAndChart()
    {
        using var workspace = new Workspace();

        Outcome outcome = Workspace.Succeed("bench", "--size", "small", "--dimension", "2", "--device", "cpu", "--json", "--out", workspace["bench"]);

        Assert.Equal("small-2d", Assert.Single(Json.Parse(outcome.Output).List<JsonMap>("problems")).Text("name"));
        Assert.Equal(outcome.Output.Trim(), File.ReadAllText(workspace["bench/bench.json"]).Trim());
        Assert.Contains("small-2d (simulated): 24 electrodes", File.ReadAllText(workspace["bench/bench.txt"]));
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(workspace["bench/bench.png"])[1..4]);
        Assert.Equal(2, Workspace.Resinv("bench", "--dimension", "4").ExitCode);
        Assert.Equal(2, Workspace.Resinv("bench", workspace["missing.dat"]).ExitCode);
    }

    private static DeviceInfo Card(string name, Func<Precision, ComputeDevice> open) => new(DeviceKind.Cuda, name) { IsGpu = true, MemoryBytes = 1, Opener = open };

    /// <summary>Loads the tool's assemblies anew, and notes which are asked for.</summary>
    private sealed class FreshContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName name)
        {
            lock (Asked)
            {
                Asked.Add(name.Name!);
            }

            return name.Name!.StartsWith("resinv", StringComparison.OrdinalIgnoreCase) ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name.Name + ".dll")) : null;
        }
    }
}
