using ILGPU;

namespace ResInv.Compute.Ilgpu.Kernels;

// One thread per node and right-hand side: the threads of a node share its coefficients, and read whole rows of x.

internal enum Sweep
{
    Apply,
    Residual,
    Relax,
    RelaxFromZero,
}

/// <summary>54 flops per node and column; 216 bytes of stencil per node.</summary>
internal readonly struct SweepKernel(
    Sweep sweep,
    Stencils stencils,
    double damping,
    int columns,
    Rows<double> b,
    Rows<double> x,
    Rows<double> y
) : IItemKernel
{
    public void Run(int item)
    {
        int node = item / columns,
            column = item - (node * columns);
        double value = sweep == Sweep.RelaxFromZero ? 0 : stencils.Apply(x, node, column);
        if (sweep != Sweep.Apply)
        {
            value = b[node, column] - value;
        }

        if (sweep >= Sweep.Relax)
        {
            value *= damping / stencils.SumOfMagnitudes(node);
        }

        y[node, column] = sweep == Sweep.Relax ? x[node, column] + value : value;
    }
}

/// <summary>A <see cref="GridMap"/>, as a kernel sees it.</summary>
internal readonly struct AxisMaps(GridShape from, GridShape to, SparseRows x, SparseRows y, SparseRows z)
{
    public GridShape From { get; } = from;

    public GridShape To { get; } = to;

    public SparseRows X { get; } = x;

    public SparseRows Y { get; } = y;

    public SparseRows Z { get; } = z;
}

internal readonly struct TransferKernel(AxisMaps map, int columns, int add, Rows<double> x, Rows<double> y) : IItemKernel
{
    public void Run(int item)
    {
        int node = item / columns,
            column = item - (node * columns);
        Point at = Point.Of(node, map.To.Ny, map.To.Nz);
        double sum = add == 0 ? 0 : y[node, column];
        for (int p = map.X.Start(at.I); p < map.X.Start(at.I + 1); p++)
        {
            for (int q = map.Y.Start(at.J); q < map.Y.Start(at.J + 1); q++)
            {
                int line = map.From.Node(map.X.Column(p), map.Y.Column(q), 0);
                double weight = map.X.Weight(p) * map.Y.Weight(q);
                for (int r = map.Z.Start(at.K); r < map.Z.Start(at.K + 1); r++)
                {
                    sum += weight * map.Z.Weight(r) * x[line + map.Z.Column(r), column];
                }
            }
        }

        y[node, column] = sum;
    }
}

/// <summary>One entry of restriction · fine · prolongation per thread.</summary>
internal readonly struct CoarsenKernel(AxisMaps restriction, AxisMaps prolongation, Rows<double> fine, ArrayView<double> coarse)
    : IItemKernel
{
    public void Run(int item)
    {
        GridShape from = restriction.From;
        Point at = Point.Of(item / 27, restriction.To.Ny, restriction.To.Nz),
            step = Point.Of(item % 27, 3, 3);
        double sum = 0;
        for (int p = restriction.X.Start(at.I); p < restriction.X.Start(at.I + 1); p++)
        {
            int i = restriction.X.Column(p);
            var wx = new Reach(prolongation.X, i, from.Nx, at.I + step.I - 1);
            for (int q = restriction.Y.Start(at.J); q < restriction.Y.Start(at.J + 1); q++)
            {
                int j = restriction.Y.Column(q);
                var wy = new Reach(prolongation.Y, j, from.Ny, at.J + step.J - 1);
                for (int r = restriction.Z.Start(at.K); r < restriction.Z.Start(at.K + 1); r++)
                {
                    int k = restriction.Z.Column(r),
                        node = from.Node(i, j, k);
                    var wz = new Reach(prolongation.Z, k, from.Nz, at.K + step.K - 1);
                    sum +=
                        restriction.X.Weight(p)
                        * restriction.Y.Weight(q)
                        * restriction.Z.Weight(r)
                        * wx.Dot(Plane(node, 0, wy, wz), Plane(node, 9, wy, wz), Plane(node, 18, wy, wz));
                }
            }
        }

        coarse[item] = sum;
    }

    private double Plane(int node, int slot, Reach wy, Reach wz) =>
        wy.Dot(Line(node, slot, wz), Line(node, slot + 3, wz), Line(node, slot + 6, wz));

    private double Line(int node, int slot, Reach wz) => wz.Dot(fine[node, slot], fine[node, slot + 1], fine[node, slot + 2]);

    /// <summary>How much of one coarse node reaches a fine node and its two neighbours along an axis.</summary>
    private readonly struct Reach(SparseRows prolongation, int node, int nodes, int coarseNode)
    {
        private readonly double _before = node > 0 ? prolongation.At(node - 1, coarseNode) : 0;
        private readonly double _at = prolongation.At(node, coarseNode);
        private readonly double _after = node + 1 < nodes ? prolongation.At(node + 1, coarseNode) : 0;

        public double Dot(double before, double at, double after) => (_before * before) + (_at * at) + (_after * after);
    }
}

/// <summary>sums[part][column] = Σ x · y over every <paramref name="parts"/>-th row.</summary>
internal readonly struct ColumnDotsKernel(int rows, int columns, int parts, Rows<double> x, Rows<double> y, ArrayView<double> sums)
    : IItemKernel
{
    public void Run(int item)
    {
        int part = item / columns,
            column = item - (part * columns);
        double sum = 0;
        for (int row = part; row < rows; row += parts)
        {
            sum += x[row, column] * y[row, column];
        }

        sums[item] = sum;
    }
}

internal readonly struct AddColumnsKernel(
    double sign,
    ArrayView<double> numerators,
    ArrayView<double> denominators,
    int columns,
    Rows<double> x,
    Rows<double> y
) : IItemKernel
{
    public void Run(int item)
    {
        int row = item / columns,
            column = item - (row * columns);
        double denominator = denominators[column];
        if (denominator != 0)
        {
            y[row, column] += sign * numerators[column] / denominator * x[row, column];
        }
    }
}
