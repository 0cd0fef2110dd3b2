using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// Potentials between any points on the surface of ground that does not change along a strike, on one small grid, in
/// about a millisecond. Lengths are in units of the electrodes' greatest distance from their centre.
/// </summary>
/// <remarks>
/// Finite volumes give (A + k²M) u = f for each wavenumber k along the strike. Every u is a sum of modes 1 / (k² + μ²),
/// which at a distance y along the strike are exp(−μy) / 2μ. So weights that turn the one into the other for all μ serve for any ground.
/// </remarks>
internal static class SectionSolver
{
    /// <summary>Cells under the electrodes, and cells of padding on each side.</summary>
    private const int Inner = 36,
        Padding = 6;

    private const int Columns = Inner + (2 * Padding) - 1,
        Rows = 12,
        Nodes = Columns * Rows,
        Stations = Inner + 1;

    /// <summary>Four to a decade, over all the modes that the grid has. It is a multiple of every vector width.</summary>
    private const int Wavenumbers = 16;

    private static readonly double[] K = [.. Enumerable.Range(0, Wavenumbers).Select(j => 0.04 * Math.Exp(0.58 * j))];
    private static readonly double[] Modes = [.. Enumerable.Range(0, 48).Select(i => 0.04 * Math.Exp(0.185 * i))];

    private static readonly double[][] Filter = Matrix<double>
        .Build.Dense(Modes.Length, Wavenumbers, (i, j) => Modes[i] * K[j] / ((K[j] * K[j]) + (Modes[i] * Modes[i])))
        .PseudoInverse()
        .ToRowArrays();

    /// <summary>
    /// Cell edges across the strike: finest in the middle, where a sounding's smallest squares are. The outermost are grounded.
    /// </summary>
    public static double[] Across { get; } = [.. Enumerable.Range(-(Inner / 2) - Padding, Columns + 2).Select(Edge)];

    /// <summary>Cell edges in depth. The last is grounded.</summary>
    public static double[] Down { get; } = [.. Enumerable.Range(0, Rows + 1).Select(k => 0.03 * (Math.Pow(1.7, k) - 1))];

    /// <summary>The potential at each surface node under the electrodes from a source at each, as [source, receiver, wavenumber].</summary>
    /// <param name="conductivity">Of each cell, by its place across and down.</param>
    public static double[] Solve(double[,] conductivity)
    {
        double[] table = new double[Stations * Stations * Wavenumbers];
        Lanes[] band = new Lanes[Nodes * (Rows + 1)],
            u = new Lanes[Nodes + Rows];
        for (int first = 0; first < Wavenumbers; first += Lanes.Count)
        {
            Assemble(conductivity, new Lanes(K, first) * new Lanes(K, first), band);
            Factorise(band);
            for (int source = 0; source < Stations; source++)
            {
                Substitute(band, NodeOf(source), u);
                for (int at = source; at < Stations; at++)
                {
                    u[NodeOf(at)].CopyTo(table, (((source * Stations) + at) * Wavenumbers) + first);
                    u[NodeOf(at)].CopyTo(table, (((at * Stations) + source) * Wavenumbers) + first);
                }
            }
        }

        return table;
    }

    /// <summary>How to read from such a table the potential between two points, by their places across and their distance along.</summary>
    public static Func<double[], double> Between(double source, double at, double along)
    {
        double[] decays = Array.ConvertAll(Modes, mode => Math.Exp(-mode * Math.Abs(along)) / 2),
            weights = new double[Wavenumbers];
        for (int j = 0; j < Wavenumbers; j++)
        {
            weights[j] = K[j] * Soundings.LeastSquares.Dot(Filter[j], decays);
        }

        ((int i, double s), (int n, double t)) = (Locate(source), Locate(at));
        return table =>
            double.Lerp(
                double.Lerp(Sum(table, i, n), Sum(table, i, n + 1), t),
                double.Lerp(Sum(table, i + 1, n), Sum(table, i + 1, n + 1), t),
                s
            );

        double Sum(double[] table, int from, int to) =>
            Soundings.LeastSquares.Dot(weights, table.AsSpan(((from * Stations) + to) * Wavenumbers, Wavenumbers));
    }

