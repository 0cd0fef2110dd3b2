using ResInv.Core.Forward;
using ResInv.Core.Grids;
using ResInv.Core.Hydro;

namespace ResInv.Core.Inversion;

/// <summary>Holds one inversion to a site: its boundaries always, and its resistivities unless they are being tested.</summary>
internal sealed class SiteConstraint(SiteRegions regions, FloodedSurvey? flood, InversionOptions options) : IConstraint
{
    /// <summary>The variance of a boundary's contrast, over that of the step between any two cells of one unit.</summary>
    private const double CutVariance = 300;

    /// <summary>Factors on the smoothing that leave the water one resistivity, and nothing in common with its bed.</summary>
    private const double WithinWater = 1e6,
        AcrossBed = 1e-6;

    /// <summary>A fixed value gets bounds this close, and not equal ones, so that its cells' coverage can still be found.</summary>
    private const double FixedWithin = 1e-8;

    private SiteZones _zones = null!;
    private LoggedHole[] _holes = [];

    /// <summary>Whether to leave out the known resistivities and the logs, and test them against the model instead.</summary>
    public bool Tests { get; init; }

    /// <summary>What the test found that the readings contradict.</summary>
    public List<string> Contradictions { get; } = [];

    public GridDesign Design(GridDesign design, Layout layout)
    {
        // The readings see below the bed as they would below dry ground.
        SiteColumn[] columns = [.. Places(layout).Select(place => regions.ColumnAt(layout, place.U, place.V))];
        double depth = options.Depth ?? Math.Max(design.Depth, columns.Max(column => column.Water) + (2 * layout.Spacing));
        var rows = new SiteRows(layout, depth);
        rows.Touch(flood?.BedDepths ?? []);
        if (Array.Exists(columns, column => column.Water > 0) && Array.Exists(columns, column => column.Water == 0))
        {
            rows.Shore(columns.Max(column => column.Water));
        }

        List<double[]> surfaces = [.. regions.Surfaces.Select((_, s) => Array.ConvertAll(columns, column => column.Depths[s]))];
        surfaces.AddRange(flood is { BedDepths: [] } ? [Array.ConvertAll(columns, column => column.Water)] : []);
        foreach (double[] depths in surfaces.OrderBy(depths => depths.Max() - depths.Min()))
        {
            rows.Follow(depths);
        }

        return design with
        {
            Depth = depth,
            InterfacesDepth = [.. design.InterfacesDepth, .. rows.Edges],
        };
    }

    public IEarth Bound(InverseProblem problem, IEarth reference)
    {
        _zones = new SiteZones(problem, regions);
        _holes =
        [
            .. Logged()
                .Where(hole => !_zones.Shape.Is3D || !double.IsNaN(hole.Y))
                .Select(hole => new LoggedHole(hole, _zones, problem.Layout.Spacing))
                .Where(hole => hole.Cells.Length > 0),
        ];
        _zones.Stretch();
        if (options.Reference is null && _zones.Drawn.Any(region => region != _zones.Drawn[0]))
        {
            reference = _zones.EarthOf(new RegionLevels(problem, _zones, LimitsOf).Fit(options.Cancellation));
        }

        for (int zone = 0; zone < _zones.Drawn.Length; zone++)
        {
            if (!Tests && regions.KnownIn(_zones.Drawn[zone]) is not null && LimitsOf(_zones.Drawn[zone]) is var (low, high))
            {
                problem.Bound(
                    zone,
                    low < high ? new BoundedLog(low, high) : new BoundedLog(low * (1 - FixedWithin), high * (1 + FixedWithin))
                );
            }
        }

        return reference;
    }

    public void Shape(Roughness roughness, InversionRun run)
    {
        CutFaces(roughness);
        foreach (LoggedHole hole in Tests ? [] : _holes)
        {
            hole.Pull(roughness, run);
        }
    }

