using System.Globalization;
using ResInv.Compute;
using ResInv.Compute.Ilgpu;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Hydro;

namespace ResInv.Benchmarks;

/// <summary>Models a job's time on the mock's card and on an 8-core desktop, good to a factor of two. See benchmarks/gpu-model.</summary>
internal static class GpuModel
{
    /// <summary>Eight cores against one, as the first release's stages scaled by their flops and bytes.</summary>
    private const double DesktopCores = 5.2;

    /// <summary>Seconds to start the driver and load the cached kernels, to launch one, and to wait for a result.</summary>
    private const double Start = 0.8,
        Launch = 4e-6,
        Wait = 1e-5;

    /// <summary>A kernel reaches this share of the rate that bounds it.</summary>
    private const double Efficiency = 0.7;

    private const double BusBytesPerSecond = 10e9,
        CacheOverMemory = 4;

    /// <summary>Cycles from one dependent instruction to the next, and to a value from memory.</summary>
    private const double InstructionCycles = 4,
        LoadCycles = 400;

    private const double LanesPerProcessor = 128,
        WarpsIssued = 4,
        ResidentThreads = 1536,
        ResidentGroups = 16;

    /// <param name="file">The survey to invert.</param>
    /// <param name="site">If given, the job is the storage ensemble that follows the inversion.</param>
    public static void Run(string file, string? site)
    {
        Survey survey = QualityControl.Apply(SurveyFile.Read(file)).Kept;
        InversionResult? inversion = site is null ? null : Inverter.Run(survey);
        DeviceInfo card = Devices.Find(DeviceKind.Cuda, 1)[1];
        using ComputeDevice cpu = ComputeDevice.Cpu(1);
        using var gpu = (GpuDevice)card.Opener!(Precision.Auto);
        using var shadow = new ShadowDevice(cpu, gpu);
        double began = ShadowDevice.Now();
        _ = inversion is null
            ? Inverter.Run(survey, new InversionOptions { Device = shadow })
            : (object)Storage.FromReadings(inversion, SiteFile.Read(site!), new StorageOptions { Device = shadow, Threads = 1 });

        // An ensemble's own algebra runs on all cores, with either device.
        double host = (ShadowDevice.Now() - began - shadow.Seconds.Cpu - shadow.Seconds.Mock) / (site is null ? 1 : DesktopCores);
        double[][] launches =
        [
            .. File.ReadLines(Environment.GetEnvironmentVariable("MOCK_LOG")!)
                .Where(line => line[0] == 'L')
                .Select(line => Array.ConvertAll(line.Split(' ')[2..], count => double.Parse(count, CultureInfo.InvariantCulture))),
        ];
        double kernels = launches.Sum(counts => Seconds(counts, card.Rates!, gpu));
        double transfers = (Wait * shadow.Reads.Waits) + (shadow.Reads.Bytes / BusBytesPerSecond);
        Console.WriteLine(
            $"{Path.GetFileName(file)}{(site is null ? "" : ", ensemble")}, modelled: "
                + $"desktop {host + (shadow.Seconds.Cpu / DesktopCores):0.0} s, "
                + $"card {host + Start + kernels + transfers:0.0} s. Host {host:0.00} s, one core's operations {shadow.Seconds.Cpu:0.0} s, "
                + $"kernels {kernels:0.00} s in {launches.Length} launches, transfers {transfers:0.00} s; "
                + $"{64e-9 * launches.Sum(counts => counts[3]):0} GFLOP in double and "
                + $"{64e-9 * launches.Sum(counts => counts[4]):0} in single."
        );
    }

    /// <summary>One launch takes as long as its slowest resource does. The counts are per warp, in the order of the mock's log.</summary>
    private static double Seconds(double[] counts, GpuRates rates, GpuDevice gpu)
    {
        (double threads, double instructions, double doubles, double sharedLoads) = (counts[1], counts[2], counts[3], counts[5]);
        (double lines, double bytes, double footprint) = (counts[6], counts[7], counts[11]);
        double processors = gpu.Queue.Accelerator.NumMultiprocessors,
            cycles = rates.SingleFlops / (2 * LanesPerProcessor);
        double allPaths = (InstructionCycles * counts[8]) + (LoadCycles * counts[9]);
        double longestPath = (InstructionCycles * counts[12]) + (LoadCycles * counts[13]);
        double[] bounds =
        [
            instructions / WarpsIssued / cycles,
            64 * doubles / rates.DoubleFlops,
            (sharedLoads + lines) / cycles,
            bytes / CacheOverMemory / rates.BytesPerSecond,
            footprint <= gpu.Limits.CacheBytes ? 0 : Math.Min(bytes, 2 * footprint) / rates.BytesPerSecond,
            Math.Max(allPaths / Math.Min(ResidentGroups, ResidentThreads / threads), processors * longestPath) / cycles,
        ];
        return Launch + (bounds.Max() / Efficiency);
    }
}
