namespace ResInv.Core.Inversion;

public sealed partial record InversionOptions
{
    /// <summary>
    /// Whether to solve every reading on the whole grid. By default a large survey is solved in windows, whose grids are coarser
    /// far from their own electrodes. This checks their error, at a cost that grows as the square of the survey.
    /// </summary>
    public bool WholeGrid { get; init; }
}
