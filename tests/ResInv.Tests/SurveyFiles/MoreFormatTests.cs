using System.Buffers.Binary;
using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;
using ResInv.Tests.Support;
using static ResInv.Tests.SurveyFiles.ControlLine;

namespace ResInv.Tests.SurveyFiles;

/// <summary>What the shared fixture cannot show: binary files, side files, the rarer parts of formats, and files of no format.</summary>
public sealed class MoreFormatTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 3)]
    [InlineData(3, 2)]
    [InlineData(4, 3)]
    public void ASyscalBinaryFileIsRead(int version, int extension)
    {
        File.WriteAllBytes(_work["line.bin"], SyscalBytes(version, extension));
        Survey survey = SurveyFile.Read(_work["line.bin"]);

        survey.AssertIs(PoleDipoles);
        Assert.Equal((0.005, 7.0), (survey.Readings[0].StackingError, survey.Readings[0].Ip!.Value));
        Assert.Equal([10, 6], survey.Readings[0].Ip!.Decay);
        Assert.Equal(
            new IpTiming
            {
                DelaySeconds = 0.24,
                WindowSeconds = [0.04, 0.12],
                OnTimeSeconds = 2,
            },
            survey.Readings[0].Ip!.Timing
        );
    }

    [Fact]
    public void AMutatedBinaryFileIsReadOrRefusedWithinItsOwnSize()
    {
        var random = new Random(5);
        byte[] clean = SyscalBytes(2, 3)[..(1029 + (4 * 304))];
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] bytes = clean[..(trial % 4 == 0 ? random.Next(5, clean.Length) : clean.Length)];
            for (int changes = random.Next(6); changes > 0; changes--)
            {
                bytes[trial % 7 == 0 || bytes.Length <= 1029 ? random.Next(5) : random.Next(1029, bytes.Length)] = (byte)
                    random.GetItems([0, 1, 3, 4, 127, 255], 1)[0];
            }

            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? fault = Record.Exception(() =>
                SurveyImport.Complete(SyscalBinaryReader.Read("line.bin", bytes), new ReadOptions(), true)
            );
            Assert.True(fault is null or InvalidInputException { File: "line.bin" }, $"{fault}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000);
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 400, 1600);
    }

    [Fact]
    public void CrtomoTakesItsPositionsFromARenumberedGrid()
    {
        _work.Write("elem.dat", "5 1 3\n3 1 3\n5 0 9\n3 1 9\n4 2 8\n2 3 8\n1 50 0\n1 2 3\n");
        _work.Write("elec.dat", "4\n5\n4\n2\n3\n");
        Survey survey = SurveyFile.Read(_work.Write("volt.dat", "2\n10004 20003 5.0 -4.0\n10002 30004 1.0 3137.59265\n"));

        Assert.Equal([new(0, 0, 9), new(1, 0, 9), new(2, 0, 8), new(3, 0, 8)], survey.Electrodes);
        Assert.Equal([5, -1], survey.Readings.Select(r => r.Resistance));
        Assert.All(survey.Readings, r => Assert.Equal(4, r.Ip!.Value, 1e-4));
    }

    [Fact]
    public void Res3dinvTakesAListOfGroundPoints()
    {
        string text =
            Fixtures.All["res3dinv"].Text[..^3]
            + "Topography\n1\nTopography in unstructured list\nNumber of points\n4\n"
            + "1 0 -2 100\n2 12.5 -2 105\n3 0 2 100\n4 12.5 2 105\n0\n0\n";
        Assert.Equal(102, Fixtures.Parse(text).Electrodes[2].Z, 0.05);
    }

    [Fact]
    public void E4dHasBuriedElectrodesAndPhasesInRadians()
    {
        Survey survey = Fixtures.Parse("4\n1 0 0 10 1\n2 3 0 10 1\n3 1 0 8 0\n4 2 0 7 0\n1\n1 1 2 3 4 5.0 0.1 0.004 0.001\n");

        Assert.Equal([0, 0, 2, 3], survey.Electrodes.Select(e => e.Depth));
        Assert.Equal((0.02, 4, 1), (survey.Readings[0].RelativeError, survey.Readings[0].Ip!.Value, survey.Readings[0].Ip!.Error));
    }

    [Fact]
    public void Das1HasWindowsAndFailedReadings()
    {
        string text = Fixtures
            .All["das1"]
            .Text.Replace("+1.9635 +.12500 +.05", "* * TX Resist. out of range * *", StringComparison.Ordinal)
            .Replace(
                "#data_ip_wind_col= -001",
                "#TW01 20\n#TW02 60\n#data_ip_wind_col= 13\n#data_ip_win2_col= 014",
                StringComparison.Ordinal
            )
            .Replace("+.05 2024", "+.05 +8.0 +4.0 2024", StringComparison.Ordinal);
        Survey survey = Fixtures.Parse(text);

        Assert.Equal(5, survey.Readings[0].Ip!.Value, 1e-12);
        Assert.Equal(double.NaN, survey.Readings[2].Resistance);
    }

    [Fact]
    public void LundsGridIsNotLaidAlongALine()
    {
        const string Grid =
            "\n0\n2024-01-01 ver. 2.12\n1 { take-out spacing }\n1\n3D2X2 12\n3D2X2.ORG\n1 1\n0\n2024-01-01 ver. "
            + "2.12\n1 2 3 4 5.0 0.5 1 1\n";
        Assert.Contains("of a grid", Fixtures.Refusal(Grid, new ReadOptions { Spacing = 1 }).Cause, StringComparison.Ordinal);
    }

    // Around steel casings a computed factor can have the opposite sign to a half-space's.
    [Theory]
    [InlineData(1, -1)]
    [InlineData(-1, 1)]
    public void AStoredFactorKeepsItsSignIfAnyHasOne(int firstSign, int expected)
    {
        string text = Dipoles.Unified("k rhoa", r => $"{(r == Dipoles[0] ? firstSign : 1) * -r.Rhoa / r.R} {r.Rhoa}");
        Assert.Equal(expected, Math.Sign(Fixtures.Parse(text).Readings[1].Resistance));
    }

    [Fact]
    public void UbcWritesAPoleAsAPairAtOnePlace() =>
        Fixtures.Parse(PoleDipoles.Text("! exported", r => $"{X(r.A)} {X(r.A)} {X(r.M)} {X(r.N)} {r.R} 0.0")).AssertIs(PoleDipoles);

    [Fact]
    public void ElectrasMagnitudesGetTheirSigns()
    {
        string places = string.Concat(Enumerable.Range(1, 16).Select(e => $"{X(e)} 0 0\n"));
        string header = $"# Total enabled electrodes\n16\n# X Y Z\n{places}# Meas. A B M N I(AB) V(MN)\n# [#] [#] [#] [#] [#] [mApp] [Vpp]";
        Fixtures.Parse(Dipoles.Text(header, r => $"1 {r.A} {r.B} {r.M} {r.N} 1000 {-r.R}")).AssertIs(Dipoles);
    }

    [Theory]
    [InlineData("", "ax,bx,mx,nx,-,r/kohm")]
    [InlineData("Line 1\nuno;dos;tres;cuatro;hora;valor", "ax,bx,mx,nx,,r/kohm")]
    public void NamedColumnsReadABareTable(string header, string names)
    {
        string text = Wenner.Text(header, r => $"{X(r.A)};{X(r.B)};{X(r.M)};{X(r.N)};10:15;{r.R / 1000}");
        Fixtures.Parse(text, new ReadOptions { Columns = names.Split(',') }).AssertIs(Wenner);
    }

    [Theory]
    [InlineData("1 4 2 3 1\n2 5 3 4 1\n3 6 4 5 1\n4 7 5 6 1\n", "table of 5 columns.*Columns = a,b,m,n,r")]
    [InlineData("3\n0.5 1.25 7\n0.6 1.5 8\n0.7 1.75 9\n", "table of 3 columns")]
    [InlineData("Rainfall\n2\n3\n4\n5\n6\n7\n8\n9\n1\n2\n3\n4\n5\n6\n7\n8\n9\n1\n2\n", "not a survey in a known format")]
    [InlineData("2\n# x z\n0 0\n1 0\n1\n# s g t\n1 2 0.01 1\n", "seismic")]
    [InlineData("SIP256C\nSpectral Induced Polarization\n", "Radic")]
    [InlineData("APPARENT CHARGEABILITIES\nIPTYPE=1\n0 0 10 20 0.04 0\n", "UBC file holds IP")]
    [InlineData("SQLite format 3\0\u0010\0\u0001", "Terrameter LS project")]
    [InlineData("name,x,y,1.5m,2m,3m,4m\nS1,0,0,98,96,89,79\n", "resinv sounding")]
    public void AnUnknownFileGetsNoOtherFormatsError(string text, string cause) =>
        Assert.Matches(cause, Assert.Throws<InvalidInputException>(() => SurveyFile.Read(_work.Write("file", text))).Cause);

    private static byte[] SyscalBytes(int version, int extension)
    {
        int start = 1029 + (version >= 3 ? 768_000 : 0) + (version == 4 ? 262 : 0);
        int length = ((int[])[248, 280, 296, 304])[extension] + (version == 4 ? 4 : 0);
        byte[] bytes = new byte[start + (length * PoleDipoles.Length)];
        (bytes[0], bytes[3], bytes[4]) = ((byte)version, 0x80, 8);
        foreach ((int i, Row r) in PoleDipoles.Index())
        {
            int at = start + (i * length);
            (bytes[at + 2], bytes[at + 12]) = ((byte)extension, 1);
            Put(at + 4, 2000, 240);
            Put(at + 16, X(r.A), 9_999_999, X(r.M), X(r.N));
            Put(at + 68, 20 * r.R, 20, r.Rhoa, 7, 0.5, 40, 120);
            Put(at + 168, 10, 6);
        }

        return bytes;

        void Put(int at, params double[] values)
        {
            for (int n = 0; n < values.Length; n++)
            {
                BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(at + (4 * n)), (float)values[n]);
            }
        }
    }
}
