namespace ResInv.Core.Ensembles;

/// <summary>
/// How much work an ensemble gets. It follows from the size of the problem alone, so a result does not depend on the machine.
/// </summary>
/// <param name="Steps">After this many Gauss–Newton steps, only the ideas that matter most are tried.</param>
/// <param name="StepsPerIdea">The most steps for a structure that starts from a fitted one.</param>
/// <param name="Members">The number of earths drawn.</param>
/// <param name="Refits">How often each may be moved back towards the readings.</param>
internal sealed record Effort(int Steps, int StepsPerIdea, int Members, int Refits)
{
    public const int StepsFromScratch = 15;

    /// <summary>Operations per prediction: those of a line of about 50 electrodes, and of a volume of about 100.</summary>
    private const double SmallWork = 1.2e9,
        MiddlingWork = 8e9;

    public static Effort For(double workPerPrediction) =>
        workPerPrediction switch
        {
            <= SmallWork => new(Steps: 50, StepsPerIdea: 8, Members: 64, Refits: 3),
            <= MiddlingWork => new(Steps: 18, StepsPerIdea: 4, Members: 40, Refits: 2),
            _ => new(Steps: 0, StepsPerIdea: 3, Members: 32, Refits: 1),
        };
}
