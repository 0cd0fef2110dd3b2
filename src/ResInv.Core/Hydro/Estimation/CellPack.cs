using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ResInv.Core.Inversion;
using static ResInv.Core.Hydro.SiteParameter;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>The solution in eight cells. <c>Submerged</c> is each cell's share below the water table.</summary>
internal readonly record struct PackState(Lanes Porosity, Lanes Saturation, Lanes Submerged)
{
    public Lanes WaterContent => Porosity * Saturation;
}

/// <summary>Eight cells of one unit, side by side, with inputs that can be moved within their ranges.</summary>
internal sealed class CellPack(StorageSetup setup, UnitSetup unit)
{
    public const int Width = 8;

    private readonly Lanes[] _best = new Lanes[SiteParameters.Count],
        _down = new Lanes[SiteParameters.Count],
        _up = new Lanes[SiteParameters.Count];
    private readonly Lanes[] _now = new Lanes[SiteParameters.Count];
    private readonly bool _waterTable = unit.Uses(SiteParameters.WaterTable),
        _knownPorosity = unit.Uses(Porosity),
        _profile = unit.Uses(VanGenuchtenAlpha);
    private readonly bool _ownWaterTemperature = unit.Uses(WaterTemperature),
        _yieldFactor = unit.Uses(YieldFactor);
    private Lanes _top,
        _thickness;

    public UnitSetup Unit => unit;

    /// <summary>Each lane's cell. Spare lanes repeat the last one, and have no size.</summary>
    public int[] Cells { get; } = new int[Width];

    public int Count { get; private set; }

    /// <summary>The sizes of the cells that count in totals, and 0 for the others.</summary>
    public Lanes CountedSize { get; private set; }

    /// <summary>The solution at the best values.</summary>
    public PackState Best { get; private set; }

    /// <summary>A capacity from induced polarisation goes with the conductivity, so that the clay keeps its share in any earth.</summary>
    private Lanes CecNow =>
        !unit.CecFromIp
            ? this[Cec]
            : this[Cec] * Vector512.Exp(_best[(int)SiteParameters.LogResistivity] - this[SiteParameters.LogResistivity]);

    public Lanes this[SiteParameter input]
    {
        get => _now[(int)input];
        set => _now[(int)input] = value;
    }

    /// <summary>Takes up to eight cells, at their best values.</summary>
    public void Load(ReadOnlySpan<int> cells)
    {
        Count = cells.Length;
        Span<double> top = stackalloc double[Width],
            thickness = stackalloc double[Width],
            size = stackalloc double[Width];
        for (int lane = 0; lane < Width; lane++)
        {
            int index = Cells[lane] = cells[Math.Min(lane, Count - 1)];
            ModelCell cell = setup.Model.Cells[index];
            thickness[lane] = setup.Geometry.Thickness[index];
            top[lane] = cell.Depth - (thickness[lane] / 2);
            size[lane] = lane < Count && setup.Seen[index] ? cell.Size * setup.Asked[index] : 0;
        }

        (_top, _thickness) = (Vector512.Create<double>(top), Vector512.Create<double>(thickness));
        for (int input = 0; input < SiteParameters.Count; input++)
        {
            (_best[input], _down[input], _up[input]) = unit.Fields[input]?.Load(Cells) ?? (Laws.Unknown, Lanes.Zero, Lanes.Zero);
        }

        Reset();
        Best = Solve();
        CountedSize = Vector512.Create<double>(size) & Vector512.Equals(Best.WaterContent, Best.WaterContent);
    }

    /// <summary>Stands for a slice of each cell from now on. Depths are metres.</summary>
    public void Take(Lanes top, Lanes thickness, Lanes logResistivity, Lanes waterTable)
    {
        (_top, _thickness) = (top, thickness);
        (this[SiteParameters.LogResistivity], this[SiteParameters.WaterTable]) = (logResistivity, waterTable);
    }

    public void Reset() => _best.CopyTo(_now, 0);

    /// <summary>An input at a position in its range: −1 at the minimum, 0 at the best value and 1 at the maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes At(SiteParameter input, double position) => _best[(int)input] + (position * (position < 0 ? _down : _up)[(int)input]);

