using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.Devices;

/// <summary>Chargeability on OpenCL against the CPU.</summary>
[Collection(TestDevices.Collection)]
public class PolarisationAgreementTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ChargeabilityAgreesInEveryCell(int dimension)
    {
        Survey layout = dimension == 2 ? TestSurveys.Line(14, 2, ArrayType.DipoleDipole) : TestSurveys.Area(5, 2);
        var block = new Body(40) { X = new(3, 7), Depth = new(0.5, 3), Chargeability = 60 };
        var earth = new EarthModel(100, block) { Chargeability = 10 };
        Survey survey = Simulator.Run(layout, earth, new SimulationOptions { Noise = 0.02, CellsPerSpacing = 2 }).Survey;
        using ComputeDevice device = TestDevices.Open("opencl");

        InversionResult expected = Inverter.Run(survey),
            found = Inverter.Run(survey, new InversionOptions { Device = device });

        Assert.Equal("opencl", found.Device);
        Assert.InRange(found.Model.Cells.Max(cell => cell.Chargeability), 20, 200);
        Assert.All(expected.Model.Cells.Zip(found.Model.Cells), pair =>
            Assert.InRange(pair.Second.Chargeability / pair.First.Chargeability, 0.995, 1.005)
        );
    }
}
