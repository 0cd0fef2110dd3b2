using ResInv.Core.Forward;
using ResInv.Core.Hydro;
using ResInv.Core.Inversion;
using static System.FormattableString;

namespace ResInv.Core.Soundings;

/// <summary>What is known of one layer of a sounding. Whatever is null stays free.</summary>
/// <param name="Layer">Its number, from 1 at the top.</param>
public sealed record FixedLayer(int Layer)
{
    /// <summary>In Ω·m.</summary>
    public double? Resistivity { get; init; }

    /// <summary>In metres.</summary>
    public double? Thickness { get; init; }

    /// <summary>The depth of its base in metres.</summary>
    public double? Depth { get; init; }
}

/// <summary>Holds a few-layer model to fixed layers and to a site, by stiff residuals beside those of the readings.</summary>
internal sealed class KnownLayers
{
    /// <summary>The deviation of a fixed value's logarithm: far stiffer than any readings, and still kind to the solver.</summary>
    private const double Stiff = 1e-3;

    private readonly IReadOnlyList<FixedLayer> _fixed;
    private readonly Site? _site;
    private readonly (double X, double Y) _place;
    private readonly (double Depth, double Deviation)[] _horizons;

    /// <param name="options">With the fixed layers and the site.</param>
    /// <param name="place">Where the sounding stands; NaN if that is not known.</param>
    public KnownLayers(SoundingOptions options, (double X, double Y) place)
    {
        (_fixed, _site, _place) = (options.Fixed, options.Site, place);
        List<SiteSurface> surfaces = _site is null ? [] : SiteSurface.Of(_site);
        Check(surfaces);
        _horizons =
        [
            .. surfaces.Where(surface => surface.IsSharp).Select(Locate).Where(at => at.Depth > 0).DistinctBy(at => at.Depth).Order(),
        ];
    }

    private enum Quantity
    {
        Resistivity,
        Thickness,
        Base,
    }

    /// <summary>Each of the site's horizons is the base of a layer.</summary>
    public int LeastLayers => _horizons.Length + 1;

    /// <summary>The simplest earth that has the site's horizons, with the resistivities of a smooth model.</summary>
    public LayeredEarth Start(LayeredEarth smooth)
    {
        double[] edges = [0, .. _horizons.Select(horizon => horizon.Depth)];
        double[] thicknesses = [.. edges.Zip(edges.Skip(1), (top, bottom) => bottom - top)];
        double[] middles = [.. thicknesses.Select((thickness, i) => edges[i] + (thickness / 2)), 2 * edges[^1]];
        return new LayeredEarth(
            Array.ConvertAll(middles, depth => smooth.Resistivities[Enumerable.Range(0, smooth.Count).Last(i => smooth.Top(i) <= depth)]),
            thicknesses
        );
    }

    /// <summary>Adds a residual for each value that lies outside what is known. Rows have one entry per parameter of the misfit.</summary>
    public void AddTo(Linearisation system, LayeredEarth earth, int parameters)
    {
        foreach (Hold hold in Holds(earth))
        {
            double value = hold.Of(earth),
                excess = Math.Log(value / Math.Clamp(value, hold.Limits.Low, hold.Limits.High));
            double[] row = new double[parameters];
            if (hold.Quantity == Quantity.Base)
            {
                for (int i = 0; i <= hold.Layer; i++)
                {
                    row[earth.Count + i] = earth.Thicknesses[i] / value / hold.Deviation;
                }
            }
            else if (excess != 0 || hold.Limits.Low == hold.Limits.High)
            {
                row[hold.Layer + (hold.Quantity == Quantity.Thickness ? earth.Count : 0)] = 1 / hold.Deviation;
            }

            system.Add(excess / hold.Deviation, row);
        }
    }

