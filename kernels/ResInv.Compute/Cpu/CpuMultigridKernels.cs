using System.Numerics;
using System.Runtime.CompilerServices;

namespace ResInv.Compute.Cpu;

/// <summary>The iterative solver's loops. They are bound by memory, so the portable vector width is enough.</summary>
internal sealed unsafe class CpuMultigridKernels(Workers workers) : IMultigridKernels
{
    private const int RowsPerTask = 8192;

    private enum Sweep
    {
        Apply,
        Residual,
        Relax,
    }

    private static int Lanes => Vector<double>.Count;

    public void Inject(DeviceElectrodes electrodes, int first, int count, DeviceMatrix<double> b)
    {
        ForRows(b.Rows, (from, to) =>
        {
            for (int node = from; node < to; node++)
            {
                new Span<double>(Row(b, node), b.Columns).Clear();
            }
        });
        int* starts = electrodes.Starts.Pointer();
        for (int e = 0; e < count; e++)
        {
            for (int at = starts[first + e]; at < starts[first + e + 1]; at++)
            {
                Row(b, electrodes.Nodes.Pointer()[at])[e] += electrodes.Weights.Pointer()[at];
            }
        }
    }

    public void Apply(GridShape shape, DeviceArray<double> stencil, DeviceMatrix<double> x, DeviceMatrix<double> y) =>
        workers.For(shape.Nx, (i, _) => SweepPlane(Sweep.Apply, shape, i, stencil.Pointer(), 0, x, x, y));

    public void Residual(
        GridShape shape,
        DeviceArray<double> stencil,
        DeviceMatrix<double> b,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    ) => workers.For(shape.Nx, (i, _) => SweepPlane(Sweep.Residual, shape, i, stencil.Pointer(), 0, b, x, y));

    public void Relax(
        GridShape shape,
        DeviceArray<double> stencil,
        double damping,
        DeviceMatrix<double> b,
        DeviceMatrix<double>? x,
        DeviceMatrix<double> y
    )
    {
        if (x is { } start)
        {
            workers.For(shape.Nx, (i, _) => SweepPlane(Sweep.Relax, shape, i, stencil.Pointer(), damping, b, start, y));
        }
        else
        {
            ForRows(y.Rows, (from, to) => RelaxFromZero(from, to, stencil.Pointer(), damping, b, y));
        }
    }

    public void Transfer(GridMap map, DeviceMatrix<double> x, DeviceMatrix<double> y, bool add) =>
        workers.For(map.To.Nx, (i, _) => TransferPlane(map, i, x, y, add));

    public void Coarsen(GridMap restriction, GridMap prolongation, DeviceArray<double> fine, DeviceArray<double> coarse) =>
        workers.For(restriction.To.Nx, (i, _) => CoarsenPlane(restriction, prolongation, i, fine.Pointer(), coarse.Pointer()));

    public void ColumnDots(DeviceMatrix<double> x, DeviceMatrix<double> y, DeviceSpan<double> dots)
    {
        int tasks = (x.Rows + RowsPerTask - 1) / RowsPerTask;
        double* partial = workers[0].Get<double>(Scratch.Slot.Rows, (long)tasks * x.Columns),
            total = dots.Pointer();
        ForRows(x.Rows, (from, to) => DotRows(from, to, x, y, partial + (from / RowsPerTask * x.Columns)));
        new Span<double>(total, x.Columns).Clear();
        for (int at = 0; at < tasks * x.Columns; at++)
        {
            total[at % x.Columns] += partial[at];
        }
    }

    public void AddColumns(
        double sign,
        DeviceSpan<double> numerators,
        DeviceSpan<double> denominators,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    )
    {
        double* factors = workers[0].Get<double>(Scratch.Slot.Rows, x.Columns);
        for (int c = 0; c < x.Columns; c++)
        {
            factors[c] = denominators.Pointer()[c] == 0 ? 0 : sign * numerators.Pointer()[c] / denominators.Pointer()[c];
        }

        ForRows(x.Rows, (from, to) => AddRows(from, to, factors, x, y));
    }

    public void CopyColumns(DeviceMatrix<double> x, DeviceMatrix<double> y) =>
        ForRows(x.Rows, (from, to) =>
            SimdKernels.Widest.CopyRows(to - from, x.Columns, Row(x, from), x.Stride, null, Row(y, from), y.Stride, null)
        );

