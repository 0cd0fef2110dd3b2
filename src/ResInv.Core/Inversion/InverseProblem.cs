using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Grids;

namespace ResInv.Core.Inversion;

/// <summary>A model's unknowns, with what they predict.</summary>
internal sealed record Trial(double[] Model, double[] Predicted, double[] Residuals, Tensor[] Derivatives);

/// <summary>A survey set up for inversion on a device: its grid, calibrated operator, misfit and sensitivities.</summary>
internal sealed partial class InverseProblem : IDisposable
{
    private readonly ForwardOperator _forward;
    private readonly double[] _correction;

    public InverseProblem(ComputeDevice device, Layout layout, IParameters parameters, InversionOptions options)
    {
        (Layout, Parameters) = (layout, parameters);
        var resources = new Resources(device, options.MaxMemoryBytes, "--cell-size larger or --depth smaller");
        GridDesign design = GridDesigns.ForInversion(layout, options.CellSize, options.Depth, anisotropic: parameters.Components > 1);
        (Axis u, Axis v, Axis depth) = GridBuilder.Axes(layout, design);
        MemoryPlan.CheckSize(resources, u, v, depth);
        Grid = Grid.Under(layout, u, v, depth);
        Wavenumbers wavenumbers = Calibration.WavenumbersFor(layout, Calibration.Quick);
        MemoryPlan plan = MemoryPlan.ForInversion(resources, layout, Grid, wavenumbers.Values.Length, parameters.Components);
        Grid? finer = Calibration.FinerGrid(layout, design);
        options.Announce?.Invoke(Describe(plan with { Bytes = Math.Max(plan.Bytes, finer is null ? 0 : MemoryPlan.ForPrediction(resources, layout, finer).Bytes) }));

        double[]? uniform = Calibration.UniformResponse(resources, layout, finer);
        _forward = new ForwardOperator(device, layout, Grid, wavenumbers, plan);
        Uniform = uniform ?? Calibration.UniformResponse(layout, _forward);
        Misfit = new DataMisfit(layout.Survey, Uniform, options.Norm);
        _correction = Calibration.Correction(layout, Uniform, _forward.Predict(Tensor.Isotropic(1)));
        Jacobian = new Jacobian(device, _forward, Misfit.Count, parameters.Components * Zones);
        Equations = new NormalEquations(device, Jacobian, Grid.Zones, parameters.Components);
    }

    public Layout Layout { get; }

    public Grid Grid { get; }

    public IParameters Parameters { get; }

    /// <summary>The readings' resistances over 1 Ω·m.</summary>
    public double[] Uniform { get; }

    public DataMisfit Misfit { get; }

    public Jacobian Jacobian { get; }

    public NormalEquations Equations { get; }

    public int Zones => _forward.Zones;

    /// <summary>The unknowns that stand for an earth.</summary>
    public double[] Encode(IEarth earth)
    {
        GridShape shape = Grid.Zones;
        double[] model = new double[Parameters.Components * Zones], unknowns = new double[Parameters.Components];
        double[] u = Centres(Grid.U), v = shape.Is3D ? Centres(Grid.V) : [0], depth = Centres(Grid.Depth);
        depth[0] = Grid.Depth.ZoneCentre(0);
        for (int zone = 0; zone < Zones; zone++)
        {
            (double x, double y) = Layout.Frame.ToUser(u[zone / shape.Nz / shape.Ny], v[zone / shape.Nz % shape.Ny]);
            Resistivity rho = earth.ResistivityAt(x, y, depth[zone % shape.Nz]);
            if (!(rho.Mean > 0 && double.IsFinite(rho.Mean)))
            {
                throw new InvalidInputException($"the reference resistivity must be a positive number, not {rho.Mean}.");
            }

            Parameters.Encode(rho, unknowns);
            for (int c = 0; c < unknowns.Length; c++)
            {
                model[(c * Zones) + zone] = unknowns[c];
            }
        }

        return model;
    }

    public Resistivity Decode(double[] model, int zone) => Parameters.Decode(Gather(model, zone, stackalloc double[Parameters.Components]));

    public Trial Evaluate(double[] model)
    {
        int components = Parameters.Components, zones = Zones;
        Tensor[] conductivity = new Tensor[zones], derivatives = new Tensor[model.Length], ofZone = new Tensor[components];
        double[] unknowns = new double[components];
        for (int zone = 0; zone < zones; zone++)
        {
            conductivity[zone] = Parameters.Conductivity(Gather(model, zone, unknowns), ofZone);
            for (int c = 0; c < components; c++)
            {
                derivatives[(c * zones) + zone] = ofZone[c];
            }
        }

        double[] predicted = _forward.Predict(conductivity);
        for (int d = 0; d < predicted.Length; d++)
        {
            predicted[d] *= _correction[d];
        }

        AddOffsets(model, predicted);
        return new Trial(model, predicted, Misfit.Residuals(predicted), derivatives);
    }

    /// <summary>Sets <see cref="Jacobian"/> to that of the weighted residuals at the trial last evaluated, and returns the weights.</summary>
    public double[] Linearise(Trial trial)
    {
        double[] weights = new double[Misfit.Count], rowScale = new double[Misfit.Count], trust = Misfit.Trust(trial.Residuals);
        for (int d = 0; d < rowScale.Length; d++)
        {
            weights[d] = Misfit.Weight(trial.Residuals[d], trust[d]);
            rowScale[d] = weights[d] * Misfit.Slope(d, trial.Predicted[d]) * _correction[d];
        }

        Jacobian.Update(trial.Derivatives, rowScale);
        return weights;
    }

    public void Dispose()
    {
        Equations.Dispose();
        Jacobian.Dispose();
        _forward.Dispose();
    }

    // The ring of padding takes the earth just outside the model, not that at its own distant centre.
    private static double[] Centres(Axis axis)
    {
        double[] centres = [.. Enumerable.Range(0, axis.Zones).Select(axis.ZoneCentre)], edges = axis.ZoneEdges();
        (centres[0], centres[^1]) = ((2 * edges[1]) - centres[1], (2 * edges[^2]) - centres[^2]);
        return centres;
    }

    private string Describe(MemoryPlan plan) =>
        $"{Layout.Dimension}D grid of {Grid.Shape.Nodes} nodes, about {MemorySize.Describe(plan.Bytes)} of memory"
        + (plan.Multigrid is null ? "" : "; iterative solver")
        + (plan.Columns < Layout.Stations.Length ? $"; fields of {plan.Columns} electrodes at a time" : "")
        + (plan.JacobianRows < Layout.Readings.Length ? $"; sensitivities recomputed {plan.JacobianRows} readings at a time, which is much slower" : "");

    private Span<double> Gather(double[] model, int zone, Span<double> unknowns)
    {
        for (int c = 0; c < unknowns.Length; c++)
        {
            unknowns[c] = model[(c * Zones) + zone];
        }

        return unknowns;
    }
}
