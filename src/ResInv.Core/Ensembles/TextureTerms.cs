namespace ResInv.Core.Ensembles;

/// <summary>
/// The variation of ln ρ within layers: a random field that is longer than it is thick, in three bands of scale.
/// The third is the same under the whole survey, and lets a unit change steadily with depth.
/// The readings settle each band's strength, so uniform units get narrow ranges and patchy ones wide ranges.
/// </summary>
internal static class TextureTerms
{
    public const string Trend = "trend",
        Broad = "broad texture",
        Fine = "fine texture";

    /// <summary>The correlation length in plan, in shares of the depth that the readings see.</summary>
    private const double Length = 0.3;

    /// <summary>The vertical order at which the spectrum starts to fall.</summary>
    private const double KneeOrder = 2.5;

    /// <summary>A mode is fine if its squared wavenumber, in units of those two, exceeds this.</summary>
    private const double FineBeyond = 3;

    /// <summary>The power by which the spectrum falls: that of a rough field, with an exponential covariance.</summary>
    private const double Falloff = -1.5;

    /// <summary>The fine band's expected deviation, as a share of the broad band's.</summary>
    private const double FineShare = 0.6;

    /// <summary>The shortest waves are left out, which bounds the work. What they would fit counts as noise.</summary>
    private const int ModesPerSpacing = 6,
        LeastModes = 120,
        MostModes = 640;

    /// <summary>Terms of unit deviation, whose traits count from the texture's first.</summary>
    public static Term[] Of(Columns columns, PlanWaves waves)
    {
        int count = Math.Clamp(ModesPerSpacing * waves.All.Length, LeastModes, MostModes);
        var modes =
            from wave in waves.All.Take(count)
            from order in Enumerable.Range(0, Traits.TextureOrders)
            where wave.Wavenumber > 0 || order > 0
            let squared = Math.Pow(wave.Wavenumber * Length * columns.SeenDepth, 2) + Math.Pow(order / KneeOrder, 2)
            orderby squared
            select new Mode(wave, order, Math.Pow(1 + squared, Falloff), squared > FineBeyond ? Fine : Broad);
        Mode[] kept = [.. modes.Take(count)];
        return
        [
            .. Band(waves, Broad, 1, [.. kept.Where(mode => mode.Band == Broad)]),
            .. Band(waves, Fine, FineShare, [.. kept.Where(mode => mode.Band == Fine)]),
            .. Band(waves, Trend, 1, [.. kept.Where(mode => mode.Wave.Wavenumber == 0)]),
        ];
    }

    // A cosine of the depth has a mean square of a half.
    private static IEnumerable<Term> Band(PlanWaves waves, string band, double deviation, Mode[] modes)
    {
        double total = modes.Sum(mode => mode.Power);
        return from order in modes.GroupBy(mode => mode.Order)
               let shapes = waves.Modes([.. order.Select(mode => (mode.Wave, (order.Key == 0 ? 1 : 2) * mode.Power / total))])
               select new Term($"{band} {order.Key}", order.Key, shapes, deviation, Doubt.Resolution) { Scale = band };
    }

    private sealed record Mode(PlanWave Wave, int Order, double Power, string Band);
}
