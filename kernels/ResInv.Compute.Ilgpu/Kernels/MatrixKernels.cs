using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

// Products with a dense matrix. A thread reads one word of it at a time, and sums in the precision TSum.

/// <summary>A word of a matrix: one entry, or two neighbours in a row.</summary>
internal interface IWord<TSum>
    where TSum : unmanaged, IReal<TSum>
{
    int Entries { get; }

    TSum First { get; }

    /// <summary>Zero if there is only one.</summary>
    TSum Second { get; }
}

internal readonly struct DoubleWord(double value) : IWord<Real64>
{
    public int Entries => 1;

    public Real64 First => new(value);

    public Real64 Second => default;
}

internal readonly struct SingleWord(float value) : IWord<Real64>
{
    public int Entries => 1;

    public Real64 First => new(value);

    public Real64 Second => default;
}

/// <summary>Two <see cref="Brief"/> numbers.</summary>
internal readonly struct BriefWord(uint bits) : IWord<Real32>
{
    public int Entries => 2;

    public Real32 First => new(Interop.IntAsFloat(bits << 16));

    public Real32 Second => new(Interop.IntAsFloat(bits & 0xFFFF0000));
}

/// <summary>A matrix, and the vector that its rows are multiplied by, rounded and padded to whole words.</summary>
internal readonly struct WordRows<TWord, TSum>(Rows<TWord> a, int rows, int words, ArrayView<TSum> x)
    where TWord : unmanaged, IWord<TSum>
    where TSum : unmanaged, IReal<TSum>
{
    public int Rows => rows;

    public int Words => words;

    /// <summary>A row beyond the last repeats it.</summary>
    public TWord At(int row, int word) => a[Math.Min(row, rows - 1), word];

    /// <summary>A word's part of its row's product with x.</summary>
    public TSum Times(int row, int word)
    {
        TWord entries = At(row, word);
        TSum first = entries.First.Times(x[word * entries.Entries]);
        return entries.Entries == 1 ? first : first.Plus(entries.Second.Times(x[(2 * word) + 1]));
    }
}

/// <summary>y = x in single precision, with zeros beyond x's <paramref name="count"/> values.</summary>
internal readonly struct RoundKernel(ArrayView<double> x, int count, ArrayView<Real32> y) : IItemKernel
{
    public void Run(int item) => y[item] = new Real32(item < count ? (float)x[item] : 0);
}

/// <summary>sums[part][row] = A[row, ·] x over one <paramref name="span"/> of words, one group each.</summary>
internal readonly struct RowDotsKernel<TWord, TSum>(WordRows<TWord, TSum> a, int span, ArrayView<double> sums) : IGroupKernel
    where TWord : unmanaged, IWord<TSum>
    where TSum : unmanaged, IReal<TSum>
{
    public void Run(int group)
    {
        ArrayView<TSum> shared = SharedMemory.Allocate<TSum>(Team.Size);
        int part = group / a.Rows,
            row = group - (part * a.Rows),
            thread = Group.IdxX;
        TSum sum = default;
        for (int word = (part * span) + thread, end = Math.Min(a.Words, (part + 1) * span); word < end; word += Team.Size)
        {
            sum = sum.Plus(a.Times(row, word));
        }

        shared[thread] = sum;
        Group.Barrier();
        if (thread < 8)
        {
            shared[thread] = Team.SumOfEight(shared, thread, 8);
        }

        Group.Barrier();
        if (thread == 0)
        {
            sums[group] = Team.SumOfEight(shared, 0, 1).Value;
        }
    }
}

/// <summary>sums[part][column] = Σ x[row] A[row, column] over one <paramref name="span"/> of rows, of |A| if asked.</summary>
internal readonly struct ColumnSumsKernel<TWord, TSum>(
    WordRows<TWord, TSum> a,
    int span,
    int magnitudes,
    ArrayView<TSum> x,
    ArrayView<TSum> sums
) : IItemKernel
    where TWord : unmanaged, IWord<TSum>
    where TSum : unmanaged, IReal<TSum>
{
    public void Run(int item)
    {
        int part = item / a.Words,
            word = item - (part * a.Words);
        TSum first = default,
            second = default;
        for (int row = part * span, end = Math.Min(a.Rows, row + span); row < end; row++)
        {
            TWord entries = a.At(row, word);
            first = first.Plus(x[row].Times(magnitudes == 0 ? entries.First : entries.First.Magnitude()));
            second = second.Plus(x[row].Times(magnitudes == 0 ? entries.Second : entries.Second.Magnitude()));
        }

        sums[item * default(TWord).Entries] = first;
        if (default(TWord).Entries == 2)
        {
            sums[(2 * item) + 1] = second;
        }
    }
}

