using ResInv.Compute;

namespace ResInv.Tests.Devices;

/// <summary>Every device operation as the plainest loop that defines it, all in double precision.</summary>
internal static class Reference
{
    /// <summary>The stencils of a site, as [system][node][slot].</summary>
    public static double[] Assemble(RandomSite site, Tensor[] conductivity)
    {
        GridShape shape = site.Shape;
        double[] stencil = new double[site.Systems * shape.Nodes * shape.Slots];
        for (int s = 0; s < site.Systems; s++)
        {
            foreach ((_, int a, int b, double value) in CellEntries(site, s, conductivity))
            {
                (int I, int J, int K) p = Indices(shape, a),
                    q = Indices(shape, b);
                stencil[(((s * shape.Nodes) + a) * shape.Slots) + shape.Slot(q.I - p.I, q.J - p.J, q.K - p.K)] += value;
            }
        }

        return stencil;
    }

    /// <summary>The non-zero places of one system's matrix.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Entries(GridShape shape, double[] stencil, int system = 0)
    {
        for (int node = 0; node < shape.Nodes; node++)
        {
            (int i, int j, int k) = Indices(shape, node);
            for (int x = Math.Max(i - 1, 0); x < Math.Min(i + 2, shape.Nx); x++)
            {
                for (int y = Math.Max(j - 1, 0); y < Math.Min(j + 2, shape.Ny); y++)
                {
                    for (int z = Math.Max(k - 1, 0); z < Math.Min(k + 2, shape.Nz); z++)
                    {
                        yield return (
                            node,
                            shape.Node(x, y, z),
                            stencil[(((system * shape.Nodes) + node) * shape.Slots) + shape.Slot(x - i, y - j, z - k)]
                        );
                    }
                }
            }
        }
    }

    /// <summary>A x, for x as [system][node][column].</summary>
    public static double[] Apply(GridShape shape, double[] stencil, double[] x, int columns)
    {
        double[] y = new double[x.Length];
        for (int s = 0, first = 0; first < x.Length; s++, first += shape.Nodes * columns)
        {
            foreach ((int row, int column, double value) in Entries(shape, stencil, s))
            {
                for (int c = 0; c < columns; c++)
                {
                    y[first + (row * columns) + c] += value * x[first + (column * columns) + c];
                }
            }
        }

        return y;
    }

    /// <summary>The unit currents of some electrodes, as [system][node][stride].</summary>
    public static double[] Currents(RandomSite site, int first, int count, int stride)
    {
        double[] b = new double[site.Systems * site.Shape.Nodes * stride];
        for (int s = 0; s < site.Systems; s++)
        {
            for (int e = 0; e < count; e++)
            {
                foreach ((int node, double weight) in site.Contacts[first + e])
                {
                    b[(((s * site.Shape.Nodes) + node) * stride) + e] += weight;
                }
            }
        }

        return b;
    }

    public static double[] Measure(RandomSite site, double[] fields, int first, int count)
    {
        return Array.ConvertAll(site.Readings, r => Potential(r.A, r.M) - Potential(r.A, r.N) - Potential(r.B, r.M) + Potential(r.B, r.N));

        double Potential(int source, int at) =>
            at < 0 || source < first || source >= first + count
                ? 0
                : Enumerable
                    .Range(0, site.Systems)
                    .Sum(s =>
                        site.Weights[s]
                        * site.Contacts[at]
                            .Sum(c => c.Weight * fields[(((s * site.Shape.Nodes) + c.Node) * Fields.StrideFor(count)) + source - first])
                    );
    }

    /// <summary>The Jacobian, as [reading][component][zone].</summary>
    public static double[] Sensitivities(RandomSite site, Tensor[] derivatives, double[] fields, double[] rowScale)
    {
        double[] jacobian = new double[site.Readings.Length * derivatives.Length];
        int stride = Fields.StrideFor(site.Contacts.Length);
        for (int first = 0; first < derivatives.Length; first += site.Zones)
        {
            for (int s = 0; s < site.Systems; s++)
            {
                foreach ((int zone, int a, int b, double value) in CellEntries(site, s, derivatives[first..(first + site.Zones)]))
                {
                    for (int d = 0; d < site.Readings.Length; d++)
                    {
                        Quadrupole r = site.Readings[d];
                        jacobian[(d * derivatives.Length) + first + zone] -=
                            rowScale[d] * site.Weights[s] * (U(s, a, r.A) - U(s, a, r.B)) * value * (U(s, b, r.M) - U(s, b, r.N));
                    }
                }
            }
        }

        return jacobian;

        double U(int system, int node, int electrode) =>
            electrode < 0 ? 0 : fields[(((system * site.Shape.Nodes) + node) * stride) + electrode];
    }

    /// <summary>A x, for a matrix given entry by entry.</summary>
    public static double[] Product(int rows, Func<int, int, double> a, double[] x) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, x.Length).Sum(j => a(i, j) * x[j]))];

    public static (int I, int J, int K) Indices(GridShape shape, int node) =>
        (node / shape.Nz / shape.Ny, node / shape.Nz % shape.Ny, node % shape.Nz);

    /// <summary>Fails unless every value lies within a fraction of the largest expected one.</summary>
    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        double largest = expected.Max(Math.Abs);
        Assert.True(largest > 0, "The reference is all zeros.");
        for (int n = 0; n < expected.Count; n++)
        {
            if (!(Math.Abs(expected[n] - actual[n]) <= tolerance * largest))
            {
                Assert.Fail($"Value {n} is {actual[n]}, not {expected[n]}; the largest is {largest}.");
            }
        }
    }

    /// <summary>What each cell adds to the coupling of each two of its nodes.</summary>
    private static IEnumerable<(int Zone, int A, int B, double Value)> CellEntries(RandomSite site, int system, Tensor[] tensors)
    {
        GridShape shape = site.Shape,
            cells = new(shape.Nx - 1, shape.CellsY, shape.Nz - 1);
        int corners = shape.Is3D ? 8 : 4;
        for (int c = 0; c < cells.Nodes; c++)
        {
            (int i, int j, int k) = Indices(cells, c);
            int zone = site.ZoneOf(i, j, k),
                column = (i * cells.Ny) + j;
            var cell = new CellMatrix(
                tensors[zone],
                site.Widths[0][i],
                site.Widths[1][j],
                site.Widths[2][k],
                site.SlopeX[column],
                site.SlopeY[column]
            );
            for (int a = 0; a < corners; a++)
            {
                for (int b = 0; b < corners; b++)
                {
                    double value = shape.Is3D
                        ? cell.Stiffness3D(a, b)
                        : cell.Stiffness2D(a, b) + (site.SquaredWavenumbers[system] * cell.Mass2D(a, b));
                    yield return (
                        zone,
                        Node(a),
                        Node(b),
                        value + (a == b ? site.Leak[(system * shape.Nodes) + Node(a)] * cell.MeanConductivity : 0)
                    );
                }
            }

            int Node(int corner) =>
                shape.Is3D
                    ? shape.Node(i + (corner / 4), j + (corner / 2 % 2), k + (corner % 2))
                    : shape.Node(i + (corner / 2), 0, k + (corner % 2));
        }
    }
}
