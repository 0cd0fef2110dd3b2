using ResInv.Compute;
using ResInv.Core.Grids;
using ResInv.Core.Surveys;

namespace ResInv.Core.Forward;

/// <summary>About how much a job will compute and hold, found before any device is opened.</summary>
/// <param name="Solve">The work of one solve of every window, with its step if there is one.</param>
/// <param name="Solves">How many of those it takes.</param>
/// <param name="Turns">How often a window, or the whole grid, is solved. A GPU pays for launches each time.</param>
/// <param name="Bytes">Its memory, with nothing given up to save any.</param>
internal sealed record JobSize(WorkEstimate Solve, double Solves, double Turns, long Bytes)
{
    /// <summary>The start, and a typical count of Gauss–Newton steps.</summary>
    private const int InversionSolves = 5;

    /// <summary>A simulation solves for a uniform earth, and for the real one.</summary>
    private const int SimulationSolves = 2;

    /// <summary>An ensemble fits structures much as several inversions would, and predicts its members.</summary>
    private const int EnsembleSolves = 60;

    public static JobSize OfInversion(
        Survey survey,
        double? cellSize = null,
        double? depth = null,
        int? dimension = null,
        bool wholeGrid = false
    )
    {
        var layout = new Layout(survey, dimension);
        return Of(layout, GridDesigns.ForInversion(layout, cellSize, depth), GridCorrection.Quick, 1, InversionSolves, wholeGrid);
    }

    public static JobSize OfEnsemble(Survey survey)
    {
        JobSize inversion = OfInversion(survey);
        return inversion with { Solves = EnsembleSolves, Turns = inversion.Turns * EnsembleSolves / InversionSolves };
    }

    public static JobSize OfSimulation(Survey survey, double? cellsPerSpacing, int? dimension)
    {
        var layout = new Layout(survey, dimension);
        GridDesign design = GridDesigns.ForSimulation(layout, [], [], []);
        return Of(
            layout,
            design with
            {
                CellsPerSpacing = cellsPerSpacing ?? design.CellsPerSpacing,
            },
            GridCorrection.Precise,
            0,
            SimulationSolves,
            false
        );
    }

    private static JobSize Of(Layout layout, GridDesign design, double perDecade, int components, int solves, bool wholeGrid)
    {
        using ComputeDevice cpu = ComputeDevice.Cpu(1);
        var resources = new Resources(cpu) { IsInversion = components > 0, WholeGrid = wholeGrid };
        (Axis u, Axis v, Axis depth) = GridBuilder.Axes(layout, design);
        MemoryPlan.CheckSize(resources, u, v, depth);
        Grid grid = Grid.Under(layout, u, v, depth);
        int systems = GridCorrection.WavenumbersFor(layout, perDecade).Values.Length;
        MemoryPlan plan =
            components > 0
                ? MemoryPlan.ForInversion(resources, layout, grid, systems, components)
                : MemoryPlan.ForPrediction(resources, layout, grid);
        IReadOnlyList<Window> windows = plan.Windows ?? [Window.Whole(layout, grid)];
        WorkEstimate work = default;
        foreach (Window window in windows)
        {
            work += WorkEstimate.Of(window, systems, components);
        }

        return new JobSize(work, solves, (double)solves * windows.Count * systems / plan.Systems, plan.Bytes);
    }
}
