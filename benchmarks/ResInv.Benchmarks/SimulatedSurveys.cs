using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Numerics;
using ResInv.Core.Surveys;

namespace ResInv.Benchmarks;

/// <summary>Dipole-dipole surveys over a patchy earth, with 3 % noise. They serve for timing, and say nothing of accuracy.</summary>
internal static class SimulatedSurveys
{
    /// <summary>"line-64" is a line of 64 electrodes; "area-12" is 12 by 12, measured in both directions.</summary>
    public static Survey Geometry(string name)
    {
        int count = int.Parse(name[5..], System.Globalization.CultureInfo.InvariantCulture);
        return name.StartsWith("line", StringComparison.Ordinal)
            ? Sequences.Line(ArrayType.DipoleDipole, count, 1, maxSeparation: 6, maxDipole: 3)
            : Sequences.Area(Sequences.Line(ArrayType.DipoleDipole, count, 1, maxSeparation: 6));
    }

    public static Survey Measured(string name)
    {
        Survey survey = Geometry(name);
        survey = survey with
        {
            Readings = [.. survey.Readings.Select(r => r with { Resistance = 100 / survey.HalfSpaceFactor(r), RelativeError = 0.03 })],
        };
        using ComputeDevice device = ComputeDevice.Cpu();
        using var problem = new InverseProblem(
            device,
            new Layout(survey),
            new IsotropicParameters(new BoundedLog(null, null)),
            new InversionOptions()
        );
        double[] predicted = problem.Evaluate(problem.Encode(new Patches())).Predicted;
        var random = new Random(1);
        return survey with
        {
            Readings = [.. survey.Readings.Select((r, d) => r with { Resistance = predicted[d] * Math.Exp(0.03 * random.NextNormal()) })],
        };
    }

    private sealed class Patches : IEarth
    {
        public Resistivity ResistivityAt(double x, double y, double depth) =>
            (depth > 1.5 + Math.Sin(x / 5) ? 300 : 50) * Math.Exp(Math.Sin(x / 1.7) * Math.Cos(y / 2.1) * Math.Cos(depth));
    }
}
