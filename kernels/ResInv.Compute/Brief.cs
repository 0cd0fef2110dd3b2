namespace ResInv.Compute;

/// <summary>
/// The upper half of a single-precision number (bfloat16): its whole range, to within 0.4 %. A large Jacobian is held so, which halves
/// its memory and the time to read it. Its rounding errors are unbiased, and thousands of them average out in each product.
/// Rows of these start on whole cache lines, and products with them are summed in single precision.
/// </summary>
internal readonly struct Brief(ushort bits)
{
    /// <summary>So many fill a cache line.</summary>
    public const int PerLine = 32;

    /// <summary>Added to a float's bits, it makes cutting off their lower half round to the nearest.</summary>
    public const uint Rounding = 0x8000;

    private readonly ushort _bits = bits;

    public float Value => BitConverter.UInt32BitsToSingle((uint)_bits << 16);

    public static Brief Of(float value) => new((ushort)((BitConverter.SingleToUInt32Bits(value) + Rounding) >> 16));
}
