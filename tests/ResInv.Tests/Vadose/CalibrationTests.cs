using ResInv.Core.Hydro;
using ResInv.Core.Numerics;
using ResInv.Core.Vadose;
using ResInv.Formats.Hydro;
using ResInv.Formats.Output;
using ResInv.Formats.Vadose;
using ResInv.Tests.Support;
using static System.FormattableString;

namespace ResInv.Tests.Vadose;

public sealed class CalibrationTests(ITestOutputHelper output) : IDisposable
{
    private const string Soil =
        "[[soil]]\nbottom = 3.0\nsaturated_water_content = 0.4\nvan_genuchten_alpha = 2.0\nvan_genuchten_n = "
        + "1.5\nsaturated_conductivity = 0.5\n";
    private const string Profile = "[water_content]\nfile = 'water.csv'\n",
        Log = "[resistivity]\nfile = 'log.csv'\nwater_resistivity = 20.0\n",
        Flow = "[richards]\nfile = 'days.csv'\n";

    private static readonly (double A, double M, double Alpha, double Solid)[] Truth =
    [
        (0.80, 1.60, 0.50, 7.99),
        (0.70, 1.60, 0.58, 7.97),
        (0.60, 1.47, 0.61, 8.00),
        (3.3, 2.71, -0.37, 4.4),
    ];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ExactLogsGiveBackTheirParametersAndASiteFile()
    {
        (double Depth, double Porosity, double Water)[] rows =
        [
            .. Enumerable
                .Range(0, 80)
                .Select(i => (i / 4.0, 0.2 + (0.1 * Math.Sin(i)), (0.2 + (0.1 * Math.Sin(i))) * (0.7 + (0.25 * Math.Cos(i / 3.0))))),
        ];
        Table("water.csv", "depth,porosity,water_content", (_, porosity, water) => Invariant($"{porosity},{water}"));
        Table("log.csv", "depth,resistivity", (t, porosity, water) =>
            Invariant($"{Truth[t].A * 20 * Math.Pow(porosity, 2 - Truth[t].M) / (water * water)}")
        );
        Table("radar.csv", "depth,time (ns)", (t, porosity, water) =>
            Invariant(
                $"{7 + (4 / 0.299792458 * Math.Pow((water * Math.Pow(79.5, Truth[t].Alpha)) + ((1 - porosity) * Math.Pow(Truth[t].Solid, Truth[t].Alpha)) + porosity - water, 0.5 / Truth[t].Alpha))}"
            )
        );
        JsonMap summary = Run(
            _work.Write(
                "c.toml",
                Profile
                    + Log
                    + "[radar]\nfile = 'radar.csv'\ndistance = 4\ntime_zero = 7\n"
                    + string.Concat(Enumerable.Range(1, 4).Select(u => $"[[unit]]\nname = 'a \"{u}\\'\nbottom = {5 * u}\n"))
            )
        );

        double worst = summary
            .List<JsonMap>("units")
            .Zip(Truth)
            .SelectMany(pair =>
                new[]
                {
                    pair.First.Map("archie").Number("a") / pair.Second.A,
                    pair.First.Map("archie").Number("m") / pair.Second.M,
                    pair.First.Map("crim").Number("alpha") / pair.Second.Alpha,
                    pair.First.Map("crim").Number("solid_permittivity") / pair.Second.Solid,
                }
            )
            .Sum(ratio => Math.Abs(ratio - 1));
        output.WriteLine($"Sum of the 16 relative errors: {worst:E1}");
        Assert.InRange(worst, 0, 1e-3);
        Assert.Empty(summary.List<string>("warnings"));

        Site site = SiteFile.Read(_work["out/calibrated-site.toml"]);
        Assert.Equal("a \"3\\", site.Units[2].Name);
        Assert.Equal(1.47, site.Units[2].Parameters[SiteParameter.M].Value, 1e-4);
        Assert.Equal(20, site.Defaults[SiteParameter.WaterResistivity].Value);

        void Table(string name, string header, Func<int, double, double, string> cells) =>
            _work.Write(
                name,
                header
                    + "\n"
                    + string.Concat(rows.Select(row => Invariant($"{row.Depth},{cells((int)(row.Depth / 5), row.Porosity, row.Water)}\n")))
            );
    }

