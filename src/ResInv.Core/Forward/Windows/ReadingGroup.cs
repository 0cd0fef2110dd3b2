using ResInv.Compute;

namespace ResInv.Core.Forward;

/// <summary>Consecutive readings of a window on a device, renumbered for the electrodes that they alone use.</summary>
internal sealed record ReadingGroup(int First, DeviceArray<Quadrupole> Readings, DeviceElectrodes Electrodes) : IDisposable
{
    public int End => First + (int)Readings.Length;

    public static ReadingGroup Whole(ComputeDevice device, Window window) =>
        new(0, device.Upload(window.Readings), window.Grid.Connect(device, window.Stations));

    /// <summary>Cuts a window into as few groups as keep each within a number of electrodes.</summary>
    public static List<ReadingGroup> Split(ComputeDevice device, Window window, int electrodes)
    {
        List<ReadingGroup> groups = [];
        for (int first = 0, end = 0; first < window.Readings.Length; first = end)
        {
            HashSet<int> used = [];
            for (; end < window.Readings.Length; end++)
            {
                used.UnionWith(window.StationsOf([end]));
                if (used.Count > electrodes)
                {
                    break;
                }
            }

            groups.Add(Whole(device, window.Part([.. Enumerable.Range(first, end - first)])) with { First = first });
        }

        return groups;
    }

    public void Dispose()
    {
        Readings.Dispose();
        Electrodes.Dispose();
    }
}
