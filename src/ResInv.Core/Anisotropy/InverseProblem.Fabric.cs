using ResInv.Compute;
using ResInv.Core.Anisotropy;
using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Inversion;

internal sealed partial class InverseProblem
{
    /// <summary>A smaller change of the fabric, in ln n, changes the grid's error too little to be worth a solve.</summary>
    private const double LeastFabricChange = 0.05;

    /// <summary>A reading below this share of its array's signal may pass through zero, so its error is mostly added, not multiplied.</summary>
    private const double WeakShare = 0.25;

    private Fabric _calibratedFor;
    private int[]? _stationZones;
    private double[]? _slopeFactors, _offsets;

    /// <summary>
    /// A grid's error arises at the electrodes, and depends on the fabric there. Once a model's has moved, this makes the
    /// operator exact for a uniform earth with that fabric, and returns true: the model must then be evaluated again.
    /// </summary>
    public bool Recalibrate(double[] model)
    {
        if (Parameters.Components == 1)
        {
            return false;
        }

        Fabric[] own = [.. AtStations(model).Select(Fabric.Of)];
        var fabric = new Fabric(own.Average(each => each.P), own.Average(each => each.Q));
        if (double.Hypot(fabric.P - _calibratedFor.P, fabric.Q - _calibratedFor.Q) < LeastFabricChange)
        {
            return false;
        }

        _slopeFactors ??= Layout.IsFlat ? Array.ConvertAll(_correction, _ => 1.0) : [.. _correction.Zip(Calibration.LevelCorrection(Layout, _forward, 1), (all, level) => all / level)];
        Tensor sigma = fabric.ToResistivity(1, 90).Conductivity(Layout.Frame);
        double[] onGrid = Layout.IsFlat ? _forward.Predict(sigma) : _forward.PredictLevel(sigma);
        (_calibratedFor, _offsets) = (fabric, new double[onGrid.Length]);
        for (int d = 0; d < onGrid.Length; d++)
        {
            (IReadOnlyList<Electrode> electrodes, Reading reading) = (Layout.Survey.Electrodes, Layout.Survey.Readings[d]);
            double exact = HalfSpace.Combine(electrodes, reading, fabric.Potential), weak = WeakShare * HalfSpace.SignalScale(electrodes, reading);
            double factor = 1 + ((exact - onGrid[d]) * onGrid[d] / ((onGrid[d] * onGrid[d]) + (weak * weak)));
            (_correction[d], _offsets[d]) = (_slopeFactors[d] * factor, exact - (factor * onGrid[d]));
        }

        return true;
    }

    // The offsets are a small part of a reading, and the sensitivities leave them out.
    private void AddOffsets(double[] model, double[] predicted)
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
        _stationZones ??= Array.ConvertAll(Layout.Stations, station => Grid.Zones.Node(Nearest(Grid.U, station.U), Nearest(Grid.V, station.V), Nearest(Grid.Depth, station.Depth)));
        return _stationZones.Select(zone => Decode(model, zone));

        static int Nearest(Axis axis, double place) => Enumerable.Range(0, axis.Zones).MinBy(zone => Math.Abs(axis.ZoneCentre(zone) - place));
    }
}