/// <summary>
/// sums[group] = AᵀW A x over one <paramref name="span"/> of rows. A group takes four rows at a time: it finds their products with x,
/// and adds them to its sums while they are still in the cache. So A comes from memory once.
/// </summary>
internal readonly struct NormalKernel<TWord, TSum>(WordRows<TWord, TSum> a, int span, ArrayView<double> weights, Rows<TSum> sums)
    : IGroupKernel
    where TWord : unmanaged, IWord<TSum>
    where TSum : unmanaged, IReal<TSum>
{
    private const int Factors = 4 * Team.Size;

    public void Run(int group)
    {
        ArrayView<TSum> shared = SharedMemory.Allocate<TSum>(Factors + 4);
        int thread = Group.IdxX,
            first = group * span,
            end = Math.Min(a.Rows, first + span);
        for (int row = first; row < end; row += 4)
        {
            TSum s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (int word = thread; word < a.Words; word += Team.Size)
            {
                (s0, s1) = (s0.Plus(a.Times(row, word)), s1.Plus(a.Times(row + 1, word)));
                (s2, s3) = (s2.Plus(a.Times(row + 2, word)), s3.Plus(a.Times(row + 3, word)));
            }

            (shared[thread], shared[Team.Size + thread]) = (s0, s1);
            (shared[(2 * Team.Size) + thread], shared[(3 * Team.Size) + thread]) = (s2, s3);
            Group.Barrier();
            if (thread < 32)
            {
                int at = ((thread >> 3) * Team.Size) + (thread & 7);
                shared[at] = Team.SumOfEight(shared, at, 8);
            }

            Group.Barrier();
            if (thread < 4)
            {
                double weight = row + thread < end ? weights[row + thread] : 0;
                shared[Factors + thread] = default(TSum).From(weight * Team.SumOfEight(shared, thread * Team.Size, 1).Value);
            }

            Group.Barrier();
            AddRows(group, row, row == first, shared[Factors], shared[Factors + 1], shared[Factors + 2], shared[Factors + 3]);
        }
    }

    private void AddRows(int group, int row, bool isFirst, TSum f0, TSum f1, TSum f2, TSum f3)
    {
        for (int word = Group.IdxX; word < a.Words; word += Team.Size)
        {
            TWord w0 = a.At(row, word),
                w1 = a.At(row + 1, word),
                w2 = a.At(row + 2, word),
                w3 = a.At(row + 3, word);
            Add(
                group,
                word * w0.Entries,
                isFirst,
                f0.Times(w0.First).Plus(f1.Times(w1.First)).Plus(f2.Times(w2.First)).Plus(f3.Times(w3.First))
            );
            if (w0.Entries == 2)
            {
                Add(
                    group,
                    (2 * word) + 1,
                    isFirst,
                    f0.Times(w0.Second).Plus(f1.Times(w1.Second)).Plus(f2.Times(w2.Second)).Plus(f3.Times(w3.Second))
                );
            }
        }
    }

    private void Add(int group, int column, bool isFirst, TSum value) =>
        sums[group, column] = isFirst ? value : sums[group, column].Plus(value);
}

/// <summary>The second half of every reduction: y = scale · Σ sums[part], in order, added to y if asked.</summary>
internal readonly struct AddPartsKernel<T>(Rows<T> sums, int parts, double scale, int add, ArrayView<double> y) : IItemKernel
    where T : unmanaged, IReal<T>
{
    public void Run(int item)
    {
        T sum = default;
        for (int part = 0; part < parts; part++)
        {
            sum = sum.Plus(sums[part, item]);
        }

        y[item] = (add == 0 ? 0 : y[item]) + (scale * sum.Value);
    }
}
