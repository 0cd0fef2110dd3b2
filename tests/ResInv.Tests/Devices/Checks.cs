using ResInv.Compute;
using static ResInv.Tests.Devices.Reference;

namespace ResInv.Tests.Devices;

/// <summary>Runs an operation on any device, compares it with the <see cref="Reference"/>, and returns the device's answer.</summary>
internal static class Checks
{
    public static double[] Assembly(ComputeDevice device, RandomSite site)
    {
        double[] expected = Assemble(site, site.Conductivity);
        using DeviceGrid grid = site.GridOn(device);
        using DeviceSystems systems = site.SystemsOn(device);
        using DeviceArray<Tensor> conductivity = device.Upload(site.Conductivity);
        using DeviceArray<double> stencil = device.Upload(site.Values(expected.Length));

        device.Assemble(grid, systems, conductivity, stencil);

        return Close(expected, stencil.ToArray(), 1e-14);
    }

    /// <summary>Solves A x = b where b was made from a known x, in the middle of a longer array.</summary>
    public static double[] Solution(ComputeDevice device, RandomSite site, params int[] columnCounts)
    {
        double[] matrix = Assemble(site, site.Conductivity);
        using DeviceArray<double> stencil = device.Upload(matrix);
        using IStencilSolver solver = device.CreateCholesky(new EliminationTree(site.Shape), site.Systems);
        solver.Factorise(stencil);
        return
        [
            .. columnCounts.SelectMany(columns =>
            {
                double[] x = site.Values(site.Systems * site.Shape.Nodes * columns);
                using DeviceArray<double> values = device.Upload([7, .. Apply(site.Shape, matrix, x, columns), 7]);
                solver.Solve(values.Slice(1, x.Length), columns);
                return Close([7, .. x, 7], values.ToArray(), 1e-11);
            }),
        ];
    }

    /// <summary>The fields of all but the first electrode must give back their currents, and the short cut the same readings.</summary>
    public static double[] ElectrodeFields(ComputeDevice device, RandomSite site)
    {
        int count = site.Contacts.Length - 1,
            stride = Fields.StrideFor(count),
            length = site.Systems * site.Shape.Nodes * stride;
        double[] matrix = Assemble(site, site.Conductivity);
        using DeviceArray<double> stencil = device.Upload(Array.ConvertAll(matrix, value => 3 * value)),
            values = device.Upload(site.Values(length));
        using DeviceElectrodes electrodes = site.ElectrodesOn(device);
        using IStencilSolver solver = device.CreateCholesky(new EliminationTree(site.Shape), site.Systems);
        var fields = new Fields(values, site.Shape.Nodes, 1, count);

        // Nothing of an earlier matrix may remain.
        solver.Factorise(stencil);
        stencil.Write(matrix);
        solver.Factorise(stencil);
        solver.Solve(electrodes, fields, atElectrodesOnly: false);
        double[] whole = values.ToArray();
        values.Write(site.Values(length));
        solver.Solve(electrodes, fields, atElectrodesOnly: true);

        AssertClose(Currents(site, 1, count, stride), Apply(site.Shape, matrix, whole, stride), 1e-10);
        AssertClose(Measure(site, whole, 1, count), Measure(site, values.ToArray(), 1, count), 1e-12);
        return whole;
    }

    public static double[] Measurement(ComputeDevice device, RandomSite site)
    {
        int first = 1,
            count = site.Contacts.Length - 2;
        double[] potentials = site.Values(site.Systems * site.Shape.Nodes * Fields.StrideFor(count)),
            before = site.Values(site.Readings.Length);
        using DeviceSystems systems = site.SystemsOn(device);
        using DeviceElectrodes electrodes = site.ElectrodesOn(device);
        using DeviceArray<Quadrupole> readings = device.Upload([default, .. site.Readings]);
        using DeviceArray<double> values = device.Upload(potentials),
            resistances = device.Upload(before);

        device.Measure(
            systems,
            electrodes,
            new Fields(values, site.Shape.Nodes, first, count),
            readings.Slice(1, before.Length),
            resistances
        );

        return Close(Add(before, 1, Measure(site, potentials, first, count)), resistances.ToArray(), 1e-14);
    }

