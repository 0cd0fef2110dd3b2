using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>Writes the unified format of BERT and pyGIMLi.</summary>
internal static class UnifiedWriter
{
    public static List<string> Save(string path, Survey survey)
    {
        IReadOnlyList<Electrode> electrodes = survey.Electrodes;
        bool line = electrodes.All(e => e.Y == 0) && survey.Terrain?.Points.All(p => p.Y == 0) != false;

        // A column of depths is written only where a reader would otherwise take z, or a y that varies, for something else.
        bool depths =
            (!line && Positions.IsElevationInY([.. electrodes], []))
            || !Burial
                .Guess([.. electrodes.Select(e => e with { Depth = 0 })], false, null, null)
                .Zip(electrodes)
                .All(pair => Math.Abs(pair.First.Depth - pair.Second.Depth) < 1e-6);
        bool values = survey.Readings.Any(r => double.IsFinite(r.Resistance)),
            errors = survey.Readings.Any(r => r.RelativeError > 0),
            stacking = survey.Readings.Any(r => r.StackingError > 0);
        List<IpColumn> ip = IpOutput.Values(survey);
        List<IpColumn> details = IpOutput.Details(survey);

        // pyGIMLi knows the columns "ip" and "iperr" only, so a comment tells their unit.
        string ipNames = string.Concat(
            ((string[])["ip", "iperr"])[..ip.Count].Concat(details.Select(column => column.Name)).Select(name => " " + name)
        );
        PlainText.Save(path, writer =>
        {
            writer.Write(CorrectionMark.Text(survey, "# ", "\n"));
            writer.Write(survey.IpKind is { } kind ? $"# {UnifiedReader.IpComment(kind)}\n" : "");
            writer.Row(electrodes.Count);
            writer.WriteLine($"# x{(line ? "" : " y")} z{(depths ? " d" : "")}");
            foreach (Electrode e in electrodes)
            {
                writer.Row([e.X, .. When(!line, e.Y), e.Z, .. When(depths, e.Depth)]);
            }

            writer.Row(survey.Readings.Count);
            writer.WriteLine($"# a b m n{(values ? " r" : "")}{(errors ? " err" : "")}{(stacking ? " dev" : "")}{ipNames}");
            foreach (Reading r in survey.Readings)
            {
                writer.Row([
                    r.A + 1,
                    r.B + 1,
                    r.M + 1,
                    r.N + 1,
                    .. When(values, r.Resistance),
                    .. When(errors, r.RelativeError),
                    .. When(stacking, r.StackingError),
                    .. ip.Concat(details).Select(column => r.Ip is null ? double.NaN : column.Of(r.Ip)),
                ]);
            }

            IReadOnlyList<GroundPoint> ground = survey.Terrain?.Points ?? [];
            writer.Row(ground.Count);
            writer.Write(
                ground.Count == 0 ? ""
                : line ? "# x z\n"
                : "# x y z\n"
            );
            foreach (GroundPoint p in ground)
            {
                writer.Row([p.X, .. When(!line, p.Y), p.Z]);
            }
        });
        return LostDetail.Notes(survey, "The unified format", holdsTerrain: true, holdsStacking: true);

        static double[] When(bool wanted, double value) => wanted ? [value] : [];
    }
}
