namespace ResInv.Core.Vadose;

/// <summary>One day's boundary conditions.</summary>
/// <param name="NetInfiltration">Rain less evapotranspiration, in m/day.</param>
/// <param name="WaterTable">Its depth in metres at the end of the day.</param>
internal readonly record struct DailyForcing(double NetInfiltration, double WaterTable);

/// <summary>The state in which a simulation starts.</summary>
internal enum InitialState
{
    /// <summary>Steady flow at the mean net infiltration; hydrostatic if that is not positive.</summary>
    Steady,

    /// <summary>At rest above the water table.</summary>
    Hydrostatic,
}

/// <summary>Vertical flow through layers that run without gaps from the surface to below the water table.</summary>
internal sealed record FlowProblem(IReadOnlyList<SoilLayer> Layers, IReadOnlyList<DailyForcing> Days)
{
    /// <summary>The largest distance between nodes, in metres.</summary>
    public double Spacing { get; init; } = 0.05;

    public InitialState Initial { get; init; }
}

/// <summary>The totals of a simulation, in metres of water.</summary>
/// <param name="Infiltration">What entered at the surface, less what evaporated.</param>
/// <param name="Runoff">Net infiltration that the soil could not take.</param>
/// <param name="UnmetEvaporation">Demand that the dry soil could not supply.</param>
/// <param name="Drainage">What left at the base.</param>
/// <param name="StorageChange">The water in the last profile less that in the first.</param>
internal sealed record WaterBalance(double Infiltration, double Runoff, double UnmetEvaporation, double Drainage, double StorageChange)
{
    /// <summary>The water unaccounted for, as a fraction of the largest term, or of a millimetre if that is more.</summary>
    public double Error =>
        Math.Abs(Infiltration - Drainage - StorageChange) / new[] { Infiltration, Drainage, StorageChange, 1e-3 }.Max(Math.Abs);
}

/// <summary>Profiles at the end of the days asked for, which count from 0, and the balance of the whole run.</summary>
internal sealed record FlowResult(IReadOnlyDictionary<int, WaterProfile> Profiles, WaterBalance Balance, int Steps);

/// <summary>Simulates Richards' equation in one dimension.</summary>
internal static class Richards
{
    // The change of water content per step that the step length aims at
    private const double Change = 0.01;

    private const double LongestStep = 0.5,
        ShortestStep = 1e-10;
    private const int MostStepsPerDay = 5000;

    public static FlowResult Simulate(FlowProblem problem, IReadOnlyCollection<int> profileDays, CancellationToken cancellation = default)
    {
        var column = new SoilColumn(problem.Layers, problem.Spacing);
        double waterTable = problem.Days[0].WaterTable,
            meanFlux = problem.Initial == InitialState.Steady ? problem.Days.Average(day => day.NetInfiltration) : 0;
        var state = new RichardsStep(column, Start(column, meanFlux, waterTable));
        double stored = column.Storage(state.Heads),
            length = 0.01,
            inflow = 0,
            runoff = 0,
            unmet = 0,
            outflow = 0;
        Dictionary<int, WaterProfile> profiles = [];
        int steps = 0;
        for (int day = 0; day < problem.Days.Count; waterTable = problem.Days[day++].WaterTable)
        {
            cancellation.ThrowIfCancellationRequested();
            DailyForcing today = problem.Days[day];
            int tries = 0;
            for (double left = 1; left > 0;)
            {
                double days = left / Math.Ceiling((left / length) - 1e-9);
                if (length < ShortestStep || ++tries > MostStepsPerDay)
                {
                    throw new ArithmeticException(
                        $"The flow simulation does not converge on day {day + 1} of the forcing. "
                            + "Try another node spacing, and check n, alpha and the conductivity of each soil."
                    );
                }

                if (
                    !state.TryAdvance(
                        days,
                        today.NetInfiltration,
                        column.Depths[^1] - double.Lerp(today.WaterTable, waterTable, left - days)
                    )
                )
                {
                    length = days / 3;
                    continue;
                }

                double refused = (today.NetInfiltration - state.Inflow) * days;
                (inflow, outflow) = (inflow + (state.Inflow * days), outflow + (state.Outflow * days));
                (runoff, unmet) = (runoff + Math.Max(refused, 0), unmet + Math.Max(-refused, 0));
                length = Math.Min(LongestStep, Math.Min(2 * length, days * Math.Max(0.5, Change / state.LargestChange)));
                left -= days;
                steps++;
            }

            if (profileDays.Contains(day))
            {
                profiles[day] = column.Profile(state.Heads);
            }
        }

        return new FlowResult(profiles, new WaterBalance(inflow, runoff, unmet, outflow, column.Storage(state.Heads) - stored), steps);
    }

    // A flux that the layers cannot carry would need water standing on the surface; the steady state is then the one that just ponds.
    private static double[] Start(SoilColumn column, double flux, double waterTable)
    {
        double[] heads = column.SteadyHeads(flux, waterTable);
        if (heads[0] <= 0)
        {
            return heads;
        }

        double carried = 0;
        for (int halving = 0; halving < 30; halving++)
        {
            double middle = (carried + flux) / 2;
            (carried, flux) = column.SteadyHeads(middle, waterTable)[0] <= 0 ? (middle, flux) : (carried, middle);
        }

        return column.SteadyHeads(carried, waterTable);
    }
}
