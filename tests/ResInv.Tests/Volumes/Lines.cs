using System.Globalization;
using System.Text.Json;
using ResInv.Core.Surveys;
using ResInv.Core.Volumes;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.Volumes;

/// <summary>Small lines with exact readings.</summary>
internal static class Lines
{
    /// <summary>A Wenner line in its own coordinates, over a uniform half-space.</summary>
    public static Survey Uniform(double resistivity = 100, int electrodes = 12, double spacing = 1, double elevation = 0)
    {
        Survey line = Sequences.Line(ArrayType.Wenner, electrodes, spacing);
        return line with
        {
            Electrodes = [.. line.Electrodes.Select(e => e with { Z = elevation })],
            Readings = [.. line.Readings.Select(r => r with { Resistance = resistivity / line.HalfSpaceFactor(r) })],
        };
    }

    public static PlacedLine Along(Survey own, params (double X, double Y)[] points) =>
        PlacedLine.Lay($"from {points[0]}", own, new LineTrace(points));

    /// <summary>Writes a survey, in the format of its extension.</summary>
    public static string Save(this Workspace folder, string name, Survey survey, SurveyFormat? format = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        SurveyFile.Write(folder[name], survey, format);
        return folder[name];
    }

    /// <summary>Runs <c>resinv volume</c> into the folder "out", and returns the summary with what was printed beside it.</summary>
    public static (JsonElement Summary, string Messages) Volume(this Workspace folder, params string[] args)
    {
        Outcome outcome = Workspace.Succeed(["volume", .. args, "--out", folder["out"], "--no-figures", "--json"]);
        return (JsonSerializer.Deserialize<JsonElement>(outcome.Output), outcome.Error);
    }

    /// <summary>The rows of a table without quoted cells.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(row => row.Split(','))];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static double Number(this JsonElement json, string key) => json.GetProperty(key).GetDouble();
}
