using System.Runtime.CompilerServices;
using ILGPU;
using ResInv.Compute.Ilgpu.Kernels;
using ResInv.Compute.Ilgpu.Runtime;

namespace ResInv.Compute.Ilgpu;

/// <summary>The products of a dense matrix on a GPU.</summary>
internal abstract class GpuMatrix
{
    /// <param name="device">Where the matrix is.</param>
    /// <param name="a">Of doubles, floats or <see cref="Brief"/> numbers.</param>
    public static GpuMatrix Of<T>(GpuDevice device, DeviceMatrix<T> a)
        where T : unmanaged
    {
        ArrayView<T> values = a.Values.View();
        return typeof(T) == typeof(Brief) ? new Words<BriefWord, Real32>(device, values.Cast<BriefWord>(), a.Rows, a.Columns, a.Stride)
            : typeof(T) == typeof(float) ? new Words<SingleWord, Real64>(device, values.Cast<SingleWord>(), a.Rows, a.Columns, a.Stride)
            : new Words<DoubleWord, Real64>(device, values.Cast<DoubleWord>(), a.Rows, a.Columns, a.Stride);
    }

    /// <summary>y = A x</summary>
    public abstract void Multiply(ArrayView<double> x, ArrayView<double> y);

    /// <summary>y += scale · Aᵀx, of the magnitudes of A if asked.</summary>
    public abstract void AddTransposed(double scale, bool magnitudes, ArrayView<double> x, ArrayView<double> y);

    /// <summary>y += AᵀW A x</summary>
    public abstract void AddNormalProduct(ArrayView<double> weights, ArrayView<double> x, ArrayView<double> y);

    private sealed class Words<TWord, TSum>(GpuDevice device, ArrayView<TWord> values, int rows, int columns, int stride) : GpuMatrix
        where TWord : unmanaged, IWord<TSum>
        where TSum : unmanaged, IReal<TSum>
    {
        private const int RoundedSlot = 1,
            ProductSlot = 0;

        /// <summary>A group's sums are written once and read once more, which is little beside this many rows.</summary>
        private const int LeastRowsPerGroup = 8;

        private static readonly int Entries = default(TWord).Entries;

        private readonly int _words = Team.Blocks(columns, Entries);

        // A few long rows would leave most of the device idle, so they are cut into spans.
        public override void Multiply(ArrayView<double> x, ArrayView<double> y)
        {
            int wanted = Math.Max(1, GpuDevice.BusyThreads / Team.Size / Math.Max(rows, 1));
            int span = Team.Size * Math.Max(32, Team.Blocks(_words, Team.Size * wanted)),
                parts = Math.Max(1, Team.Blocks(_words, span));
            ArrayView<double> sums = parts == 1 ? y : device.Parts<double>(parts, rows);
            device.Groups(new RowDotsKernel<TWord, TSum>(With(x), span, sums), (long)parts * rows, 8.0 * span);
            if (parts > 1)
            {
                device.AddParts(sums, parts, rows, 1, false, y);
            }
        }

        public override void AddTransposed(double scale, bool magnitudes, ArrayView<double> x, ArrayView<double> y)
        {
            int span = Math.Max(32, Team.Blocks(rows, Team.Blocks(GpuDevice.BusyThreads, Math.Max(_words, 1)))),
                parts = Team.Blocks(rows, span);
            ArrayView<TSum> sums = device.Parts<TSum>(parts, Entries * _words),
                factors = Rounded(x, rows, rows);
            var a = new WordRows<TWord, TSum>(new Rows<TWord>(values, stride / Entries), rows, _words, factors);
            device.Items(new ColumnSumsKernel<TWord, TSum>(a, span, magnitudes ? 1 : 0, factors, sums), (long)parts * _words, 8.0 * span);
            AddParts(sums, parts, scale, y);
        }

        public override void AddNormalProduct(ArrayView<double> weights, ArrayView<double> x, ArrayView<double> y)
        {
            // Each group keeps four rows and its sums in the cache. Where too few groups would fit, two passes are faster.
            long held = (long)_words * ((4 * Unsafe.SizeOf<TWord>()) + (Entries * Unsafe.SizeOf<TSum>()));
            int groups = (int)Math.Min(Math.Min(device.Limits.CacheBytes, device.BlockBytes) / held, GpuDevice.BusyThreads / Team.Size);
            if (groups < Math.Min(device.Limits.LeastGroups, Team.Blocks(rows, LeastRowsPerGroup)))
            {
                ArrayView<double> product = device.Memory.Workspace<double>(ProductSlot, rows);
                Multiply(x, product);
                device.Items(new WeighKernel(weights, product), rows, 24);
                AddTransposed(1, false, product, y);
                return;
            }

            int span = Math.Max(LeastRowsPerGroup, 4 * Team.Blocks(rows, 4 * groups)),
                parts = Team.Blocks(rows, span);
            ArrayView<TSum> sums = device.Parts<TSum>(parts, Entries * _words);
            device.Groups(
                new NormalKernel<TWord, TSum>(With(x), span, weights, new Rows<TSum>(sums, Entries * _words)),
                parts,
                8.0 * span * _words
            );
            AddParts(sums, parts, 1, y);
        }

        private WordRows<TWord, TSum> With(ArrayView<double> x) =>
            new(new Rows<TWord>(values, stride / Entries), rows, _words, Rounded(x, columns, Entries * _words));

        private ArrayView<TSum> Rounded(ArrayView<double> x, int count, int padded)
        {
            if (typeof(TSum) == typeof(Real64))
            {
                return x.Cast<TSum>();
            }

            ArrayView<Real32> rounded = device.Memory.Workspace<Real32>(RoundedSlot, padded);
            device.Items(new RoundKernel(x, count, rounded), padded, 12);
            return rounded.Cast<TSum>();
        }

        private void AddParts(ArrayView<TSum> sums, int parts, double scale, ArrayView<double> y) =>
            device.Items(new AddPartsKernel<TSum>(new Rows<TSum>(sums, Entries * _words), parts, scale, 1, y), columns, 8.0 * (parts + 2));
    }
}
