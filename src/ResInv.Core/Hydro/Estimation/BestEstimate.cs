using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>Every cell at the best inputs, and in the minimum and maximum models.</summary>
internal static class BestEstimate
{
    /// <summary>The cells, with each percentile at the best value.</summary>
    public static CellStorage[] Run(StorageSetup setup)
    {
        var cells = new CellStorage[setup.Model.Cells.Count];
        int open = setup
            .ForEachPack(
                u => new Search([.. setup.Units[u].LawInputs.Where(setup.Units[u].IsUncertain)]),
                (pack, search) =>
                {
                    PackState best = pack.Best;
                    Lanes yield = pack.SpecificYield(best),
                        failed = Lanes.Zero;
                    Lanes leastPores = search.Extreme(pack, state => -state.Porosity, ref failed),
                        mostPores = search.Extreme(pack, state => state.Porosity, ref failed);
                    Lanes leastWater = search.Extreme(pack, state => -state.WaterContent, ref failed),
                        mostWater = search.Extreme(pack, state => state.WaterContent, ref failed);
                    search.OpenCells += Vector512.CountWhereAllBitsSet(failed & Vector512.GreaterThan(pack.CountedSize, Lanes.Zero));
                    for (int lane = 0; lane < pack.Count; lane++)
                    {
                        int index = pack.Cells[lane];
                        double porosity = best.Porosity[lane],
                            water = best.WaterContent[lane];
                        cells[index] = new CellStorage
                        {
                            Unit = pack.Unit.Name,
                            Status =
                                !setup.Seen[index] ? CellStatus.Unseen
                                : double.IsNaN(water) ? CellStatus.NoSolution
                                : CellStatus.Counted,
                            CountedShare = pack.CountedSize[lane] > 0 ? setup.Asked[index] : 0,
                            Porosity = new Estimate(porosity, -leastPores[lane], mostPores[lane], porosity, porosity, porosity),
                            WaterContent = new Estimate(water, -leastWater[lane], mostWater[lane], water, water, water),
                            Saturation = best.Saturation[lane],
                            SpecificYield = yield[lane],
                            SpecificStorage = Aquifer.SpecificStorage(porosity, pack[SiteParameter.Compressibility][lane]),
                            Thickness = setup.Geometry.Thickness[index],
                            Submerged = best.Submerged[lane],
                            DrainableContent = yield[lane] * best.Submerged[lane],
                        };
                    }
                }
            )
            .Sum(run => run.State.OpenCells);
        if (open > 0)
        {
            setup.Warnings.Add(
                $"in {open} counted cells the law has no solution at some ends of the ranges. "
                    + "Their minimum and maximum are the furthest values that have one."
            );
        }

        return cells;
    }

    private sealed class Search(SiteParameter[] uncertain)
    {
        public int OpenCells { get; set; }

        /// <summary>
        /// The greatest value of an objective over the corners of the ranges, for each cell by itself. Inputs move one at a time, and
        /// again while that helps, since the direction of one can depend on another: θ rises with Sw only while n is below m.
        /// </summary>
        public Lanes Extreme(CellPack pack, Func<PackState, Lanes> objective, ref Lanes failed)
        {
            Lanes reached = objective(pack.Best),
                moved = Lanes.AllBitsSet;
            for (int sweep = 0; sweep < 3 && Vector512.AnyWhereAllBitsSet(moved); sweep++)
            {
                moved = Lanes.Zero;
                foreach (SiteParameter input in uncertain)
                {
                    for (int end = -1; end <= 1; end += 2)
                    {
                        Lanes before = pack[input],
                            tried = pack[input] = pack.At(input, end);
                        if (!Vector512.EqualsAll(before, tried))
                        {
                            PackState state = pack.Solve();
                            Lanes value = objective(state),
                                better = Vector512.GreaterThan(value, reached);
                            failed |= Vector512.IsNaN(state.WaterContent);
                            (reached, pack[input]) = (
                                Vector512.ConditionalSelect(better, value, reached),
                                Vector512.ConditionalSelect(better, tried, before)
                            );
                            moved |= better;
                        }
                    }
                }
            }

            pack.Reset();
            return reached;
        }
    }
}
