namespace ResInv.Compute.Ilgpu;

/// <summary>Takes a tiny problem through every stage of an inversion, on a device and on the CPU. This also compiles the kernels.</summary>
internal static class SelfCheck
{
    private const int Electrodes = 6;

    /// <summary>Its root front has more pivots than one tile holds.</summary>
    private static readonly GridShape Shape = new(7, 6, 6);

    /// <exception cref="ArithmeticException">An answer differs from the CPU's.</exception>
    public static void Run(ComputeDevice device) => Compare(Answers(device));

    public static void Compare(Answer[] answers)
    {
        using ComputeDevice cpu = ComputeDevice.Cpu(1);
        foreach ((Answer expected, Answer found) in Answers(cpu).Zip(answers))
        {
            double difference = expected.Values.Zip(found.Values, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / expected.Values.Max(Math.Abs);
            if (!(difference <= expected.Tolerance))
            {
                throw new ArithmeticException(FormattableString.Invariant($"its {expected.Name} differ from the CPU's by {difference:0.0e0}"));
            }
        }
    }

    public static Answer[] Answers(ComputeDevice device)
    {
        int nodes = Shape.Nodes, columns = (Shape.Nx - 1) * Shape.CellsY;
        using var grid = new DeviceGrid(Shape, Axis(Shape.Nx), Axis(Shape.Ny), Axis(Shape.Nz), device.Upload(Ripple(columns, 0)), device.Upload(Ripple(columns, 0.1)));
        using var systems = new DeviceSystems(device.Upload([0.0]), device.Upload([1.0]), device.Upload(Ripple(nodes, 0.3)));
        using var electrodes = new DeviceElectrodes(
            device.Upload([.. Enumerable.Range(0, Electrodes + 1)]), device.Upload([.. Enumerable.Range(0, Electrodes).Select(e => Shape.Node(e, e, 0))]), device.Upload(Ripple(Electrodes, 1)));
        using DeviceArray<Tensor> conductivity = device.Upload(Array.ConvertAll(Ripple(grid.Zones, 1), s => new Tensor(s, 2 * s, 1, 0.1, 0.2, -0.1)));
        using DeviceArray<Quadrupole> readings = device.Upload<Quadrupole>([new(0, 3, 1, 2), new(1, 0, 4, 5), new(5, -1, 2, -1)]);
        using DeviceArray<double> stencil = device.Allocate<double>(nodes * Shape.Slots), potentials = device.Allocate<double>(nodes * Fields.StrideFor(Electrodes));
        using DeviceArray<double> resistances = device.Allocate<double>(readings.Length), rowScale = device.Upload(Ripple((int)readings.Length, 1));
        using DeviceArray<double> model = device.Upload(Ripple(grid.Zones, 1)), step = device.Allocate<double>(grid.Zones);
        using DeviceArray<double> source = device.Upload(Ripple(nodes, 1)), solution = device.Allocate<double>(nodes), norm = device.Allocate<double>(1);
        using DeviceArray<float> sensitivities = device.Allocate<float>(readings.Length * grid.Zones);
        using IStencilSolver solver = device.CreateCholesky(new EliminationTree(Shape), 1);

        var fields = new Fields(potentials, nodes, 0, Electrodes);
        var jacobian = new DeviceMatrix<float>(sensitivities, (int)readings.Length, grid.Zones, grid.Zones);
        device.Assemble(grid, systems, conductivity, stencil);
        solver.Factorise(stencil);
        solver.Solve(electrodes, fields, atElectrodesOnly: false);
        device.Measure(systems, electrodes, fields, readings, resistances);
        device.Sensitivities(grid, systems, conductivity, fields, readings, rowScale, jacobian);
        device.AddNormalProduct(jacobian, rowScale, model, step);

        var row = new DeviceMatrix<double>(source, 1, nodes, nodes);
        device.Copy(source, solution);
        solver.Solve(solution, 1);
        device.Multiply(row, solution, norm);
        device.Normalise(solution, norm, solution);
        device.AddTransposed(row, 1e-6, norm, solution);
        return [new("resistances", resistances.ToArray(), 1e-9), new("sensitivities", step.ToArray(), 1e-4), new("solutions", solution.ToArray(), 1e-9)];

        DeviceAxis Axis(int count) => new(device, Ripple(count - 1, 1), [0, 1, 3, count - 1]);
    }

    private static double[] Ripple(int count, double mean) => [.. Enumerable.Range(0, count).Select(n => mean + (0.25 * Math.Sin(1 + (1.7 * n))))];

    public sealed record Answer(string Name, double[] Values, double Tolerance);
}
