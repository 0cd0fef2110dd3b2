using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// A grid's error arises at the electrodes, and depends on the fabric there. Once a model's has moved, this makes the
/// operator exact for a uniform earth with that fabric.
/// </summary>
internal sealed class FabricGridCorrection(InverseProblem problem) : IModelCorrection
{
    /// <summary>A smaller change of the fabric, in ln n, changes the grid's error too little to be worth a solve.</summary>
    private const double LeastFabricChange = 0.05;

    /// <summary>
    /// A reading below this share of its array's signal may pass through zero, so its error is mostly added, not multiplied.
    /// </summary>
    private const double WeakShare = 0.25;

    private readonly Layout _layout = problem.Layout;
    private Fabric _correctedFor;
    private int[]? _stationZones;
    private double[]? _slopeFactors,
        _offsets;

    public bool Update(double[] model, double[] factors)
    {
        Fabric[] own = [.. AtStations(model).Select(Fabric.Of)];
        var fabric = new Fabric(own.Average(each => each.P), own.Average(each => each.Q));
        if (double.Hypot(fabric.P - _correctedFor.P, fabric.Q - _correctedFor.Q) < LeastFabricChange)
        {
            return false;
        }

        _slopeFactors ??= _layout.IsFlat
            ? Array.ConvertAll(factors, _ => 1.0)
            : [.. factors.Zip(GridCorrection.LevelFactors(_layout, problem.Forward, 1), (all, level) => all / level)];
        Tensor sigma = fabric.ToResistivity(1, 90).Conductivity(_layout.Frame);
        double[] onGrid = _layout.IsFlat ? problem.Forward.Predict(sigma) : problem.Forward.PredictLevel(sigma);
        (_correctedFor, _offsets) = (fabric, new double[onGrid.Length]);
        for (int d = 0; d < onGrid.Length; d++)
        {
            (IReadOnlyList<Electrode> electrodes, Reading reading) = (_layout.Survey.Electrodes, _layout.Survey.Readings[d]);
            double exact = HalfSpace.Combine(electrodes, reading, fabric.Potential),
                weak = WeakShare * HalfSpace.SignalScale(electrodes, reading);
            double factor = 1 + ((exact - onGrid[d]) * onGrid[d] / ((onGrid[d] * onGrid[d]) + (weak * weak)));
            (factors[d], _offsets[d]) = (_slopeFactors[d] * factor, exact - (factor * onGrid[d]));
        }

        return true;
    }

    // The offsets are a small part of a reading, and the sensitivities leave them out.
    public void AddOffsets(double[] model, double[] predicted)
    {
        if (_offsets is null)
        {
            return;
        }

        double ohmMetres = Math.Exp(AtStations(model).Average(rho => Math.Log(rho.Mean)));
        for (int d = 0; d < predicted.Length; d++)
        {
            predicted[d] += ohmMetres * _offsets[d];
        }
    }

    private IEnumerable<Resistivity> AtStations(double[] model)
    {
        Grid grid = problem.Grid;
        _stationZones ??= Array.ConvertAll(_layout.Stations, at =>
            grid.Zones.Node(Nearest(grid.U, at.U), Nearest(grid.V, at.V), Nearest(grid.Depth, at.Depth))
        );
        return _stationZones.Select(zone => problem.Decode(model, zone));

        static int Nearest(Axis axis, double place) =>
            Enumerable.Range(0, axis.Zones).MinBy(zone => Math.Abs(axis.ZoneCentre(zone) - place));
    }
}
