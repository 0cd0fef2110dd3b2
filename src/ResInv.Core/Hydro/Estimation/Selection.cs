using System.Runtime.CompilerServices;

namespace ResInv.Core.Hydro;

/// <summary>Order statistics in linear time. Sorting every cell's draws would cost more than drawing them.</summary>
internal static class Selection
{
    /// <summary>
    /// Moves the value of a rank (from 0) to its place, with none greater before it and none smaller after, and returns it. There must be
    /// no NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double a = values[0],
                b = values[values.Length / 2],
                pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), values[^1]));
            int split = MoveToFront(values, pivot);
            if (split == 0)
            {
                // The pivot is the least value: set all its equals aside.
                split = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < split)
                {
                    return pivot;
                }
            }

            values = rank < split ? values[..split] : values[split..];
            rank -= rank < split ? 0 : split;
        }

        return values[0];
    }

    // Lomuto's partition without a branch, which random values would mispredict half of the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += Unsafe.BitCast<bool, byte>(value < limit);
        }

        return front;
    }
}
