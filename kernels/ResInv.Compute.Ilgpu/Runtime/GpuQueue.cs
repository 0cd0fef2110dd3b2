using ILGPU;
using ILGPU.Runtime;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>The one way to an accelerator: it compiles kernels on first use, queues them in order, and counts all traffic.</summary>
internal sealed class GpuQueue : IDisposable
{
    private static readonly GpuTraffic Launch = new(1, 0, 0, 0);

    private readonly Context _context;
    private readonly Dictionary<Type, (Kernel Kernel, Delegate Launch, int GroupSize)> _kernels = [];
    private bool _failed;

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
                Send(Launch, () => launch(Stream, new KernelConfig((int)Math.Min(slice, groups - first), Team.Size), kernel, (int)first));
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
                Send(Launch, () => launch(Stream, new KernelConfig((int)Math.Min(slice, groups - first), size), kernel, (int)first, count));
            }
        }
    }

    /// <exception cref="AcceleratorException">The driver cannot find the memory.</exception>
    public void Zero<T>(MemoryBuffer1D<T, Stride1D.Dense> buffer) where T : unmanaged
    {
        buffer.MemSetToZero(Stream);
        Traffic += Launch;
    }

    public void Write<T>(ReadOnlySpan<T> values, ArrayView<T> target) where T : unmanaged =>
        Send(new GpuTraffic(0, 1, target.LengthInBytes, 0), values, from => target.CopyFromCPU(Stream, from));

    public void Read<T>(ArrayView<T> source, Span<T> values) where T : unmanaged =>
        Send(new GpuTraffic(0, 1, 0, source.LengthInBytes), values, to => source.CopyToCPU(Stream, to));

    public void Synchronise() => Send(new GpuTraffic(0, 1, 0, 0), Stream.Synchronize);

    /// <summary>Makes one call to the driver, and counts it.</summary>
    /// <exception cref="IOException">The driver failed: it was reset, say, or the card was lost.</exception>
    public void Send(GpuTraffic traffic, Action call) => Send(traffic, call, static call => call());

    /// <summary>A failed driver also refuses to free anything, and that must not hide the first error.</summary>
    public void Free(IDisposable resource)
    {
        try
        {
            resource.Dispose();
        }
        catch (AcceleratorException) when (_failed)
        {
        }
    }

    public void Dispose()
    {
        Free(Accelerator);
        _context.Dispose();
    }

    private static int Index(long count) => count <= int.MaxValue - KernelCompiler.ItemsPerGroup
        ? (int)count
        : throw new InsufficientMemoryException($"One step of this job has {count} parts, more than a GPU kernel can number. Use larger cells, or the CPU.");

    private void Send<T>(GpuTraffic traffic, T argument, Action<T> call) where T : allows ref struct
    {
        try
        {
            call(argument);
            Traffic += traffic;
        }
        catch (AcceleratorException e)
        {
            _failed = true;
            throw new IOException($"The driver of {Accelerator.Name} failed ({e.Message}). The same job can be run on the CPU.", e);
        }
    }

    private long Slice(double launchWork, double groupWork) => (long)Math.Clamp(launchWork / groupWork, 1, Accelerator.MaxGridSize.X);

    private TLaunch Compiled<TLaunch>(Type kernel, out int groupSize) where TLaunch : Delegate
    {
        if (!_kernels.TryGetValue(kernel, out (Kernel Kernel, Delegate Launch, int GroupSize) known))
        {
            // The compiler is told the group size, so that it rations registers to fit; the driver then has the last word.
            bool team = kernel.IsAssignableTo(typeof(IGroupKernel));
            int wanted = team ? Team.Size : Math.Min(KernelCompiler.ItemsPerGroup, Math.Min(Accelerator.MaxNumThreadsPerGroup, Accelerator.MaxGroupSize.X));
            Kernel loaded = Accelerator.LoadKernel(KernelCompiler.Compile(Accelerator, kernel, wanted));

            // OpenCL answers with the kernel's limit. CUDA answers with its best occupancy, which is no reason to refuse a team.
            bool ask = Accelerator.AcceleratorType == AcceleratorType.OpenCL || (Accelerator.AcceleratorType == AcceleratorType.Cuda && !team);
            int allowed = ask ? Math.Clamp(Accelerator.EstimateGroupSize(loaded, 0, wanted, out _), 1, wanted) : wanted;
            known = _kernels[kernel] = allowed == wanted || !team
                ? (loaded, loaded.CreateLauncherDelegate<TLaunch>(), allowed)
                : throw new NotSupportedException($"{Accelerator.Name} runs {kernel.Name} in groups of at most {allowed} threads, and it needs {wanted}.");
        }

        groupSize = known.GroupSize;
        return (TLaunch)known.Launch;
    }
}