    private static double* Row(DeviceMatrix<double> matrix, long node) => matrix.Values.Pointer() + (node * matrix.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Magnitudes(double* row)
    {
        Vector<double> sum = default;
        for (int slot = 0; slot < 24; slot += Lanes)
        {
            sum += Vector.Abs(Vector.Load(row + slot));
        }

        return Vector.Sum(sum) + Math.Abs(row[24]) + Math.Abs(row[25]) + Math.Abs(row[26]);
    }

    // 54 flops per node and column; 216 bytes of stencil per node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SweepPlane(
        Sweep sweep,
        GridShape shape,
        int i,
        double* stencil,
        double damping,
        DeviceMatrix<double> b,
        DeviceMatrix<double> x,
        DeviceMatrix<double> y
    )
    {
        nint* lines = stackalloc nint[9];
        nint step = x.Stride;
        for (int j = 0; j < shape.Ny; j++)
        {
            // A neighbour off the grid has a zero coefficient, so any node may stand in for it.
            for (int line = 0; line < 9; line++)
            {
                lines[line] = (nint)Row(
                    x,
                    shape.Node(Math.Clamp(i + (line / 3) - 1, 0, shape.Nx - 1), Math.Clamp(j + (line % 3) - 1, 0, shape.Ny - 1), 0)
                );
            }

            long first = shape.Node(i, j, 0);
            double* a = stencil + (first * 27),
                source = Row(b, first),
                target = Row(y, first);
            for (nint k = 0; k < shape.Nz; k++, a += 27, source += b.Stride, target += y.Stride)
            {
                nint above = k > 0 ? -step : 0,
                    below = k + 1 < shape.Nz ? step : 0;
                double scale = sweep == Sweep.Relax ? damping / Magnitudes(a) : 1;
                for (nint c = 0; c < y.Columns; c += Lanes)
                {
                    Vector<double> s0 = default,
                        s1 = default,
                        s2 = default;
                    double* coefficients = a;
                    for (nint line = 0; line < 9; line++, coefficients += 3)
                    {
                        double* u = (double*)lines[line] + (k * step) + c;
                        s0 = Vector.MultiplyAddEstimate(new Vector<double>(coefficients[0]), Vector.Load(u + above), s0);
                        s1 = Vector.MultiplyAddEstimate(new Vector<double>(coefficients[1]), Vector.Load(u), s1);
                        s2 = Vector.MultiplyAddEstimate(new Vector<double>(coefficients[2]), Vector.Load(u + below), s2);
                    }

                    Vector<double> result = sweep == Sweep.Apply ? s0 + s1 + s2 : (Vector.Load(source + c) - (s0 + s1 + s2)) * scale;
                    (sweep == Sweep.Relax ? result + Vector.Load((double*)lines[4] + (k * step) + c) : result).Store(target + c);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RelaxFromZero(int from, int to, double* stencil, double damping, DeviceMatrix<double> b, DeviceMatrix<double> y)
    {
        double* source = Row(b, from),
            target = Row(y, from);
        for (long node = from; node < to; node++, source += b.Stride, target += y.Stride)
        {
            double scale = damping / Magnitudes(stencil + (node * 27));
            for (int c = 0; c < y.Columns; c += Lanes)
            {
                (Vector.Load(source + c) * scale).Store(target + c);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransferPlane(GridMap map, int i, DeviceMatrix<double> x, DeviceMatrix<double> y, bool add)
    {
        HostMap mx = new(map.X),
            my = new(map.Y),
            mz = new(map.Z);
        for (int j = 0; j < map.To.Ny; j++)
        {
            double* line = Row(y, map.To.Node(i, j, 0));
            for (int k = 0; !add && k < map.To.Nz; k++)
            {
                new Span<double>(line + ((nint)k * y.Stride), y.Columns).Clear();
            }

            for (int p = mx.Starts[i]; p < mx.Starts[i + 1]; p++)
            {
                for (int q = my.Starts[j]; q < my.Starts[j + 1]; q++)
                {
                    double* sources = Row(x, map.From.Node(mx.Sources[p], my.Sources[q], 0)),
                        target = line;
                    for (int k = 0; k < map.To.Nz; k++, target += y.Stride)
                    {
                        for (int r = mz.Starts[k]; r < mz.Starts[k + 1]; r++)
                        {
                            var weight = new Vector<double>(mx.Weights[p] * my.Weights[q] * mz.Weights[r]);
                            double* source = sources + ((nint)mz.Sources[r] * x.Stride);
                            for (int c = 0; c < y.Columns; c += Lanes)
                            {
                                Vector.MultiplyAddEstimate(weight, Vector.Load(source + c), Vector.Load(target + c)).Store(target + c);
                            }
                        }
                    }
                }
            }
        }
    }

    // Each fine row is contracted one axis at a time with a 3 × 3 matrix from its offsets to the coarse ones.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CoarsenPlane(GridMap restriction, GridMap prolongation, int i, double* fine, double* coarse)
    {
        HostMap rx = new(restriction.X),
            ry = new(restriction.Y),
            rz = new(restriction.Z),
            px = new(prolongation.X),
            py = new(prolongation.Y),
            pz = new(prolongation.Z);
        GridShape from = restriction.From,
            to = restriction.To;
        double* wx = stackalloc double[9],
            wy = stackalloc double[9],
            wz = stackalloc double[9],
            sumY = stackalloc double[27],
            sumZ = stackalloc double[27];
        for (int column = 0; column < to.Ny * to.Nz; column++)
        {
            int j = column / to.Nz,
                k = column % to.Nz;
            double* row = coarse + (27L * to.Node(i, j, k));
            new Span<double>(row, 27).Clear();
            for (int p = rx.Starts[i]; p < rx.Starts[i + 1]; p++)
            {
                new Span<double>(sumY, 27).Clear();
                for (int q = ry.Starts[j]; q < ry.Starts[j + 1]; q++)
                {
                    new Span<double>(sumZ, 27).Clear();
                    for (int r = rz.Starts[k]; r < rz.Starts[k + 1]; r++)
                    {
                        pz.Offsets(rz.Sources[r], from.Nz, k, rz.Weights[r], wz);
                        Contract(fine + (27L * from.Node(rx.Sources[p], ry.Sources[q], rz.Sources[r])), wz, 1, sumZ);
                    }

                    py.Offsets(ry.Sources[q], from.Ny, j, ry.Weights[q], wy);
                    Contract(sumZ, wy, 3, sumY);
                }

                px.Offsets(rx.Sources[p], from.Nx, i, rx.Weights[p], wx);
                Contract(sumY, wx, 9, row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Contract(double* source, double* w, int step, double* target)
    {
        for (int outer = 0; outer < 27; outer += 3 * step)
        {
            for (int slot = outer; slot < outer + step; slot++)
            {
                double a = source[slot],
                    b = source[slot + step],
                    c = source[slot + (2 * step)];
                target[slot] += (a * w[0]) + (b * w[3]) + (c * w[6]);
                target[slot + step] += (a * w[1]) + (b * w[4]) + (c * w[7]);
                target[slot + (2 * step)] += (a * w[2]) + (b * w[5]) + (c * w[8]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DotRows(int from, int to, DeviceMatrix<double> x, DeviceMatrix<double> y, double* dots)
    {
        for (int c = 0; c < x.Columns; c += Lanes)
        {
            Vector<double> sum = default;
            double* a = Row(x, from) + c,
                b = Row(y, from) + c;
            for (int node = from; node < to; node++, a += x.Stride, b += y.Stride)
            {
                sum = Vector.MultiplyAddEstimate(Vector.Load(a), Vector.Load(b), sum);
            }

            sum.Store(dots + c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRows(int from, int to, double* factors, DeviceMatrix<double> x, DeviceMatrix<double> y)
    {
        double* source = Row(x, from),
            target = Row(y, from);
        for (int node = from; node < to; node++, source += x.Stride, target += y.Stride)
        {
            for (int c = 0; c < x.Columns; c += Lanes)
            {
                Vector.MultiplyAddEstimate(Vector.Load(factors + c), Vector.Load(source + c), Vector.Load(target + c)).Store(target + c);
            }
        }
    }

    private void ForRows(int rows, Action<int, int> body) =>
        workers.For((rows + RowsPerTask - 1) / RowsPerTask, (task, _) =>
            body(task * RowsPerTask, Math.Min(rows, (task + 1) * RowsPerTask))
        );

    private readonly struct HostMap(AxisMap map)
    {
        public int* Starts { get; } = map.Starts.Pointer();

        public int* Sources { get; } = map.Sources.Pointer();

        public double* Weights { get; } = map.Weights.Pointer();

        /// <summary>w[3d + e] = scale · the prolongation from coarse node (centre + e − 1) to fine node (node + d − 1).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offsets(int node, int nodes, int centre, double scale, double* w)
        {
            new Span<double>(w, 9).Clear();
            for (int fine = Math.Max(node - 1, 0); fine <= Math.Min(node + 1, nodes - 1); fine++)
            {
                for (int at = Starts[fine]; at < Starts[fine + 1]; at++)
                {
                    w[(3 * (fine - node + 1)) + Sources[at] - centre + 1] = scale * Weights[at];
                }
            }
        }
    }
}