    [Fact]
    public void TheBundledExampleRecoversItsTruthThroughRichardsEquation()
    {
        JsonMap summary = Run(Needs.Bundled("examples/calibration/calibration.toml"));
        List<JsonMap> units = summary.List<JsonMap>("units");
        Assert.InRange(summary.Map("water_balance").Number("relative_error"), 0, 1e-3);
        foreach ((JsonMap unit, (double a, double m, double alpha, double solid)) in units.Zip(Truth))
        {
            Assert.All(
                new[] { ("archie", "a", a), ("archie", "m", m), ("crim", "alpha", alpha), ("crim", "solid_permittivity", solid) },
                ((string Law, string Key, double Value) truth) =>
                    Assert.InRange(
                        truth.Value,
                        unit.Map(truth.Law).Number(truth.Key + "_min"),
                        unit.Map(truth.Law).Number(truth.Key + "_max")
                    )
            );
        }

        Assert.All(units.Take(2), unit => Assert.Equal("none", unit.Map("archie").Text("trade_off")));
        Assert.Equal("complete", units[2].Map("archie").Text("trade_off"));
        Assert.Equal(1, units[2].Map("archie").Number("formation_factor") / (0.6 * Math.Pow(0.12, -1.47)), 0.01);
    }

    [Fact]
    public void ConstantPorosityFixesOnlyTheFormationFactor()
    {
        WaterSample[] samples = [.. Enumerable.Range(0, 20).Select(i => new WaterSample(i, 0.1 + (0.004 * i), 0.2))];
        UnitFit fit = Fit(new ArchieCalibration(ArchieCalibration.A, ArchieCalibration.M, 20), samples, s =>
            0.7 * 20 * Math.Pow(0.2, -1.6) / (s.Saturation * s.Saturation)
        );
        Assert.Equal((TradeOff.Complete, 1), (fit.Search.TradeOff, Math.Round(fit.Search.Scale.Value, 9)));
        Assert.Equal(0.7 * Math.Pow(0.2, -1.6), fit.FormationFactor, 1e-3);
        Assert.Contains("trade off completely", Assert.Single(fit.Warnings()));

        UnitFit fixedA = Fit(
            new ArchieCalibration(ArchieCalibration.A with { Low = 0.7, High = 0.7 }, ArchieCalibration.M, 20),
            samples,
            s => fit.Observed[(int)s.Depth]
        );
        Assert.Equal(1.6, fixedA.Search.Exponent.Value, 1e-5);
        Assert.Empty(fixedA.Warnings());
    }

    [Fact]
    public void CrimAtZeroIsTheLogarithmicLimit()
    {
        WaterSample[] samples = [.. Enumerable.Range(0, 12).Select(i => new WaterSample(i, 0.05 + (0.02 * i), 0.3))];
        UnitFit fit = Fit(new CrimCalibration(CrimCalibration.Solid, CrimCalibration.Alpha), samples, s =>
            Math.Exp((s.WaterContent * Math.Log(79.5)) + (0.7 * Math.Log(6)))
        );
        Assert.Equal(0, fit.Search.Exponent.Value, 1e-4);
        Assert.Equal(6, fit.Search.Scale.Value, 1e-3);
    }

    [Fact]
    public void RangesHoldTheTruthAboutNineteenTimesInTwenty()
    {
        var random = new Random(4);
        WaterSample[] samples = [.. Enumerable.Range(0, 30).Select(i => new WaterSample(i, 0.1, 0.18 + (0.001 * i)))];
        var law = new ArchieCalibration(ArchieCalibration.A, ArchieCalibration.M, 20) { LogMisfit = true };
        SearchResult[] fits =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(_ => Fit(law, samples, s => 16 * Math.Pow(s.Porosity, 0.4) / 0.01 * Math.Exp(0.05 * random.NextNormal())).Search),
        ];
        Assert.InRange(fits.Count(fit => fit.Exponent.Low <= 1.6 && fit.Exponent.High >= 1.6), 35, 40);
        Assert.All(fits, fit => Assert.Equal(TradeOff.Strong, fit.TradeOff));