    private static double Edge(int i)
    {
        double inside = Math.Sinh(1.5 * Math.Min(Math.Abs(i), Inner / 2) / (Inner / 2)) / Math.Sinh(1.5);
        return Math.Sign(i) * (inside + (0.15 * (Math.Pow(2.2, Math.Max(0, Math.Abs(i) - (Inner / 2))) - 1)));
    }

    private static int NodeOf(int station) => (station + Padding - 1) * Rows;

    private static (int Station, double Share) Locate(double place)
    {
        int found = Array.BinarySearch(Across, place),
            edge = Math.Clamp(found >= 0 ? found : ~found - 1, Padding, Padding + Inner - 1);
        return (edge - Padding, (place - Across[edge]) / (Across[edge + 1] - Across[edge]));
    }

    // Each node's row holds its diagonal, and then its couplings to the nodes that follow it.
    private static void Assemble(double[,] sigma, Lanes kSquared, Lanes[] band)
    {
        Array.Clear(band);
        for (int i = 0; i < Columns; i++)
        {
            double left = Across[i + 1] - Across[i],
                right = Across[i + 2] - Across[i + 1];
            for (int k = 0; k < Rows; k++)
            {
                int above = Math.Max(0, k - 1),
                    row = ((i * Rows) + k) * (Rows + 1);
                double up = Down[k] - Down[above],
                    down = Down[k + 1] - Down[k];
                double west = ((sigma[i, above] * up) + (sigma[i, k] * down)) / 2,
                    east = ((sigma[i + 1, above] * up) + (sigma[i + 1, k] * down)) / 2;
                double north = k == 0 ? 0 : ((sigma[i, above] * left) + (sigma[i + 1, above] * right)) / 2 / up;
                double south = ((sigma[i, k] * left) + (sigma[i + 1, k] * right)) / 2 / down;
                band[row] = new Lanes((west / left) + (east / right) + north + south) + (kSquared * (((west * left) + (east * right)) / 2));
                band[row + 1] = new Lanes(k + 1 < Rows ? -south : 0);
                band[row + Rows] = new Lanes(i + 1 < Columns ? -east / right : 0);
            }
        }
    }

    // L D Lᵀ in place, with 1 / D on the diagonal
    private static void Factorise(Lanes[] band)
    {
        for (int node = 0; node < Nodes; node++)
        {
            Span<Lanes> row = band.AsSpan(node * (Rows + 1), Rows + 1);
            row[0] = Lanes.One / row[0];
            for (int a = 1; a <= Rows && node + a < Nodes; a++)
            {
                Lanes multiplier = row[a] * row[0];
                Span<Lanes> next = band.AsSpan((node + a) * (Rows + 1), Rows + 1 - a);
                for (int b = 0; b < next.Length; b++)
                {
                    next[b] -= multiplier * row[a + b];
                }

                row[a] = multiplier;
            }
        }
    }

    // By symmetry only the nodes from the source on are needed.
    private static void Substitute(Lanes[] band, int source, Lanes[] u)
    {
        Array.Clear(u);
        u[source] = Lanes.One;
        for (int node = source; node < Nodes; node++)
        {
            Span<Lanes> row = band.AsSpan(node * (Rows + 1), Rows + 1),
                near = u.AsSpan(node, Rows + 1);
            Lanes value = near[0];
            for (int a = 1; a < row.Length; a++)
            {
                near[a] -= row[a] * value;
            }
        }

        for (int node = Nodes - 1; node >= source; node--)
        {
            Span<Lanes> row = band.AsSpan(node * (Rows + 1), Rows + 1),
                near = u.AsSpan(node, Rows + 1);
            Lanes sum = near[0] * row[0];
            for (int a = Rows; a > 0; a--)
            {
                sum -= row[a] * near[a];
            }

            near[0] = sum;
        }
    }
}
