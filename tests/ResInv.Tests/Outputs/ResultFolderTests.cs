using System.Globalization;
using System.Text.Json;
using ResInv.Core;
using ResInv.Core.Inversion;
using ResInv.Formats.Output;
using ResInv.Formats.Results;
using ResInv.Reports;
using ResInv.Tests.Support;

namespace ResInv.Tests.Outputs;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Workspace _work = new();

    private string Out => _work["out"];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheTablesAndTheSummaryAgree()
    {
        ResultFolder.Write(Out, Samples.Line);
        JsonElement summary = JsonDocument.Parse(File.ReadAllText(_work["out/summary.json"])).RootElement;
        List<Dictionary<string, double>> fit = Rows("fit.csv"),
            model = Rows("model.csv");

        Assert.StartsWith("x,y,z,depth,size,resistivity,coverage,doi,uncertainty,", File.ReadAllText(_work["out/model.csv"]));
        Assert.StartsWith(
            "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,resistance_ohm,k_m,rhoa_ohm_m,relative_error,",
            File.ReadAllText(_work["out/fit.csv"])
        );
        Assert.Equal(fit.Count, summary.GetProperty("readings_used").GetInt32());
        Assert.Equal(model.Count, summary.GetProperty("cells").GetInt32());
        Assert.Equal(
            summary.GetProperty("chi2").GetDouble(),
            fit.Average(row => Math.Pow(Math.Log(row["rhoa_ohm_m"] / row["rhoa_predicted"]) / row["relative_error"], 2)),
            1e-5
        );
        Assert.Equal(summary.GetProperty("chi2").GetDouble(), fit.Average(row => row["residual"] * row["residual"]), 1e-5);
        Assert.Equal(12.5, summary.GetProperty("stored_water").GetDouble());
        Assert.Equal("blocky", summary.GetProperty("settings").GetProperty("model_norm").GetString());
        Assert.All(model.Zip(Samples.Line.Model!.Cells), pair => Assert.Equal(pair.Second.Y, pair.First["y"], 1e-4));
    }

    [Fact]
    public void MaskedCellsHaveNoRow()
    {
        ResultFolder.Write(Out, Samples.Volume());

        Assert.Equal(60, Rows("model.csv").Count);
        Assert.All(Rows("model.csv"), row => Assert.Equal(row["resistivity"], Math.Sqrt(row["longitudinal"] * row["transverse"]), 1e-6));
        Assert.False(File.Exists(_work["out/fit.csv"]));
    }

    [Fact]
    public void ChecksumsAreSha256() =>
        Assert.Equal(
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            Assert.Single(InputFile.Of(_work.Write("a", "abc"), null, _work["a"])).Sha256
        );

    [Fact]
    public void EverythingReadsBack()
    {
        foreach (StoredResult written in (StoredResult[])[Samples.Line, Samples.Volume(), new() { Sections = Samples.Line.Sections }])
        {
            ResultFolder.Write(Out, written);
            StoredResult read = ResultFolder.Read(Out);
            ResultFolder.Write(_work["again"], read);

            Assert.Equal(written.Model?.Cells, read.Model?.Cells);
            Assert.Equal(written.Model?.Realisations, read.Model?.Realisations);
            Assert.Equal(written.Model?.Grid!.Ground, read.Model?.Grid!.Ground);
            Assert.Equal(written.Inversion?.Survey.Readings, read.Inversion?.Survey.Readings);
            Assert.Equal(written.Inversion?.History, read.Inversion?.History);
            Assert.Equal(written.Inversion?.Options, read.Inversion?.Options);
            Assert.All(Directory.GetFiles(_work["again"], "*.*").Where(file => Path.GetFileName(file)[0] != '.'), file =>
                Assert.Equal(File.ReadAllBytes(_work["out/" + Path.GetFileName(file)]), File.ReadAllBytes(file))
            );
        }
    }

    [Fact]
    public void EverySettingIsRecorded()
    {
        // A new option must be stored, or be listed here as having no bearing on the result.
        string[] unrecorded = [nameof(InversionOptions.Device), nameof(InversionOptions.Progress), nameof(InversionOptions.Cancellation)];

        Assert.Equal(
            typeof(InversionOptions).GetProperties().Count(option => !unrecorded.Contains(option.Name)),
            ResultSummary.Settings(new InversionOptions()).Count
        );
    }

    [Fact]
    public void DamageIsNeverReadAsAResult()
    {
        ResultFolder.Write(Out, Samples.Volume());
        byte[] whole = File.ReadAllBytes(_work["out/result.h5"]);
        var random = new Random(3);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = trial % 5 == 0 ? whole[..random.Next(whole.Length - 8)] : [.. whole];
            damaged[random.Next(damaged.Length)] ^= (byte)random.Next(1, 256);
            try
            {
                // Damage to a part that is not read, such as a unit, does no harm.
                using var again = new MemoryStream();
                ResultFileWriter.Write(again, ResultFileReader.Read(new MemoryStream(damaged), "result.h5"));
                Assert.Equal(whole, again.ToArray());
            }
            catch (InvalidInputException e)
            {
                Assert.Matches("^result.h5: .*(damaged|format version)", e.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 250, 300);
    }

    [Fact]
    public void AFailureWhileWritingKeepsTheEarlierResult()
    {
        ResultFolder.Write(Out, Samples.Line);
        byte[][] before = Files();

        Assert.Throws<IOException>(() =>
            ResultWriter.Write(Out, Samples.Volume(), false, _ => throw new IOException("No space left on device"))
        );
        Assert.Equal(before, Files());

        byte[][] Files() => [.. Directory.GetFiles(Out, "*", SearchOption.AllDirectories).Order().Select(File.ReadAllBytes)];
    }

    [Fact]
    public void AFailureToDrawKeepsTheNewData()
    {
        var undrawable = new StoredResult { Title = "No cells", Model = new ResistivityModel(2, []) };

        Assert.Contains("could not be drawn", Assert.Throws<IOException>(() => ResultWriter.Write(Out, undrawable)).Message);
        Assert.Equal("No cells", ResultFolder.Read(Out).Title);
    }

    [Fact]
    public void EveryReadingIsInTheFitOrAmongTheRejected()
    {
        ResultFolder.Write(Out, Samples.Line);
        int readings = Samples.Line.Screening!.Source.Readings.Count,
            rejected = File.ReadLines(_work["out/rejected.csv"]).Count() - 1;
        StoredResult read = ResultFolder.Read(Out);

        Assert.Equal((readings, 11), (Rows("fit.csv").Count + rejected, rejected));
        Assert.Equal(readings, read.Summary.Map("quality").Number("readings"));
        Assert.Equal(Samples.Line.Screening.Findings, read.Quality!.Tables[0].Rows.Select(row => row[0]));
        Assert.Equal(Samples.Line.Screening.Pairs.SelectMany(pair => (double[])[pair.Resistance, pair.Error]), read.Reciprocals);
    }

    private List<Dictionary<string, double>> Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(Out, name)).Select(line => line.Split(','))];
        return
        [
            .. lines
                .Skip(1)
                .Select(cells =>
                    lines[0]
                        .Zip(cells)
                        .ToDictionary(
                            cell => cell.First,
                            cell => cell.Second == "" ? double.NaN : double.Parse(cell.Second, CultureInfo.InvariantCulture)
                        )
                ),
        ];
    }
}
