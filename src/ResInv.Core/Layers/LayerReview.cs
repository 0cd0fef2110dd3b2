using ResInv.Core.Ensembles;
using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Layers;

/// <summary>Says when the ground is not what sharp, continuous layers take it to be.</summary>
/// <param name="smooth">The smooth inversion of the same readings.</param>
/// <param name="layered">The layered one.</param>
/// <param name="columns">Where the earths' profiles stand.</param>
internal sealed class LayerReview(InversionResult smooth, InversionResult layered, Columns columns)
{
    /// <summary>In the logarithm of the evidence: odds of 150 to 1, which Kass and Raftery (1995) call very strong.</summary>
    private const double Telling = 5;

    /// <summary>Layers whose χ² is this many times the smooth model's, and their errors', lack something that the ground has.</summary>
    private const double WorseFit = 1.5;

    /// <summary>Layers are no layers if ln ρ scatters within them by this share of their greatest contrast.</summary>
    private const double MostScatter = 0.25;

    /// <summary>A scatter of ln ρ below this is found in any layer, however weak the contrasts are.</summary>
    private const double UsualScatter = 0.25;

    /// <summary>An interface that is in sight under less than this share of the survey is the edge of a body.</summary>
    private const double LeastExtent = 0.7;

    /// <summary>A layer thinner than this many spacings is not there, for the readings.</summary>
    private const double LeastThickness = 0.05;

    /// <summary>Below what the arrays usually see, an interface is still in sight if its P90 is within this factor of its P10.</summary>
    private const double Placed = 1.5;

    /// <summary>Layers that differ by less than this in ln ρ are one layer.</summary>
    private const double LeastContrast = 0.15;

    private const string Smooth = "Use the smooth model";

    /// <summary>What counts against the layers, and what else should be said of them; null for nothing.</summary>
    /// <param name="best">The layers.</param>
    /// <param name="fewer">The best fit with one layer fewer, if there can be one.</param>
    /// <param name="graded">The same layers with gradual boundaries.</param>
    public (string? Doubt, string? Caution) Judge(StructureFit best, StructureFit? fewer, StructureFit graded)
    {
        int layers = layered.LayerResistivities.Count;
        double withFewer = (fewer?.LogEvidence ?? double.NegativeInfinity) - best.LogEvidence;
        if ((Misfit() ?? Scatter(best.Earth) ?? Discontinuity()) is { } cause)
        {
            return ($"The ground is not layered as {layers} layers take it to be: {cause}. {Smooth}, or more layers.", null);
        }

        if (layers > 2 && (withFewer > 0 || HasIdleInterface()))
        {
            return ($"The readings are explained as well by {layers - 1} layers, so one of these interfaces may not exist.", null);
        }

        if (withFewer > Telling || HasIdleInterface())
        {
            return ($"The ground is not layered, as far as the readings tell: they are explained better with no boundary. {Smooth}.", null);
        }

        const string ifSharp = "The interfaces and their ranges hold only if the layers are in fact sharp.";
        return graded.LogEvidence > best.LogEvidence + Telling
            ? ($"The readings favour a gradual change. {ifSharp}", null)
            : (null, withFewer > 0 ? $"The readings cannot tell a sharp boundary here from a gradual change. {ifSharp}" : null);
    }

    private string? Misfit() =>
        layered.Chi2 > WorseFit * Math.Max(1, smooth.Chi2)
            ? Invariant(
                $"they miss the readings by {100 * layered.RelativeRms:0.0} %, and a smooth model by only {100 * smooth.RelativeRms:0.0} %"
            )
            : null;

    /// <summary>The scatter of the texture, with each cell weighted by how well it is seen.</summary>
    private string? Scatter(Earth earth)
    {
        var profile = new Profile(earth.Structure, columns);
        Span<double> shapes = stackalloc double[Traits.TextureOrders];
        double[] seen = smooth.Model.Visibility();
        HashSet<int> surveyed = [.. columns.Surveyed];
        double squares = 0,
            total = 0;
        foreach ((int c, ModelCell cell) in smooth.Model.Cells.Index())
        {
            if (columns.At(cell.X, cell.Y) is int column && surveyed.Contains(column) && !cell.IsSurfaceWater)
            {
                Profile.TextureShapes(columns, cell.GroundDepth, shapes);
                (squares, total) = (squares + (seen[c] * Math.Pow(profile.Load(earth, column).Texture(shapes), 2)), total + seen[c]);
            }
        }

        double scatter = Math.Sqrt(squares / total);
        double contrast = Math.Log(
            layered.LayerResistivities.Max(layer => layer.Best) / layered.LayerResistivities.Min(layer => layer.Best)
        );
        return scatter > Math.Max(UsualScatter, MostScatter * contrast)
            ? Invariant(
                $"resistivity varies by a factor of {Math.Exp(2 * scatter):0.0} within them, and of {Math.Exp(contrast):0.0} between them"
            )
            : null;
    }

    private bool HasIdleInterface() =>
        layered
            .LayerResistivities.Zip(layered.LayerResistivities.Skip(1))
            .Any(pair => Math.Abs(Math.Log(pair.First.Best / pair.Second.Best)) < LeastContrast);

    private bool IsInSight(InterfacePoint point) =>
        point.Depth > LeastThickness * columns.Spacing && (point.Depth < columns.SeenDepth || point.DepthP90 < Placed * point.DepthP10);

    private string? Discontinuity()
    {
        foreach (IGrouping<int, InterfacePoint> points in layered.Interfaces.GroupBy(point => point.Interface))
        {
            double extent = points.Average(point => IsInSight(point) ? 1.0 : 0);
            if (extent < LeastExtent)
            {
                return Invariant($"under {100 * (1 - extent):0} % of the survey, interface {points.Key} ")
                    + "comes to the surface or lies too deep to be seen";
            }
        }

        return null;
    }
}
