using System.Text.Json;
using ResInv.Core.Numerics;
using ResInv.Core.Quality;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

/// <summary>Real files against values that were derived from them independently.</summary>
public class FieldFileTests
{
    [Fact]
    public void EverySurveyHasItsExpectedCountsReadingsAndMedians()
    {
        using var document = JsonDocument.Parse(File.ReadAllText(Needs.Shared("field/expected.json")));
        JsonProperty[] surveys =
        [
            .. document
                .RootElement.GetProperty("files")
                .EnumerateObject()
                .Where(file => file.Value.GetProperty("format").GetString() != "ves-table"),
        ];
        Assert.NotEmpty(surveys);
        List<string> faults = [];
        foreach (JsonProperty file in surveys)
        {
            if (Record.Exception(() => Check(file.Name, file.Value)) is { } fault)
            {
                faults.Add($"{file.Name}: {fault.Message}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("dipole_dipole_steep_topography.dat", 175, 114.488, 163.6956)]
    [InlineData("wenner_sparse_topography_karsdorf.dat", 361, 403.5, double.NaN)]
    [InlineData("wenner_topography_ip_aichig.dat", 508, 510, double.NaN)]
    public void TopographyTablesReachTheElectrodes(string name, double first, double last, double length)
    {
        IReadOnlyList<Electrode> line = SurveyFile.Read(Needs.Shared($"field/res2dinv/{name}")).Electrodes;
        Assert.Equal(first, line[0].Z, 1e-6);
        Assert.Equal(last, line[^1].Z, 1e-6);
        Assert.True(double.IsNaN(length) || Math.Abs(line[^1].X - line[0].X - length) < 1e-3);
    }

    [Fact]
    public void ElectrodeFilesReplacePositionsAndKeepResistances()
    {
        Survey syscal = SurveyFile.Read(
            Needs.Shared("field/syscal/prosys2_topography.csv"),
            new ReadOptions { ElectrodeFile = Needs.Shared("field/syscal/prosys2_topography_elec.csv") }
        );
        Assert.Equal([29.499, 29.504, 29.509, 29.516], syscal.Electrodes.Take(4).Select(e => e.Z));

        Survey sting = SurveyFile.Read(
            Needs.Shared("field/sting/pole_dipole_nominal_positions.stg"),
            new ReadOptions { ElectrodeFile = Needs.Shared("field/sting/pole_dipole_nominal_positions_elec.csv") }
        );
        Assert.Equal((84, 3, 0.181087), (sting.Electrodes.Count, sting.Dimension, sting.Readings[0].Resistance));
        Assert.Equal(new Electrode(138.058, 2.858, 744.293), sting.Electrodes[sting.Readings[0].M]);
        Assert.All(sting.Readings, r => Assert.Equal(Reading.Remote, r.B));
    }

    [Theory]
    [InlineData("field/unified/gallery.dat")]
    [InlineData("field/unified/bedrock.dat")]
    [InlineData("field/unified/slagdump.ohm")]
    [InlineData("field/unified/gallery3d.dat")]
    [InlineData("field/unified/crosshole2d.dat")]
    [InlineData("peers/long-line-synthetic.dat")]
    public void QualityControlKeepsCleanData(string name)
    {
        QualityReport report = QualityControl.Apply(SurveyFile.Read(Needs.Shared(name)));
        Assert.Empty(report.Rejected);
        Assert.Empty(report.Warnings);
    }

    private static void Check(string name, JsonElement expected)
    {
        // The expected positions are those of the file itself, before any elevation table.
        string format = expected.GetProperty("format").GetString()!;
        var options = new ReadOptions
        {
            Distances = DistanceKind.Horizontal,
            ElectrodeFile = format == "r2-protocol" ? Needs.Shared($"field/{expected.GetProperty("companion")}") : null,
        };
        var import = SurveyImport.Read(Needs.Shared($"field/{name}"), options, needsPositions: false);
        Survey survey = import.Survey;
        var outline = new SurveyOutline(survey);
        Assert.Equal(
            (format, expected.GetProperty("electrodes").GetInt32(), expected.GetProperty("readings").GetInt32()),
            (survey.Format, outline.Electrodes, survey.Readings.Count)
        );

        // So is the expected factor of a river or lake bed: it ignores the water above.
        bool buried = expected.TryGetProperty("k_rule", out JsonElement rule) && rule.GetString() == "buried";
        Survey plain = survey with
        {
            Electrodes = [.. survey.Electrodes.Select(e => e with { Z = survey.Terrain is null ? e.Z : 0, Depth = buried ? e.Depth : 0 })],
        };
        foreach ((string key, Reading reading) in (List<(string, Reading)>)[("first", survey.Readings[0]), ("last", survey.Readings[^1])])
        {
            JsonElement row = expected.GetProperty(key);
            foreach ((string role, int e) in (List<(string, int)>)[("A", reading.A), ("B", reading.B), ("M", reading.M), ("N", reading.N)])
            {
                if (row.TryGetProperty(role, out JsonElement position))
                {
                    Assert.True(
                        position.ValueKind == JsonValueKind.Null
                            ? e < 0 || outline.Plan.Far.Contains(e)
                            : plain.Electrodes[e].DistanceTo(new(position[0].GetDouble(), position[1].GetDouble(), position[2].GetDouble()))
                                < 1e-4,
                        $"{key} {role} should be {position}"
                    );
                }
            }

            Close(row, "k_m", plain.HalfSpaceFactor(reading));
            Close(row, "resistance_ohm", reading.Resistance);
            Close(row, "rhoa_file", reading.ReportedResistivity);
        }

        Close(expected, "median_rhoa_file", Median(r => r.ReportedResistivity));
        Close(expected, "median_resistance_ohm", Median(r => r.Resistance));
        Close(expected, "median_rhoa_halfspace", Median(r => plain.HalfSpaceFactor(r) * r.Resistance));

        double Median(Func<Reading, double> value) => Sample.Median(survey.Readings.Select(value).Where(double.IsFinite));
    }

    private static void Close(JsonElement holder, string key, double actual)
    {
        if (holder.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.Number)
        {
            Assert.True(Math.Abs(actual - value.GetDouble()) <= 1e-5 * Math.Abs(value.GetDouble()), $"{key} is {actual}, not {value}");
        }
    }
}