    public static double[] Jacobian(ComputeDevice device, RandomSite site, int components)
    {
        int electrodes = site.Contacts.Length,
            rows = site.Readings.Length,
            columns = components * site.Zones,
            stride = columns + 3;
        double[] potentials = site.Values(site.Systems * site.Shape.Nodes * Fields.StrideFor(electrodes)),
            rowScale = site.Values(rows);
        Tensor[] tensors = site.Tensors(columns);
        using DeviceGrid grid = site.GridOn(device);
        using DeviceSystems systems = site.SystemsOn(device);
        using DeviceArray<Tensor> derivatives = device.Upload(tensors);
        using DeviceArray<Quadrupole> readings = device.Upload([default, .. site.Readings]);
        using DeviceArray<double> values = device.Upload(potentials),
            scale = device.Upload([0, .. rowScale]);
        using DeviceArray<float> matrix = device.Upload(Enumerable.Repeat(7f, (rows + 1) * stride).ToArray());

        device.Sensitivities(
            grid,
            systems,
            derivatives,
            new Fields(values, site.Shape.Nodes, 0, electrodes),
            readings.Slice(1, rows),
            scale.Slice(1, rows),
            new DeviceMatrix<float>(matrix, rows + 1, columns, stride).RowRange(1, rows)
        );

        float[][] found = [.. matrix.ToArray().Chunk(stride)];
        Assert.All(found[0].Concat(found.SelectMany(row => row[columns..])), untouched => Assert.Equal(7, untouched));

        using DeviceArray<Brief> brief = device.Allocate<Brief>(rows * stride);
        device.Sensitivities(
            grid,
            systems,
            derivatives,
            new Fields(values, site.Shape.Nodes, 0, electrodes),
            readings.Slice(1, rows),
            scale.Slice(1, rows),
            new DeviceMatrix<Brief>(brief, rows, columns, stride)
        );
        Assert.Equal(
            found.Skip(1).SelectMany(row => row[..columns]).Select(value => Brief.Of(value).Value),
            brief.ToArray().Chunk(stride).SelectMany(row => row[..columns]).Select(value => value.Value)
        );
        return Close(
            Sensitivities(site, tensors, potentials, rowScale),
            [.. found.Skip(1).SelectMany(row => row[..columns]).Select(value => (double)value)],
            1e-5
        );
    }

    /// <summary>The products of a matrix of brief numbers, whose padding holds what another block left there.</summary>
    public static double[] BriefProducts(ComputeDevice device, int rows, int columns)
    {
        var site = new RandomSite(new GridShape(3, 1, 3), 1, 1);
        int stride = (columns + Brief.PerLine) & -Brief.PerLine;
        Brief[] entries = Array.ConvertAll(site.Values((rows + 1) * stride), value => Brief.Of((float)value));
        double[] x = site.Values(columns),
            y = site.Values(rows),
            ax = Product(rows, A, x);
        using DeviceArray<Brief> values = device.Upload(entries);
        using DeviceArray<double> xs = device.Upload(x),
            ys = device.Upload(y);
        DeviceMatrix<Brief> a = new DeviceMatrix<Brief>(values, rows + 1, columns, stride).RowRange(1, rows);
        return
        [
            .. Check(y, ax, result => device.Multiply(a, xs, result)),
            .. Check(x, Add(x, -0.3, Product(columns, (j, i) => A(i, j), y)), result => device.AddTransposed(a, -0.3, ys, result)),
            .. Check(x, Add(x, 1, Product(columns, (j, i) => A(i, j) * y[i], ax)), result => device.AddNormalProduct(a, ys, xs, result)),
            .. Check(x, Add(x, 1, Product(columns, (j, i) => Math.Abs(A(i, j)), y)), result => device.AddMagnitudes(a, ys, result)),
        ];

        double A(int i, int j) => entries[((i + 1) * stride) + j].Value;

        double[] Check(double[] before, double[] expected, Action<DeviceSpan<double>> run)
        {
            using DeviceArray<double> result = device.Upload([.. before, 7]);
            run(result.Slice(0, before.Length));
            return Close([.. expected, 7], result.ToArray(), 1e-5);
        }
    }