    public void CutFaces(Roughness roughness)
    {
        (int nx, int ny, int nz) = (_zones.Shape.Nx, _zones.Shape.Ny, _zones.Shape.Nz);
        for (int zone = 0; zone < _zones.Drawn.Length; zone++)
        {
            Cut(zone, 0, (zone / nz / ny) + 1 < nx, ny * nz);
            Cut(zone, 1, (zone / nz % ny) + 1 < ny, nz);
            Cut(zone, 2, (zone % nz) + 1 < nz, 1);
        }

        void Cut(int zone, int axis, bool hasNeighbour, int stride)
        {
            if (hasNeighbour)
            {
                roughness.ScaleFace(zone, axis, SmoothingBetween(zone, zone + stride));
            }
        }
    }

    public void Review(InversionRun run)
    {
        run.Warnings.AddRange(Unused());
        Contradictions.AddRange(Tests ? KnownValues.Contradicted(run, _zones, _holes) : []);
    }

    /// <summary>Marks the water's cells. Fixed cells get their exact value, and owe nothing to the reference.</summary>
    public ResistivityModel Mark(ResistivityModel model) =>
        model with
        {
            Cells =
            [
                .. model.Cells.Select(cell =>
                {
                    int zone = _zones.ZoneAt(cell.X, cell.Y, cell.Depth),
                        region = _zones.Drawn[zone];
                    cell = cell with
                    {
                        IsSurfaceWater = region == regions.Water,
                        WaterDepth = _zones.Columns[zone / _zones.Shape.Nz].Water,
                    };
                    return !Tests && regions.KnownIn(region) is { } known && known.Low == known.High
                        ? cell with
                        {
                            Resistivity = known.Low,
                            DoiIndex = double.IsNaN(cell.DoiIndex) ? double.NaN : 0,
                        }
                        : cell;
                }),
            ],
        };

    /// <summary>The electrodes, and the places halfway to the next.</summary>
    private static IEnumerable<(double U, double V)> Places(Layout layout) =>
        from station in layout.Stations
        where !station.IsFar
        from offset in (double[])[-0.5, 0, 0.5]
        select (Math.Clamp(station.U + (offset * layout.Spacing), layout.LowU, layout.HighU), station.V);

    private IEnumerable<Borehole> Logged() => regions.Site.Boreholes.Where(hole => hole.Resistivity is not null);

    /// <summary>In Ω·m. What is known of a region overrules the limits on the whole model, where the two cannot both hold.</summary>
    private Interval LimitsOf(int region)
    {
        var overall = new Interval(options.MinResistivity ?? 0, options.MaxResistivity ?? double.PositiveInfinity);
        Interval known = (Tests ? null : regions.KnownIn(region)) ?? overall;
        var both = new Interval(Math.Max(known.Low, overall.Low), Math.Min(known.High, overall.High));
        return both.Low < both.High ? both : known;
    }

    // A face that takes a share p of the contrast has the variance 1 + p² · CutVariance.
    private double SmoothingBetween(int zone, int next)
    {
        (bool wet, bool nextWet) = (_zones.Drawn[zone] == regions.Water, _zones.Drawn[next] == regions.Water);
        return wet && nextWet ? WithinWater
            : wet || nextWet ? AcrossBed
            : 1 / (1 + (CutVariance * Math.Pow(_zones.ChanceBetween(zone, next), 2)));
    }

    private IEnumerable<string> Unused()
    {
        HashSet<int> present = [.. _zones.Drawn.Where((_, zone) => _zones.IsCell(zone))];
        foreach (HydroUnit unit in regions.Site.Units.Except(present.Select(regions.UnitOf).OfType<HydroUnit>()))
        {
            if (unit.KnownResistivity is not null)
            {
                yield return $"No cell of the model lies in '{unit.Name}', so its 'known_resistivity' was not used.";
            }
        }

        foreach (Borehole hole in Logged().Where(hole => !Array.Exists(_holes, used => used.Name == hole.Name)))
        {
            yield return $"The resistivity log of '{hole.Name}' was not used: "
                + (_zones.Shape.Is3D && double.IsNaN(hole.Y) ? "in 3D a borehole needs a 'y'." : "it lies too far from the model's cells.");
        }

        if (flood is not null && !present.Contains(regions.Water))
        {
            yield return "The model has no surface water, since the electrodes stand above its 'level'. Check that both have one datum.";
        }
    }
}
