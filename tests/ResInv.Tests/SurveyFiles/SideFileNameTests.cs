using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

/// <summary>Elevations in a side file are used or pointed out, and never lost in silence.</summary>
public sealed class SideFileNameTests
{
    private const string Line = "ax,bx,mx,nx,r\n0,3,1,2,10\n";

    [Theory]
    [InlineData("; ground // x z\nunit=meters // lengths\n1 // not by tape\n0, 7 // x, elevation (up)\n3, 8\n")]
    [InlineData("; x, elevation\nunit=meters\n1\n0,7\n3,8\n")]
    [InlineData("unit=meters\nx,z\n0,7\n3,8\n")]
    [InlineData("Station (cm),Elev (cm)\n0,700\n300,800\n")]
    [InlineData("Chainage,Ground level (m)\n0,7\n3,8\n")]
    public void TopographyIsFound(string text)
    {
        using var work = new Workspace();
        Survey survey = SurveyFile.Read(work.Write("line.csv", Line), new ReadOptions { TopographyFile = work.Write("ground.txt", text) });

        Assert.All(survey.Electrodes, e => Assert.Equal(7 + (e.X / 3), e.Z, 1e-9));
    }

    [Theory]
    [InlineData("x,y,Kote\n0,0,7\n1,0,7.5\n2,0,7.2\n3,0,8\n", true)]
    [InlineData("x,y\n0,7\n1,7.2\n2,7.1\n3,7.2\n", true)]
    [InlineData("x,y,z\n0,7,0\n1,7.2,0\n2,7.1,0\n3,7.2,0\n", true)]
    [InlineData("point,x,y,remark\n1,0,7,wet\n2,1,7,\n3,2,7,\n4,3,7,\n", false)]
    public void ElevationsUnderAnotherNameGetAWarning(string text, bool warned)
    {
        using var work = new Workspace();
        Survey survey = SurveyFile.Read(work.Write("line.csv", Line), new ReadOptions { ElectrodeFile = work.Write("gps.csv", text) });

        Assert.Equal(warned, survey.Notes.Any(note => note.EndsWith(" z.", StringComparison.Ordinal)));
    }
}
