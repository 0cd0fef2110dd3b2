using ResInv.Core;
using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>Writes RES2DINV's general array: resistances, horizontal distances, and elevations in the rows.</summary>
internal static class Res2dinvWriter
{
    public static List<string> Save(string path, Survey survey)
    {
        var plan = new SurveyPlan(survey);
        if (plan.Dimension == 3 || survey.Electrodes.Any(e => e.Depth > 0))
        {
            throw new InvalidInputException($"RES2DINV's general array holds one line on the surface, and this survey {(plan.Dimension == 3 ? "is 3D" : "has buried electrodes")}. Write the unified format.", path);
        }

        List<string> notes = LostDetail.Notes(survey, "RES2DINV's general array", holdsTerrain: false);
        (double U, double V)[] local = [.. survey.Electrodes.Select(e => plan.Line.ToLocal(e.X, e.Y))];
        int[] offLine = Array.FindAll(plan.Far, e => Math.Abs(local[e].V) > 1e-3);
        if (plan.Near.Any(e => survey.Electrodes[e].Y != 0))
        {
            notes.Add("RES2DINV holds distances along the line, so the map coordinates are not in the copy.");
        }

        if (offLine.Length > 0)
        {
            notes.Add("RES2DINV's general array cannot place a pole off the line, so it is written as infinitely far.");
        }

        Reading[] readings = [.. survey.Readings.Select(r => Arrange(r with { A = OnLine(r.A), B = OnLine(r.B), M = OnLine(r.M), N = OnLine(r.N) }, survey.Source))];
        bool errors = Array.Exists(readings, r => r.RelativeError > 0);
        PlainText.Save(path, writer =>
        {
            writer.WriteLine($"Survey {string.Concat(Path.GetFileName(survey.Source).Where(char.IsAsciiLetterOrDigit))}".TrimEnd() + CorrectionMark.Text(survey, ". "));
            writer.Row(plan.Near.Length > 0 ? Math.Max(1e-3, Math.Round(plan.Near.Min(e => plan.Spacing[e]), 3)) : 1);
            writer.WriteLine("11\n0\nType of measurement (0=app. resistivity,1=resistance)\n1");
            writer.Row(readings.Length);
            writer.WriteLine(errors ? "1\n0\nError estimate for data present\nType of error estimate (0=same unit as data)\n0" : "1\n0");
            foreach (Reading r in readings)
            {
                int[] used = Array.FindAll([r.A, r.B, r.M, r.N], e => e >= 0);
                double[] error = errors ? [r.RelativeError * Math.Abs(r.Resistance)] : [];
                writer.Row([used.Length, .. used.SelectMany(e => (double[])[local[e].U, survey.Electrodes[e].Z]), r.Resistance, .. error]);
            }

            writer.WriteLine("0\n0\n0\n0");
        });
        return notes;

        int OnLine(int e) => Array.IndexOf(offLine, e) < 0 ? e : Reading.Remote;
    }

    // A row lists A B M N, or A M N, or A M. Other poles take these forms by a change of polarity, or by reciprocity.
    private static Reading Arrange(Reading r, string source)
    {
        r = r.A < 0 ? r with { A = r.B, B = r.A, Resistance = -r.Resistance } : r;
        r = r.M < 0 ? r with { M = r.N, N = r.M, Resistance = -r.Resistance } : r;
        return r.A < 0 || r.M < 0 ? throw new InvalidInputException("RES2DINV cannot hold a reading whose current or potential electrodes are both remote.", source, r.Line)
            : r.N < 0 && r.B >= 0 ? r with { A = r.M, B = r.N, M = r.A, N = r.B } : r;
    }
}
