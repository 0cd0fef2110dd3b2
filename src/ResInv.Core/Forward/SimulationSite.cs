using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>A survey over an earth model: the dimension that the two need, and a grid that follows the earth's interfaces.</summary>
internal sealed class SimulationSite
{
    private static readonly Frame UserAxes = new(0, 0, 1, 0);

    private readonly EarthModel _earth;
    private readonly Stretch? _stretch;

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
                throw new InvalidInputException(
                    "the fabric is oblique to the line, which 2.5D modelling cannot represent. Use dimension 3."
                );
            }
        }

        double[] x = Faces(
            body => body.X,
            body => [.. body.Section?.StraightSides().First ?? [], .. body.Plan?.StraightSides().First ?? []]
        );
        double[] y = Faces(body => body.Y, body => body.Plan?.StraightSides().Second);
        double[] depths = Faces(body => body.Depth, body => body.Section?.StraightSides().Second);
        bool isLayered = !earth.Bodies.Any(body => VariesInX(body) || VariesInY(body));
        AtElectrodes = Layout
            .Stations.Select(station => ResistivityAt(earth, station.U, station.V, station.Depth))
            .CountBy(rho => rho)
            .MaxBy(count => count.Value)
            .Key;
        if (
            !AtElectrodes.IsIsotropic
            && Stretch.Levelling(AtElectrodes.Conductivity(UserAxes)) is var stretch
            && isLayered
            && (Layout.IsFlat || !stretch.Shears)
        )
        {
            // Layers stay layers when space is stretched; boxes would not stay boxes.
            Layout = new Layout(stretch.Apply(survey), Layout.Dimension);
            (_stretch, AtElectrodes) = (stretch.Into(Layout.Frame), 1);
        }
        else if (!AtElectrodes.IsIsotropic && Layout.Dimension == 3)
        {
            warnings.Add(
                "The electrodes stand in anisotropic rock with boxes or relief. Near sharp contrasts, "
                    + $"errors can reach several per cent: compare with a higher {SettingName.Of("cells-per-spacing")}."
            );
        }

        Frame frame = Layout.Frame;
        bool alongX = Math.Abs(frame.Sin) < 1e-9,
            alongY = Math.Abs(frame.Cos) < 1e-9;
        if (!alongX && !alongY && x.Length + y.Length > 0 && !earth.Bodies.Any(body => body.IsShaped))
        {
            warnings.Add("The survey is oblique to the sides of the boxes, which the grid therefore follows in steps.");
        }

        double[] u =
            alongX ? Array.ConvertAll(x, face => frame.ToLocal(face, 0).U)
            : alongY ? Array.ConvertAll(y, face => frame.ToLocal(0, face).U)
            : [];
        double[] v =
            alongX ? Array.ConvertAll(y, face => frame.ToLocal(0, face).V)
            : alongY ? Array.ConvertAll(x, face => frame.ToLocal(face, 0).V)
            : [];
        Design = GridDesigns.ForSimulation(Layout, u, v, [.. depths.Where(depth => depth > 0)]);
        Design = Design with { CellsPerSpacing = options.CellsPerSpacing ?? Design.CellsPerSpacing };
        if (options.CellsPerSpacing is null && Design.CellsPerSpacing < 4)
        {
            warnings.Add(
                $"To keep this large 3D model quick, the grid has only {Design.CellsPerSpacing:0} cells per electrode spacing. "
                    + $"Structure shallower than a spacing may need more: see {SettingName.Of("cells-per-spacing")}."
            );
        }

        (Axis along, Axis across, Axis down) = GridBuilder.Axes(Layout, Design);
        MemoryPlan.CheckSize(resources, along, across, down);
        Grid = Grid.Under(Layout, along, across, down);
    }

    /// <summary>The survey, in stretched coordinates if <see cref="IsStretched"/>.</summary>
    public Layout Layout { get; }

    public bool IsStretched => _stretch is not null;

    /// <summary>The greatest coefficient of anisotropy, by which it makes distances seem longer or shorter.</summary>
    public double Anisotropy =>
        _earth
            .Bodies.Select(body => body.Resistivity)
            .Append(_earth.Background)
            .Max(rho => Math.Exp(Math.Abs(Math.Log(rho.Transverse / rho.Mean))));

    public GridDesign Design { get; }

    public Grid Grid { get; }

    /// <summary>The fabric that most electrodes stand in, as the grid sees it.</summary>
    public Resistivity AtElectrodes { get; }

    public Tensor[] Conductivity() => Conductivity(_earth);

    /// <summary>That of an earth with the same bodies, but other resistivities.</summary>
    public Tensor[] Conductivity(EarthModel earth)
    {
        Resistivity At(double u, double v, double depth) => ResistivityAt(earth, u, v, depth);

        GridShape zones = Grid.Zones;
        var conductivity = new Tensor[zones.Nodes];
        Resistivity last = earth.Background;
        Tensor tensor = OnGrid(last);
        CutCells? cut = earth.Bodies.Any(body => body.IsShaped) && !IsStretched ? new CutCells(Grid, At) : null;
        for (int zone = 0; zone < conductivity.Length; zone++)
        {
            Resistivity rho = At(
                Grid.U.ZoneCentre(zone / zones.Nz / zones.Ny),
                Grid.V.ZoneCentre(zone / zones.Nz % zones.Ny),
                Grid.Depth.ZoneCentre(zone % zones.Nz)
            );
            (last, tensor) = (rho, rho == last ? tensor : OnGrid(rho));
            conductivity[zone] = cut?.Mixed(zone) ?? tensor;
        }

        return conductivity;
    }

    private static bool VariesInX(Body body) =>
        body.X != Interval.Unbounded
        || body.Section is not null
        || body.Plan is not null
        || body.Top is { Picks.Count: > 1 }
        || body.Bottom is { Picks.Count: > 1 };

    private static bool VariesInY(Body body) =>
        body.Y != Interval.Unbounded || body.Plan is not null || VariesInY(body.Top) || VariesInY(body.Bottom);

    // Picks along one line of constant y hold for every y.
    private static bool VariesInY(Hydro.Horizon? boundary) => boundary is not null && boundary.Picks.DistinctBy(pick => pick.Y).Count() > 1;

    private Tensor OnGrid(Resistivity rho) => _stretch?.Apply(rho.Conductivity(UserAxes)) ?? rho.Conductivity(Layout.Frame);

    private Resistivity ResistivityAt(EarthModel earth, double u, double v, double depth)
    {
        (double x, double y) = Layout.Frame.ToUser(u, v);
        return earth.ResistivityAt(x, y, depth);
    }

    private double[] Faces(Func<Body, Interval> extent, Func<Body, double[]?> sides) =>
        [
            .. _earth
                .Bodies.SelectMany(body => (double[])[extent(body).Low, extent(body).High, .. sides(body) ?? []])
                .Where(double.IsFinite)
                .Distinct(),
        ];

    // 2.5D needs an earth that is constant across the line, and that the line's vertical plane mirrors.
    private bool IsUniformAcrossLine(out bool tensorAllows)
    {
        Frame frame = Layout.Frame;
        tensorAllows = _earth
            .Bodies.Select(body => body.Resistivity)
            .Append(_earth.Background)
            .Select(rho => rho.Conductivity(frame))
            .All(sigma => Math.Abs(sigma.Xy) + Math.Abs(sigma.Yz) < 1e-9 * sigma.Yy);
        return tensorAllows
            && (Math.Abs(frame.Sin) < 1e-9 || !_earth.Bodies.Any(VariesInX))
            && (Math.Abs(frame.Cos) < 1e-9 || !_earth.Bodies.Any(VariesInY));
    }
}
