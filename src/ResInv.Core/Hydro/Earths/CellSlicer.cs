using System.Runtime.Intrinsics;
using ResInv.Core.Ensembles;
using ResInv.Core.Inversion;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>In each of eight cells, a slice that no boundary cuts and that lies in one unit. Depths are metres.</summary>
/// <param name="Unit">The index of that unit in the setup.</param>
/// <param name="Share">The slice's share of its cell; 0 in a cell that has no such slice.</param>
/// <param name="Top">The depth of its top.</param>
/// <param name="Thickness">Its thickness.</param>
/// <param name="LogResistivity">ln ρ at its middle, or that of the earth's background if it has one.</param>
/// <param name="LogChange">What the earth adds to its background's ln ρ there.</param>
/// <param name="WaterTable">The depth of the earth's water table.</param>
internal readonly record struct Slice(
    int Unit,
    Lanes Share,
    Lanes Top,
    Lanes Thickness,
    Lanes LogResistivity,
    Lanes LogChange,
    Lanes WaterTable
);

/// <summary>
/// Cuts a model's cells at the boundaries of an earth, so that water is never worked out from a blend of two rocks. One thread owns it.
/// </summary>
internal sealed class CellSlicer
{
    private readonly StorageSetup _setup;
    private readonly SiteGround _ground;
    private readonly Columns _columns;
    private readonly Dictionary<Structure, Profile> _profiles = new(ReferenceEqualityComparer.Instance);

    /// <summary>By the site's index of a unit, its index in the setup; −1 if it has no inputs.</summary>
    private readonly int[] _units;

    public CellSlicer(StorageSetup setup, SiteGround ground, Columns columns)
    {
        (_setup, _ground, _columns) = (setup, ground, columns);
        _units = [.. Enumerable.Range(0, setup.Site.Units.Count + 1).Select(index => setup.Units.FindIndex(unit => unit.Index == index))];
    }

    /// <summary>The slices of up to eight cells in each earth. A cell that the greatest depth cuts ends there.</summary>
    public List<Slice>[] Cut(ReadOnlySpan<int> cells, IReadOnlyList<Earth> earths)
    {
        List<Slice>[] slices = [.. earths.Select(_ => new List<Slice>(2))];
        for (int lane = 0; lane < cells.Length; lane++)
        {
            ModelCell cell = _setup.Model.Cells[cells[lane]];
            double thickness = _setup.Geometry.Thickness[cells[lane]],
                top = cell.Depth - (thickness / 2);
            double bottom =
                top + (thickness * (AskedGround.Above(cell.Depth, thickness, _setup.Site.MaxDepth) is > 0 and double share ? share : 1));
            int column = _columns.At(cell.X, cell.Y);
            for (int e = 0; e < earths.Count; e++)
            {
                Cut(ProfileOf(earths[e]).Load(earths[e], column), cells[lane], top, bottom, lane, slices[e]);
            }
        }

        return slices;
    }

    private Profile ProfileOf(Earth earth) =>
        _profiles.GetValueOrDefault(earth.Structure) ?? (_profiles[earth.Structure] = new Profile(earth.Structure, _columns));

    private void Cut(Profile profile, int index, double top, double bottom, int lane, List<Slice> slices)
    {
        ModelCell cell = _setup.Model.Cells[index];
        Profile before = profile.Background ?? profile;
        double waterTable = _setup.Site.WaterTable is { } table ? _ground.DepthOf(table, before, cell) : 0,
            from = top;
        for (int cut = 0; from < bottom; cut++)
        {
            double to = cut < profile.Cuts.Length ? Math.Min(profile.Cuts[cut], bottom) : bottom;
            if (to <= from)
            {
                continue;
            }

            double middle = (from + to) / 2,
                log = before.LogResistivity(middle),
                change = before == profile ? 0 : profile.LogResistivity(middle) - log;

            // Ground beyond every unit's range of resistivity stays with the unit of its cell.
            int unit = _units[_ground.UnitAt(before, cell, middle, Math.Exp(log))] is >= 0 and int found ? found : _setup.UnitOfCell[index];
            int free = slices.FindIndex(slice => slice.Unit == unit && slice.Share[lane] == 0);
            if (free < 0)
            {
                // Empty lanes repeat this one, so that the law has a solution there too.
                free = slices.Count;
                slices.Add(
                    new Slice(
                        unit,
                        Lanes.Zero,
                        Vector512.Create(from),
                        Vector512.Create(to - from),
                        Vector512.Create(log),
                        Lanes.Zero,
                        Vector512.Create(waterTable)
                    )
                );
            }

            Slice others = slices[free];
            slices[free] = new Slice(
                unit,
                others.Share.WithElement(lane, (to - from) / (bottom - top)),
                others.Top.WithElement(lane, from),
                others.Thickness.WithElement(lane, to - from),
                others.LogResistivity.WithElement(lane, log),
                others.LogChange.WithElement(lane, change),
                others.WaterTable.WithElement(lane, waterTable)
            );
            from = to;
        }
    }
}
