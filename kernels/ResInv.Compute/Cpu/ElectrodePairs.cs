namespace ResInv.Compute.Cpu;

/// <summary>The parts of a symmetric electrode-by-electrode matrix that a survey reads, and where each reading finds them.</summary>
internal sealed unsafe class ElectrodePairs
{
    private const int BandRows = 6;
    private const int TileColumns = 16;

    public ElectrodePairs(Quadrupole* readings, int count, int electrodes)
    {
        Stride = (electrodes + TileColumns - 1) / TileColumns * TileColumns;
        int bands = (electrodes + BandRows - 1) / BandRows,
            tiles = Stride / TileColumns;
        Size = (electrodes * Stride) + TileColumns;
        bool[] used = new bool[bands * tiles];
        Lookups = new int[4L * count];
        for (int d = 0; d < count; d++)
        {
            (int a, int b, int m, int n) = readings[d];
            (Lookups[4 * d], Lookups[(4 * d) + 1], Lookups[(4 * d) + 2], Lookups[(4 * d) + 3]) = (
                Use(a, m),
                Use(a, n),
                Use(b, m),
                Use(b, n)
            );
        }

        List<Run> runs = [];
        for (int band = 0; band < bands; band++)
        {
            for (int tile = 0; tile < tiles; tile++)
            {
                int first = tile;
                while (tile < tiles && used[(band * tiles) + tile])
                {
                    tile++;
                }

                if (tile > first)
                {
                    runs.Add(
                        new Run(
                            band * BandRows,
                            Math.Min(BandRows, electrodes - (band * BandRows)),
                            first * TileColumns,
                            (tile - first) * TileColumns
                        )
                    );
                }
            }
        }

        Runs = [.. runs];

        // A remote electrode reads the spare entry at the end, which stays zero.
        int Use(int p, int q)
        {
            (int row, int column) = (Math.Min(p, q), Math.Max(p, q));
            if (row < 0)
            {
                return Size - 1;
            }

            used[(row / BandRows * tiles) + (column / TileColumns)] = true;
            return (row * Stride) + column;
        }
    }

    public int Stride { get; }

    public int Size { get; }

    /// <summary>Four offsets per reading: AM, AN, BM, BN.</summary>
    public int[] Lookups { get; }

    public Run[] Runs { get; }

    public sealed record Run(int Row, int Rows, int Column, int Columns);
}
