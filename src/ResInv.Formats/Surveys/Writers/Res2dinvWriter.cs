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
            throw new InvalidInputException(
                "RES2DINV's general array holds one line on the surface, and this survey "
                    + $"{(plan.Dimension == 3 ? "is 3D" : "has buried electrodes")}. Write the unified format.",
                path
            );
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

        Reading[] readings =
        [
            .. survey.Readings.Select(r =>
                Arrange(r with { A = OnLine(r.A), B = OnLine(r.B), M = OnLine(r.M), N = OnLine(r.N) }, survey.Source)
            ),
        ];
        bool errors = Array.Exists(readings, r => r.RelativeError > 0 || r.Ip?.Error > 0);
        IpValue[] measured = [.. readings.Select(r => r.Ip).OfType<IpValue>()];
        IpValue? ip = measured.FirstOrDefault();
        bool alike = Array.TrueForAll(measured, other => other.Timing == ip!.Timing && other.Decay.Count == ip.Decay.Count);
        int windows = ip is not null && alike && ip.Decay.Count == ip.Timing.WindowSeconds.Count ? ip.Decay.Count : 0;
        if (!alike || ip?.Decay.Count > windows)
        {
            notes.Add("RES2DINV holds one known timing for all readings, so the copy has their total IP and the first reading's timing.");
        }

        PlainText.Save(path, writer =>
        {
            writer.WriteLine(
                $"Survey {string.Concat(Path.GetFileName(survey.Source).Where(char.IsAsciiLetterOrDigit))}".TrimEnd()
                    + CorrectionMark.Text(survey, ". ")
            );
            writer.Row(plan.Near.Length > 0 ? Math.Max(1e-3, Math.Round(plan.Near.Min(e => plan.Spacing[e]), 3)) : 1);
            writer.WriteLine("11\n0\nType of measurement (0=app. resistivity,1=resistance)\n1");
            writer.Row(readings.Length);
            writer.Row(1);
            WriteIpHeader(writer, ip, windows);
            writer.Write(errors ? "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n" : "");
            foreach (Reading r in readings)
            {
                int[] used = Array.FindAll([r.A, r.B, r.M, r.N], e => e >= 0);
                double[] error = errors ? [r.RelativeError * Math.Abs(r.Resistance)] : [];
                writer.Row([
                    used.Length,
                    .. used.SelectMany(e => (double[])[local[e].U, survey.Electrodes[e].Z]),
                    r.Resistance,
                    .. error,
                    .. IpOf(r),
                ]);
            }

            writer.WriteLine("0\n0\n0\n0");
        });
        return notes;

        int OnLine(int e) => Array.IndexOf(offLine, e) < 0 ? e : Reading.Remote;

        IEnumerable<double> IpOf(Reading r) =>
            Enumerable
                .Range(0, ip is null ? 0 : Math.Max(1, windows))
                .Select(n =>
                    r.Ip is null ? 0
                    : windows > 0 ? r.Ip.Decay[n]
                    : r.Ip.Value
                )
                .SelectMany(value => errors ? [value, r.Ip?.Error ?? 0] : (double[])[value]);
    }

    private static void WriteIpHeader(TextWriter writer, IpValue? ip, int windows)
    {
        writer.Row(
            ip is null ? 0
            : windows > 0 ? 11
            : 1
        );
        if (ip is { Timing: var timing })
        {
            writer.WriteLine(ip.Kind == IpKind.Phase ? "Phase Angle\nmrad" : "Chargeability\nmV/V");
            writer.Row(
                ip.Kind == IpKind.Phase ? [0, timing.FrequencyHz]
                : windows > 0 ? [windows, timing.DelaySeconds, .. timing.WindowSeconds, timing.OnTimeSeconds, timing.OnTimeSeconds]
                : [timing.DelaySeconds, timing.WindowSeconds.Sum()]
            );
        }
    }

    // A row lists A B M N, or A M N, or A M. Other poles take these forms by a change of polarity, or by reciprocity.
    private static Reading Arrange(Reading r, string source)
    {
        r = r.A < 0 ? r with { A = r.B, B = r.A, Resistance = -r.Resistance } : r;
        r = r.M < 0 ? r with { M = r.N, N = r.M, Resistance = -r.Resistance } : r;
        return r.A < 0 || r.M < 0
                ? throw new InvalidInputException(
                    "RES2DINV cannot hold a reading whose current or potential electrodes are both remote.",
                    source,
                    r.Line
                )
            : r.N < 0 && r.B >= 0 ? r with { A = r.M, B = r.N, M = r.A, N = r.B }
            : r;
    }
}
