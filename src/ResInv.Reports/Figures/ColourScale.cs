using ResInv.Core.Numerics;
using ResInv.Formats.Results;
using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.TickGenerators;

namespace ResInv.Reports.Figures;

/// <summary>Maps values to a perceptually uniform colour map. Values beyond its ends take the end colours.</summary>
/// <param name="Kind">The mapping.</param>
/// <param name="Low">The value of the first colour.</param>
/// <param name="High">The value of the last.</param>
/// <param name="Caption">The colour bar's label, with the unit.</param>
internal sealed record ColourScale(ScaleKind Kind, double Low, double High, string Caption) : IHasColorAxis
{
    public IColormap Colormap { get; init; } = Kind switch
    {
        ScaleKind.Diverging or ScaleKind.Ratio => new ScottPlot.Colormaps.Balance(),
        ScaleKind.Axial => new ScottPlot.Colormaps.Phase(),
        _ => new ScottPlot.Colormaps.Viridis(),
    };

    public bool IsLog => Kind is ScaleKind.Log or ScaleKind.Ratio;

    /// <summary>One scale for several quantities, named after the first. It spans all but the outer 1 % at each end.</summary>
    public static ColourScale For(params IReadOnlyList<Quantity> quantities) => For(quantities[0].Scale, quantities[0].Caption, quantities.SelectMany(quantity => quantity.Values));

    public static ColourScale For(ScaleKind kind, string caption, IEnumerable<double> values)
    {
        bool log = kind is ScaleKind.Log or ScaleKind.Ratio;
        double[] known = [.. values.Select(value => log ? Math.Log10(value) : value).Where(double.IsFinite)];
        (double low, double high) = known.Length == 0 ? (0, 1) : (Sample.Quantile(known, 0.01), Sample.Quantile(known, 0.99));
        if (known.Length > 0 && high - low <= 1e-9 * Math.Abs(high))
        {
            (low, high) = (known.Min(), known.Max());
        }

        if (kind is ScaleKind.Diverging or ScaleKind.Ratio)
        {
            high = Math.Max(-low, high);
            low = -high;
        }

        // A uniform earth should look uniform, not show its rounding errors in full colour.
        double least = log ? 0.1 : high == 0 && low == 0 ? 1 : 0.05 * Math.Max(Math.Abs(low), Math.Abs(high)), extra = Math.Max(0, least - (high - low)) / 2;
        (low, high) = kind == ScaleKind.Axial ? (0, 180) : (low - extra, high + extra);
        return log ? new(kind, Math.Pow(10, low), Math.Pow(10, high), caption) : new(kind, low, high, caption);
    }

    /// <summary>A value's place on the scale, from 0 to 1; NaN if it has none.</summary>
    public double Fraction(double value) => Kind == ScaleKind.Axial
        ? ((value % 180) + 180) % 180 / 180
        : Math.Clamp((Place(value) - Place(Low)) / (Place(High) - Place(Low)), 0, 1);

    /// <summary>A value's colour; transparent for NaN, and grey for a negative value on a log scale.</summary>
    public Color ColourOf(double value) => double.IsNaN(value) ? Colors.Transparent
        : Fraction(value) is var fraction && double.IsNaN(fraction) ? new Color(0xB0, 0xB0, 0xB0) : Colormap.GetColor(fraction);

    /// <summary>Round values to label.</summary>
    public double[] Labelled(int most) => Kind == ScaleKind.Axial ? [0, 45, 90, 135, 180] : IsLog ? LogTicks.Values(Place(Low), Place(High), most) : LogTicks.Linear(Low, High, most);

    public ScottPlot.Range GetRange() => new(Place(Low), Place(High));

    /// <summary>Adds the colour bar to a plot.</summary>
    public ColorBar AddBar(Plot plot, Edge edge = Edge.Right)
    {
        ColorBar bar = plot.Add.ColorBar(this, edge);
        (bar.Label, bar.Width) = (Caption, 18);
        FigureStyle.Style(bar.Axis);
        bar.Axis.Label.FontSize = 14;
        double[] values = Labelled(7);
        bar.Axis.TickGenerator = IsLog ? new LogTicks() : new NumericManual(values, Array.ConvertAll(values, value => FigureStyle.Rounded(value, 6)));
        return bar;
    }

    private double Place(double value) => IsLog ? Math.Log10(value) : value;
}
