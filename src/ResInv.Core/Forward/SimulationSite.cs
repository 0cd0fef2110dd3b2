using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>A survey over an earth model: the dimension that the two need, and a grid that follows the earth's interfaces.</summary>
internal sealed class SimulationSite
{
    private readonly EarthModel _earth;

    public SimulationSite(Survey survey, EarthModel earth, SimulationOptions options, Resources resources, List<string> warnings)
    {
        _earth = earth;
        Layout = new Layout(survey, options.Dimension);
        if (Layout.Dimension == 2 && !IsUniformAcrossLine(out bool tensorAllows))
        {
            if (options.Dimension is null)
            {
                Layout = new Layout(survey, 3);
                warnings.Add("The earth is not the same on both sides of the line, so it was modelled in 3D.");
            }
            else if (tensorAllows)
            {
                warnings.Add("The earth changes across the line; in 2D, what lies under the line extends without end.");
            }
            else
            {
                throw new InvalidInputException("the fabric is oblique to the line, which 2.5D modelling cannot represent. Use dimension 3.");
            }
        }

        Frame frame = Layout.Frame;
        double[] x = Faces(body => body.X), y = Faces(body => body.Y);
        bool alongX = Math.Abs(frame.Sin) < 1e-9, alongY = Math.Abs(frame.Cos) < 1e-9;
        if (!alongX && !alongY && x.Length + y.Length > 0)
        {
            warnings.Add("The survey is oblique to the sides of the boxes, which the grid therefore follows in steps.");
        }

        double[] u = alongX ? Array.ConvertAll(x, face => frame.ToLocal(face, 0).U) : alongY ? Array.ConvertAll(y, face => frame.ToLocal(0, face).U) : [];
        double[] v = alongX ? Array.ConvertAll(y, face => frame.ToLocal(0, face).V) : alongY ? Array.ConvertAll(x, face => frame.ToLocal(face, 0).V) : [];
        Design = GridDesigns.ForSimulation(Layout, u, v, [.. Faces(body => body.Depth).Where(depth => depth > 0)]);
        Design = Design with { CellsPerSpacing = options.CellsPerSpacing ?? Design.CellsPerSpacing };
        if (options.CellsPerSpacing is null && Design.CellsPerSpacing < 3)
        {
            warnings.Add("To keep this large 3D model quick, the grid has only 2 cells per electrode spacing. Shallow structure may need more: see --cells-per-spacing.");
        }

        (Axis along, Axis across, Axis down) = GridBuilder.Axes(Layout, Design);
        MemoryPlan.CheckSize(resources, along, across, down);
        Grid = Grid.Under(Layout, along, across, down);
    }

    public Layout Layout { get; }

    public GridDesign Design { get; }

    public Grid Grid { get; }

    /// <summary>The resistivity that most electrodes stand in.</summary>
    public Resistivity AtElectrodes() =>
        Layout.Stations.Select(station => At(station.U, station.V, station.Depth)).CountBy(rho => rho).MaxBy(count => count.Value).Key;

    public Tensor[] Conductivity()
    {
        GridShape zones = Grid.Zones;
        var conductivity = new Tensor[zones.Nodes];
        Resistivity last = _earth.Background;
        Tensor tensor = last.Conductivity(Layout.Frame);
        for (int zone = 0; zone < conductivity.Length; zone++)
        {
            Resistivity rho = At(Grid.U.ZoneCentre(zone / zones.Nz / zones.Ny), Grid.V.ZoneCentre(zone / zones.Nz % zones.Ny), Grid.Depth.ZoneCentre(zone % zones.Nz));
            (last, tensor) = (rho, rho == last ? tensor : rho.Conductivity(Layout.Frame));
            conductivity[zone] = tensor;
        }

        return conductivity;
    }

    private Resistivity At(double u, double v, double depth)
    {
        (double x, double y) = Layout.Frame.ToUser(u, v);
        return _earth.ResistivityAt(x, y, depth);
    }

    private double[] Faces(Func<Body, Interval> extent) =>
        [.. _earth.Bodies.Select(extent).SelectMany(range => (double[])[range.Low, range.High]).Where(double.IsFinite).Distinct()];

    // 2.5D needs an earth that is constant across the line, and that the line's vertical plane mirrors.
    private bool IsUniformAcrossLine(out bool tensorAllows)
    {
        Frame frame = Layout.Frame;
        tensorAllows = _earth.Bodies.Select(body => body.Resistivity).Append(_earth.Background)
            .Select(rho => rho.Conductivity(frame)).All(sigma => Math.Abs(sigma.Xy) + Math.Abs(sigma.Yz) < 1e-9 * sigma.Yy);
        return tensorAllows && (Math.Abs(frame.Sin) < 1e-9 || Faces(body => body.X).Length == 0) && (Math.Abs(frame.Cos) < 1e-9 || Faces(body => body.Y).Length == 0);
    }
}
