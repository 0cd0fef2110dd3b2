using ResInv.Core.Surveys;

namespace ResInv.Formats.Surveys;

/// <summary>A column of induced polarisation in a table that is written.</summary>
internal sealed record IpColumn(string Name, Func<IpValue, double> Of);

/// <summary>The columns in which tables hold induced polarisation, as <see cref="IpColumns"/> reads them back.</summary>
internal static class IpOutput
{
    /// <summary>The value, and then the error if any reading has one. There are none for a survey without IP.</summary>
    public static List<IpColumn> Values(Survey survey)
    {
        if (survey.IpKind is not { } kind)
        {
            return [];
        }

        bool phase = kind == IpKind.Phase;
        return Known(
            survey,
            [
                new(phase ? "phase_mrad" : "chargeability_mv_v", ip => ip.Value),
                new(phase ? "phase_error_mrad" : "chargeability_error_mv_v", ip => ip.Error),
            ]
        );
    }

    /// <summary>The timing and the decay, as far as they are known.</summary>
    public static List<IpColumn> Details(Survey survey)
    {
        List<IpColumn> columns =
        [
            new("ip_frequency_hz", ip => ip.Timing.FrequencyHz),
            new("ip_on_time_s", ip => ip.Timing.OnTimeSeconds),
            new("ip_delay_s", ip => ip.Timing.DelaySeconds),
        ];
        int windows = survey.Readings.Select(reading => reading.Ip is null ? 0 : Windows(reading.Ip).Count).DefaultIfEmpty().Max();
        foreach (int n in Enumerable.Range(0, windows))
        {
            columns.Add(new($"ip_window{n + 1}_mv_v", ip => At(Windows(ip), n)));
            columns.Add(new($"ip_window{n + 1}_s", ip => At(ip.Timing.WindowSeconds, n)));
        }

        return Known(survey, columns);

        static double At(IReadOnlyList<double> values, int n) => n < values.Count ? values[n] : double.NaN;
    }

    // A value without a decay is its own one window.
    private static IReadOnlyList<double> Windows(IpValue ip) =>
        ip.Decay.Count == 0 && ip.Timing.WindowSeconds.Count == 1 ? [ip.Value] : ip.Decay;

    private static List<IpColumn> Known(Survey survey, List<IpColumn> columns) =>
        columns.FindAll(column => survey.Readings.Any(reading => reading.Ip is { } ip && double.IsFinite(column.Of(ip))));
}
