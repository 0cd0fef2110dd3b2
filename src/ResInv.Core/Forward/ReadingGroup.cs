using ResInv.Compute;
using ResInv.Core.Grids;

namespace ResInv.Core.Forward;

/// <summary>Consecutive readings, renumbered for the electrodes that they alone use.</summary>
internal sealed record ReadingGroup(int First, DeviceArray<Quadrupole> Readings, DeviceElectrodes Electrodes) : IDisposable
{
    public int End => First + (int)Readings.Length;

    public static ReadingGroup Whole(ComputeDevice device, Layout layout, Grid grid) => new(0, device.Upload(layout.Readings), grid.Connect(device, layout.Stations));

    /// <summary>Cuts a survey into as few groups as keep each within a number of electrodes.</summary>
    public static List<ReadingGroup> Split(ComputeDevice device, Layout layout, Grid grid, int electrodes)
    {
        List<ReadingGroup> groups = [];
        for (int first = 0, end = 0; first < layout.Readings.Length; first = end)
        {
            SortedSet<int> used = [];
            for (; end < layout.Readings.Length; end++)
            {
                (int a, int b, int m, int n) = layout.Readings[end];
                int[] added = [.. ((int[])[a, b, m, n]).Where(e => e >= 0 && !used.Contains(e))];
                if (used.Count + added.Length > electrodes)
                {
                    break;
                }

                used.UnionWith(added);
            }

            int[] stations = [.. used];
            Quadrupole[] readings = Array.ConvertAll(layout.Readings[first..end], r => new Quadrupole(Local(r.A), Local(r.B), Local(r.M), Local(r.N)));
            groups.Add(new ReadingGroup(first, device.Upload(readings), grid.Connect(device, Array.ConvertAll(stations, s => layout.Stations[s]))));

            int Local(int station) => station < 0 ? station : Array.BinarySearch(stations, station);
        }

        return groups;
    }

    public void Dispose()
    {
        Readings.Dispose();
        Electrodes.Dispose();
    }
}
