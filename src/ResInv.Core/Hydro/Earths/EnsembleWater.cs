using System.Runtime.Intrinsics;
using ResInv.Core.Ensembles;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>The water of an ensemble's earths in a model's cells.</summary>
internal sealed class EnsembleWater(StorageSetup setup, SiteGround ground, Columns columns)
{
    /// <summary>Each earth's total at the best inputs.</summary>
    public double[] Totals(IReadOnlyList<Earth> earths)
    {
        double[][] runs = ForEachPack(
            earths,
            () => new double[earths.Count],
            countedOnly: true,
            (pack, totals) =>
            {
                for (int e = 0; e < earths.Count; e++)
                {
                    foreach (Slice slice in pack.SlicesOf(e))
                    {
                        totals[e] += Total(pack.ContentsOf(slice).Contents.Water, pack);
                    }
                }
            }
        );
        return [.. earths.Select((_, e) => runs.Sum(run => run[e]))];
    }

    /// <summary>The mean over the earths at the best inputs: every cell, and each unit's parts of cells.</summary>
    public (CellStorage[] Cells, List<CellPart>[] Parts) Best(IReadOnlyList<Earth> earths)
    {
        var cells = new CellStorage[setup.Model.Cells.Count];
        List<(int Unit, CellPart Part)>[] runs = ForEachPack(
            earths,
            () => new List<(int, CellPart)>(),
            countedOnly: false,
            (pack, parts) =>
            {
                var sums = new Contents[setup.Units.Count];
                foreach (Slice slice in Enumerable.Range(0, earths.Count).SelectMany(pack.SlicesOf))
                {
                    sums[slice.Unit] += pack.ContentsOf(slice).Contents;
                }

                Contents whole = sums.Aggregate((a, b) => a + b);
                for (int lane = 0; lane < pack.Cells.Length; lane++)
                {
                    int[] present = [.. pack.Units.Where(unit => sums[unit].Share[lane] > 0)];
                    cells[pack.Cells[lane]] = Describe(pack, lane, present.MaxBy(unit => sums[unit].Share[lane]), whole.Mean);
                    parts.AddRange(
                        present.Select(unit =>
                            (
                                unit,
                                new CellPart(
                                    pack.Cells[lane],
                                    sums[unit].Share[lane] / earths.Count,
                                    Describe(pack, lane, unit, sums[unit].Mean)
                                )
                            )
                        )
                    );
                }
            }
        );
        return (
            cells,
            [.. setup.Units.Select((_, u) => runs.SelectMany(run => run).Where(part => part.Unit == u).Select(part => part.Part).ToList())]
        );
    }

    /// <summary>
    /// Pairs the earths, in turn, with draws of the inputs. It sets the cells' bounds and percentiles, and returns each unit's totals.
    /// </summary>
    public DrawTotals[] Draw(IReadOnlyList<Earth> earths, InputDraws inputs, CellStorage[] cells)
    {
        using var scratch = new ThreadLocal<CellDraws>(() => new CellDraws(inputs.Count));
        DrawTotals[][] runs = ForEachPack(
            earths,
            () => setup.Units.Select(_ => new DrawTotals(inputs.Count)).ToArray(),
            countedOnly: false,
            (pack, totals) =>
            {
                CellDraws draws = scratch.Value!;
                for (int d = 0; d < inputs.Count; d++)
                {
                    pack.Apply(inputs, d);
                    (draws.Pores[d], draws.Water[d]) = (Lanes.Zero, Lanes.Zero);
                    foreach (Slice slice in pack.SlicesOf(d % earths.Count))
                    {
                        (Contents contents, Lanes unsolved) = pack.ContentsOf(slice);
                        (draws.Pores[d], draws.Water[d]) = (draws.Pores[d] + contents.Pores, draws.Water[d] + contents.Water);
                        DrawTotals ofUnit = totals[slice.Unit];
                        ofUnit.Volume[d] += Total(contents.Share, pack);
                        ofUnit.Pores[d] += Total(contents.Pores, pack);
                        ofUnit.Water[d] += Total(contents.Water, pack);
                        ofUnit.Drainable[d] += Total(contents.Drainable, pack);
                        ofUnit.Lost += Total(unsolved, pack);
                    }
                }

                for (int lane = 0; lane < pack.Cells.Length; lane++)
                {
                    ref CellStorage cell = ref cells[pack.Cells[lane]];
                    cell = cell with { Porosity = Spanning(cell.Porosity.Best, draws.Lane(draws.Pores, lane)) };
                    cell = cell with { WaterContent = Spanning(cell.WaterContent.Best, draws.Lane(draws.Water, lane)) };
                }
            }
        );
        return [.. setup.Units.Select((_, u) => DrawTotals.Sum(runs.Select(run => run[u]), inputs.Count))];
    }

