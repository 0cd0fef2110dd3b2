using ResInv.Core.Forward;
using ResInv.Core.Grids;
using static System.FormattableString;

namespace ResInv.Core.Inversion;

/// <summary>Keeps the thin bodies of a reference earth, such as a liner, which would otherwise fall between the zones' centres.</summary>
internal sealed class ThinBodies(EarthModel reference) : IConstraint
{
    /// <summary>A body thinner than this many cells gets edges of its own.</summary>
    private const double LeastCells = 2;

    public GridDesign Design(GridDesign design, Layout layout)
    {
        List<double> edges = [.. design.InterfacesDepth];
        foreach (Body body in reference.Bodies)
        {
            (double top, double bottom) = (Math.Max(0, body.Depth.Low), body.Depth.High);
            double cell = (design.TopAspect * layout.Spacing / design.CellsPerSpacing) + (design.Growth * top);
            if (bottom - top < LeastCells * cell && bottom < design.Depth)
            {
                edges.AddRange(top > 0 ? [top, bottom] : [bottom]);
            }
        }

        return design with
        {
            InterfacesDepth = [.. edges.Distinct()],
        };
    }

    /// <summary>Warns of each body that no zone takes its resistivity from.</summary>
    public void Warn(InverseProblem problem, List<string> warnings)
    {
        (double X, double Y, double Depth)[] centres = problem.ZoneCentres();
        for (int b = 0; b < reference.Bodies.Count; b++)
        {
            Body body = reference.Bodies[b];
            if (!Array.Exists(centres, at => body.X.Contains(at.X) && body.Y.Contains(at.Y) && body.Depth.Contains(at.Depth)))
            {
                warnings.Add(
                    Invariant(
                        $"Body {b + 1} of the reference ({body.Resistivity.Mean:G3} ohm m) is narrower than the cells, or outside them, "
                    ) + $"and was left out. Change {SettingName.Of("cell-size")} or {SettingName.Of("depth")} to keep it."
                );
            }
        }
    }
}
