using ResInv.Core.Inversion;
using static System.FormattableString;
using Values = System.Collections.Generic.IReadOnlyDictionary<ResInv.Core.Hydro.SiteParameter, ResInv.Core.Hydro.RangedValue>;

namespace ResInv.Core.Hydro;

/// <summary>Where the uncertainty of the resistivities comes from.</summary>
internal enum InversionUncertainty
{
    None,

    /// <summary>The inversion's spatially correlated draws.</summary>
    Realisations,

    /// <summary>A standard deviation per cell, taken as fully correlated within a unit.</summary>
    Deviations,

    /// <summary>Earths that fit the readings, in place of the image.</summary>
    Ensemble,
}

/// <summary>A site laid over a model: each cell's unit and inputs, and whether the survey sees it.</summary>
internal sealed class StorageSetup
{
    /// <summary>The minimum and maximum models move ln ρ by this many standard deviations.</summary>
    public const double Deviations = 2;

    private readonly OrderedDictionary<string, List<string>> _assumed = [];
    private InputField? _logResistivity,
        _waterTable;

    public StorageSetup(ResistivityModel model, Site site, StorageOptions options, bool forEnsemble = false)
    {
        Check(model);
        site.Check();
        model = SolidGround.Of(model);
        (Model, Site, Options, Geometry) = (model, site, options, new CellGeometry(model));
        Warnings = [.. site.Warnings, .. SolidGround.Warnings(model, site)];
        double[] visibility = model.Visibility();
        Asked = AskedGround.Shares(model, Geometry, site.MaxDepth);
        Seen =
        [
            .. model.Cells.Select(
                (cell, i) => !double.IsNaN(cell.Resistivity) && Asked[i] > 0 && (site.IncludeUnseen || visibility[i] >= 0.5)
            ),
        ];
        Uncertainty =
            forEnsemble ? InversionUncertainty.Ensemble
            : model.Realisations.Count > 1 ? InversionUncertainty.Realisations
            : model.Cells.Any(cell => Deviation(cell) > 0) ? InversionUncertainty.Deviations
            : InversionUncertainty.None;

        SetCellInputs();
        ILookup<int, int> members = Enumerable.Range(0, model.Cells.Count).ToLookup(i => UnitOf(model.Cells[i]));
        UnitOfCell = new int[model.Cells.Count];
        Dictionary<int, double>[] clay = [.. site.Boreholes.Select(ClayByUnit)];
        for (int u = 0; u <= site.Units.Count; u++)
        {
            HydroUnit? described = site.Units.ElementAtOrDefault(u);

            // In another earth, a unit that holds no cell's centre may still hold ground.
            if (!members.Contains(u) && !(forEnsemble && described is not null))
            {
                Warnings.AddRange(described is null ? [] : [$"unit '{described.Name}' holds no cell. Later units overwrite earlier ones."]);
                continue;
            }

            var unit = new UnitSetup(described?.Name ?? RestName(), described?.Law ?? site.Law, [.. members[u]]) { Index = u };
            if (described is not null || unit.Cells.Any(i => !double.IsNaN(model.Cells[i].Resistivity)))
            {
                new UnitInputs(
                    this,
                    unit,
                    described,
                    site.Boreholes.Select((hole, b) => (hole, TablesOf(hole, unit.Name, clay[b].GetValueOrDefault(u, double.NaN))))
                ).Fill();
            }

            (unit.Fields[(int)SiteParameters.LogResistivity], unit.Fields[(int)SiteParameters.WaterTable]) = (_logResistivity, _waterTable);
            Array.ForEach(unit.Cells, cell => UnitOfCell[cell] = Units.Count);
            Units.Add(unit);
        }

        IpClay.Fill(this);
        Warnings.AddRange(
            _assumed
                .GroupBy(entry => entry.Value.Count == Units.Count ? "" : $" in {string.Join(", ", entry.Value)}", entry => entry.Key)
                .Select(group => $"not given, so assumed{group.Key}: {string.Join(", ", group)}.")
        );
    }

    public ResistivityModel Model { get; }

    public Site Site { get; }

    public StorageOptions Options { get; }

    public CellGeometry Geometry { get; }

    /// <summary>The share of each cell that lies under the survey and above the greatest depth.</summary>
    public double[] Asked { get; }

    /// <summary>Whether some of each cell is asked for, and the survey sees it.</summary>
    public bool[] Seen { get; }

    public InversionUncertainty Uncertainty { get; }

    /// <summary>The units that hold cells.</summary>
    public List<UnitSetup> Units { get; } = [];

    /// <summary>The index in <see cref="Units"/> of the unit at each cell's centre.</summary>
    public int[] UnitOfCell { get; }

    public List<string> Warnings { get; }

