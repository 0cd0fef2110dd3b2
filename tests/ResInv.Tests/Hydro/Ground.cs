using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using ResInv.Formats.Hydro;
using ResInv.Formats.Toml;

namespace ResInv.Tests.Hydro;

/// <summary>Small models and sites, and the laws written forwards as textbooks print them.</summary>
internal static class Ground
{
    /// <summary>Archie with φ = √(10 / ρ).</summary>
    public const string Sand =
        "law = \"archie\"\n[defaults]\na = 1\nm = 2\nn = 2\nsaturation = 1\ntemperature = 25\nwater_resistivity = 10\n";

    public static Site SiteOf(string toml) => SiteFile.Read(TomlFile.Parse(toml, "site.toml"));

    /// <summary>Cells 2 m wide and 1 m thick, under ground that falls from 100 m by a tenth of x.</summary>
    public static ResistivityModel Section(int columns, int layers, Func<double, double, double> resistivity) =>
        new(
            2,
            [
                .. Enumerable
                    .Range(0, columns * layers)
                    .Select(i =>
                    {
                        (double x, double depth) = ((2 * (i / layers)) + 1, (i % layers) + 0.5);
                        return new ModelCell(x, 0, 100 - (x / 10) - depth, depth, 2, resistivity(x, depth));
                    }),
            ]
        );

    public static StorageResult Estimate(string toml, double resistivity = 250, int columns = 5, int layers = 10) =>
        Storage.Estimate(Section(columns, layers, (_, _) => resistivity), SiteOf(toml));

    public static double WaxmanSmits(
        double porosity,
        double saturation,
        double water,
        double a,
        double m,
        double n,
        double cec,
        double density
    )
    {
        double b = 4.6 * (1 - (0.6 * Math.Exp(-0.77 / water))),
            qv = density * cec / 100 * (1 - porosity) / porosity;
        return 1 / (Math.Pow(porosity, m) * Math.Pow(saturation, n) / (a * water) * (1 + (b * qv * water / saturation)));
    }

    public static void Near(double expected, double actual, double relative = 1e-9) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