    /// <summary>Porosity and saturation at the present inputs; NaN where the law has no solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackState Solve()
    {
        Lanes toReference = ToReference(this[SiteParameter.Temperature]);
        Lanes water = WaterAtReference(toReference);
        Lanes submerged = _waterTable
            ? Vector512.ClampNative((_top + _thickness - this[SiteParameters.WaterTable]) / _thickness, Lanes.Zero, Lanes.One)
            : Lanes.One;
        if (!_knownPorosity)
        {
            Lanes saturation = Vector512.EqualsAll(submerged, Lanes.One)
                ? this[Saturation]
                : Vector512.Lerp(Vadose(submerged), this[Saturation], submerged);
            return new PackState(Unknown(saturation, water, toReference), saturation, submerged);
        }

        // Below a water table nothing is left to solve for, and noise would put half of those cells above full saturation.
        Lanes solved = Unknown(this[Porosity], water, toReference);
        return new PackState(
            this[Porosity],
            _waterTable
                ? Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(submerged, Vector512.Create(0.5)), this[Saturation], solved)
                : solved,
            submerged
        );
    }

    /// <summary>The clay's share of the conduction by Waxman–Smits: B Qv Rw / (Sw + B Qv Rw).</summary>
    public Lanes ClayShare(in PackState state)
    {
        Lanes water = WaterAtReference(ToReference(this[SiteParameter.Temperature]));
        Lanes clay = Laws.ClayTerm(water, CecNow, this[GrainDensity]) * (Lanes.One - state.Porosity) / state.Porosity;
        return clay / (state.Saturation + clay);
    }

    /// <summary>Sy = Cy θ, or θ − Sr and at least 0, for the water that the cell holds below a water table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes SpecificYield(in PackState state)
    {
        Lanes held = _waterTable ? state.Porosity * this[Saturation] : state.WaterContent;
        return _yieldFactor ? this[YieldFactor] * held : Vector512.Max(held - this[SpecificRetention], Lanes.Zero);
    }

    /// <summary>
    /// The water content after a change of ln ρ at one temperature, were it all one of saturation. It may exceed the porosity:
    /// noise moves saturated ground both ways, and counting only its losses would bias a total.
    /// </summary>
    public Lanes LaterWater(in PackState state, Lanes logChange)
    {
        Lanes toReference = ToReference(this[SiteParameter.Temperature]),
            water = WaterAtReference(toReference),
            later;
        if (unit.Law == PetrophysicalLaw.Nechai)
        {
            // Rock as resistive as its matrix is dry, and rock beyond the law's reach is all water.
            Lanes matrix = Laws.OrZero(Lanes.One / (this[MatrixResistivity] * toReference));
            Lanes rock = Laws.NechaiRock(state.WaterContent, Lanes.One / water, matrix) * Vector512.Exp(-logChange);
            Lanes filled = Laws.NechaiWater(rock, Lanes.One / water, matrix);
            later =
                Vector512.ConditionalSelect(Vector512.IsNaN(filled), Lanes.One, Vector512.Max(filled, Lanes.Zero))
                + (0 * state.WaterContent);
        }
        else
        {
            // Conductivity ∝ Sw^(n − 1) (Sw + B Qv Rw), in which Archie has no second term. Sw is sought as a share of a bound on it.
            Lanes clay =
                unit.Law == PetrophysicalLaw.Archie
                    ? Lanes.Zero
                    : Laws.ClayTerm(water, CecNow, this[GrainDensity]) * (Lanes.One - state.Porosity) / state.Porosity;
            Lanes logTarget =
                ((this[N] - Lanes.One) * Vector512.Log(state.Saturation)) + Vector512.Log(state.Saturation + clay) - logChange;
            Lanes bound = Vector512.Exp(logTarget / this[N]);
            later = state.Porosity * bound * Laws.OrZero(Laws.LowestRoot(this[N], clay / bound, Lanes.One, Lanes.Zero));
        }

        return Vector512.ConditionalSelect(Vector512.Equals(logChange, Lanes.Zero), state.WaterContent, later);
    }

    /// <summary>The change of ln ρ that the ground's warming from its best temperature to another, in °C, makes.</summary>
    public Lanes Warming(double? later) =>
        later is null
            ? Lanes.Zero
            : Vector512.Log(ToReference(_best[(int)SiteParameter.Temperature]) / ToReference(Vector512.Create(later.Value)));

    private Lanes WaterAtReference(Lanes toReference) =>
        this[WaterResistivity] * (_ownWaterTemperature ? ToReference(this[WaterTemperature]) : toReference);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ToReference(Lanes celsius) =>
        (celsius + Vector512.Create(Hydro.Temperature.Offset)) * (1 / (Hydro.Temperature.Reference + Hydro.Temperature.Offset));

    /// <summary>Saturation from porosity, or porosity from saturation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Unknown(Lanes known, Lanes water, Lanes toReference)
    {
        Lanes logRock = this[SiteParameters.LogResistivity];
        if (unit.Law == PetrophysicalLaw.Nechai)
        {
            // Only the water-filled share of the fissures conducts.
            return Laws.Physical(
                Laws.NechaiWater(
                    Vector512.Exp(-logRock) / toReference,
                    Lanes.One / water,
                    Laws.OrZero(Lanes.One / (this[MatrixResistivity] * toReference))
                ) / known
            );
        }

        // ln(a Rw / Rt), less the known one of m ln φ and n ln Sw
        Lanes logY = Vector512.Log(this[A] * water / toReference) - logRock;
        logY -= Vector512.EqualsAll(known, Lanes.One) ? Lanes.Zero : this[_knownPorosity ? M : N] * Vector512.Log(known);
        Lanes clay = unit.Law == PetrophysicalLaw.Archie ? Lanes.Zero : Laws.ClayTerm(water, CecNow, this[GrainDensity]) / known;
        return _knownPorosity
            ? Laws.LowestRoot(this[N], clay * (Lanes.One - known), Lanes.One, logY)
            : Laws.LowestRoot(this[M], clay, Lanes.One - clay, logY);
    }

    /// <summary>The saturation of a cell's part above the water table: fixed, or hydrostatic at that part's middle.</summary>
    private Lanes Vadose(Lanes submerged)
    {
        if (!_profile)
        {
            return this[VadoseSaturation];
        }

        Lanes height = Vector512.Max(
                this[SiteParameters.WaterTable] - _top - (0.5 * _thickness * (Lanes.One - submerged)),
                Vector512.Create(1e-9)
            ),
            n = this[VanGenuchtenN];
        Lanes effective = Vector512.Exp(
            ((Lanes.One / n) - Lanes.One) * Vector512.Log(Lanes.One + Vector512.Exp(n * Vector512.Log(this[VanGenuchtenAlpha] * height)))
        );
        return Vector512.Lerp(this[ResidualSaturation], this[Saturation], effective);
    }
}
