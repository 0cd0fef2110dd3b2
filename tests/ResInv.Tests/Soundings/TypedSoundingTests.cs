using ResInv.Core;
using ResInv.Core.Soundings;
using ResInv.Formats;
using ResInv.Formats.Output;
using ResInv.Formats.Soundings;
using ResInv.Tests.Support;
using ResInv.Tests.SurveyFiles;
using static System.FormattableString;

namespace ResInv.Tests.Soundings;

/// <summary>One invented curve, as people lay it out.</summary>
public sealed class TypedSoundingTests : IDisposable
{
    private static readonly SoundingReading[] Curve =
    [
        new(1.5, 0.5, 98.45),
        new(3, 0.5, 89.5),
        new(6, 0.5, 59.67),
        new(10, 0.5, 34.22),
        new(20, 2, 21.8),
        new(60, 2, 20.15),
    ];

    private readonly Workspace _work = new();

    public static TheoryData<string> Layouts =>
        [
            Rows("MN/2 (m),AB/2 (m),Rho Apparent (Ohm.m)", r => $"{r.HalfMn},{r.HalfAb},{r.ApparentResistivity}"),
            Rows("No;Distancia AB/2;MN;Resistividad aparente", r =>
                $"{Array.IndexOf(Curve, r) + 1};{r.HalfAb};{2 * r.HalfMn};{r.ApparentResistivity}"
            ),
            Rows("AB/2,MN/2,K,Gbalo", r => $"{r.HalfAb},{r.HalfMn},{r.GeometricFactor},{r.ApparentResistivity}"),
            Rows("AB/2,MN/2,R1 (ohms),R2 (ohms),R3 (ohms)", r => $"{r.HalfAb},{r.HalfMn},{1.01 * Ohms(r)},{Ohms(r)},{0.98 * Ohms(r)}"),
            Rows("AB/2,MN/2,R1,R2", r => $"{r.HalfAb},{r.HalfMn},{1.01 * Ohms(r)},{0.99 * Ohms(r)}"),
            Rows("AB_2;MN_2;I;Unidad_I;V;Unidad_V", r =>
                r.HalfAb < 5
                    ? $"{r.HalfAb};{r.HalfMn};1;mA;{Ohms(r)};mV"
                    : (FormattableString)$"{r.HalfAb};{r.HalfMn};0.001;A;{1000 * Ohms(r)};uV"
            ),
            Rows("Unit=feet\nab2,mn/2,rho_ohm_m", r => $"{r.HalfAb / 0.3048},{r.HalfMn / 0.3048},{r.ApparentResistivity}"),
            Rows("", r => $"{r.HalfAb} {r.HalfMn} {r.ApparentResistivity}"),
            Rows("North field", r => $"{r.HalfMn}\t{r.HalfAb}\t{r.ApparentResistivity}").Replace('.', ','),
            $"AB/2,{Across(r => r.HalfAb)}\nMN/2,{Across(r => r.HalfMn)}\nS1,{Across(r => r.ApparentResistivity)}\n",
        ];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void EachLayoutGivesTheCurve(string text) => AssertCurve(Assert.Single(Read(text).Stations), 1);

    [Fact]
    public void StationsStandInColumnsInRowsOrOnSheets()
    {
        string columns = Rows("AB/2,MN/2,S1,S2", r => $"{r.HalfAb},{r.HalfMn},{r.ApparentResistivity},{2 * r.ApparentResistivity}");
        string rows =
            $"name,X,Y,Z,{Across(r => r.HalfAb, "m")}\nS1,100,0,50,{Across(r => r.ApparentResistivity)}\n"
            + $"S2,200,0,50,{Across(r => 2 * r.ApparentResistivity)}\n";
        string[] sheets =
        [
            .. ((int[])[1, 2]).Select(n => Rows("AB/2,MN/2,rhoa", r => $"{r.HalfAb},{r.HalfMn},{n * r.ApparentResistivity}")),
        ];
        SoundingInput[] inputs =
        [
            Read(columns),
            Read(rows),
            SoundingInput.Read(SavedFormTests.Workbook(_work["columns.xlsx"], columns)),
            SoundingInput.Read(SavedFormTests.Workbook(_work["sheets.xlsx"], ["Notes,dry", .. sheets])),
        ];

        Assert.All(inputs, (input, n) =>
        {
            Assert.Equal(["S1", "S2"], input.Stations.Select(station => station.Name));
            AssertCurve(input.Stations[0], 1, ideal: n == 1);
            AssertCurve(input.Stations[1], 2, ideal: n == 1);
        });
        Assert.Equal(200, inputs[1].Stations[1].X);
    }

