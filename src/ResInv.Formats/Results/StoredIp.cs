using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using ResInv.Formats.Results.Hdf5;

namespace ResInv.Formats.Results;

/// <summary>The readings' induced polarisation in <c>result.h5</c>: values as datasets, and the distinct timings in the metadata.</summary>
internal static class StoredIp
{
    /// <summary>Adds the datasets, and returns the metadata; null for a survey without IP.</summary>
    public static JsonMap? Add(Survey survey, List<Dataset> datasets)
    {
        if (survey.IpKind is not { } kind)
        {
            return null;
        }

        IpValue?[] all = [.. survey.Readings.Select(reading => reading.Ip)];
        List<IpTiming> timings = [.. all.OfType<IpValue>().Select(ip => ip.Timing).Distinct()];
        string unit = kind == IpKind.Phase ? "mrad" : "mV/V";
        datasets.Add(new("survey/ip", Array.ConvertAll(all, ip => ip?.Value ?? double.NaN), 0, unit));
        datasets.Add(new("survey/ip_error", Array.ConvertAll(all, ip => ip?.Error ?? double.NaN), 0, unit));
        datasets.Add(new("survey/ip_timing", Array.ConvertAll(all, ip => ip is null ? -1 : timings.IndexOf(ip.Timing))));
        if (all.Max(ip => ip?.Decay.Count ?? 0) is > 0 and int windows)
        {
            double[] decays = [.. all.SelectMany(ip => (ip?.Decay ?? []).Concat(Enumerable.Repeat(double.NaN, windows)).Take(windows))];
            datasets.Add(new("survey/ip_decay", decays, windows, unit));
        }

        return new JsonMap
        {
            ["kind"] = kind,
            ["timings"] = timings.ConvertAll(timing => new JsonMap
            {
                ["delay_s"] = timing.DelaySeconds,
                ["window_s"] = timing.WindowSeconds,
                ["on_time_s"] = timing.OnTimeSeconds,
                ["frequency_hz"] = timing.FrequencyHz,
            }),
        };
    }

    public static IpValue?[] Read(JsonMap about, Dictionary<string, Dataset> datasets)
    {
        IpKind kind = ResultSummary.Member<IpKind>(about.Text("kind"));
        List<IpTiming> timings = about
            .List<JsonMap>("timings")
            .ConvertAll(timing => new IpTiming
            {
                DelaySeconds = timing.Number("delay_s"),
                WindowSeconds = timing.List<double>("window_s"),
                OnTimeSeconds = timing.Number("on_time_s"),
                FrequencyHz = timing.Number("frequency_hz"),
            });
        double[] values = (double[])datasets["survey/ip"].Data;
        double[] errors = (double[])datasets["survey/ip_error"].Data;
        double[][]? decays = datasets.TryGetValue("survey/ip_decay", out Dataset? decay)
            ? [.. ((double[])decay.Data).Chunk(decay.Columns)]
            : null;
        return
        [
            .. ((int[])datasets["survey/ip_timing"].Data).Select(
                (timing, d) =>
                    timing < 0
                        ? null
                        : new IpValue(kind, values[d])
                        {
                            Error = errors[d],
                            Timing = timings[timing],
                            Decay = decays is null ? [] : Array.FindAll(decays[d], double.IsFinite),
                        }
            ),
        ];
    }
}