    /// <summary>A best value, with the extremes and percentiles of some draws, which it reorders.</summary>
    public static Estimate Spanning(double best, Span<double> draws)
    {
        (double least, double most) = (best, best);
        foreach (double value in draws)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        return draws.IsEmpty
            ? Estimate.Unknown with
            {
                Best = best,
            }
            : MonteCarlo.WithPercentiles(new Estimate(best, least, most, 0, 0, 0), draws);
    }

    /// <summary>The volume that a fraction of the counted cells makes.</summary>
    public static double Total(Lanes fraction, SlicedPack pack) => Vector512.Dot(Laws.OrZero(fraction), pack.CountedSize);

    /// <summary>
    /// Visits all cells, or those that are seen, in runs that do not depend on the number of threads, and returns each run's state in
    /// order.
    /// </summary>
    public T[] ForEachPack<T>(IReadOnlyList<Earth> earths, Func<T> start, bool countedOnly, Action<SlicedPack, T> visit)
    {
        const int Runs = 16;

        // Cells at one depth mostly share a unit, which keeps the lanes full.
        int[][] packs =
        [
            .. Enumerable
                .Range(0, setup.Model.Cells.Count)
                .Where(cell => setup.Seen[cell] || (!countedOnly && !double.IsNaN(setup.Model.Cells[cell].Resistivity)))
                .OrderBy(cell => setup.Model.Cells[cell].Depth)
                .Chunk(CellPack.Width),
        ];
        var states = new T[Runs];
        using var workers = new Compute.Cpu.Workers(setup.Options.Threads ?? Environment.ProcessorCount);
        workers.For(Runs, (run, _) =>
        {
            var pack = new SlicedPack(setup, new CellSlicer(setup, ground, columns), earths);
            states[run] = start();
            for (int p = run; p < packs.Length; p += Runs)
            {
                setup.Options.Cancellation.ThrowIfCancellationRequested();
                pack.Load(packs[p]);
                visit(pack, states[run]);
            }
        });
        return states;
    }

    private CellStorage Describe(SlicedPack pack, int lane, int unit, Contents mean)
    {
        int cell = pack.Cells[lane];
        double porosity = mean.Pores[lane],
            water = mean.Water[lane];
        return new CellStorage
        {
            Unit = setup.Units[unit].Name,
            Status =
                !setup.Seen[cell] ? CellStatus.Unseen
                : pack.HasSolution(lane) ? CellStatus.Counted
                : CellStatus.NoSolution,
            CountedShare = pack.CountedSize[lane] > 0 ? setup.Asked[cell] : 0,
            Porosity = Estimate.Unknown with { Best = porosity },
            WaterContent = Estimate.Unknown with { Best = water },
            Saturation = porosity == 0 ? 1 : water / porosity,
            SpecificYield = mean.Yield[lane],
            SpecificStorage = Aquifer.SpecificStorage(porosity, pack[unit][SiteParameter.Compressibility][lane]),
            Thickness = setup.Geometry.Thickness[cell],
            Submerged = mean.Submerged[lane],
            DrainableContent = mean.Drainable[lane],
        };
    }
}