    /// <summary>All the products of a dense matrix, on rows after its first, into vectors that have neighbours.</summary>
    public static double[] Products(ComputeDevice device, int rows, int columns)
    {
        var site = new RandomSite(new GridShape(3, 1, 3), 1, 1);
        int stride = columns + 5;
        double[] entries = [.. site.Values((rows + 1) * stride).Select(value => (double)(float)value)],
            x = site.Values(columns),
            y = site.Values(rows);
        using DeviceArray<double> wide = device.Upload(entries),
            onX = device.Upload([7, .. x]),
            onY = device.Upload([7, .. y]);
        using DeviceArray<float> narrow = device.Upload(Array.ConvertAll(entries, value => (float)value));
        DeviceMatrix<double> doubles = new DeviceMatrix<double>(wide, rows + 1, columns, stride).RowRange(1, rows);
        DeviceMatrix<float> floats = new DeviceMatrix<float>(narrow, rows + 1, columns, stride).RowRange(1, rows);
        DeviceSpan<double> xs = onX.Slice(1, columns),
            ys = onY.Slice(1, rows);
        double[] ax = Product(rows, A, x),
            aty = Product(columns, (j, i) => A(i, j), y);
        return
        [
            .. Into(device, y, ax, result => device.Multiply(doubles, xs, result)),
            .. Into(device, y, ax, result => device.Multiply(floats, xs, result)),
            .. Into(device, x, Add(x, -0.3, aty), result => device.AddTransposed(doubles, -0.3, ys, result)),
            .. Into(device, x, Add(x, -0.3, aty), result => device.AddTransposed(floats, -0.3, ys, result)),
            .. Into(device, x, Add(x, 1, Product(columns, (j, i) => A(i, j) * y[i], ax)), result =>
                device.AddNormalProduct(floats, ys, xs, result)
            ),
            .. Into(device, x, Add(x, 1, Product(columns, (j, i) => Math.Abs(A(i, j)), y)), result =>
                device.AddMagnitudes(floats, ys, result)
            ),
        ];

        double A(int i, int j) => entries[((i + 1) * stride) + j];
    }

    public static void Vectors(ComputeDevice device, int length)
    {
        double[] x = [.. Enumerable.Range(1, length).Select(n => Math.Sin(n))],
            zeros = new double[length];
        using DeviceArray<double> source = device.Upload([7, .. x]),
            squares = device.Upload([0.0, 4, -1]),
            fresh = device.Allocate<double>(length);

        Assert.Equal(zeros, fresh.ToArray());
        Into(device, zeros, x, result => device.Copy(source.Slice(1, length), result));
        Into(device, x, zeros, device.Clear);
        Into(device, x, zeros, result => result.Array.Write(zeros, result.Offset));
        Into(device, zeros, Add(zeros, 0.5, x), result => device.Normalise(source.Slice(1, length), squares.Slice(1, 1), result));
        Into(device, x, Add(zeros, 0.5, x), result => device.Normalise(result, squares.Slice(1, 1), result));
        Into(device, x, zeros, result => device.Normalise(result, squares.Slice(0, 1), result));
        Into(device, x, zeros, result => device.Normalise(result, squares.Slice(2, 1), result));
        Assert.Equal(x, source.Slice(1, length).ToArray());
        Assert.Throws<ArgumentOutOfRangeException>(() => fresh.Write(x, 1));
    }

    /// <summary>Runs an operation on a vector that lies between two values which must not change.</summary>
    public static double[] Into(ComputeDevice device, double[] before, double[] expected, Action<DeviceSpan<double>> operation)
    {
        using DeviceArray<double> values = device.Upload([1, .. before, 1]);
        operation(values.Slice(1, before.Length));
        return Close([1, .. expected, 1], values.ToArray(), 1e-13);
    }

    public static double[] Add(double[] a, double scale, double[] b) => [.. a.Zip(b, (p, q) => p + (scale * q))];

    public static double[] Close(double[] expected, double[] actual, double tolerance)
    {
        AssertClose(expected, actual, tolerance);
        return actual;
    }
}
