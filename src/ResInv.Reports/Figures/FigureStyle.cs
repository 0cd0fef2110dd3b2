using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ResInv.Reports.Figures;

/// <summary>The look that all figures share. Make every plot with <see cref="NewPlot"/>, and put it in a <see cref="Figure"/>.</summary>
internal static class FigureStyle
{
    // No static fields here: formatting a number must not load ScottPlot.
    public static Color Ink => new(0x22, 0x22, 0x22);

    public static Color Muted => new(0x80, 0x80, 0x80);

    /// <summary>
    /// Colours for lines and markers that colour-blind readers can tell apart (Okabe and Ito): blue, vermilion, green, and so on.
    /// </summary>
    public static Color Series(int index) =>
        Color.FromHex(((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"])[index % 7]);

    public static Plot NewPlot(string title = "", string xLabel = "", string yLabel = "")
    {
        Fonts.Default = EmbeddedFont.Instance.Name;
        var plot = new Plot();
        plot.Title(title, 16);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            Style(axis);
        }

        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Plain, MinimumTickSpacing = 44 };
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = Plain, MinimumTickSpacing = 20 };
        plot.Axes.Color(Ink);
        plot.Grid.MajorLineColor = new Color(0xE8, 0xE8, 0xE8);
        plot.Legend.FontSize = 13;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Muted;
        return plot;
    }

    public static void Style(IAxis axis)
    {
        (axis.Label.FontSize, axis.Label.Bold, axis.TickLabelStyle.FontSize) = (15, false, 13);

        // A hairline is one of the device's dots wide, and would all but vanish in print.
        (axis.MajorTickStyle.Hairline, axis.MinorTickStyle.Hairline, axis.FrameLineStyle.Hairline) = (false, false, false);
        (axis.MajorTickStyle.AntiAlias, axis.MinorTickStyle.AntiAlias, axis.MinorTickStyle.Width) = (true, true, 0.7f);
        axis.FrameLineStyle.AntiAlias = true;
    }

    /// <summary>
    /// Labels an axis, such as <c>plot.Axes.Left</c>, on which log10 of the values is plotted, with the values themselves.
    /// </summary>
    public static void LogAxis(IAxis axis) => axis.TickGenerator = new LogTicks();

    /// <summary>A number with no exponent and no separators, as on an axis.</summary>
    public static string Plain(double value) =>
        (Math.Round(value, 9) + 0.0).ToString("0.#########", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>A number rounded to a few significant digits, for prose and tables; a dash if it is unknown.</summary>
    public static string Rounded(double value, int digits = 3)
    {
        if (!double.IsFinite(value))
        {
            return "–";
        }

        string text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        return value == 0 || Math.Abs(value) is >= 1e-4 and < 1e9
            ? Plain(double.Parse(text, CultureInfo.InvariantCulture))
            : value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