    [Theory]
    [InlineData("AB/2,MN/2,m1,m2")]
    [InlineData("c,p,m1,m2")]
    [InlineData("")]
    public void UnnamedResistancesAreNotTakenForResistivities(string header)
    {
        string text = Rows(header, r => $"{r.HalfAb},{r.HalfMn},{Ohms(r)},{Ohms(r)}");

        Assert.Contains("Columns = ", Assert.Throws<InvalidInputException>(() => Read(text)).Cause, StringComparison.Ordinal);
        AssertCurve(Assert.Single(Read(text, new ReadOptions { Columns = ["ab/2", "mn/2", "r", "r"] }).Stations), 1);
    }

    [Fact]
    public void ResistivitiesUnderTheNameOfAResistanceAreDoubted() =>
        Assert.Contains(Read(Rows("AB/2,MN/2,R", r => $"{r.HalfAb},0.5,{r.ApparentResistivity}")).Stations[0].Sounding!.Warnings, warning =>
            warning.Contains("more steeply than layers can", StringComparison.Ordinal)
        );

    [Fact]
    public void TheCommandTakesColumnsAnErrorUnitAndDegrees()
    {
        string file = _work.Write("ves.txt", Rows("", r => $"7 {r.HalfAb} {r.HalfMn} {r.ApparentResistivity} 5 48.2 16.37"));
        Outcome run = Workspace.Succeed(
            "sounding",
            file,
            "--columns",
            "-,ab/2,mn/2,rhoa,err,lat,lon",
            "--error-unit",
            "percent",
            "--layers",
            "2",
            "--out",
            _work["out"],
            "--no-figures",
            "--json"
        );

        Assert.Equal("EPSG:32633", Json.Parse(run.Output).Text("crs"));
        Assert.Equal(100, Json.Parse(run.Output).List<JsonMap>("layers")[0].Number("resistivity"), 2.0);
    }

    [Fact]
    public void AMutatedSheetIsReadOrRefusedButNeverCrashes()
    {
        var random = new Random(3);
        foreach (string clean in Layouts.Select(row => row.Data))
        {
            for (int trial = 0; trial < 100; trial++)
            {
                string text = BadFileTests.Mutate(random, clean);
                Assert.True(
                    Record.Exception(() => Read(text)) is var fault && fault is null or InvalidInputException,
                    $"{fault}\nfrom\n{text}"
                );
            }
        }
    }

    private static double Ohms(SoundingReading reading) => reading.ApparentResistivity / reading.GeometricFactor;

    private static string Rows(string header, Func<SoundingReading, FormattableString> row) =>
        string.Join('\n', [header, .. Curve.Select(r => Invariant(row(r))), ""]);

    private static string Across(Func<SoundingReading, double> value, string unit = "") =>
        string.Join(',', Curve.Select(r => Invariant($"{value(r)}{unit}")));

    private static void AssertCurve(PlannedStation station, double factor, bool ideal = false)
    {
        Assert.Equal(Curve.Length, station.Sounding!.Readings.Count);
        Assert.All(station.Sounding.Readings.Zip(Curve), pair =>
        {
            Assert.Equal(pair.Second.HalfAb, pair.First.HalfAb, 1e-9);
            Assert.Equal(ideal ? 0 : pair.Second.HalfMn, pair.First.HalfMn, 1e-9);
            Assert.Equal(factor * pair.Second.ApparentResistivity, pair.First.ApparentResistivity, 1e-9);
        });
    }

    private SoundingInput Read(string text, ReadOptions? options = null) => SoundingInput.Read(_work.Write("ves.csv", text), options);
}
