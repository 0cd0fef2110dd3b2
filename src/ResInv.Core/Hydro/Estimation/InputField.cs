using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ResInv.Core.Hydro;

/// <summary>One input over the cells of one unit.</summary>
/// <param name="Typical">The unit's value. One draw from it places every cell at the same position in its own range.</param>
/// <param name="PerCell">The value in each cell of the model, where they differ.</param>
internal sealed record InputField(RangedValue Typical, RangedValue[]? PerCell = null)
{
    /// <summary>Whether its range was given once for the whole site, so that one draw serves every unit.</summary>
    public bool IsSiteWide { get; init; }

    /// <summary>The best values of eight cells, and how far their ranges reach down and up.</summary>
    public (Lanes Best, Lanes Down, Lanes Up) Load(int[] cells)
    {
        Span<double> best = stackalloc double[CellPack.Width],
            down = stackalloc double[CellPack.Width],
            up = stackalloc double[CellPack.Width];
        for (int lane = 0; lane < CellPack.Width; lane++)
        {
            RangedValue own = PerCell?[cells[lane]] ?? Typical;
            (best[lane], down[lane], up[lane]) = (own.Value, own.Value - own.Min, own.Max - own.Value);
        }

        return (Vector512.Create<double>(best), Vector512.Create<double>(down), Vector512.Create<double>(up));
    }
}

/// <summary>The cells whose centres lie in a unit, and the inputs that its law needs.</summary>
internal sealed record UnitSetup(string Name, PetrophysicalLaw Law, int[] Cells)
{
    /// <summary>Its index among the site's units, or their count for the ground that is in none.</summary>
    public int Index { get; init; }

    /// <summary>Whether its exchange capacity comes from induced polarisation.</summary>
    public bool CecFromIp { get; set; }

    /// <summary>The boreholes that then calibrate it.</summary>
    public (Borehole Hole, RangedValue Cec)[] KnownCec { get; set; } = [];

    /// <summary>By <see cref="SiteParameter"/>; null where an input plays no part.</summary>
    public InputField?[] Fields { get; } = new InputField?[SiteParameters.Count];

    public IEnumerable<SiteParameter> Inputs => Enumerable.Range(0, SiteParameters.Count).Select(input => (SiteParameter)input).Where(Uses);

    /// <summary>The inputs on which porosity and water content depend.</summary>
    public IEnumerable<SiteParameter> LawInputs =>
        Inputs.Except([SiteParameter.SpecificRetention, SiteParameter.YieldFactor, SiteParameter.Compressibility]);

    /// <summary>The values applied. Where boreholes differ, their mean stands for them.</summary>
    public IEnumerable<(SiteParameter Parameter, RangedValue Value)> Parameters =>
        Inputs.Where(Enum.IsDefined).Select(input => (input, Fields[(int)input]!.Typical));

    public bool Uses(SiteParameter input) => Fields[(int)input] is not null;

    public bool IsUncertain(SiteParameter input) => Fields[(int)input]?.Typical.HasRange == true;
}
