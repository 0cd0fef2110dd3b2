using ResInv.Compute;
using ResInv.Compute.Ilgpu;

namespace ResInv.Tests.Devices;

/// <summary>
/// PoCL runs a group's threads in turn and checks no bounds. ILGPU's debugging accelerator runs them at once and checks
/// every access, so it finds what PoCL hides. It is very slow, so the cases are the smallest that reach each kernel.
/// </summary>
public class DebuggerTests
{
    [Theory]
    [InlineData(32, Precision.Double)]
    [InlineData(64, Precision.Mixed)]
    public void KernelsKeepTheirBoundsAndBarriers(int lanes, Precision precision)
    {
        using ComputeDevice device = TestDevices.Debugger(lanes, precision);

        // Two levels of fronts, and then one front of more than a tile.
        Checks.ElectrodeFields(device, new RandomSite(new(6, 1, 3), 1, 6, readings: 9));
        Checks.Solution(device, new RandomSite(new(4, 3, 3), 1, 1), 1);
        Checks.Assembly(device, new RandomSite(new(3, 2, 2), 1, 1));
        Checks.Measurement(device, new RandomSite(new(3, 1, 3), 2, 5, readings: 7));
        Checks.Jacobian(device, new RandomSite(new(4, 1, 3), 2, 5, readings: 7), components: 1);
        Checks.Jacobian(device, new RandomSite(new(3, 3, 2), 1, 5, readings: 7), components: 1);
        Checks.Products(device, 2, 67);
        Checks.Vectors(device, 3);
        MultigridChecks.Sweeps(device, new(2, 2, 3), 8);
        MultigridChecks.Transfers(device, new(3, 2, 3), 8);
    }
}
