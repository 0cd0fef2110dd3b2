using System.Text.Json;
using ResInv.Core;
using ResInv.Core.Numerics;
using ResInv.Core.Soundings;
using ResInv.Formats.Soundings;
using ResInv.Tests.Support;

namespace ResInv.Tests.Soundings;

public sealed class SoundingTableTests(ITestOutputHelper output) : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("schlumberger_mawlamyine_1.csv", "line 4,line 14")]
    [InlineData("schlumberger_mawlamyine_3.csv", "line 12")]
    [InlineData("schlumberger_mawlamyine_4.csv", "")]
    [InlineData("wenner_aung_san.csv", "")]
    public void FieldSoundingsAreReadAndInverted(string name, string slips)
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Needs.Shared("field/expected.json")));
        JsonElement expected = reference.RootElement.GetProperty("files").GetProperty("ves/" + name);
        Sounding sounding = Read(Needs.Shared("field/ves/" + name));

        Assert.Equal(expected.GetProperty("readings").GetInt32(), sounding.Readings.Count);
        Assert.Equal(
            1,
            Sample.Median(sounding.Readings.Select(r => r.ApparentResistivity)) / expected.GetProperty("median_rhoa_halfspace").GetDouble(),
            1e-5
        );
        foreach (
            (JsonElement row, SoundingReading reading) in new[]
            {
                (expected.GetProperty("first"), sounding.Readings[0]),
                (expected.GetProperty("last"), sounding.Readings[^1]),
            }
        )
        {
            Assert.Equal((row.GetProperty("B")[0].GetDouble(), row.GetProperty("N")[0].GetDouble()), (reading.HalfAb, reading.HalfMn));
            Assert.Equal(1, reading.GeometricFactor / row.GetProperty("k_m").GetDouble(), 1e-5);
            Assert.Equal(1, reading.ApparentResistivity / row.GetProperty("rhoa_halfspace").GetDouble(), 1e-5);
        }

        Assert.Equal(slips, string.Join(',', sounding.Warnings.Select(warning => warning.Split(':')[0])));
        Assert.Equal(name.StartsWith("wenner", StringComparison.Ordinal), sounding.IsWenner);
        SoundingResult result = SoundingInverter.Run(sounding, new SoundingOptions(), false);
        output.WriteLine($"{result.Earth.Count} layers, {result.RelativeRms:P1}");

        // Field curves scatter far beyond 3 %, so the yardsticks are uniform ground and a model with some twenty layers.
        Assert.InRange(result.Chi2, 0, SoundingInverter.Run(sounding, new SoundingOptions { Layers = 1 }, false).Chi2 / 2);
        Assert.InRange(result.Chi2, 0, 2 * SoundingInverter.Run(sounding, new SoundingOptions { Smooth = true }).Chi2);
    }

    // AB/2 = 15 m and MN/2 = 5 m give K = 20π, so 2 Ω is 125.66 Ω·m.
    [Theory]
    [InlineData("AB/2,MN/2,rhoa\n15,5,125.664")]
    [InlineData("I (mA);V (V);MN/2;AB/2\n100;0,2;5;15")]
    [InlineData("Site 7, by the mill\n\nAB/2 [m]\tMN/2 [m]\tΔV\tI\n15\t5\t200\t100")]
    [InlineData("AB (m),MN (m),R (ohm)\n30,10,2")]
    [InlineData("a,R\n10,2")]
    [InlineData("L/2 (m),l/2 (cm),R\n15,500,2")]
    [InlineData("l/2,AB/2,R\n5,15,2")]
    [InlineData("l/2,MN/2,R\n15,5,2")]
    [InlineData("Spacing (cm),Apparent Resistivity (ohm-cm)\n1000,12566.4")]
    [InlineData("ab2 mn2 V/I\n15 5 2")]
    [InlineData("No.,AB/2,K,V/I\n1,15,62.83185,2")]
    [InlineData("AB/2,MN/2,V,I,ρa\n15,5,,,125.664")]
    [InlineData("AB/2,MN/2,ρa (Ωm)\n10,5,99\n15,,125.664")]
    public void TablesAreReadAsPeopleTypeThem(string text)
    {
        SoundingReading reading = Read(_work.Write("typed.csv", text + "\n")).Readings[^1];
        Assert.Equal([15, 5, 125.664], [reading.HalfAb, reading.HalfMn, reading.ApparentResistivity], (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [InlineData("AB/2,MN/2,rhoa\n5,1,10\n1,5,10", 3, "MN/2 between 0 and it")]
    [InlineData("AB/2,MN/2,rhoa\n5,1,1O", 2, "1O")]
    [InlineData("AB/2,MN/2,remark\n5,1,dry", 1, "no measurements")]
    [InlineData("AB/2,V/I\n5,1", 2, "needs MN/2 or K")]
    [InlineData("AB/2,MN/2,V,I,rhoa\n15,5,0.2,100,125.66", 2, "Check the units")]
    [InlineData("AB/2,MN/2,rhoa,error\n5,1,10,3", 2, "per cent")]
    [InlineData("AB/2,MN/2,rhoa\n5,1,-10", 0, "no usable reading")]
    [InlineData("top,thickness,resistivity\n0,2,10\n2,5,20", 3, "half-space")]
    [InlineData("top,thickness,resistivity\n0,2,10\n3,,20", 3, "add up to 2")]
    [InlineData("file,x,y\nmissing.csv,0,0", 2, "no file")]
    public void FaultsNameTheirLine(string text, int line, string cause)
    {
        InvalidInputException error = Assert.Throws<InvalidInputException>(() => SoundingInput.Read(_work.Write("bad.csv", text + "\n")));
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void UnusableRowsAreLeftOutAloud()
    {
        Sounding sounding = Read(
            _work.Write("rows.csv", "AB/2,MN/2,K,V,I\n5,1,37.7,10,5\n10,1,155.5,-1,5\n20,1,626.7,1,0\n30,1,1412,,\n40,1,2151,1,5\n")
        );
        Assert.Equal([5.0, 40], sounding.Readings.Select(r => r.HalfAb));
        Assert.Equal(["line 3", "line 4", "line 5", "line 6"], sounding.Warnings.Select(warning => warning.Split(':')[0]));
    }

    [Theory]
    [InlineData("station,x,y,AB/2,rhoa\nA,0,0,1,9\n,,,2,9\nB,5,0,1,9\n,,,2,9", 2)]
    [InlineData("x,y,AB/2,rhoa\n0,0,1,9\n0,0,2,9\n5,0,1,9\n5,0,2,9", 2)]
    [InlineData("x,y,AB/2,rhoa\n0,0,1,9\n0,0,2,9\n0,0,3,9\n5,0,4,9", 1)]
    [InlineData("station,AB/2,rhoa\n1,1,9\n2,2,9\n3,3,9\n4,4,9", 1)]
    public void OneTableMayHoldSeveralSoundings(string text, int count) =>
        Assert.Equal(count, SoundingInput.Read(_work.Write("many.csv", text + "\n")).Stations.Count);

    [Theory]
    [InlineData("transmissivity (m²/s)", "0.001")]
    [InlineData("transmissivity_m2_s", "0.001")]
    [InlineData("Transmissivity [m2/d]", "86.4")]
    [InlineData("transmissivity_m2_day", "86.4")]
    [InlineData("transmissivity_m2_per_day", "86.4")]
    public void OneTableOfPumpingTestsServesSoundingsAndMrs(string name, string value)
    {
        string file = _work.Write("tests.csv", $"station,{name}\nA,{value}\n");
        Assert.Equal(86.4, MapTables.ReadWells(file, new("", "")).Single().Transmissivity, 1e-9);
        Assert.Equal(0.001, Formats.Hydro.MrsFile.ReadTests(file, null).Single().Transmissivity, 1e-12);
    }

    [Fact]
    public void TransmissivitiesThatMayBePerSecondNeedTheirUnit()
    {
        Assert.Contains(
            "per second",
            Assert
                .Throws<InvalidInputException>(() =>
                    MapTables.ReadWells(_work.Write("bare.csv", "station,transmissivity\nA,0.002\nB,0.03\n"), new("", ""))
                )
                .Cause
        );
        Assert.Equal(
            [0.2, 30],
            MapTables
                .ReadWells(_work.Write("daily.csv", "station,transmissivity\nA,0.2\nB,30\n"), new("", ""))
                .Select(well => well.Transmissivity)
        );
    }

    private static Sounding Read(string path) => SoundingInput.Read(path).Stations.Single().Sounding!;
}
