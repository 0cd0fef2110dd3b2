using System.Runtime.Loader;
using ILGPU.Runtime.OpenCL;
using ResInv.Cli;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Compute.Ilgpu.Runtime;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Tests.Support;
using ResInv.Workflows;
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
            Card("integrated", _ => throw new InvalidOperationException("opened")) with { SharesMemory = true },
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
    public void ADriverFailureIsAPlainErrorThatFreeingCannotHide()
    {
        using GpuDevice device = TestDevices.Debugger(32, Precision.Double);
        Assert.Throws<CLException>(() => device.Queue.Free(new Unfreeable()));

        IOException error = Assert.Throws<IOException>(() => device.Queue.Send(default, () => throw new CLException(CLError.CL_OUT_OF_RESOURCES)));
        device.Queue.Free(new Unfreeable());

        Assert.EndsWith("can be run on the CPU.", error.Message);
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
        Survey line = TestSurveys.Line(600, 2, ArrayType.DipoleDipole), area = TestSurveys.Area(24, 2);

        Assert.False(ComputeOptions.GainsFromGpu(TestSurveys.Line(96, 2, ArrayType.Wenner, ArrayType.DipoleDipole), 1));
        Assert.False(ComputeOptions.GainsFromGpu(TestSurveys.Area(8, 2), 2));
        Assert.Equal((true, false), (ComputeOptions.GainsFromGpu(line, 2), ComputeOptions.GainsFromGpu(line, 16)));
        Assert.True(ComputeOptions.GainsFromGpu(area, 64));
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

    private static DeviceInfo Card(string name, Func<Precision, ComputeDevice> open) => new(DeviceKind.Cuda, name) { IsGpu = true, MemoryBytes = 1, Opener = open };

    private sealed class Unfreeable : IDisposable
    {
        public void Dispose() => throw new CLException(CLError.CL_INVALID_CONTEXT);
    }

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
