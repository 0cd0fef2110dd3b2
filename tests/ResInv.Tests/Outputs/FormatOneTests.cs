using ResInv.Core.Inversion;
using ResInv.Formats.Results;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

/// <summary>Release 1.0.0 wrote the fixture from simulated data. Never regenerate it: users hold files like it.</summary>
public class FormatOneTests
{
    private static readonly string Fixture = Needs.Bundled("tests/ResInv.Tests/Outputs/Fixtures/format1.h5");

    [Fact]
    public void TheFixtureOpensWithTheValuesThatH5pyFindsInIt()
    {
        StoredResult result = ResultFolder.Read(Fixture);
        InversionResult inversion = result.Inversion!;
        ModelCell cell = result.Model!.Cells[7];

        Assert.Equal(("Simulated line", "1.0.0", 2, 99), (result.Title, result.Version, result.Model.Dimension, result.Model.Cells.Count));
        Assert.Equal(
            (-2.9166214503476886, 93.66347349006847, 2.5772741622483846, 30.630458467860297),
            (cell.X, cell.Z, cell.Size, cell.Resistivity)
        );
        Assert.Equal((0.020445848917308898, 0.1553623626701677, 0.34239872972548874), (cell.Coverage, cell.DoiIndex, cell.LogDeviation));
        Assert.Equal(new(cell.Resistivity / 2, cell.Resistivity * 2, 54, 80), cell.Fabric!.Value);
        Assert.Equal(cell.Z, result.Model.Grid!.Cell(7, 1).Z, 1e-12);
        Assert.Equal(0.21093799f, result.Model.Realisations[1][7]);
        Assert.Equal((1.0163280191177455, 6, Norm.Robust), (inversion.Chi2, inversion.Iterations, inversion.Options.Norm));
        Assert.Equal(
            (3, -1, 3.099982233898934),
            (inversion.Survey.Readings[3].A, inversion.Survey.Readings[3].B, inversion.Survey.Readings[3].Resistance)
        );
        Assert.Equal((3.0894997814597005, 25.230615481905474), (inversion.Predicted[3], inversion.GeometricFactors[3]));
        Assert.Equal((2, 8), (inversion.Survey.Terrain!.Points.Count, result.Reciprocals.Length));
        Assert.Equal(
            (0.25, ScaleKind.Ratio, 12.5),
            (result.CellQuantities[0].Values[7], result.ReadingQuantities[0].Scale, result.Summary.Number("stored_water"))
        );
        Assert.Equal(("Soil", 1718), (result.Sections[0].Tables[0].Rows[0][0], result.Sections[0].Figures[0].Png.Length));
    }

    [Fact]
    public void ItsReportIsRebuilt()
    {
        using var work = new Workspace();
        Workspace.Succeed("report", Fixture, "--out", work["report.html"]);

        Assert.Contains("<li>A simulated finding.</li>", File.ReadAllText(work["report.html"]));
    }
}