    /// <summary>
    /// Calls <paramref name="visit"/> for every pack of cells, with the state of its run of packs. The runs do not depend on
    /// the number of threads and come back in order, so that sums over them are the same on any machine.
    /// </summary>
    public (int Unit, T State)[] ForEachPack<T>(Func<int, T> start, Action<CellPack, T> visit)
    {
        int length = CellPack.Width * Math.Max(8, Model.Cells.Count / (64 * CellPack.Width));
        (int Unit, int First)[] runs =
        [
            .. Units.SelectMany(
                (unit, u) => Enumerable.Range(0, (unit.Cells.Length + length - 1) / length).Select(run => (u, run * length))
            ),
        ];
        var states = new (int, T)[runs.Length];
        using var workers = new Compute.Cpu.Workers(Options.Threads ?? Environment.ProcessorCount);
        workers.For(runs.Length, (run, _) =>
        {
            (int u, int first) = runs[run];
            var pack = new CellPack(this, Units[u]);
            states[run] = (u, start(u));
            for (int at = first; at < Math.Min(first + length, Units[u].Cells.Length); at += CellPack.Width)
            {
                Options.Cancellation.ThrowIfCancellationRequested();
                pack.Load(Units[u].Cells.AsSpan(at, Math.Min(CellPack.Width, Units[u].Cells.Length - at)));
                visit(pack, states[run].Item2);
            }
        });
        return states;
    }

    /// <summary>The length of line or the area of ground over some seen cells, as far as it is asked for.</summary>
    public double FootprintOf(IReadOnlyList<int> cells) =>
        Geometry.Footprint(cells, i => Asked[i] / AskedGround.Above(Model.Cells[i].Depth, Geometry.Thickness[i], Site.MaxDepth));

    public void Assumed(SiteParameter parameter, double value, string unit)
    {
        string text = Invariant($"{parameter.Key()} = {value}");
        _assumed.TryAdd(text, []);
        _assumed[text].Add(unit);
    }

    /// <summary>The cells below a place, with a warning if it lies outside the model.</summary>
    public CellColumn Below(string name, double x, double y)
    {
        CellColumn column = Geometry.Below(x, y);
        Warnings.AddRange(
            column.Offset > 0
                ? [Invariant($"'{name}' lies about {column.Offset:0.#} m outside the model; the nearest cells stand for it.")]
                : []
        );
        return column;
    }

    private static void Check(ResistivityModel model)
    {
        if (model.Cells.Count == 0 || model.Dimension is not (2 or 3))
        {
            throw new InvalidInputException("a model needs cells, and a dimension of 2 or 3.");
        }

        foreach ((int index, ModelCell cell) in model.Cells.Index())
        {
            if (
                !(cell.Size > 0 && double.IsFinite(cell.X + cell.Y + cell.Z + cell.Depth + cell.Size))
                || cell.Resistivity is <= 0 or double.PositiveInfinity
            )
            {
                throw new InvalidInputException($"cell {index + 1} needs a finite place, and a size and a resistivity above 0.");
            }
        }
    }

    private static Values[] TablesOf(Borehole hole, string unit, double loggedClay)
    {
        Values own = hole.Units.GetValueOrDefault(unit) ?? new Dictionary<SiteParameter, RangedValue>();
        bool logged = !double.IsNaN(loggedClay) && !own.ContainsKey(SiteParameter.Cec) && !own.ContainsKey(SiteParameter.ClayFraction);
        return
        [
            logged ? new Dictionary<SiteParameter, RangedValue>(own) { [SiteParameter.ClayFraction] = loggedClay } : own,
            hole.Parameters,
        ];
    }

    private string RestName() =>
        Site.Units.Count == 0 ? "all"
        : Site.Units.Any(unit => unit.Name == "other") ? "in no unit"
        : "other";

    private int UnitOf(ModelCell cell) => Site.UnitAt(cell.X, cell.Y, cell.Depth, cell.Z + cell.Depth, cell.Resistivity);

    private double Deviation(ModelCell cell) => cell.LogDeviation >= 0 ? cell.LogDeviation : Site.ResistivityError;

    /// <summary>The mean clay fraction of a borehole's gamma log in each unit that it passes.</summary>
    private Dictionary<int, double> ClayByUnit(Borehole hole)
    {
        if (hole.Gamma is not { } log)
        {
            return [];
        }

        CellColumn column = Below(hole.Name, hole.X, hole.Y);
        return log
            .Depths.Zip(log.Readings)
            .GroupBy(sample =>
                Site.UnitAt(column.X, column.Y, sample.First, column.Ground, Model.Cells[column.CellAt(sample.First)].Resistivity)
            )
            .ToDictionary(unit => unit.Key, unit => unit.Average(sample => log.ClayFraction(sample.Second)));
    }

    private void SetCellInputs()
    {
        RangedValue[] logs =
        [
            .. Model.Cells.Select(cell =>
            {
                double log = Math.Log(cell.Resistivity),
                    reach = Deviations * Deviation(cell);
                return new RangedValue(log, log - reach, log + reach);
            }),
        ];
        bool drawn = Uncertainty is InversionUncertainty.Realisations or InversionUncertainty.Deviations;
        _logResistivity = new InputField(drawn ? RangedValue.Between(-1, 1) : 0, logs);
        if (Site.WaterTable is { } table)
        {
            RangedValue shift = Uncertainty == InversionUncertainty.Ensemble ? 0 : Site.WaterTableShift;
            RangedValue[] depths =
            [
                .. Model.Cells.Select(cell =>
                {
                    double depth = cell.WaterDepth > 0 ? 0 : table.DepthAt(cell.X, cell.Y, cell.Z + cell.Depth);
                    return new RangedValue(depth + shift.Value, depth + shift.Min, depth + shift.Max);
                }),
            ];
            _waterTable = new InputField(shift, depths) { IsSiteWide = true };
        }
    }
}
