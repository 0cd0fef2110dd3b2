using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Runtime;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>The one way to an accelerator: it compiles kernels on first use, queues them in order, and counts all traffic.</summary>
internal sealed class GpuQueue : IDisposable
{
    private readonly Context _context;
    private readonly Dictionary<Type, (Kernel Kernel, Delegate Launch, int GroupSize)> _kernels = [];

    public GpuQueue(Device device)
    {
        _context = KernelCompiler.CreateContext();
        try
        {
            Accelerator = device.CreateAccelerator(_context);
        }
        catch
        {
            _context.Dispose();
            throw;
        }
    }

    public Accelerator Accelerator { get; }

    public GpuTraffic Traffic { get; private set; }

    private AcceleratorStream Stream => Accelerator.DefaultStream;

    /// <summary>Runs groups that each cost about <paramref name="work"/> flops or bytes, in launches of at most <paramref name="launchWork"/>.</summary>
    public void Groups<TKernel>(TKernel kernel, long groups, double work, double launchWork) where TKernel : struct, IGroupKernel
    {
        if (Index(groups) > 0)
        {
            var launch = Compiled<Action<AcceleratorStream, KernelConfig, TKernel, int>>(typeof(TKernel), out _);
            for (long first = 0, slice = Slice(launchWork, work); first < groups; first += slice)
            {
                launch(Stream, new KernelConfig((int)Math.Min(slice, groups - first), Team.Size), kernel, (int)first);
                Traffic += new GpuTraffic(1, 0, 0, 0);
            }
        }
    }

    /// <summary>Runs items that each cost about <paramref name="work"/> flops or bytes.</summary>
    public void Items<TKernel>(TKernel kernel, long items, double work, double launchWork) where TKernel : struct, IItemKernel
    {
        if (items > 0)
        {
            int count = Index(items);
            var launch = Compiled<Action<AcceleratorStream, KernelConfig, TKernel, int, int>>(typeof(TKernel), out int size);
            for (long first = 0, groups = Team.Blocks(count, size), slice = Slice(launchWork, work * size); first < groups; first += slice)
            {
                launch(Stream, new KernelConfig((int)Math.Min(slice, groups - first), size), kernel, (int)first, count);
                Traffic += new GpuTraffic(1, 0, 0, 0);
            }
        }
    }

    public void Zero<T>(MemoryBuffer1D<T, Stride1D.Dense> buffer) where T : unmanaged
    {
        buffer.MemSetToZero(Stream);
        Traffic += new GpuTraffic(1, 0, 0, 0);
    }

    public void Write<T>(ReadOnlySpan<T> values, ArrayView<T> target) where T : unmanaged
    {
        target.CopyFromCPU(Stream, values);
        Traffic += new GpuTraffic(0, 1, (long)values.Length * Unsafe.SizeOf<T>(), 0);
    }

    public void Read<T>(ArrayView<T> source, Span<T> values) where T : unmanaged
    {
        source.CopyToCPU(Stream, values);
        Traffic += new GpuTraffic(0, 1, 0, (long)values.Length * Unsafe.SizeOf<T>());
    }

    public void Synchronise()
    {
        Stream.Synchronize();
        Traffic += new GpuTraffic(0, 1, 0, 0);
    }

    public void Dispose()
    {
        Accelerator.Dispose();
        _context.Dispose();
    }

    private static int Index(long count) => count <= int.MaxValue - KernelCompiler.ItemsPerGroup
        ? (int)count
        : throw new InsufficientMemoryException($"One step of this job has {count} parts, more than a GPU kernel can number. Use larger cells, or the CPU.");

    private long Slice(double launchWork, double groupWork) => (long)Math.Clamp(launchWork / groupWork, 1, Accelerator.MaxGridSize.X);

    private TLaunch Compiled<TLaunch>(Type kernel, out int groupSize) where TLaunch : Delegate
    {
        if (!_kernels.TryGetValue(kernel, out (Kernel Kernel, Delegate Launch, int GroupSize) known))
        {
            // The compiler is told the group size, so that it rations registers to fit; the driver then has the last word.
            bool team = kernel.IsAssignableTo(typeof(IGroupKernel));
            int wanted = team ? Team.Size : Math.Min(KernelCompiler.ItemsPerGroup, Math.Min(Accelerator.MaxNumThreadsPerGroup, Accelerator.MaxGroupSize.X));
            Kernel loaded = Accelerator.LoadKernel(KernelCompiler.Compile(Accelerator, kernel, wanted));
            int allowed = Accelerator.AcceleratorType == AcceleratorType.CPU ? wanted : Math.Min(wanted, Accelerator.EstimateGroupSize(loaded, 0, wanted, out _));
            known = _kernels[kernel] = allowed == wanted || !team
                ? (loaded, loaded.CreateLauncherDelegate<TLaunch>(), allowed)
                : throw new NotSupportedException($"{Accelerator.Name} runs {kernel.Name} in groups of at most {allowed} threads, and it needs {wanted}.");
        }

        groupSize = known.GroupSize;
        return (TLaunch)known.Launch;
    }
}
