using ResInv.Compute;
using ResInv.Core.Inversion;

namespace ResInv.Core.Ensembles;

/// <summary>The surface water of an inversion's model. Every earth lies under it as it is.</summary>
internal sealed class WaterCover
{
    private readonly ResistivityModel _image;
    private readonly double _resistivity;

    private WaterCover(ResistivityModel image, double resistivity) => (_image, _resistivity) = (image, resistivity);

    /// <summary>The model's edges in metres down to the deepest bed and just below, which were placed for the electrodes on it.</summary>
    public double[] Edges
    {
        get
        {
            double deepest = _image.Cells.Max(cell => cell.WaterDepth);
            return [.. _image.Grid!.Depth[1..].Take(_image.Grid.Depth.Count(edge => edge <= deepest) + 1)];
        }
    }

    /// <summary>Null if the model has no surface water.</summary>
    public static WaterCover? Of(ResistivityModel image) =>
        image.Grid is not null && image.Cells.FirstOrDefault(cell => cell.IsSurfaceWater) is { } water
            ? new WaterCover(image, water.Resistivity)
            : null;

    /// <summary>In metres, at a place in the user's coordinates.</summary>
    public double DepthAt(double x, double y) => _image.Cells[_image.Grid!.CellAt(x, y, 0)].WaterDepth;

    /// <summary>A zone of which a share is water: in parallel with the ground along the bed, and in series across it.</summary>
    public Tensor Over(Tensor ground, double share)
    {
        double along = double.Lerp(ground.Xx, 1 / _resistivity, share);
        return new Tensor(along, along, 1 / double.Lerp(1 / ground.Zz, _resistivity, share), 0, 0, 0);
    }

    /// <summary>The parts of such a zone's conductivities, along and across, that follow the ground's.</summary>
    public (double Along, double Across) OfGround(Tensor zone, double share) =>
        (zone.Xx - (share / _resistivity), zone.Zz * (1 - (share * _resistivity * zone.Zz)));
}
