using ResInv.Core;
using ResInv.Formats.Results;
using ResInv.Reports.Figures;

namespace ResInv.Workflows;

/// <summary>Whether colours follow the values or their logarithms.</summary>
public enum ColourSpacing
{
    /// <summary>Equal ratios get equal steps of colour.</summary>
    Log,

    /// <summary>Equal differences do.</summary>
    Linear,
}

/// <summary>How a figure looks. Whatever is null is chosen to suit the result.</summary>
public sealed record PlotStyle
{
    /// <summary>More bands than this cannot be told apart.</summary>
    private const int MostLevels = 100;

    /// <summary>The lowest value on the colour bar.</summary>
    public double? Min { get; init; }

    /// <summary>The highest.</summary>
    public double? Max { get; init; }

    /// <summary>The values at which the colour changes, in rising order; or one number, which says how many there are.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    /// <summary>The colours.</summary>
    public ColourMap? Colours { get; init; }

    /// <summary>Whether they follow the logarithm.</summary>
    public ColourSpacing? ColourScale { get; init; }

    /// <summary>Whether to show the cells as they are, in place of smooth contours.</summary>
    public bool? Cells { get; init; }

    /// <summary>Values to draw as bold, labelled lines.</summary>
    public IReadOnlyList<double>? Contour { get; init; }

    /// <summary>What to do with ground that the survey does not see; by default it is cut off.</summary>
    public UnseenGround? Unseen { get; init; }

    /// <summary>How to mark the electrodes.</summary>
    public ElectrodeMarks? Electrodes { get; init; }

    /// <summary>The vertical scale over the horizontal one.</summary>
    public double? Exaggeration { get; init; }

    /// <summary>The printed scale's denominator, such as 500 for 1:500.</summary>
    public double? Scale { get; init; }

    /// <summary>The paper: "a4", "a3-portrait", "letter", or a width and height in millimetres such as "180x120".</summary>
    public string? Page { get; init; }

    /// <summary>The resolution of a PNG, in dots per inch; by default 300.</summary>
    public int? Dpi { get; init; }

    /// <summary>The least and greatest distance along a section, or x in a slice, in metres.</summary>
    public (double From, double To)? XRange { get; init; }

    /// <summary>The least and greatest y in a slice.</summary>
    public (double From, double To)? YRange { get; init; }

    /// <summary>The least and greatest elevation in a section.</summary>
    public (double From, double To)? ZRange { get; init; }

    /// <summary>Refuses choices that contradict each other.</summary>
    internal void Check()
    {
        Require(!(Min >= Max), "min", $"must be below {SettingName.Of("max")}.");
        Require(
            Levels is not [double count] || (double.IsInteger(count) && count is >= 2 and <= MostLevels),
            "levels",
            $"takes a count from 2 to {MostLevels}, or the levels themselves, such as 10,30,100."
        );
        Require(
            Levels is not { Count: > 1 }
                || (Levels.Count <= MostLevels && Levels.Zip(Levels.Skip(1)).All(pair => pair.First < pair.Second)),
            "levels",
            $"must rise from each to the next, and be at most {MostLevels}."
        );
        Require(
            Levels is not { Count: > 1 } || (Min ?? Max) is null,
            "levels",
            $"already gives the range, so it does not go with {SettingName.Of("min")} or {SettingName.Of("max")}."
        );
        Require(
            Page is null || Paper() is not null,
            "page",
            $"is a5 to a0, letter, legal or tabloid, perhaps with -portrait, or millimetres such as 180x120; not '{Page}'."
        );
        Require(!(XRange?.From >= XRange?.To), "x-range", "runs from low to high.");
        Require(!(YRange?.From >= YRange?.To), "y-range", "runs from low to high.");
        Require(!(ZRange?.From >= ZRange?.To), "z-range", "runs from low to high.");
    }

    internal Page? Paper() => Page is null ? null : Reports.Figures.Page.Parse(Page);

    internal DrawingStyle Drawing() =>
        new()
        {
            Cells = Cells ?? false,
            Contours = Contour ?? [],
            Unseen = Unseen ?? UnseenGround.Cut,
            Electrodes = Electrodes,
            Exaggeration = Exaggeration,
            PrintScale = Scale,
            XRange = XRange is var (left, right) ? [left, right] : null,
            YRange = YRange is var (south, north) ? [south, north] : null,
            ZRange = ZRange is var (low, high) ? [low, high] : null,
        };

    /// <summary>One scale for a quantity of several results, with this style's range, levels and colours.</summary>
    internal ColourScale ScaleFor(IReadOnlyList<(ShownResult Result, ShownQuantity Shown)> all)
    {
        ColourScale scale = all[0].Shown.Scale;
        ScaleKind kind =
            ColourScale is null || scale.IsLog == (ColourScale == ColourSpacing.Log) ? scale.Kind
            : ColourScale == ColourSpacing.Log ? ScaleKind.Log
            : ScaleKind.Linear;
        if (all.Count > 1 || kind != scale.Kind)
        {
            IEnumerable<double> values = all.SelectMany(one =>
                one.Shown.Masked ? one.Result.View.SeenValues(one.Shown.Quantity) : one.Shown.Quantity.Values
            );
            scale = Reports.Figures.ColourScale.For(kind, scale.Caption, values);
        }

        double[]? given = Levels is { Count: > 1 } ? [.. Levels] : null;
        (double low, double high) = (given?[0] ?? Min ?? scale.Low, given?[^1] ?? Max ?? scale.High);
        string linear = $"must be above 0 on a logarithmic scale. Or give {SettingName.Of("colour-scale", "linear")}.";
        Require(!scale.IsLog || high > 0, given is null ? "max" : "levels", linear);
        Require(!scale.IsLog || low > 0, given is null ? "min" : "levels", linear);
        Require(!scale.IsLog || (Contour ?? []).All(value => value > 0), "contour", linear);
        Require(
            low < high,
            Min is null ? "max" : "min",
            $"lies beyond the values, which run from about {FigureStyle.Rounded(scale.Low)} to {FigureStyle.Rounded(scale.High)}. "
                + "Give both ends."
        );

        int? count =
            Levels is [double many] ? (int)many
            : Colours == ColourMap.Res2dinv ? ColourMaps.Res2dinvLevels
            : null;
        scale = scale with
        {
            Low = low,
            High = high,
            IsFixed = (given?[0] ?? Min ?? Max) is not null,
            Colormap = Colours is { } map ? ColourMaps.Of(map) : scale.Colormap,
        };
        if (given is null && count is not null && kind != ScaleKind.Axial)
        {
            given = ColourLevels.Even(Min ?? Short(low), Max ?? Short(high), scale.IsLog, count.Value);
        }

        return given is not null ? scale with { Levels = given }
            : Cells == true ? scale
            : scale.Banded(Min is not null, Max is not null);

        // An end that nobody chose is rounded, as far as the range allows.
        double Short(double end) =>
            Math.Pow(10, Math.Floor(Math.Log10(Math.Min(high - low, scale.IsLog ? end : high - low))) - 1) is var unit
                ? Math.Round(end / unit) * unit
                : end;
    }

    private static void Require(bool holds, string setting, string complaint)
    {
        if (!holds)
        {
            throw new InvalidInputException(SettingName.Of(setting), complaint);
        }
    }
}
