using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>A kernel that a driver has taken. It lasts as long as its accelerator.</summary>
internal abstract class LoadedKernel
{
    /// <summary>The threads of each group.</summary>
    public int GroupSize { get; private set; }

    /// <exception cref="AcceleratorException">The driver refuses it; the message holds its compiler's log.</exception>
    public static LoadedKernel Load(Accelerator accelerator, KernelCache cache, Type kernel)
    {
        // The compiler is told the group size, so that it rations registers to fit; the driver then has the last word.
        bool team = kernel.IsAssignableTo(typeof(IGroupKernel));
        int most = Math.Min(accelerator.MaxNumThreadsPerGroup, accelerator.MaxGroupSize.X);
        int wanted = team ? Team.Size : Math.Min(KernelCompiler.ItemsPerGroup, most);
        LoadedKernel loaded =
            accelerator is CudaAccelerator
                ? new OnCuda(accelerator, kernel, KernelCompiler.Source(accelerator, cache, kernel, wanted))
                : new ThroughIlgpu(accelerator, KernelCompiler.Compile(accelerator, cache, kernel, wanted));

        // OpenCL answers with the kernel's limit. CUDA answers with its best occupancy, which is no reason to refuse a team.
        bool ask = accelerator is CLAccelerator || (accelerator is CudaAccelerator && !team);
        loaded.GroupSize = ask ? Math.Clamp(loaded.Allowed(wanted), 1, wanted) : wanted;
        return loaded.GroupSize == wanted || !team
            ? loaded
            : throw new NotSupportedException(
                $"{accelerator.Name} runs {kernel.Name} in groups of at most {loaded.GroupSize} threads, and it needs {wanted}."
            );
    }

    /// <param name="kernel">Its arguments.</param>
    /// <param name="groups">How many to launch.</param>
    /// <param name="firstGroup">The number of the first.</param>
    /// <param name="items">The count of an <see cref="IItemKernel"/>'s items; null for an <see cref="IGroupKernel"/>.</param>
    public abstract void Launch(object kernel, int groups, int firstGroup, int? items);

    protected abstract int Allowed(int wanted);

    private static string Plain(string? log) => log?.Split('\0')[0].Trim() is { Length: > 0 } text ? text : "no log";

    private sealed unsafe class OnCuda : LoadedKernel
    {
        /// <summary>CU_LAUNCH_PARAM_BUFFER_POINTER, CU_LAUNCH_PARAM_BUFFER_SIZE and CU_LAUNCH_PARAM_END.</summary>
        private const nint BufferPointer = 1,
            BufferSize = 2,
            End = 0;

        private readonly Accelerator _accelerator;
        private readonly KernelArguments _arguments;
        private readonly nint _function;

        public OnCuda(Accelerator accelerator, Type kernel, string ptx)
        {
            const string entry = ".entry ";
            (_accelerator, _arguments) = (accelerator, new KernelArguments(kernel));
            accelerator.Bind();
            CudaError status = CudaAPI.CurrentAPI.LoadModule(out nint module, ptx, out string? log);
            if (status != CudaError.CUDA_SUCCESS)
            {
                throw new CudaException($"{GpuQueue.Describe(new CudaException(status))}, for {kernel.Name}: {Plain(log)}");
            }

            int name = ptx.IndexOf(entry, StringComparison.Ordinal) + entry.Length;
            CudaException.ThrowIfFailed(
                CudaAPI.CurrentAPI.GetModuleFunction(out _function, module, ptx[name..ptx.IndexOf('(', name)].Trim())
            );
        }

        public override void Launch(object kernel, int groups, int firstGroup, int? items)
        {
            nint size = _arguments.Bytes + ((items is null ? 1 : 2) * sizeof(int));
            byte* buffer = stackalloc byte[_arguments.Bytes + (2 * sizeof(int))];
            _arguments.Write(kernel, new Span<byte>(buffer, _arguments.Bytes));
            int* numbers = (int*)(buffer + _arguments.Bytes);
            (numbers[0], numbers[1]) = (firstGroup, items ?? 0);
            nint* extra = stackalloc nint[] { BufferPointer, (nint)buffer, BufferSize, (nint)(&size), End };
            _accelerator.Bind();
            nint stream = ((CudaStream)_accelerator.DefaultStream).StreamPtr;
            CudaException.ThrowIfFailed(
                CudaAPI.CurrentAPI.LaunchKernel(_function, groups, 1, 1, GroupSize, 1, 1, 0, stream, 0, (nint)extra)
            );
        }

        protected override int Allowed(int wanted)
        {
            CudaException.ThrowIfFailed(
                CudaAPI.CurrentAPI.ComputeOccupancyMaxPotentialBlockSize(
                    out _,
                    out int size,
                    _function,
                    (ComputeDynamicMemorySizeForBlockSize?)null,
                    (nint)0,
                    wanted
                )
            );
            return size;
        }
    }

    private sealed class ThroughIlgpu : LoadedKernel
    {
        private readonly Accelerator _accelerator;
        private readonly Kernel _kernel;

        public ThroughIlgpu(Accelerator accelerator, CompiledKernel compiled)
        {
            _accelerator = accelerator;
            try
            {
                _kernel = accelerator.LoadKernel(compiled);
            }
            catch (CLException e) when (compiled is CLCompiledKernel code)
            {
                // ILGPU keeps the compiler's log to itself, unless the source is built by hand.
                CLKernel.LoadKernel((CLAccelerator)accelerator, code.Name, code.Source, code.CVersion, out _, out _, out string? log);
                throw new CLException($"{GpuQueue.Describe(e)}: {Plain(log)}", e);
            }
        }

        public override void Launch(object kernel, int groups, int firstGroup, int? items)
        {
            object?[] arguments = [_kernel, _accelerator.DefaultStream, new KernelConfig(groups, GroupSize), kernel, firstGroup, items];
            _kernel.Launcher!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, items is null ? arguments[..^1] : arguments, null);
        }

        protected override int Allowed(int wanted) => _accelerator.EstimateGroupSize(_kernel, 0, wanted, out _);
    }
}
