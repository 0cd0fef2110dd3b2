using ResInv.Core.Anisotropy;
using ResInv.Formats.Text;

namespace ResInv.Formats.Anisotropy;

/// <summary>
/// Reads a sheet whose rows name a side and an azimuth. A row holds one reading, or the α, β and γ of one square,
/// each as a resistance, as a voltage and a current, or as an apparent resistivity.
/// </summary>
internal sealed class FieldSheet
{
    private static readonly string[][] Wirings =
    [
        ["alpha", "α", "alfa"],
        ["beta", "β"],
        ["gamma", "γ"],
    ];

    private readonly Table _table;
    private readonly AzimuthalArray _array;
    private readonly List<string> _notes = [];

    private FieldSheet(Table table, AzimuthalArray array) => (_table, _array) = (table, array);

    /// <summary>A row's resistance in ohms, given its geometric factor; NaN if it has none.</summary>
    private delegate double Gauge(TableRow row, double factor);

    private Header Header => _table.Header;

    public static bool IsHeader(Header header) =>
        header.Has(SquareTable.SideNames) && header.Has(SquareTable.AzimuthNames) && !(header.Has("b") && header.Has("m"));

    public static AzimuthalSounding Read(Table table, AzimuthalArray array) => new FieldSheet(table, array).Read();

    // "R alpha" and "alpha R" alike, or the quantity alone if no wiring is named
    private static string[] Names(string[] wiring, params string[] quantities) =>
        wiring.Length == 0
            ? [.. quantities.Where(quantity => quantity.Length > 0)]
            : [.. quantities.SelectMany(quantity => wiring.SelectMany(name => (string[])[quantity + name, name + quantity]))];

    private static int WiringOf(TableRow row, Column? column)
    {
        string key = Column.Key(row[column]);
        int wiring = column is null ? 0 : Array.FindIndex(Wirings, names => names.Contains(key) || key == names[0][..1]);
        return wiring >= 0
            ? wiring
            : throw row.Error($"{TextFile.Quote(column!.Name)} is {TextFile.Quote(row[column])}, but needs alpha, beta or gamma.");
    }

    private AzimuthalSounding Read()
    {
        Column sides = Header.Require(SquareTable.SideNames),
            azimuths = Header.Require(SquareTable.AzimuthNames);
        Column? named =
            _array == AzimuthalArray.Square
                ? Header.Find("configuration", "config", "wiring", "arrangement", "reading", "type", "array")
                : null;
        named =
            named is not null && _table.Rows.Any(row => Wirings[1].Contains(Column.Key(row[named])) || Column.Key(row[named]) == "b")
                ? named
                : null;
        Gauge?[] gauges = Array.ConvertAll(Wirings, GaugeOf);
        bool several = gauges[0] is not null;
        if (several && _array != AzimuthalArray.Square)
        {
            throw _table.File.Error(
                Header.Line,
                "alpha, beta and gamma are read only for squares. A Wenner sounding has one value per row."
            );
        }

        Gauge single = gauges[0]
            ?? GaugeOf([])
            ?? throw _table.File.Error(
                Header.Line,
                "no column holds readings. Name them alpha, beta and gamma; or rhoa; or resistance; or voltage and current."
            );
        List<AzimuthalReading> readings = [];
        List<GammaCheck> checks = [];
        Dictionary<(double, double), double[]> open = [];
        double side = double.NaN,
            azimuth = double.NaN;
        int carried = 0,
            empty = 0;
        foreach (TableRow row in _table.Rows)
        {
            // Merged cells leave a side or an azimuth in the first row of its block only.
            bool sameSide = row[sides].IsEmpty && side > 0,
                sameAzimuth = row[azimuths].IsEmpty && !double.IsNaN(azimuth);
            (side, azimuth) = (
                sameSide ? side : SquareTable.Side(_table, row, sides),
                sameAzimuth ? azimuth : SquareTable.Azimuth(row, azimuths)
            );
            carried += sameSide || sameAzimuth ? 1 : 0;
            double factor = side * (_array == AzimuthalArray.Square ? SquareArray.FactorPerSide : 2 * Math.PI);
            double[] square =
                several || !open.TryGetValue((side, azimuth), out double[]? begun)
                    ? open[(side, azimuth)] = [double.NaN, double.NaN, double.NaN]
                    : begun;
            foreach (int wiring in several ? Enumerable.Range(0, 3).Where(wiring => gauges[wiring] is not null) : [WiringOf(row, named)])
            {
                square[wiring] = (several ? gauges[wiring]! : single)(row, factor);
                if (double.IsNaN(square[wiring]))
                {
                    empty++;
                }
                else if (wiring < 2)
                {
                    readings.Add(new AzimuthalReading(side, azimuth + (90 * wiring), factor * square[wiring]));
                }
            }

            if (square.All(double.IsFinite))
            {
                checks.Add(new GammaCheck(side, azimuth, square[0], square[1], square[2]));
                open.Remove((side, azimuth));
            }
        }

        _notes.AddRange(carried > 0 ? [$"{carried} rows have no side or no azimuth, and take that of the row above."] : []);
        _notes.AddRange(empty > 0 ? [$"{empty} readings of the sheet have no value."] : []);
        return new AzimuthalSounding(_array, readings) { Checks = checks, Notes = [.. _notes.Distinct()] };
    }

    private Gauge? GaugeOf(string[] wiring)
    {
        Column? ohms = Header.Find(Names(wiring, "resistance", "r", "v/i", "")),
            apparent = Header.Find(Names(wiring, "rhoa", "rho", "apparent resistivity", "resistivity"));
        if (ohms is not null && Units.OhmMetres(ohms.Unit) is not null)
        {
            (ohms, apparent) = (null, ohms);
        }

        if (ohms is not null && Units.Volts(ohms.Unit) is null)
        {
            double scale = Header.Scale(ohms, Units.Ohms);
            return (row, _) => scale * row.Optional(ohms);
        }

        if ((ohms ?? Header.Find(Names(wiring, "voltage", "v", "u", "dv", "potential"))) is { } volts)
        {
            Column amperes = Header.Find(Names(wiring, "current", "i")) ?? Header.Require("current", "i");
            double scale = Header.Scale(volts, Units.Volts, double.NaN) / Header.Scale(amperes, Units.Amperes, double.NaN);
            if (double.IsNaN(scale))
            {
                scale = 1;
                _notes.Add("The voltage or the current names no unit, so they were taken as mV and mA, or as V and A.");
            }

            return (row, _) =>
                row.Optional(amperes) == 0
                    ? throw row.Error($"{TextFile.Quote(amperes.Name)} is 0, so there is no resistance.")
                    : scale * row.Optional(volts) / row.Optional(amperes);
        }

        double toOhmMetres = Header.Scale(apparent, Units.OhmMetres);
        return apparent is null ? null : (row, factor) => toOhmMetres * row.Optional(apparent) / factor;
    }
}
