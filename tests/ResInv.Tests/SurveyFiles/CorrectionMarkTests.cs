using ResInv.Core.Anisotropy;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

public sealed class CorrectionMarkTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheMarkSurvivesAChainOfCopiesAndNeverAppearsByItself(bool corrected)
    {
        using var work = new Workspace();
        string rows = string.Concat(
            Enumerable.Range(0, 5).Select(x => FormattableString.Invariant($"{x},{x + 3},{x + 1},{x + 2},12,1.2,10\n"))
        );
        string path = work.Write(
            "line.csv",
            $"ax,bx,mx,nx,resistance_ohm,correction_factor,{(corrected ? "original_resistance_ohm" : "other")}\n{rows}"
        );
        foreach (string format in (string[])["table", "unified", "res2dinv", "r2", "table"])
        {
            Workspace.Succeed("convert", path, "--format", format, "--out", path += ".txt");

            Assert.Equal(corrected, ParadoxCorrection.IsCorrected(SurveyFile.Read(path)));
            Assert.Equal([12.0, 12, 12, 12, 12], SurveyFile.Read(path).Readings.Select(reading => reading.Resistance));
        }
    }
}
