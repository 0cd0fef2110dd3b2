namespace ResInv.Reports.Figures;

/// <summary>What a figure does with ground that the survey does not see.</summary>
public enum UnseenGround
{
    /// <summary>It is left blank.</summary>
    Cut,

    /// <summary>It keeps its colours, under hatching.</summary>
    Hatch,

    /// <summary>It is drawn like the rest.</summary>
    Show,
}

/// <summary>How a figure marks electrodes.</summary>
public enum ElectrodeMarks
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>With dots.</summary>
    Dots,

    /// <summary>With dots, and as many of their numbers as there is room for.</summary>
    Numbers,
}

/// <summary>How sections and slices are drawn, apart from their colours. Null leaves a choice to the figure.</summary>
internal sealed record DrawingStyle
{
    /// <summary>Whether to show the cells as they are, in place of smooth contours.</summary>
    public bool Cells { get; init; }

    /// <summary>Values to draw as bold, labelled lines.</summary>
    public IReadOnlyList<double> Contours { get; init; } = [];

    public UnseenGround Unseen { get; init; }

    /// <summary>By default, dots on sections and none on slices, which they would hide.</summary>
    public ElectrodeMarks? Electrodes { get; init; }

    /// <summary>The vertical scale over the horizontal one.</summary>
    public double? Exaggeration { get; init; }

    /// <summary>The printed scale's denominator, such as 500.</summary>
    public double? PrintScale { get; init; }

    /// <summary>The least and greatest distance in a section, or x in a slice.</summary>
    public IReadOnlyList<double>? XRange { get; init; }

    /// <summary>The least and greatest y in a slice.</summary>
    public IReadOnlyList<double>? YRange { get; init; }

    /// <summary>The least and greatest elevation in a section.</summary>
    public IReadOnlyList<double>? ZRange { get; init; }
}
