using System.Runtime.InteropServices;
using System.Text;

namespace ResInv.Formats.Results.Hdf5;

/// <summary>An array in an HDF5 file, at the root or in a group directly under it.</summary>
/// <param name="Path">Such as "model/x".</param>
/// <param name="Data">An array of doubles, floats, ints or bytes, with the last index fastest; or a string.</param>
/// <param name="Columns">The length of a matrix's rows; 0 for a vector.</param>
/// <param name="Unit">Stored as the attribute "units", unless empty.</param>
internal sealed record Dataset(string Path, object Data, int Columns = 0, string Unit = "")
{
    public ReadOnlySpan<byte> Bytes =>
        Data switch
        {
            double[] values => MemoryMarshal.AsBytes<double>(values),
            float[] values => MemoryMarshal.AsBytes<float>(values),
            int[] values => MemoryMarshal.AsBytes<int>(values),
            string text => Encoding.UTF8.GetBytes(text),
            _ => (byte[])Data,
        };

    /// <summary>The Adler-32 sum (RFC 1950) of each dataset's path and then its bytes, in the order of the paths.</summary>
    public static uint Checksum(IEnumerable<Dataset> datasets)
    {
        List<Dataset> sorted = [.. datasets];
        sorted.Sort((p, q) => string.CompareOrdinal(p.Path, q.Path));
        uint sum = 1;
        foreach (Dataset dataset in sorted)
        {
            sum = Adler(Adler(sum, Encoding.UTF8.GetBytes(dataset.Path)), dataset.Bytes);
        }

        return sum;
    }

    private static uint Adler(uint sum, ReadOnlySpan<byte> bytes)
    {
        const int Prime = 65521,
            LongestRunWithoutOverflow = 5552;
        uint a = sum & 0xFFFF,
            b = sum >> 16;
        for (int start = 0; start < bytes.Length; start += LongestRunWithoutOverflow)
        {
            foreach (byte value in bytes.Slice(start, Math.Min(LongestRunWithoutOverflow, bytes.Length - start)))
            {
                a += value;
                b += a;
            }

            (a, b) = (a % Prime, b % Prime);
        }

        return (b << 16) | a;
    }
}
