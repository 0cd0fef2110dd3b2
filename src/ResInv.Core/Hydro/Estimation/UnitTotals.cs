using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>The share of a cell that lies in one unit, and what that part holds.</summary>
internal readonly record struct CellPart(int Cell, double Share, CellStorage Storage);

/// <summary>Adds up cells.</summary>
internal static class UnitTotals
{
    /// <param name="setup">The model and the site.</param>
    /// <param name="cells">Every cell. One is numbered with the unit that holds most of it.</param>
    /// <param name="name">A unit's name, or null for all.</param>
    /// <param name="parts">The parts of cells to add.</param>
    /// <param name="drawn">Their totals in each realisation; null if nothing is uncertain.</param>
    public static UnitStorage Of(StorageSetup setup, CellStorage[] cells, string? name, IReadOnlyList<CellPart> parts, DrawTotals? drawn)
    {
        IReadOnlyList<ModelCell> model = setup.Model.Cells;
        ILookup<CellStatus, int> own = Enumerable
            .Range(0, cells.Length)
            .Where(i => name is null || cells[i].Unit == name)
            .ToLookup(i => cells[i].Status);
        CellPart[] counted = [.. parts.Where(part => part.Storage.Status == CellStatus.Counted)];
        double whole = own.Sum(Size),
            volume = Sum(_ => 1);
        double footprint = setup.FootprintOf([.. own[CellStatus.Counted]]);
        bool ofEarths = setup.Uncertainty == InversionUncertainty.Ensemble;
        return new UnitStorage
        {
            Name = name ?? "total",
            Cells = own.Sum(group => group.Count()),
            UnseenCells = own[CellStatus.Unseen].Count(),
            NoSolutionCells = own[CellStatus.NoSolution].Count(),
            UnseenShare = Size(own[CellStatus.Unseen]) / whole,
            NoSolutionShare = Size(own[CellStatus.NoSolution]) / whole,
            Volume = volume,
            Footprint = footprint,
            StoredWater = Spread(cell => cell.WaterContent, 1, drawn?.Water),
            Porosity = Spread(
                cell => cell.Porosity,
                volume,
                drawn?.Pores.Zip(drawn.Volume, (pores, of) => pores / of).Where(double.IsFinite)
            ),
            DrainableWater = Spread(cell => Estimate.Unknown with { Best = cell.DrainableContent }, 1, drawn?.Drainable) with
            {
                Min = double.NaN,
                Max = double.NaN,
            },
            SpecificYield = Sum(cell => cell.SpecificYield) / volume,
            ElasticStorativity = Sum(cell => cell.SpecificStorage * cell.Submerged) / footprint,
        };

        double Size(IEnumerable<int> some) => some.Sum(i => model[i].Size);

        double Sum(Func<CellStorage, double> perVolume) =>
            counted.Sum(part => model[part.Cell].Size * part.Share * part.Storage.CountedShare * perVolume(part.Storage));

        Estimate Spread(Func<CellStorage, Estimate> of, double per, IEnumerable<double>? draws)
        {
            double best = Sum(cell => of(cell).Best) / per;
            var bounded = new Estimate(best, Sum(cell => of(cell).Min) / per, Sum(cell => of(cell).Max) / per, best, best, best);
            return draws is null ? bounded
                : ofEarths ? EnsembleWater.Spanning(best, [.. draws])
                : MonteCarlo.WithPercentiles(bounded, [.. draws]);
        }
    }
}