    /// <summary>The earth with its fixed values exact, where the fit left them a hair off.</summary>
    public LayeredEarth Settle(LayeredEarth earth)
    {
        var settled = new LayeredEarth([.. earth.Resistivities], [.. earth.Thicknesses]);
        foreach (Hold hold in Holds(earth).Where(hold => hold.Deviation == Stiff).OrderBy(hold => hold.Layer))
        {
            double value = hold.Of(settled),
                change = Math.Clamp(value, hold.Limits.Low, hold.Limits.High) - value;
            if (Math.Abs(change) > 30 * Stiff * value)
            {
                throw new InvalidInputException(
                    Invariant($"what is fixed of layer {hold.Layer + 1} cannot hold together with the rest that is given.")
                );
            }

            (hold.Quantity == Quantity.Resistivity ? settled.Resistivities : settled.Thicknesses)[hold.Layer] += change;
        }

        return settled;
    }

    private (double Depth, double Deviation) Locate(SiteSurface surface)
    {
        double depth = surface.Horizon.DepthAt(_place.X, _place.Y, 0);
        return (depth, Math.Max(Stiff, surface.DeviationAt(_place.X, _place.Y, depth, 0) / depth));
    }

    private IEnumerable<Hold> Holds(LayeredEarth earth)
    {
        // Layers are numbered only once the model has all of them.
        foreach (FixedLayer layer in _fixed.Where(layer => layer.Layer <= earth.Count))
        {
            bool hasBase = layer.Layer < earth.Count;
            (Quantity, double?)[] values =
            [
                (Quantity.Resistivity, layer.Resistivity),
                (Quantity.Thickness, hasBase ? layer.Thickness : null),
                (Quantity.Base, hasBase ? layer.Depth : null),
            ];
            foreach ((Quantity quantity, double? value) in values.Where(entry => entry.Item2 is not null))
            {
                yield return new Hold(quantity, layer.Layer - 1, new Interval(value!.Value, value.Value), Stiff);
            }
        }

        foreach ((double depth, double deviation) in earth.Count > 1 ? _horizons : [])
        {
            int nearest = Enumerable.Range(0, earth.Count - 1).MinBy(i => Math.Abs(Math.Log(earth.Base(i) / depth)));
            yield return new Hold(Quantity.Base, nearest, new Interval(depth, depth), deviation);
        }

        for (int i = 0; _site is not null && i < earth.Count; i++)
        {
            double middle = i < earth.Count - 1 ? (earth.Top(i) + earth.Base(i)) / 2 : 2 * earth.Top(i);
            int unit = _site.UnitAt(double.IsNaN(_place.X) ? 0 : _place.X, double.IsNaN(_place.Y) ? 0 : _place.Y, middle, 0, double.NaN);
            if (_site.Units.ElementAtOrDefault(unit)?.KnownResistivity is { } known)
            {
                yield return new Hold(Quantity.Resistivity, i, known, Stiff);
            }
        }
    }

    private void Check(List<SiteSurface> surfaces)
    {
        foreach (SiteSurface surface in surfaces)
        {
            string? fault =
                surface.Horizon.IsElevation ? "is given by elevation, but a sounding has none. Give its depth."
                : surface.Horizon.IsPicked && double.IsNaN(_place.X) ? "is given by picks, but the sounding has no place. Give one depth."
                : null;
            if (fault is not null)
            {
                throw new InvalidInputException($"{surface.Name} {fault}", _site!.File);
            }
        }

        if (
            double.IsNaN(_place.X)
            && _site?.Units.FirstOrDefault(unit => unit.X != Interval.Unbounded || unit.Y != Interval.Unbounded) is { } body
        )
        {
            throw new InvalidInputException(
                $"'{body.Name}' has sides, but the sounding has no place. List it with its x and y.",
                _site.File
            );
        }

        if (_site?.SurfaceWater is not null)
        {
            throw new InvalidInputException(
                "a sounding takes no [surface_water]. Under floating electrodes, make the water the first unit.",
                _site.File
            );
        }
    }

    private sealed record Hold(Quantity Quantity, int Layer, Interval Limits, double Deviation)
    {
        public double Of(LayeredEarth earth) =>
            Quantity switch
            {
                Quantity.Resistivity => earth.Resistivities[Layer],
                Quantity.Thickness => earth.Thicknesses[Layer],
                _ => earth.Base(Layer),
            };
    }
}
