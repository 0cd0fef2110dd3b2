using System.Text.Json;
using ResInv.Tests.Support;

namespace ResInv.Tests.Volumes;

public class FieldVolumeTests
{
    [Fact]
    public void TheFourR2LinesStack()
    {
        using var folder = new Workspace();
        (JsonElement summary, _) = folder.Volume(Needs.Shared("field/pseudo3d/four_lines_r2"), "--method", "stack");
        Assert.InRange(summary.Number("chi2"), 0.8, 1.1);
        Assert.Equal((4, 1.0), (summary.GetProperty("lines").GetArrayLength(), summary.Number("line_spacing_m")));
    }

    [Fact]
    public void TheHatfieldBoreholesInvert()
    {
        using var folder = new Workspace();
        Outcome outcome = Workspace.Succeed(
            "invert",
            Needs.Shared("field/r2/hatfield_boreholes_3d/protocol.dat"),
            "--out",
            folder["out"],
            "--no-figures",
            "--json"
        );
        JsonElement summary = JsonSerializer.Deserialize<JsonElement>(outcome.Output);
        Assert.Equal((3, 3108), (summary.Number("dimension"), summary.Number("readings_used") + summary.Number("readings_set_aside")));
        Assert.InRange(summary.Number("readings_used"), 0.99 * 3108, 3108);
        Assert.InRange(summary.Number("chi2"), 0.8, 1.2);
    }
}
