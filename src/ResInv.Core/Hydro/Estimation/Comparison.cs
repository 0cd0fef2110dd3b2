using ResInv.Core.Inversion;

namespace ResInv.Core.Hydro;

/// <summary>An independent estimate beside the model's means over the same ground. They are NaN where no counted cell lies there.</summary>
/// <param name="Observed">The independent estimate.</param>
/// <param name="Porosity">Means of the cells' porosities, bounds and percentiles.</param>
/// <param name="WaterContent">The same of their water contents.</param>
/// <param name="SpecificYield">The mean specific yield.</param>
/// <param name="ElasticStorativity">Σ Ss Δz.</param>
/// <param name="Column">The cells below it, if it has a place.</param>
internal sealed record Comparison(
    Observation Observed,
    Estimate Porosity,
    Estimate WaterContent,
    double SpecificYield,
    double ElasticStorativity,
    CellColumn? Column
)
{
    /// <summary>The model's nearest counterpart of what was observed.</summary>
    public (string Name, double Value) Counterpart =>
        Observed switch
        {
            { Kind: ObservationKind.Mrs } => ("water_content", WaterContent.Best),
            { Confined: true } => ("elastic_storativity", ElasticStorativity),
            { Kind: not ObservationKind.Outcrop } when !double.IsNaN(SpecificYield) => ("specific_yield", SpecificYield),
            _ => ("porosity", Porosity.Best),
        };

    public double Ratio => Counterpart.Value / Observed.Value.Value;

    /// <summary>Total porosity bounds each kind of observation, so one above the maximum model contradicts the site's parameters.</summary>
    public bool ExceedsPorosity => Observed.Value.Min > Porosity.Max;

    public static Comparison[] Run(StorageSetup setup, CellStorage[] cells)
    {
        Dictionary<(string, double, double), CellColumn> columns = [];
        Comparison[] all =
        [
            .. setup.Site.Observations.Select(observed =>
            {
                (string, double, double) place = (observed.Name, observed.X, observed.Y);
                CellColumn? column = double.IsNaN(observed.X)
                    ? null
                    : columns[place] = columns.GetValueOrDefault(place) ?? setup.Below(observed.Name, observed.X, observed.Y);
                return Compare(setup, cells, observed, column);
            }),
        ];
        Warn(
            all.GroupBy(c => c.Observed.Name).Where(group => group.All(c => double.IsNaN(c.Porosity.Best))).Select(group => group.Key),
            "no counted cell lies at"
        );
        Warn(
            all.Where(c => c.ExceedsPorosity).Select(c => c.Observed.Name).Distinct(),
            "total porosity should bound the independent estimates, but even the maximum model lies below"
        );
        return all;

        void Warn(IEnumerable<string> names, string finding) =>
            setup.Warnings.AddRange(names.Any() ? [$"{finding} {string.Join(", ", names.Select(name => $"'{name}'"))}."] : []);
    }

    private static Comparison Compare(StorageSetup setup, CellStorage[] cells, Observation observed, CellColumn? column)
    {
        IReadOnlyList<ModelCell> model = setup.Model.Cells;
        IEnumerable<(int Cell, double Weight)> near = column?.Between(observed.Top, observed.Bottom)
            ?? Enumerable
                .Range(0, cells.Length)
                .Where(i => model[i].Depth >= observed.Top && model[i].Depth < observed.Bottom)
                .Select(i => (i, model[i].Size));
        (int Cell, double Weight)[] parts =
        [
            .. near.Where(part =>
                cells[part.Cell].Status == CellStatus.Counted && (observed.Unit is null || cells[part.Cell].Unit == observed.Unit)
            ),
        ];
        double weight = parts.Sum(part => part.Weight),
            thickness = column is null ? weight / setup.Geometry.Footprint([.. parts.Select(part => part.Cell)]) : weight;
        return new Comparison(
            observed,
            Means(cell => cell.Porosity),
            Means(cell => cell.WaterContent),
            Mean(cell => cell.SpecificYield),
            Mean(cell => cell.SpecificStorage * cell.Submerged) * thickness,
            column
        );

        double Mean(Func<CellStorage, double> value) => parts.Sum(part => part.Weight * value(cells[part.Cell])) / weight;

        Estimate Means(Func<CellStorage, Estimate> of) =>
            new(
                Mean(c => of(c).Best),
                Mean(c => of(c).Min),
                Mean(c => of(c).Max),
                Mean(c => of(c).P10),
                Mean(c => of(c).P50),
                Mean(c => of(c).P90)
            );
    }
}
