namespace ResInv.Formats.Results;

/// <summary>How values map to colours.</summary>
internal enum ScaleKind
{
    Linear,
    Log,

    /// <summary>Linear, and symmetric about 0: for changes and residuals.</summary>
    Diverging,

    /// <summary>Logarithmic, and symmetric about 1: for ratios.</summary>
    Ratio,

    /// <summary>Degrees from 0 to 180, whose ends meet: for strikes.</summary>
    Axial,
}

/// <summary>One value for each cell of a model, or for each reading. An unknown or masked value is NaN.</summary>
/// <param name="Name">The column's and dataset's name, in snake case, such as "water_content".</param>
/// <param name="Label">The name in figures, such as "Water content".</param>
/// <param name="Unit">Such as "Ω·m"; empty for a pure number.</param>
/// <param name="Values">In the order of the cells or readings.</param>
/// <param name="Scale">How to colour it.</param>
internal sealed record Quantity(string Name, string Label, string Unit, double[] Values, ScaleKind Scale = ScaleKind.Linear)
{
    /// <summary>The label with its unit.</summary>
    public string Caption => Unit.Length > 0 ? $"{Label} ({Unit})" : Label;
}
