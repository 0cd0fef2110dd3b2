using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ResInv.Compute.Cpu;

/// <summary>One register width, so that a kernel is written once for AVX-512, AVX2 and Arm.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Bytes { get; }

    /// <summary>Whether there are 32 vector registers, and not 16.</summary>
    static abstract bool ManyRegisters { get; }

    static abstract TVector Load(void* source);

    static abstract void Store(TVector value, void* destination);

    static abstract TVector Broadcast<T>(T value)
        where T : unmanaged;

    static abstract TVector MultiplyAdd<T>(TVector a, TVector b, TVector sum)
        where T : unmanaged;

    /// <summary>Loads as many values as a register holds doubles, widening floats.</summary>
    static abstract TVector LoadAsDoubles<T>(T* source)
        where T : unmanaged;

    static abstract void StoreAsFloats(TVector doubles, float* destination);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Abs(TVector doubles);

    static abstract double Sum(TVector doubles);

    static abstract float SumFloats(TVector floats);

    static abstract TVector And(TVector a, TVector b);

    /// <summary>Moves the lower half of each 32-bit lane into the upper one.</summary>
    static abstract TVector ShiftUp16(TVector words);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Bytes => 64;

    public static bool ManyRegisters => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(void* source) => *(Vector512<double>*)source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<double> value, void* destination) => *(Vector512<double>*)destination = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Broadcast<T>(T value)
        where T : unmanaged => Vector512.Create(value).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd<T>(Vector512<double> a, Vector512<double> b, Vector512<double> sum)
        where T : unmanaged =>
        typeof(T) == typeof(double)
            ? Vector512.MultiplyAddEstimate(a, b, sum)
            : Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), sum.AsSingle()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LoadAsDoubles<T>(T* source)
        where T : unmanaged =>
        typeof(T) == typeof(double) ? Load(source) : Avx512F.ConvertToVector512Double(Vector256.Load((float*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreAsFloats(Vector512<double> doubles, float* destination) =>
        Avx512F.ConvertToVector256Single(doubles).Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Abs(Vector512<double> doubles) => Vector512.Abs(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> doubles) => Vector512.Sum(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumFloats(Vector512<double> floats) => Vector512.Sum(floats.AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> And(Vector512<double> a, Vector512<double> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ShiftUp16(Vector512<double> words) => (words.AsUInt32() << 16).AsDouble();
}

internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Bytes => 32;

    public static bool ManyRegisters => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(void* source) => *(Vector256<double>*)source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<double> value, void* destination) => *(Vector256<double>*)destination = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Broadcast<T>(T value)
        where T : unmanaged => Vector256.Create(value).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> MultiplyAdd<T>(Vector256<double> a, Vector256<double> b, Vector256<double> sum)
        where T : unmanaged =>
        typeof(T) == typeof(double)
            ? Vector256.MultiplyAddEstimate(a, b, sum)
            : Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), sum.AsSingle()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> LoadAsDoubles<T>(T* source)
        where T : unmanaged => typeof(T) == typeof(double) ? Load(source) : Avx.ConvertToVector256Double(Vector128.Load((float*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreAsFloats(Vector256<double> doubles, float* destination) =>
        Avx.ConvertToVector128Single(doubles).Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Abs(Vector256<double> doubles) => Vector256.Abs(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> doubles) => Vector256.Sum(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumFloats(Vector256<double> floats) => Vector256.Sum(floats.AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> And(Vector256<double> a, Vector256<double> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> ShiftUp16(Vector256<double> words) => (words.AsUInt32() << 16).AsDouble();
}

internal readonly unsafe struct Lanes128 : ILanes<Vector128<double>>
{
    public static int Bytes => 16;

    public static bool ManyRegisters => !X86Base.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Load(void* source) => *(Vector128<double>*)source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector128<double> value, void* destination) => *(Vector128<double>*)destination = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Broadcast<T>(T value)
        where T : unmanaged => Vector128.Create(value).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> MultiplyAdd<T>(Vector128<double> a, Vector128<double> b, Vector128<double> sum)
        where T : unmanaged =>
        typeof(T) == typeof(double)
            ? Vector128.MultiplyAddEstimate(a, b, sum)
            : Vector128.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), sum.AsSingle()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> LoadAsDoubles<T>(T* source)
        where T : unmanaged =>
        typeof(T) == typeof(double) ? Load(source) : Vector128.WidenLower(Vector128.CreateScalar(*(double*)source).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreAsFloats(Vector128<double> doubles, float* destination) =>
        *(double*)destination = Vector128.Narrow(doubles, doubles).AsDouble().ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Subtract(Vector128<double> a, Vector128<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Abs(Vector128<double> doubles) => Vector128.Abs(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector128<double> doubles) => Vector128.Sum(doubles);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumFloats(Vector128<double> floats) => Vector128.Sum(floats.AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> And(Vector128<double> a, Vector128<double> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> ShiftUp16(Vector128<double> words) => (words.AsUInt32() << 16).AsDouble();
}
