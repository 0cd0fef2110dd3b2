namespace ResInv.Formats.Results;

/// <summary>
/// A part of a report. It is stored in <c>result.h5</c>, so that the report can be rebuilt. All text is plain, never markup.
/// </summary>
/// <param name="Title">The heading, such as "Stored water".</param>
internal sealed record ReportSection(string Title)
{
    /// <summary>One-sentence conclusions, which also open the report.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>What limits trust in them; these too open the report.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    public IReadOnlyList<ReportFigure> Figures { get; init; } = [];
}

/// <summary>A table of formatted cells.</summary>
internal sealed record ReportTable(string Caption, IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows);

/// <summary>A picture, as the bytes of a PNG file.</summary>
internal sealed record ReportFigure(string Caption, byte[] Png);
