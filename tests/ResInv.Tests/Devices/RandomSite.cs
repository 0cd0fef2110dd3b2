using ResInv.Compute;

namespace ResInv.Tests.Devices;

/// <summary>
/// A seeded problem with nothing regular about it: uneven cells and zones, slopes, full tensors, and electrodes anywhere.
/// </summary>
internal sealed class RandomSite
{
    private readonly Random _random = new(1);

    public RandomSite(GridShape shape, int systems, int electrodes, int readings = 1)
    {
        (Shape, Systems) = (shape, systems);
        Widths = [Values(shape.Nx - 1, 0.3, 3), shape.Is3D ? Values(shape.Ny - 1, 0.3, 3) : [1], Values(shape.Nz - 1, 0.3, 3)];
        ZoneStarts =
        [
            .. Widths.Select(widths =>
                (int[])[0, .. Enumerable.Range(1, widths.Length - 1).Where(_ => _random.Next(2) == 0), widths.Length]
            ),
        ];
        (SlopeX, SlopeY) = (
            Values((shape.Nx - 1) * shape.CellsY, -0.5, 0.5),
            Values((shape.Nx - 1) * shape.CellsY, shape.Is3D ? -0.5 : 0, shape.Is3D ? 0.5 : 0)
        );
        (SquaredWavenumbers, Weights) = (shape.Is3D ? new double[systems] : Values(systems, 0, 0.2), Values(systems, 0.5, 2));
        Leak = [.. Values(systems * shape.Nodes, 0.01, 0.2).Select((leak, node) => node % shape.Nz == shape.Nz - 1 ? leak : 0)];
        Conductivity = Tensors(Zones);
        Contacts =
        [
            .. Enumerable
                .Range(0, electrodes)
                .Select(e =>
                    Enumerable
                        .Range(_random.Next(shape.Nodes - 2), 1 + (e % 3))
                        .Select(node => (node, 0.2 + _random.NextDouble()))
                        .ToArray()
                ),
        ];
        Readings =
        [
            .. Enumerable
                .Range(0, readings)
                .Select(d => new Quadrupole(
                    _random.Next(electrodes),
                    d % 5 == 1 ? -1 : _random.Next(electrodes),
                    _random.Next(electrodes),
                    d % 3 == 1 ? -1 : _random.Next(electrodes)
                )),
        ];
    }

    public GridShape Shape { get; }

    public int Systems { get; }

    public double[][] Widths { get; }

    public int[][] ZoneStarts { get; }

    public double[] SlopeX { get; }

    public double[] SlopeY { get; }

    public double[] SquaredWavenumbers { get; }

    public double[] Weights { get; }

    public double[] Leak { get; }

    public Tensor[] Conductivity { get; }

    public (int Node, double Weight)[][] Contacts { get; }

    public Quadrupole[] Readings { get; }

    public int Zones => ZoneStarts.Aggregate(1, (product, starts) => product * (starts.Length - 1));

    public int ZoneOf(int i, int j, int k) =>
        (((Along(0, i) * (ZoneStarts[1].Length - 1)) + Along(1, j)) * (ZoneStarts[2].Length - 1)) + Along(2, k);

    public double[] Values(int count, double low = -1, double high = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * _random.NextDouble()))];

    /// <summary>Positive definite tensors whose sizes span two decades.</summary>
    public Tensor[] Tensors(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Values(7))
                .Select(v => Math.Pow(10, v[6]) * new Tensor(2 + v[0], 2 + v[1], 2 + v[2], 0.4 * v[3], 0.4 * v[4], 0.4 * v[5])),
        ];

    public DeviceGrid GridOn(ComputeDevice device) =>
        new(
            Shape,
            new(device, Widths[0], ZoneStarts[0]),
            new(device, Widths[1], ZoneStarts[1]),
            new(device, Widths[2], ZoneStarts[2]),
            device.Upload(SlopeX),
            device.Upload(SlopeY)
        );

    public DeviceSystems SystemsOn(ComputeDevice device) =>
        new(device.Upload(SquaredWavenumbers), device.Upload(Weights), device.Upload(Leak));

    public DeviceElectrodes ElectrodesOn(ComputeDevice device) =>
        new(
            device.Upload([.. Enumerable.Range(0, Contacts.Length + 1).Select(e => Contacts.Take(e).Sum(nodes => nodes.Length))]),
            device.Upload([.. Contacts.SelectMany(nodes => nodes).Select(contact => contact.Node)]),
            device.Upload([.. Contacts.SelectMany(nodes => nodes).Select(contact => contact.Weight)])
        );

    private int Along(int axis, int cell) => Array.FindLastIndex(ZoneStarts[axis], start => start <= cell);
}
