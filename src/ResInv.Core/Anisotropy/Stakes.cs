using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>Sets out arrays about one centre, with one electrode for each place.</summary>
internal sealed class Stakes(GroundPoint centre)
{
    private readonly Dictionary<Electrode, int> _numbers = [];

    public List<Electrode> Electrodes { get; } = [];

    public Reading Square(double side, double azimuth) =>
        new(
            At(azimuth, -side / 2, -side / 2),
            At(azimuth, side / 2, -side / 2),
            At(azimuth, -side / 2, side / 2),
            At(azimuth, side / 2, side / 2)
        );

    public Reading Wenner(double spacing, double azimuth) =>
        new(At(azimuth, -1.5 * spacing, 0), At(azimuth, 1.5 * spacing, 0), At(azimuth, -0.5 * spacing, 0), At(azimuth, 0.5 * spacing, 0));

    private int At(double azimuth, double along, double across)
    {
        (double east, double north) = double.SinCosPi(azimuth / 180);

        // Rounding makes a corner that two turns share the same place.
        var place = new Electrode(
            centre.X + Math.Round((along * east) + (across * north), 9),
            centre.Y + Math.Round((along * north) - (across * east), 9),
            centre.Z
        );
        if (_numbers.TryAdd(place, Electrodes.Count))
        {
            Electrodes.Add(place);
        }

        return _numbers[place];
    }
}
