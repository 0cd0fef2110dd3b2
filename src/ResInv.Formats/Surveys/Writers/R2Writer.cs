using ResInv.Core.Surveys;
using ResInv.Formats.Output;

namespace ResInv.Formats.Surveys;

/// <summary>Writes the protocol of R2 and ResIPy, and the electrode file that goes with it.</summary>
internal static class R2Writer
{
    /// <summary>The x by which ResIPy knows a remote electrode.</summary>
    private const double RemoteX = 99999;

    /// <summary>elec.csv beside protocol.dat, and NAME_elec.csv beside any other. The reader looks there.</summary>
    public static string ElectrodePath(string path) =>
        Path.Combine(
            Path.GetDirectoryName(path) ?? "",
            Path.GetFileName(path).Equals("protocol.dat", StringComparison.OrdinalIgnoreCase)
                ? "elec.csv"
                : Path.GetFileNameWithoutExtension(path) + "_elec.csv"
        );

    public static List<string> Save(string path, Survey survey)
    {
        // The poles for current and for potential follow the real electrodes.
        int count = survey.Electrodes.Count;
        bool currentPole = survey.Readings.Any(r => r.A < 0 || r.B < 0),
            potentialPole = survey.Readings.Any(r => r.M < 0 || r.N < 0);
        int current = count + 1,
            potential = count + (currentPole ? 2 : 1);
        bool phases = survey.IpKind == IpKind.Phase;
        bool errors = survey.Readings.Any(r => r.RelativeError > 0 || (phases && r.Ip?.Error > 0));
        bool depths = survey.Electrodes.Any(e => e.Depth > 0),
            strings = survey.Dimension == 3;
        AtomicFile.CheckWritable(path);
        SideFile.WriteVia(ElectrodePath(path), temporary =>
        {
            using var csv = new CsvWriter(temporary, ["label", "x", "y", "z", "buried", "remote", .. depths ? (string[])["depth"] : []]);
            for (int e = 0; e < count + (currentPole ? 1 : 0) + (potentialPole ? 1 : 0); e++)
            {
                Electrode p = e < count ? survey.Electrodes[e] : new Electrode(e == count ? -RemoteX : RemoteX, 0, 0);
                csv.Text(new ElectrodeLabel(strings ? 1 : 0, e + 1).ToString())
                    .Numbers(p.X, p.Y, p.Z, p.Depth > 0 ? 1 : 0, e < count ? 0 : 1)
                    .Row(depths ? [p.Depth] : []);
            }
        });
        PlainText.Save(path, writer =>
        {
            writer.WriteLine(FormattableString.Invariant($"{survey.Readings.Count}{CorrectionMark.Text(survey, "\t<< ")}"));
            int index = 0;
            foreach (Reading r in survey.Readings)
            {
                double ohms = r.RelativeError * Math.Abs(r.Resistance);
                double[] error =
                    phases ? [-(r.Ip?.Value ?? 0), .. errors ? (double[])[ohms, r.Ip?.Error ?? 0] : []]
                    : errors ? [ohms]
                    : [];
                writer.Row([
                    ++index,
                    .. Label(r.A, current),
                    .. Label(r.B, current),
                    .. Label(r.M, potential),
                    .. Label(r.N, potential),
                    r.Resistance,
                    .. error,
                ]);
            }
        });
        string[] lostIp =
            survey.IpKind == IpKind.Chargeability ? ["The R2 format holds phases only, so the copy has no chargeability."] : [];
        return
        [
            $"The positions are in {ElectrodePath(path)}.",
            .. LostDetail.Notes(survey, "The R2 format", holdsTerrain: false),
            .. lostIp,
        ];

        double[] Label(int e, int pole) => strings ? [1, e < 0 ? pole : e + 1] : [e < 0 ? pole : e + 1];
    }
}
