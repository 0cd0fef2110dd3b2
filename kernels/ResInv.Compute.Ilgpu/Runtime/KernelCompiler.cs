using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR.Types;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;
using ResInv.Compute.Ilgpu.Kernels;

namespace ResInv.Compute.Ilgpu.Runtime;

/// <summary>Turns a kernel's type into PTX or OpenCL C.</summary>
internal static partial class KernelCompiler
{
    /// <summary>The group size of an <see cref="IItemKernel"/>, where the device allows it.</summary>
    public const int ItemsPerGroup = 256;

    /// <summary>At O2 ILGPU infers every pointer's address space, which is faster, and which PoCL 3 needs.</summary>
    public static Context CreateContext() =>
        Context.Create(builder =>
            builder.Optimize(OptimizationLevel.O2).Inlining(InliningMode.Aggressive).DebugSymbols(DebugSymbolsMode.Disabled)
        );

    public static EntryPointDescription EntryOf(Type kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(
            typeof(Entry)
                .GetMethod(kernel.IsAssignableTo(typeof(IGroupKernel)) ? nameof(Entry.Groups) : nameof(Entry.Items))!
                .MakeGenericMethod(kernel)
        );

    /// <summary>The PTX or the OpenCL C.</summary>
    public static string Source(Accelerator accelerator, KernelCache cache, Type kernel, int groupSize) =>
        cache.GetOrAdd($"{kernel} {groupSize}", () => Translate(accelerator, kernel, groupSize));

    /// <summary>For ILGPU to load, on any accelerator but CUDA's.</summary>
    public static CompiledKernel Compile(Accelerator accelerator, KernelCache cache, Type kernel, int groupSize)
    {
        var specialization = new KernelSpecialization(groupSize, null);
        if (accelerator is not CLAccelerator openCl)
        {
            return accelerator.CompileKernel(EntryOf(kernel), specialization);
        }

        // ILGPU passes a view as its buffer, and apart from that its offset and length.
        const int fieldsPerView = 2;
        object types = typeof(Context)
            .GetProperty("TypeContext", BindingFlags.Instance | BindingFlags.NonPublic)!
            .GetValue(accelerator.Context)!;
        var entry = new SeparateViewEntryPoint(EntryOf(kernel), default, specialization, (TypeInformationManager)types, fieldsPerView);
        return new CLCompiledKernel(accelerator.Context, entry, null, Source(accelerator, cache, kernel, groupSize), openCl.CLStdVersion);
    }

    private static string Translate(Accelerator accelerator, Type kernel, int groupSize)
    {
        CompiledKernel compiled = accelerator.CompileKernel(EntryOf(kernel), new KernelSpecialization(groupSize, null));
        return compiled is PTXCompiledKernel ptx ? ptx.PTXAssembly : Mend(((CLCompiledKernel)compiled).Source);
    }

    private static string Mend(string source)
    {
        // ILGPU's barrier fences global memory only. By the standard, that leaves shared memory unordered.
        source = source.Replace("CLK_GLOBAL_MEM_FENCE", "CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE", StringComparison.Ordinal);

        // Its names count all that was compiled before, which would defeat the driver's cache.
        Dictionary<string, string> names = [];
        source = NumberedName()
            .Replace(source, name =>
                names.TryGetValue(name.Value, out string? known) ? known : names[name.Value] = $"{name.Groups[1]}_{names.Count}"
            );

        // It writes −1 as 4294967295, and PoCL would print the count of such warnings to the user's terminal.
        return "#pragma clang diagnostic ignored \"-Wconstant-conversion\"\n" + source;
    }

    [GeneratedRegex(@"\b(type|L)_\d+")]
    private static partial Regex NumberedName();
}