        // The slope of a straight line through these points has a standard error of 0.205.
        Assert.Equal(2 * 2.05 * 0.205, Sample.Median(fits.Select(fit => fit.Exponent.High - fit.Exponent.Low)), 0.1);
    }

    [Fact]
    public void ForcingTakesDatesUnitsAndGapsInTheWaterTable()
    {
        Forcing forcing = ForcingTable.Read(
            _work.Write("days.csv", "date,Net Infiltration (CM/Day),water_table\n2020-02-28,1,2\n2020-02-29,-0.2,\n2020-03-01 00:00,0,3\n"),
            null
        );
        Assert.Equal([new(0.01, 2), new(-0.002, 2.5), new DailyForcing(0, 3)], forcing.Days);
        Assert.Equal(2, forcing.IndexOf("2020-03-01"));
    }

    [Theory]
    [InlineData("OHMM", "ILD", 50)]
    [InlineData("ohm.m", null, 50)]
    [InlineData("OHM/M", null, 50)]
    [InlineData("", "ild", 50)]
    [InlineData("OHM-FT", "ILD", 15.24)]
    [InlineData("MS/M", null, 20)]
    [InlineData("uS/cm", "ILD", 200)]
    public void ALogsUnitIsHonoured(string unit, string? curve, double ohmMetres)
    {
        List<string> warnings = [];
        (double Depth, double Value)[] samples = DepthTables.ReadResistivity(Las($"ILD.{unit}", 50), curve, warnings);
        Assert.Equal([1, ohmMetres, 3, ohmMetres], samples.SelectMany(sample => (double[])[sample.Depth, sample.Value]), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
        Assert.Contains("1 of 3 samples", warnings[^1]);
        Assert.Equal(curve is null || unit.Length == 0 ? 2 : 1, warnings.Count);
        Assert.Equal(
            ohmMetres,
            DepthTables.ReadResistivity(_work.Write("log.csv", $"depth,ild ({unit})\n1,50\n"), curve, [])[0].Value,
            1e-9
        );
    }

    [Theory]
    [InlineData("ILD.OHMM", 50, "GR", 7, "no unit of resistivity")]
    [InlineData("SPR.OHM", 50, "SPR", 8, "no unit of resistivity")]
    [InlineData("ILD.", 50, null, 6, "Name one of GR, ILD as 'curve'")]
    [InlineData("GR.OHMM", 50, "GR", 8, "two curves")]
    [InlineData("ILD.MS/M", -2, "ILD", 10, "must be above 0")]
    [InlineData("ILD.OHMM", -999.25, "ILD", 8, "no value")]
    public void AnUnfitLasCurveIsRefused(string declared, double value, string? curve, int line, string cause)
    {
        Core.InvalidInputException error = Assert.Throws<Core.InvalidInputException>(() =>
            DepthTables.ReadResistivity(Las(declared, value), curve, [])
        );
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData(Profile + Log + "mm = 2\n", "line 6: unknown key 'mm'")]
    [InlineData(Profile + Log + "m = [0.5, 3]\n", "line 6: 'm' in [resistivity] must lie from 1")]
    [InlineData(Profile + Log + "[[unit]]\nbottom = 2\nporosity = 30\n", "line 8: 'porosity' in [unit] is a fraction")]
    [InlineData(Profile + Log + "[[unit]]\nbottom = 2\nporosity = 0.05\n", "above the porosity")]
    [InlineData(Profile + Log + "[[unit]]\nbottom = 2\n[[unit]]\ntop = 1\nbottom = 3\n", "line 9: 'top' in [unit] makes the unit overlap")]
    [InlineData(Profile + Log + "[[unit]]\ntop = 8\nbottom = 9\n", "no unit holds")]
    [InlineData(Profile + Log, "no porosity is known")]
    [InlineData(Profile, "nothing to calibrate")]
    [InlineData(Log, "give the water content")]
    [InlineData(Profile + "[radar]\nfile = 'log.csv'\ndistance = 30\n", "line 2: the relative permittivity")]
    [InlineData(Flow + "water_table = 5\n" + Soil, "line 5: 'bottom' in [soil] must reach")]
    [InlineData(Flow + "water_table = 2\n" + Soil + Log + "day = 9\n", "from 1 to 2, not 9")]
    [InlineData(Flow + Soil, "give the water table")]
    public void FaultsNameTheirKeyAndLine(string toml, string cause)
    {
        _work.Write("water.csv", "depth,water_content\n0,0.1\n3,0.2\n");
        _work.Write("log.csv", "depth,resistivity,time\n0,100,50\n1,90,50\n1.5,80,50\n");
        _work.Write("days.csv", "day,net_infiltration\n1,2\n2,0\n");
        Outcome outcome = Workspace.Resinv("calibrate", _work.Write("c.toml", toml), "--out", _work["out"], "--no-figures");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    private static UnitFit Fit(CalibrationLaw law, WaterSample[] samples, Func<WaterSample, double> measure) =>
        Calibrator
            .Run(
                new CalibrationProblem(
                    [new CalibrationUnit("rock", 0, 100)],
                    [new MeasuredLog("log", law, [.. samples.Select(s => (s.Depth, measure(s)))])],
                    new WaterProfile(samples),
                    null
                )
            )
            .Fits.Single();

    private string Las(string curve, double value) =>
        _work.Write(
            "log.txt",
            FormattableString.Invariant(
                $"~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\nGR.API :\n{curve} :\n~A\n1 9 {value}\n2 9 -999.25\n3 9 {value}\n"
            )
        );

    private JsonMap Run(string file) =>
        Json.Parse(Workspace.Succeed("calibrate", file, "--out", _work["out"], "--json", "--no-figures").Output);
}
