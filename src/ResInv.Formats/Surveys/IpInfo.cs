using ResInv.Core.Numerics;
using ResInv.Core.Surveys;
using ResInv.Formats.Output;
using static System.FormattableString;

namespace ResInv.Formats.Surveys;

/// <summary>What induced polarisation a survey holds, as text and as JSON. The timing is that of its first reading with any.</summary>
internal sealed class IpInfo
{
    private readonly IpValue[] _values;

    private IpInfo(IpValue[] values) => _values = values;

    private IpValue First => _values[0];

    private string Unit => First.Kind == IpKind.Phase ? "mrad" : "mV/V";

    private double Median => Sample.Median(_values.Select(ip => ip.Value));

    private double MedianError => Sample.Median(_values.Select(ip => ip.Error).Where(double.IsFinite));

    /// <summary>Null for a survey without IP.</summary>
    public static IpInfo? Of(Survey survey) => survey.IpKind is null ? null : new([.. survey.Readings.Select(r => r.Ip).OfType<IpValue>()]);

    public JsonMap ToJson() =>
        new()
        {
            ["kind"] = First.Kind,
            ["unit"] = Unit,
            ["readings"] = _values.Length,
            ["median"] = Median,
            ["min"] = _values.Min(ip => ip.Value),
            ["max"] = _values.Max(ip => ip.Value),
            ["median_error"] = MedianError,
            ["windows"] = Math.Max(First.Decay.Count, First.Timing.WindowSeconds.Count),
            ["delay_s"] = First.Timing.DelaySeconds,
            ["window_s"] = First.Timing.WindowSeconds,
            ["on_time_s"] = First.Timing.OnTimeSeconds,
            ["frequency_hz"] = First.Timing.FrequencyHz,
        };

    public override string ToString()
    {
        IpTiming timing = First.Timing;
        double delay = timing.DelaySeconds,
            seconds = timing.WindowSeconds.Sum();
        string[] parts =
        [
            Invariant($"{Json.Name(First.Kind)} in {_values.Length} readings, median {Median:0.###} {Unit}"),
            Invariant($"from {_values.Min(ip => ip.Value):0.##} to {_values.Max(ip => ip.Value):0.##}"),
            MedianError > 0 ? Invariant($"typical error {MedianError:G2}") : "",
            First.Decay.Count > 0 ? Invariant($"{First.Decay.Count} windows") : "",
            seconds > 0 ? Invariant($"over {seconds:0.###} s") + (delay >= 0 ? Invariant($" after a delay of {delay:0.###} s") : "") : "",
            timing.FrequencyHz > 0 ? Invariant($"at {timing.FrequencyHz:0.###} Hz") : "",
        ];
        return string.Join(", ", parts.Where(part => part.Length > 0));
    }
}
