using System.Globalization;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Devices;

/// <summary>
/// The whole CUDA path, with the real PTX, behind the mock driver of tests/mock-cuda. That checks every access and barrier.
/// </summary>
public sealed class CudaTests(CudaTests.Line line) : IClassFixture<CudaTests.Line>, IDisposable
{
    private readonly Workspace _workspace = new();

    private string[] Invert => ["invert", line.Data, "--no-figures", "--out", _workspace["out"]];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("auto", "MOCK_FP64_RATIO=64", "Mock cc89, mixed precision where it is faster")]
    [InlineData("auto", "MOCK_FP64_RATIO=2", "Mock cc89")]
    [InlineData("mixed", "MOCK_L2_MB=0", "Mock cc89, mixed precision")]
    public void AnInversionGivesTheCpusModel(string precision, string card, string name)
    {
        Succeed([.. Invert, "--device", "cuda", "--precision", precision], card);

        StoredResult found = ResultFolder.Read(_workspace["out"]),
            expected = ResultFolder.Read(line.Result);
        Assert.Equal(("cuda", name), (found.Inversion!.Device, found.Inversion.DeviceName));
        Assert.InRange(found.Inversion.Iterations, 1, int.MaxValue);
        Assert.All(found.Model!.Cells.Zip(expected.Model!.Cells), pair =>
            Assert.Equal(1, pair.First.Resistivity / pair.Second.Resistivity, 1e-3)
        );
    }

    [Fact]
    public void ASecondRunCompilesNothingAndKeepsToItsMemory()
    {
        Dictionary<string, DateTime> cached = Cached();

        Outcome outcome = Succeed([.. Invert, "--device", "cuda", "--max-memory", "90MB"], $"MOCK_LOG={_workspace["log"]}");

        // The announcement includes 70 MB for the runtime, on the host.
        double announced = 1e6 * double.Parse(outcome.Error.Split("about ")[1].Split(" MB")[0], CultureInfo.InvariantCulture);
        double peak = double.Parse(File.ReadLines(_workspace["log"]).Single(entry => entry[0] == 'P')[2..], CultureInfo.InvariantCulture);
        Assert.InRange(peak, 1, Math.Min(announced, 90e6) - 70e6);
        Assert.Equal(cached, Cached());

        Dictionary<string, DateTime> Cached() =>
            Directory.GetFiles(line.Cache, "*", SearchOption.AllDirectories).ToDictionary(path => path, File.GetLastWriteTimeUtc);
    }

    [Theory]
    [InlineData("MOCK_INIT=803", 2, "error 803")]
    [InlineData("MOCK_DRIVER=9000", 2, "install a newer one")]
    [InlineData(
        "MOCK_JIT_FAIL=1",
        2,
        "CUDA_ERROR_INVALID_PTX: a PTX JIT compilation failed, for NormaliseKernel: ptxas fatal : the reason"
    )]
    [InlineData("MOCK_FAIL_AT=40", 1, "CUDA_ERROR_LAUNCH_TIMEOUT")]
    [InlineData("MOCK_BUSY_MB=8150", 2, "available on the cuda device")]
    public void AFailingDriverIsAPlainErrorWithItsCode(string fault, int exitCode, string cause)
    {
        Outcome outcome = line.OnMock([.. Invert, "--device", "cuda"], fault);

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.False(File.Exists(Path.Combine(_workspace["out"], "model.csv")));
    }

    [Theory]
    [InlineData(8, "MOCK_SMS=24", "less than it takes to start a GPU")]
    [InlineData(120, "MOCK_MB=64", "would leave too little")]
    [InlineData(120, "MOCK_JIT_FAIL=1", "no faster device can be used")]
    public void AutoSaysWhyItTakesTheCpu(int electrodes, string card, string reason)
    {
        Workspace.Succeed(
            "survey",
            "--array",
            "wenner",
            "--electrodes",
            $"{electrodes}",
            "--spacing",
            "1",
            "--out",
            _workspace["plan.csv"]
        );

        Outcome outcome = Succeed(
            ["forward", "--survey", _workspace["plan.csv"], "--model", line.Earth, "--threads", "1", "--out", _workspace["out.csv"]],
            card
        );

        Assert.Matches($@"device: cpu \(.*{reason}", outcome.Error);
    }

    [Fact]
    public void AnEnsembleGivesTheCpusStoredWater()
    {
        string[] storage = ["storage", line.Result, "--site", line.Site, "--no-figures", "--json", "--out", _workspace["out"]];

        double found = Water(Succeed([.. storage, "--device", "cuda"], $"MOCK_LOG={_workspace["log"]}")),
            expected = Water(Workspace.Succeed(storage));

        Assert.Contains(File.ReadLines(_workspace["log"]), entry => entry[0] == 'L');
        Assert.Equal(1, found / expected, 0.02);

        static double Water(Outcome outcome) => Formats.Output.Json.Parse(outcome.Output).Number("stored_water");
    }

    private Outcome Succeed(string[] arguments, params string[] variables)
    {
        Outcome outcome = line.OnMock(arguments, variables);
        Assert.True(outcome.ExitCode == 0 && !outcome.Error.Contains("MOCK", StringComparison.Ordinal), outcome.Error);
        return outcome;
    }

    /// <summary>A simulated line of five electrodes, its inversion on the CPU, and a cache that a first run has filled.</summary>
    public sealed class Line : IDisposable
    {
        private readonly Workspace _folder = new();
        private readonly Lazy<Outcome> _firstRun;

        public Line()
        {
            Earth = _folder.Write("earth.toml", "resistivity = 300.0\n[[layer]]\ntop = 0.0\nbottom = 0.7\nresistivity = 50.0\n");
            Site = _folder.Write(
                "site.toml",
                "law = \"archie\"\n[defaults]\na = 1.0\nm = 1.8\nn = 2.0\nwater_resistivity = 10.0\n[water_table]\ndepth = "
                    + "0.0\nsaturation = 0.5\n"
            );
            Workspace.Succeed("survey", "--array", "dipole-dipole", "--electrodes", "5", "--spacing", "1", "--out", _folder["plan.csv"]);
            Workspace.Succeed("forward", "--survey", _folder["plan.csv"], "--model", Earth, "--noise", "0.02", "--out", Data);
            Workspace.Succeed("invert", Data, "--no-figures", "--out", Result);
            _firstRun = new(() => Run(["devices"]));
        }

        public string Earth { get; }

        public string Site { get; }

        public string Data => _folder["line.csv"];

        public string Result => _folder["result"];

        public string Cache
        {
            get
            {
                Assert.SkipUnless(
                    OperatingSystem.IsLinux() && System.Runtime.Intrinsics.X86.Fma.IsSupported,
                    "The mock driver needs Linux on x86."
                );
                Needs.Program("gcc", "gcc");
                Needs.Program("python3", "python3");
                Assert.DoesNotMatch("Mock cc89.*refused|MOCK", _firstRun.Value.Output + _firstRun.Value.Error);
                return _folder["cache"];
            }
        }

        public void Dispose() => _folder.Dispose();

        internal Outcome OnMock(string[] arguments, params string[] variables)
        {
            Assert.True(Directory.Exists(Cache));
            return Run(arguments, variables);
        }

        private Outcome Run(string[] arguments, params string[] variables) =>
            ToolProcess.Run([Needs.Bundled("tests/mock-cuda/run")], arguments, [$"RESINV_KERNEL_CACHE={_folder["cache"]}", .. variables]);
    }
}
