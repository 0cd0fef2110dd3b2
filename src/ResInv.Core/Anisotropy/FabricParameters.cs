using ResInv.Compute;
using ResInv.Core.Forward;
using ResInv.Core.Inversion;
using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// The unknowns of an anisotropic zone: ln(ρm / √n), and the <see cref="Fabric"/> (P, Q), or ln n alone for a known strike.
/// ρm / √n is what lines read on average over all azimuths. With ln ρm in its place every reading would have a kink at
/// isotropy, and anisotropy could stand in for resistivity.
/// </summary>
/// <param name="log">The bounds on ρm.</param>
/// <param name="options">The dip, and how the fabric may vary.</param>
/// <param name="frame">The grid's axes.</param>
/// <param name="layered">Whether ρm, too, varies with depth only.</param>
internal sealed class FabricParameters(BoundedLog log, AnisotropyOptions options, Frame frame, bool layered) : IParameters
{
    /// <summary>A weight on gradients that leaves none.</summary>
    private const double Rigid = 1e6;

    /// <summary>
    /// Resistivity is smoothed ten times as much sideways as downwards. Otherwise a layer is cheapest to draw only under the
    /// lines, and its streaks pass for anisotropy. A fabric is taken to change ten times more slowly still.
    /// </summary>
    private const double Downwards = 0.3,
        Sideways = 3,
        FabricSideways = 30;

    private const double Step = 1e-5;

    /// <summary>The vertical weight that smooths an isotropic model alike.</summary>
    public static double VerticalWeight => Math.Sqrt(Downwards / Sideways);

    public int Components => options.Strike is null ? 3 : 2;

    public BoundedLog Bounds => log;

    public IParameters Within(BoundedLog bounds) => new FabricParameters(bounds, options, frame, layered);

    public IModelCorrection CorrectionFor(InverseProblem problem) => new FabricGridCorrection(problem);

    public Smoothing SmoothingOf(int component) =>
        (component, options.Variation) switch
        {
            (0, _) => new Smoothing(layered ? Rigid : Sideways, Downwards, 0),
            (_, FabricVariation.Uniform) => new Smoothing(Rigid, Rigid, 0),
            (_, FabricVariation.Cell) when !layered => new Smoothing(FabricSideways, Downwards, 0),
            _ => new Smoothing(Rigid, Downwards, 0),
        };

    public void Encode(Resistivity resistivity, Span<double> unknowns)
    {
        Fabric fabric = Fabric.Of(resistivity);
        if (options.Strike is { } strike)
        {
            Fabric unit = Fabric.Of(1, strike);
            unknowns[1] = (fabric.P * unit.P) + (fabric.Q * unit.Q);
        }
        else
        {
            (unknowns[1], unknowns[2]) = (fabric.P, fabric.Q);
        }

        unknowns[0] = log.Encode(resistivity.Mean) - (FabricOf(unknowns).LogN / 2);
    }

    public Resistivity Decode(ReadOnlySpan<double> unknowns)
    {
        Fabric fabric = FabricOf(unknowns);
        Resistivity rho = fabric.ToResistivity(log.Decode(unknowns[0] + (fabric.LogN / 2)), options.Dip);

        // The fabric dips to the right of its strike.
        return options is { Dip: < 90, DipDirection: { } towards } && double.SinPi((towards - rho.Strike) / 180) < 0
            ? rho with
            {
                Strike = rho.Strike + 180,
            }
            : rho;
    }

    // Central differences: the vertical conductivity has a cone at isotropy, where they give the mean slope that a first step needs.
    public Tensor Conductivity(ReadOnlySpan<double> unknowns, Span<Tensor> derivatives)
    {
        Span<double> moved = stackalloc double[Components];
        for (int c = 0; c < moved.Length; c++)
        {
            unknowns.CopyTo(moved);
            moved[c] += Step;
            Tensor above = Conductivity(moved);
            moved[c] -= 2 * Step;
            derivatives[c] = 0.5 / Step * (above + (-1 * Conductivity(moved)));
        }

        return Conductivity(unknowns);
    }

    private Tensor Conductivity(ReadOnlySpan<double> unknowns)
    {
        Tensor s = Decode(unknowns).Conductivity(frame);

        // Without a dip direction, the upright tensor that gives the same surface readings over level layers.
        return options.DipDirection is not null
            ? s
            : new Tensor(s.Xx - (s.Xz * s.Xz / s.Zz), s.Yy - (s.Yz * s.Yz / s.Zz), s.Zz, s.Xy - (s.Xz * s.Yz / s.Zz), 0, 0);
    }

    private Fabric FabricOf(ReadOnlySpan<double> unknowns) =>
        options.Strike is { } strike ? Fabric.Of(unknowns[1], strike) : new Fabric(unknowns[1], unknowns[2]);
}
