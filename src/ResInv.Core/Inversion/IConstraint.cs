using ResInv.Core.Forward;
using ResInv.Core.Grids;

namespace ResInv.Core.Inversion;

/// <summary>Something known of the ground beforehand. An inversion consults it at each of these stages, in this order.</summary>
internal interface IConstraint
{
    /// <summary>May add edges to the grid, as <see cref="GridDesign.InterfacesDepth"/>.</summary>
    GridDesign Design(GridDesign design, Layout layout) => design;

    /// <summary>
    /// May call <see cref="InverseProblem.Bound"/> on zones, and returns the earth to start from in place of the one given.
    /// </summary>
    IEarth Bound(InverseProblem problem, IEarth reference) => reference;

    /// <summary>May call <see cref="Roughness.ScaleFace"/> and <see cref="Roughness.PullTowards"/>.</summary>
    void Shape(Roughness roughness, InversionRun run) { }

    /// <summary>The part of <see cref="Shape"/> that holds for any property of the ground: its boundaries.</summary>
    void CutFaces(Roughness roughness) { }

    /// <summary>May warn that the finished model, or its fit, contradicts what was given.</summary>
    void Review(InversionRun run) { }

    /// <summary>May add what it knows to the finished model's cells.</summary>
    ResistivityModel Mark(ResistivityModel model) => model;
}
