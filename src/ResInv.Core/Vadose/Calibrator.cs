namespace ResInv.Core.Vadose;

/// <summary>A layer with parameters of its own, between two depths in metres.</summary>
/// <param name="Name">As in the site file.</param>
/// <param name="Top">Belongs to the unit.</param>
/// <param name="Bottom">Belongs to the next unit, if one starts there.</param>
/// <param name="Porosity">In place of the profile's.</param>
internal sealed record CalibrationUnit(string Name, double Top, double Bottom, double? Porosity = null);

/// <summary>Resistivity or permittivity by depth, and the law to fit to it.</summary>
/// <param name="File">For messages.</param>
/// <param name="Law">The law and its search.</param>
/// <param name="Samples">By depth in metres.</param>
/// <param name="Day">The day of the simulation on which it was measured, from 0.</param>
internal sealed record MeasuredLog(string File, CalibrationLaw Law, IReadOnlyList<(double Depth, double Value)> Samples, int Day = 0);

/// <summary>Logs, and the water content at the time: either a profile or a flow problem.</summary>
internal sealed record CalibrationProblem(
    IReadOnlyList<CalibrationUnit> Units,
    IReadOnlyList<MeasuredLog> Logs,
    WaterProfile? Profile,
    FlowProblem? Flow
)
{
    /// <summary>What the readers left out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One law fitted in one unit.</summary>
internal sealed record UnitFit(CalibrationUnit Unit, CalibrationLaw Law, WaterSample[] Samples, double[] Observed, SearchResult Search)
{
    public double[] Predicted => Law.Predictor(Search.Exponent.Value, Samples)(Search.Scale.Value);

    /// <summary>In the log's own unit.</summary>
    public double Rmse => Math.Sqrt(Predicted.Zip(Observed, (p, o) => (p - o) * (p - o)).Average());

    public double RelativeRms => Math.Sqrt(Predicted.Zip(Observed, (p, o) => Math.Pow(1 - (p / o), 2)).Average());

    /// <summary>The geometric mean.</summary>
    public double Porosity => Math.Exp(Samples.Average(s => Math.Log(s.Porosity)));

    /// <summary>The geometric mean.</summary>
    public double Saturation => Math.Exp(Samples.Average(s => Math.Log(s.Saturation)));

    /// <summary>Archie's a φ⁻ᵐ at the mean porosity, which is well determined even where a and m are not; NaN for CRIM.</summary>
    public double FormationFactor =>
        Law is ArchieCalibration ? Search.Scale.Value * Math.Pow(Porosity, -Search.Exponent.Value) : double.NaN;

    public IEnumerable<string> Warnings()
    {
        (FittedParameter scale, FittedParameter exponent) = (Search.Scale, Search.Exponent);
        FittedParameter held = Law.Customary.Axis == scale.Axis ? scale : exponent;
        string factor = Law is ArchieCalibration ? Say($"a·φ^-m = {FormationFactor:0.##}") : "their combination";
        if (Search.TradeOff == TradeOff.Complete)
        {
            string constant = Law is ArchieCalibration ? "porosity is" : "porosity and water content are";
            yield return Say(
                $"{Unit.Name}: {constant} constant, so {scale.Axis.Symbol} and {exponent.Axis.Symbol} trade off completely and only {factor} is determined. {held.Axis.Symbol} was held at {held.Value:0.###}; the pair holds at this porosity only."
            );
        }
        else if (Search.TradeOff == TradeOff.Strong)
        {
            yield return Say(
                $"{Unit.Name}: {scale.Axis.Symbol} ({scale.Low:0.##} to {scale.High:0.##}) and {exponent.Axis.Symbol} ({exponent.Low:0.##} to {exponent.High:0.##}) trade off, with a correlation of {Search.Correlation:0.000}. Only {factor} is well determined: use them as a pair."
            );
        }

        foreach (FittedParameter parameter in new[] { scale, exponent }.Where(p => p.IsAtEdge))
        {
            yield return Say(
                $"{Unit.Name}: {parameter.Axis.Symbol} = {parameter.Value:0.###} lies at the end of its search. Widen the range, or check the water content and the law."
            );
        }

        if (RelativeRms > 0.25)
        {
            yield return Say(
                $"{Unit.Name}: {Law.Name} misses the log by {100 * RelativeRms:0} % RMS. The unit may not be uniform, or the water content may be wrong."
            );
        }

        static string Say(FormattableString text) => FormattableString.Invariant(text);
    }
}

/// <summary>The fits, by log and then by unit.</summary>
internal sealed record CalibrationResult(
    CalibrationProblem Problem,
    IReadOnlyList<UnitFit> Fits,
    FlowResult? Flow,
    IReadOnlyList<string> Warnings
);

/// <summary>Fits petrophysical parameters per unit to borehole logs.</summary>
internal static class Calibrator
{
    private const int FewestSamples = 3;

    public static CalibrationResult Run(CalibrationProblem problem, int threads = -1, CancellationToken cancellation = default)
    {
        FlowResult? flow = problem.Flow is null
            ? null
            : Richards.Simulate(
                problem.Flow,
                [.. problem.Logs.Select(log => log.Day).DefaultIfEmpty(problem.Flow.Days.Count - 1)],
                cancellation
            );
        List<string> warnings = [.. problem.Warnings];
        List<(CalibrationUnit Unit, CalibrationLaw Law, WaterSample[] Samples, double[] Observed)> jobs = [];
        foreach (MeasuredLog log in problem.Logs)
        {
            WaterProfile profile = flow?.Profiles[log.Day] ?? problem.Profile!;
            int used = 0;
            foreach (CalibrationUnit unit in problem.Units)
            {
                bool last = problem.Units.All(other => other.Top != unit.Bottom);
                var inside = log
                    .Samples.Where(s =>
                        s.Depth >= unit.Top
                        && (s.Depth < unit.Bottom || (last && s.Depth == unit.Bottom))
                        && profile.At(s.Depth) is not null
                    )
                    .ToArray();
                if (inside.Length < FewestSamples)
                {
                    warnings.Add(
                        $"{unit.Name}: {log.Law.Name} was not fitted, because {Path.GetFileName(log.File)} has {inside.Length} "
                            + $"samples with a water content there, and {FewestSamples} are needed."
                    );
                    continue;
                }

                jobs.Add(
                    (
                        unit,
                        log.Law,
                        Array.ConvertAll(inside, s => InUnit(profile.At(s.Depth)!.Value, unit)),
                        Array.ConvertAll(inside, s => s.Value)
                    )
                );
                used += inside.Length;
            }

            if (used == 0)
            {
                throw new InvalidInputException(
                    FormattableString.Invariant($"no unit holds {FewestSamples} of the log's samples. ")
                        + FormattableString.Invariant($"The log runs from {log.Samples[0].Depth:G6} to {log.Samples[^1].Depth:G6} ")
                        + FormattableString.Invariant($"m, and the water content from {profile.Samples[0].Depth:G6} to ")
                        + FormattableString.Invariant($"{profile.Samples[^1].Depth:G6} m."),
                    log.File
                );
            }

            if (used < log.Samples.Count)
            {
                warnings.Add(
                    $"{Path.GetFileName(log.File)}: {log.Samples.Count - used} of {log.Samples.Count} samples lie outside the "
                        + "fitted units or the water-content profile, and were not used."
                );
            }
        }

        var fits = new UnitFit[jobs.Count];
        Parallel.For(0, fits.Length, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, j =>
            fits[j] = new UnitFit(
                jobs[j].Unit,
                jobs[j].Law,
                jobs[j].Samples,
                jobs[j].Observed,
                new GridSearch(jobs[j].Law, jobs[j].Samples, jobs[j].Observed).Run()
            )
        );
        return new CalibrationResult(problem, fits, flow, [.. warnings, .. fits.SelectMany(fit => fit.Warnings())]);
    }

    private static WaterSample InUnit(WaterSample sample, CalibrationUnit unit)
    {
        double porosity = unit.Porosity ?? sample.Porosity;
        return double.IsNaN(porosity)
                ? throw new InvalidInputException(
                    FormattableString.Invariant($"no porosity is known at {sample.Depth:G6} m. ")
                        + FormattableString.Invariant($"Give unit '{unit.Name}' a 'porosity', or the profile a column ")
                        + "of that name."
                )
            : sample.WaterContent > porosity * (1 + 1e-9)
                ? throw new InvalidInputException(
                    FormattableString.Invariant($"at {sample.Depth:G6} m the water content, {sample.WaterContent:G4}, ")
                        + FormattableString.Invariant($"is above the porosity of unit '{unit.Name}', {porosity:G4}.")
                )
            : sample with { Porosity = porosity };
    }
}
