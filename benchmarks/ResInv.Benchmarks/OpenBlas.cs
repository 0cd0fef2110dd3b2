using System.Runtime.InteropServices;

namespace ResInv.Benchmarks;

/// <summary>The system's OpenBLAS, which CHOLMOD also calls.</summary>
internal static unsafe partial class OpenBlas
{
    public const int RowMajor = 101,
        AsIs = 111;

    private const string Library = "libopenblas.so.0";

    /// <summary>The processor whose kernels it runs.</summary>
    public static string Core => Marshal.PtrToStringAnsi(CoreName()) ?? "";

    [LibraryImport(Library, EntryPoint = "openblas_set_num_threads")]
    public static partial void SetThreads(int threads);

    [LibraryImport(Library, EntryPoint = "cblas_dgemm")]
    public static partial void Product(
        int order,
        int formA,
        int formB,
        int m,
        int n,
        int k,
        double alpha,
        double* a,
        int strideA,
        double* b,
        int strideB,
        double beta,
        double* c,
        int strideC
    );

    [LibraryImport(Library, EntryPoint = "openblas_get_corename")]
    private static partial nint CoreName();
}
