using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>The one way to an accelerator: it loads kernels on first use, queues them in order, and counts all traffic.</summary>
internal sealed class GpuQueue : IDisposable
{
    private static readonly GpuTraffic Launch = new(1, 0, 0, 0);

    private readonly Context _context;
    private readonly Dictionary<Type, LoadedKernel> _kernels = [];
    private bool _failed;

    public GpuQueue(Device device, KernelCache? cache = null)
    {
        Cache = cache ?? new KernelCache(device.Name) { Folder = null };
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

    public KernelCache Cache { get; }

    /// <summary>The kernels loaded so far.</summary>
    public IEnumerable<Type> Kernels => _kernels.Keys;

    public GpuTraffic Traffic { get; private set; }

    private AcceleratorStream Stream => Accelerator.DefaultStream;

    /// <summary>A driver's error, with its code.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            CudaException { Error: not "N/A" } cuda => $"{cuda.Error}: {cuda.Message}",
            CLException { Error: not CLError.CL_SUCCESS } openCl => openCl.Error.ToString(),
            _ => error.Message,
        };

    /// <summary>
    /// Runs groups that each cost about <paramref name="work"/> flops or bytes, in launches of at most <paramref name="launchWork"/>.
    /// </summary>
    public void Groups(IGroupKernel kernel, long groups, double work, double launchWork)
    {
        if (Index(groups) > 0)
        {
            Run(Loaded(kernel), kernel, groups, null, Slice(launchWork, work));
        }
    }

    /// <summary>Runs items that each cost about <paramref name="work"/> flops or bytes.</summary>
    public void Items(IItemKernel kernel, long items, double work, double launchWork)
    {
        if (Index(items) > 0)
        {
            LoadedKernel loaded = Loaded(kernel);
            Run(loaded, kernel, Team.Blocks((int)items, loaded.GroupSize), (int)items, Slice(launchWork, work * loaded.GroupSize));
        }
    }

    /// <exception cref="AcceleratorException">The driver cannot find the memory.</exception>
    public void Zero<T>(MemoryBuffer1D<T, Stride1D.Dense> buffer)
        where T : unmanaged
    {
        buffer.MemSetToZero(Stream);
        Traffic += Launch;
    }

    public void Write<T>(ReadOnlySpan<T> values, ArrayView<T> target)
        where T : unmanaged => Send(new GpuTraffic(0, 1, target.LengthInBytes, 0), values, from => target.CopyFromCPU(Stream, from));

    public void Read<T>(ArrayView<T> source, Span<T> values)
        where T : unmanaged => Send(new GpuTraffic(0, 1, 0, source.LengthInBytes), values, to => source.CopyToCPU(Stream, to));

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
        catch (AcceleratorException) when (_failed) { }
    }

    public void Dispose()
    {
        Free(Accelerator);
        _context.Dispose();
    }

    private static int Index(long count) =>
        count <= int.MaxValue - KernelCompiler.ItemsPerGroup
            ? (int)count
            : throw new InsufficientMemoryException(
                $"One step of this job has {count} parts, more than a GPU kernel can number. Use larger cells, or the CPU."
            );

    private void Send<T>(GpuTraffic traffic, T argument, Action<T> call)
        where T : allows ref struct
    {
        try
        {
            call(argument);
            Traffic += traffic;
        }
        catch (AcceleratorException e)
        {
            _failed = true;
            throw new IOException($"The driver of {Accelerator.Name} failed ({Describe(e)}). The same job can be run on the CPU.", e);
        }
    }

    private long Slice(double launchWork, double groupWork) => (long)Math.Clamp(launchWork / groupWork, 1, Accelerator.MaxGridSize.X);

    private LoadedKernel Loaded(object kernel)
    {
        Type type = kernel.GetType();
        if (!_kernels.ContainsKey(type))
        {
            Send(default, () => _kernels[type] = LoadedKernel.Load(Accelerator, Cache, type));
        }

        return _kernels[type];
    }

    private void Run(LoadedKernel loaded, object kernel, long groups, int? items, long slice)
    {
        for (long first = 0; first < groups; first += slice)
        {
            Send(Launch, () => loaded.Launch(kernel, (int)Math.Min(slice, groups - first), (int)first, items));
        }
    }
}
