using ResInv.Compute;
using static ResInv.Tests.Devices.Checks;
using static ResInv.Tests.Devices.Reference;

namespace ResInv.Tests.Devices;

/// <summary>The iterative solver's operations on any device, against plain loops.</summary>
internal static class MultigridChecks
{
    public static double[] Sweeps(ComputeDevice device, GridShape shape, int columns)
    {
        var site = new RandomSite(shape, 1, columns);
        IMultigridKernels kernels = device.Multigrid;
        double[] matrix = Assemble(site, site.Conductivity),
            x = site.Values(shape.Nodes * columns),
            b = site.Values(x.Length),
            y = site.Values(x.Length);
        double[] ax = Apply(shape, matrix, x, columns),
            residual = Add(b, -1, ax),
            magnitudes = [.. matrix.Chunk(27).Select(row => row.Sum(Math.Abs))];
        double[] numerators = site.Values(columns),
            denominators = [0, .. site.Values(columns - 1, 1, 2)];
        using DeviceArray<double> stencil = device.Upload(matrix),
            above = device.Upload(numerators),
            below = device.Upload(denominators);
        using DeviceElectrodes electrodes = site.ElectrodesOn(device);
        using Block xs = new(device, x, columns, 8),
            bs = new(device, b, columns, 0);
        return
        [
            .. Check(Currents(site, 2, columns - 3, columns), result => kernels.Inject(electrodes, 2, columns - 3, result)),
            .. Check(ax, result => kernels.Apply(shape, stencil, xs.Matrix, result)),
            .. Check(residual, result => kernels.Residual(shape, stencil, bs.Matrix, xs.Matrix, result)),
            .. Check(Add(x, 0.7, Divided(residual)), result => kernels.Relax(shape, stencil, 0.7, bs.Matrix, xs.Matrix, result)),
            .. Check(Add(new double[x.Length], 0.7, Divided(b)), result => kernels.Relax(shape, stencil, 0.7, bs.Matrix, null, result)),
            .. Check(x, result => kernels.CopyColumns(xs.Matrix, result)),
            .. Check(
                Add(y, -1, [.. x.Select((value, n) => n % columns == 0 ? 0 : value * numerators[n % columns] / denominators[n % columns])]),
                result => kernels.AddColumns(-1, above, below, xs.Matrix, result)
            ),
            .. Into(
                device,
                numerators,
                [
                    .. Enumerable
                        .Range(0, columns)
                        .Select(c => Enumerable.Range(0, shape.Nodes).Sum(node => x[(node * columns) + c] * b[(node * columns) + c])),
                ],
                dots => kernels.ColumnDots(xs.Matrix, bs.Matrix, dots)
            ),
        ];

        double[] Divided(double[] values) => [.. values.Select((value, n) => value / magnitudes[n / columns])];

        double[] Check(double[] expected, Action<DeviceMatrix<double>> operation) => Block.Check(device, y, expected, columns, operation);
    }

    public static double[] Transfers(ComputeDevice device, GridShape fine, int columns)
    {
        var site = new RandomSite(fine, 1, 1);
        var coarsening = new Coarsening([
            .. site.Widths.Select(widths =>
                Enumerable.Range(0, widths.Length + 1).Select(n => n + (0.2 * widths[n % widths.Length])).ToArray()
            ),
        ]);
        GridShape coarse = coarsening.Shape(1);
        (GridMap Up, GridMap Down) maps = coarsening.Maps(device, 0);
        using GridMap up = maps.Up,
            down = maps.Down;
        ILookup<int, (int Coarse, double Weight)> p = Entries(up);
        double[] matrix = Assemble(site, site.Conductivity),
            onFine = site.Values(fine.Nodes * columns),
            onCoarse = site.Values(coarse.Nodes * columns);
        double[] prolonged = [.. onFine],
            restricted = new double[onCoarse.Length],
            galerkin = new double[27 * coarse.Nodes];
        for (int n = 0; n < onFine.Length; n++)
        {
            foreach ((int node, double weight) in p[n / columns])
            {
                prolonged[n] += weight * onCoarse[(node * columns) + (n % columns)];
                restricted[(node * columns) + (n % columns)] += weight * onFine[n];
            }
        }

        foreach ((int row, int column, double value) in Reference.Entries(fine, matrix))
        {
            foreach (((int a, double left), (int b, double right)) in p[row].SelectMany(_ => p[column], (first, second) => (first, second)))
            {
                (int I, int J, int K) from = Indices(coarse, a),
                    to = Indices(coarse, b);
                galerkin[(27 * a) + coarse.Slot(to.I - from.I, to.J - from.J, to.K - from.K)] += left * value * right;
            }
        }

        using Block fineBlock = new(device, onFine, columns, 8),
            coarseBlock = new(device, onCoarse, columns, 0);
        using DeviceArray<double> fineStencil = device.Upload(matrix),
            coarseStencil = device.Upload(site.Values(galerkin.Length));
        device.Multigrid.Coarsen(down, up, fineStencil, coarseStencil);
        return
        [
            .. Close(galerkin, coarseStencil.ToArray(), 1e-13),
            .. Block.Check(device, onFine, prolonged, columns, y => device.Multigrid.Transfer(up, coarseBlock.Matrix, y, add: true)),
            .. Block.Check(device, onCoarse, restricted, columns, y => device.Multigrid.Transfer(down, fineBlock.Matrix, y, add: false)),
        ];
    }

    /// <summary>The rows of a map between grids, as the Kronecker product of its axes' maps.</summary>
    private static ILookup<int, (int, double)> Entries(GridMap map)
    {
        (int Row, int Column, double Weight)[] xs = Entries(map.X),
            ys = Entries(map.Y),
            zs = Entries(map.Z);
        return (from x in xs from y in ys from z in zs select (x, y, z)).ToLookup(
            e => map.To.Node(e.x.Row, e.y.Row, e.z.Row),
            e => (map.From.Node(e.x.Column, e.y.Column, e.z.Column), e.x.Weight * e.y.Weight * e.z.Weight)
        );
    }

    private static (int, int, double)[] Entries(AxisMap map)
    {
        (int[] starts, double[] weights) = (map.Starts.ToArray(), map.Weights.ToArray());
        return [.. map.Sources.ToArray().Select((source, at) => (Array.FindLastIndex(starts, start => start <= at), source, weights[at]))];
    }

    /// <summary>A matrix on a device, with spare columns that must not change.</summary>
    private sealed class Block(ComputeDevice device, double[] values, int columns, int spare) : IDisposable
    {
        private readonly DeviceArray<double> _array = device.Upload(Padded(values, columns, spare));

        public DeviceMatrix<double> Matrix => new(_array, values.Length / columns, columns, columns + spare);

        public static double[] Check(
            ComputeDevice device,
            double[] before,
            double[] expected,
            int columns,
            Action<DeviceMatrix<double>> operation
        )
        {
            using var block = new Block(device, before, columns, 16);
            operation(block.Matrix);
            return Close(Padded(expected, columns, 16), block._array.ToArray(), 1e-13);
        }

        public void Dispose() => _array.Dispose();

        private static double[] Padded(double[] values, int columns, int spare) =>
            [.. values.Chunk(columns).SelectMany(row => row.Concat(Enumerable.Repeat(0.01, spare)))];
    }
}
