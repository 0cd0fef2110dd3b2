using ResInv.Compute;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

/// <summary>
/// A toy inversion. Loading and compiling the code takes longer than inverting a line does, so a program
/// can have a second core do that while the first reads the command line and the file.
/// </summary>
internal static class Rehearsal
{
    public static InversionResult Run()
    {
        var electrodes = new Electrode[3];
        var readings = new Reading[2];
        for (int e = 0; e < readings.Length; e++)
        {
            electrodes[e + 1] = new Electrode(e + 1, 0, 0.01 * e);
            readings[e] = new Reading(0, Reading.Remote, e + 1, Reading.Remote) { Resistance = 1 - (0.3 * e) };
        }

        using ComputeDevice device = ComputeDevice.Cpu(1);
        return Inverter.Run(new Survey(electrodes, readings), new InversionOptions { Device = device, MaxIterations = 1 });
    }
}
