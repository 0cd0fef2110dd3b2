using ResInv.Core.Hydro;
using SkiaSharp;

namespace ResInv.Reports.Figures;

/// <summary>The depth in metres below a place on the map whose ground has the given elevation; NaN where there is none.</summary>
internal delegate double DepthBelow(double x, double y, double ground);

/// <summary>A surface in the ground, drawn as a line across sections.</summary>
/// <param name="Name">Its entry in the legend.</param>
/// <param name="Depth">Where it lies.</param>
internal sealed record Boundary(string Name, DepthBelow Depth)
{
    private static readonly float[][] Patterns =
    [
        [9, 4],
        [2, 3],
        [12, 3, 2, 3],
        [5, 3],
        [12, 3, 2, 3, 2, 3],
    ];

    public SKColor Colour { get; init; } = SKColors.Black;

    /// <summary>The lengths of ink and gap in turn; null for a full line.</summary>
    public float[]? Dashes { get; init; }

    /// <summary>Whether it belongs above the ground, as a water level does. Any other is left out there.</summary>
    public bool IsAboveGround { get; init; }

    /// <summary>The ends of its range, which are drawn thin and dotted.</summary>
    public IReadOnlyList<DepthBelow> Range { get; init; } = [];

    /// <summary>The range's entry in the legend.</summary>
    public string RangeName { get; init; } = "";

    /// <summary>The boundaries of a site's units, its water table and its surface water.</summary>
    public static List<Boundary> Of(Site site)
    {
        var blue = new SKColor(0x00, 0x66, 0xE0);
        List<Boundary> boundaries = [];
        HashSet<Horizon> drawn = [];
        foreach (HydroUnit unit in site.Units)
        {
            Add(unit, unit.Top, "Top");
            Add(unit, unit.Bottom, "Base");
        }

        if (site.WaterTable is { } table)
        {
            boundaries.Add(new Boundary("Water table (site file)", table.DepthAt) { Colour = blue, Dashes = Patterns[0] });
        }

        if (site.SurfaceWater is { } water)
        {
            boundaries.Add(
                new Boundary("Water level", (_, _, ground) => ground <= water.Level ? ground - water.Level : double.NaN)
                {
                    Colour = blue,
                    IsAboveGround = true,
                }
            );
        }

        return boundaries;

        void Add(HydroUnit unit, Horizon? horizon, string side)
        {
            if (horizon is { ConstantDepth: not 0 } && drawn.Add(horizon))
            {
                boundaries.Add(
                    new Boundary($"{side} of {unit.Name} (site file)", (x, y, ground) =>
                        unit.X.Contains(x) && unit.Y.Contains(y) ? horizon.DepthAt(x, y, ground) : double.NaN
                    )
                    {
                        Dashes = Patterns[boundaries.Count % Patterns.Length],
                    }
                );
            }
        }
    }

    /// <summary>Draws its line, or that of its range, over a white one that shows it on dark colours.</summary>
    public void Stroke(SKCanvas canvas, SKPath path, bool range = false)
    {
        canvas.Stroke(path, SKColors.White, range ? 2 : 3.4f);
        canvas.Stroke(path, Colour, range ? 1 : 1.8f, range ? [2, 2] : Dashes);
    }

    public void AddKeys(Figure figure)
    {
        figure.AddKey(Name, (canvas, box) => Sample(canvas, box, range: false));
        if (Range.Count > 0)
        {
            figure.AddKey(RangeName, (canvas, box) => Sample(canvas, box, range: true));
        }
    }

    private void Sample(SKCanvas canvas, SKRect box, bool range)
    {
        using SKPath line = Pen.Through([new(box.Left, box.MidY), new(box.Right, box.MidY)]);
        Stroke(canvas, line, range);
    }
}
