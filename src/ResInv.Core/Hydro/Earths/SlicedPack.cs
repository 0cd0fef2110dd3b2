using System.Runtime.Intrinsics;
using ResInv.Core.Ensembles;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>Per volume of ground in eight cells. <c>Share</c> is that volume, by which sums over slices are already weighted.</summary>
internal readonly record struct Contents(Lanes Share, Lanes Pores, Lanes Water, Lanes Yield, Lanes Submerged, Lanes Drainable)
{
    public static Contents operator +(Contents a, Contents b) =>
        new(
            a.Share + b.Share,
            a.Pores + b.Pores,
            a.Water + b.Water,
            a.Yield + b.Yield,
            a.Submerged + b.Submerged,
            a.Drainable + b.Drainable
        );

    /// <summary>Scaled, and exactly 0 where the factor is, even if unknown.</summary>
    public static Contents operator *(Lanes factor, Contents c)
    {
        Lanes used = Vector512.GreaterThan(factor, Lanes.Zero);
        return new(
            (factor * c.Share) & used,
            (factor * c.Pores) & used,
            (factor * c.Water) & used,
            (factor * c.Yield) & used,
            (factor * c.Submerged) & used,
            (factor * c.Drainable) & used
        );
    }

    /// <summary>The means over the volume; NaN where there is none.</summary>
    public Contents Mean => new(Lanes.One, Pores / Share, Water / Share, Yield / Share, Submerged / Share, Drainable / Share);
}

/// <summary>
/// Eight cells, as each earth of an ensemble has them, with the inputs of every unit that they may lie in. One thread owns it.
/// </summary>
internal sealed class SlicedPack(StorageSetup setup, CellSlicer slicer, IReadOnlyList<Earth> earths)
{
    /// <summary>A cell has no solution if the law has none for more than this share of it, over all earths.</summary>
    private const double MostUnsolved = 0.5;

    private readonly CellPack[] _packs = [.. setup.Units.Select(unit => new CellPack(setup, unit))];
    private List<Slice>[] _slices = [];

    public int[] Cells { get; private set; } = [];

    /// <summary>The units that some earth has in some of these cells.</summary>
    public int[] Units { get; private set; } = [];

    /// <summary>The mean of what has a solution at the best inputs. It stands in for slices that have none.</summary>
    public Contents Solved { get; private set; }

    /// <summary>The sizes of the cells' counted parts, and 0 for a cell that does not count.</summary>
    public Lanes CountedSize { get; private set; }

    public CellPack this[int unit] => _packs[unit];

    public bool HasSolution(int lane) => !double.IsNaN(Solved.Water[lane]);

    public List<Slice> SlicesOf(int earth) => _slices[earth];

    /// <summary>Takes up to eight cells, at the best inputs.</summary>
    public void Load(int[] cells)
    {
        (Cells, _slices) = (cells, slicer.Cut(cells, earths));
        Units = [.. _slices.SelectMany(slices => slices).Select(slice => slice.Unit).Distinct()];
        Array.ForEach(Units, unit => _packs[unit].Load(cells));

        Contents sum = default;
        foreach (Slice slice in _slices.SelectMany(slices => slices))
        {
            Contents contents = Solve(slice);
            sum += (slice.Share & Vector512.Equals(contents.Water, contents.Water)) * contents;
        }

        Lanes enough = Vector512.GreaterThanOrEqual(sum.Share, Vector512.Create((1 - MostUnsolved) * earths.Count));
        Solved = (sum with { Share = Vector512.ConditionalSelect(enough, sum.Share, Laws.Unknown) }).Mean;
        CountedSize = Lanes.Zero;
        for (int lane = 0; lane < cells.Length; lane++)
        {
            int cell = cells[lane];
            CountedSize = CountedSize.WithElement(
                lane,
                setup.Seen[cell] && HasSolution(lane) ? setup.Model.Cells[cell].Size * setup.Asked[cell] : 0
            );
        }
    }

    /// <summary>Moves every unit's inputs to where they are in one realisation.</summary>
    public void Apply(InputDraws inputs, int realisation)
    {
        foreach (int unit in Units)
        {
            inputs.Apply(_packs[unit], unit, realisation);
        }
    }

    /// <summary>The state of a slice at its unit's present inputs; NaN where the law has no solution.</summary>
    public PackState StateOf(in Slice slice)
    {
        CellPack pack = _packs[slice.Unit];
        pack.Take(slice.Top, slice.Thickness, slice.LogResistivity, slice.WaterTable);
        return pack.Solve();
    }

    /// <summary>What a slice adds to its cells, and the share of them for which <see cref="Solved"/> had to stand in.</summary>
    public (Contents Contents, Lanes Unsolved) ContentsOf(in Slice slice)
    {
        Contents own = Solve(slice);
        Lanes solved = Vector512.Equals(own.Water, own.Water),
            unsolved = slice.Share & ~solved;
        return (Vector512.AllWhereAllBitsSet(solved) ? slice.Share * own : ((slice.Share & solved) * own) + (unsolved * Solved), unsolved);
    }

    private Contents Solve(in Slice slice)
    {
        PackState state = StateOf(slice);
        Lanes yield = _packs[slice.Unit].SpecificYield(state);
        return new Contents(Lanes.One, state.Porosity, state.WaterContent, yield, state.Submerged, yield * state.Submerged);
    }
}
