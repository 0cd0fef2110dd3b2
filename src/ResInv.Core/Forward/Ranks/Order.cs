using System.Runtime.InteropServices;
using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>What rank 0 may ask of the others: each repeats one call on its own share of an operator or a Jacobian.</summary>
internal enum Verb
{
    Leave,
    OpenOperator,
    OpenJacobian,
    Close,
    Predict,
    PredictLevel,
    Expect,
    Update,
    Multiply,
    MultiplyTransposed,
    SumMagnitudes,
    NormalProduct,
}

/// <summary>
/// An order as bytes: its verb, the number of its target, and then arrays, which are taken in the order that they were added.
/// </summary>
internal sealed class Order
{
    private readonly List<byte> _written = [];
    private ReadOnlyMemory<byte> _unread;

    public Order(Verb verb, int target)
    {
        (Verb, Target) = (verb, target);
        Add([(int)verb, target]);
    }

    public Order(byte[] received)
    {
        _unread = received;
        int[] head = Take<int>();
        (Verb, Target) = ((Verb)head[0], head[1]);
    }

    public Verb Verb { get; }

    public int Target { get; }

    public Order Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        _written.AddRange(BitConverter.GetBytes(bytes.Length));
        _written.AddRange(bytes);
        return this;
    }

    public T[] Take<T>()
        where T : unmanaged
    {
        int bytes = BitConverter.ToInt32(_unread.Span);
        T[] values = MemoryMarshal.Cast<byte, T>(_unread.Span.Slice(sizeof(int), bytes)).ToArray();
        _unread = _unread[(sizeof(int) + bytes)..];
        return values;
    }

    public Order Add(Window window)
    {
        Grid grid = window.Grid;
        Add(grid.U).Add(grid.V).Add(grid.Depth).Add(grid.Ground).Add([grid.SpreadsElectrodes, window.Map is not null]);
        Add(window.Stations).Add(window.Readings).Add(window.Rows).Add([window.Centre.U, window.Centre.V]);
        if (window.Map is { } map)
        {
            Add([map.Whole]);
            Array.ForEach(map.Views, view => Add(view.Nodes).Add(view.FirstZones).Add(view.Shares));
        }

        return this;
    }

    public Window TakeWindow()
    {
        var grid = new Grid(TakeAxis(), TakeAxis(), TakeAxis(), Take<double>());
        bool[] flags = Take<bool>();
        (Station[] stations, Quadrupole[] readings, int[] rows, double[] centre) = (
            Take<Station>(),
            Take<Quadrupole>(),
            Take<int>(),
            Take<double>()
        );
        ZoneMap? map = flags[1] ? new ZoneMap(Take<GridShape>()[0], TakeView(grid.U), TakeView(grid.V), TakeView(grid.Depth)) : null;
        return new Window(grid with { SpreadsElectrodes = flags[0] }, stations, readings, rows, (centre[0], centre[1]), map);
    }

    public void Send(IRanks ranks)
    {
        if (Verb == Verb.Close)
        {
            ranks.SendLater(CollectionsMarshal.AsSpan(_written));
        }
        else
        {
            ranks.Send(CollectionsMarshal.AsSpan(_written));
        }
    }

    private Order Add(Axis axis) => Add(axis.Nodes).Add(axis.ZoneStarts).Add(axis.Interfaces);

    private Axis TakeAxis() => new(Take<double>(), Take<int>(), Take<double>());

    private AxisView TakeView(Axis axis) => new(axis, Take<int>(), Take<int>(), Take<double>());
}
