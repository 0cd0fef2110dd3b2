using ResInv.Compute;

namespace ResInv.Tests.Devices;

/// <summary>Every operation of every device against the plain reference, at sizes that fill no tile or vector evenly.</summary>
[Collection(TestDevices.Collection)]
public class OperationTests
{
    public static TheoryData<string> All => [.. TestDevices.All];

    public static TheoryData<string> Solvers => [.. TestDevices.All, "opencl-mixed", "opencl-mixed-cramped"];

    public static TheoryData<string> Cpus => [.. TestDevices.Cpus];

    [Theory]
    [MemberData(nameof(All))]
    public void StencilsAreTheSumOfTheirCells(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Assembly(device, new RandomSite(new(2, 1, 2), 1, 1));
        Checks.Assembly(device, new RandomSite(new(37, 1, 11), 3, 1));
        Checks.Assembly(device, new RandomSite(new(19, 6, 5), 1, 1));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void RightHandSidesAreSolved(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Solution(device, new RandomSite(new(2, 1, 2), 1, 1), 1, 9);
        Checks.Solution(device, new RandomSite(new(23, 1, 13), 3, 1), 1, 3, 37);
        Checks.Solution(device, new RandomSite(new(11, 9, 8), 2, 1), 1, 8);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void FieldsGiveBackTheirCurrents(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.ElectrodeFields(device, new RandomSite(new(41, 1, 9), 2, 36, readings: 200));
        Checks.ElectrodeFields(device, new RandomSite(new(30, 1, 7), 1, 4, readings: 20));
        Checks.ElectrodeFields(device, new RandomSite(new(9, 8, 8), 1, 12, readings: 50));
        Assert.DoesNotContain("given up", device.Name);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void AnIndefiniteMatrixIsRefused(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        var site = new RandomSite(new(9, 1, 7), 2, 1);
        double[] sound = Reference.Assemble(site, site.Conductivity);
        using DeviceArray<double> stencil = device.Upload(sound);
        using IStencilSolver solver = device.CreateCholesky(new EliminationTree(site.Shape), 2);
        foreach ((int node, double diagonal) in (ReadOnlySpan<(int, double)>)[(0, -1), (63 + 31, 0), (125, double.NaN)])
        {
            stencil.Write([diagonal], (9 * node) + 4);
            Assert.Throws<ArithmeticException>(() => solver.Factorise(stencil));
            stencil.Write(sound);
            solver.Factorise(stencil);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ReadingsAreMeasured(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Measurement(device, new RandomSite(new(17, 1, 5), 5, 21, readings: 301));
        Checks.Measurement(device, new RandomSite(new(4, 3, 3), 1, 5, readings: 7));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void SensitivitiesFollowReciprocity(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Jacobian(device, new RandomSite(new(21, 1, 9), 3, 37, readings: 131), components: 2);
        Checks.Jacobian(device, new RandomSite(new(9, 7, 6), 1, 11, readings: 29), components: 3);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void DenseProductsAreRight(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Products(device, 1, 1);
        Checks.Products(device, 3, 4999);
        Checks.Products(device, 523, 771);
        Checks.BriefProducts(device, 1, 1);
        Checks.BriefProducts(device, 3, 4999);
        Checks.BriefProducts(device, 522, 1770);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void VectorsAreCopiedClearedAndNormalised(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        Checks.Vectors(device, 1);
        Checks.Vectors(device, 1031);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void MultigridOperationsAreRight(string name)
    {
        using ComputeDevice device = TestDevices.Open(name);
        MultigridChecks.Sweeps(device, new(7, 5, 6), 24);
        MultigridChecks.Transfers(device, new(8, 5, 7), 16);
    }

    /// <summary>These sizes reach the packed products and the fronts that threads share.</summary>
    [Theory]
    [MemberData(nameof(Cpus))]
    public void LargeCpuResultsAreRightAndIgnoreTheThreadCount(string name)
    {
        Assert.True(Answers(1).AsSpan().SequenceEqual(Answers(5)));

        double[] Answers(int threads)
        {
            using ComputeDevice device = TestDevices.Open(name, threads);
            return
            [
                .. Checks.Assembly(device, new RandomSite(new(27, 5, 4), 1, 1)),
                .. Checks.Solution(device, new RandomSite(new(21, 21, 19), 1, 1), 3),
                .. Checks.ElectrodeFields(device, new RandomSite(new(61, 1, 35), 2, 44, readings: 30)),
                .. Checks.Jacobian(device, new RandomSite(new(31, 1, 9), 7, 70, readings: 90), components: 1),
                .. Checks.Products(device, 411, 907),
                .. Checks.BriefProducts(device, 411, 1907),
                .. MultigridChecks.Sweeps(device, new(23, 21, 18), 8),
            ];
        }
    }
}
