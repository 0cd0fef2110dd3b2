using ResInv.Core.Forward;

namespace ResInv.Core.Anisotropy;

/// <summary>Level layers with one strike, as the unknowns of a fit.</summary>
/// <param name="unknowns">
/// ln ρ₀ of each layer, ln h₀ of all but the last, ln n of each, and the strike in radians: see <see cref="FabricLayers"/>.
/// </param>
internal sealed class FabricColumn(double[] unknowns)
{
    /// <summary>Noise of a few per cent can feign an ln n as large as this.</summary>
    private const double LeastLogN = 0.05;

    public double[] Unknowns => unknowns;

    public int Count => unknowns.Length / 3;

    public double[] LogResistivities => unknowns[..Count];

    public double[] LogThicknesses => unknowns[Count..LogNAt(0)];

    public double[] LogN => unknowns[LogNAt(0)..^1];

    /// <summary>In degrees.</summary>
    public double Strike => double.RadiansToDegrees(unknowns[^1]);

    public FabricLayers Ground =>
        field ??= new(Array.ConvertAll(LogResistivities, Math.Exp), Array.ConvertAll(LogThicknesses, Math.Exp), LogN);

    /// <summary>How many layers lie above the first that has half of the strongest fabric; 0 if there is no fabric.</summary>
    public int CoverLayers =>
        LogN.Max(Math.Abs) is > LeastLogN and double most ? Array.FindIndex(LogN, each => Math.Abs(each) >= most / 2) : 0;

    public static FabricColumn Of(double[] logResistivities, double[] logThicknesses, double[] logN, double strike) =>
        new([.. logResistivities, .. logThicknesses, .. logN, double.DegreesToRadians(strike)]);

    public int ThicknessAt(int layer) => Count + layer;

    public int LogNAt(int layer) => (2 * Count) - 1 + layer;

    /// <summary>The layers in metres and Ω·m, for a dip in degrees.</summary>
    public List<AnisotropicLayer> Layers(double dip)
    {
        List<AnisotropicLayer> layers = [];
        for (int i = 0; i < Count; i++)
        {
            Fabric fabric = Fabric.Of(unknowns[LogNAt(i)], Strike);
            double thickness =
                i == Count - 1 ? double.PositiveInfinity : Math.Exp(unknowns[ThicknessAt(i)] + (1.5 * fabric.LogN)) / fabric.Lambda(dip);
            double mean = Math.Exp(unknowns[i] + (fabric.LogN / 2));
            layers.Add(new AnisotropicLayer(layers.Sum(above => above.Thickness), thickness, fabric.ToResistivity(mean, dip)));
        }

        return layers;
    }

    public EarthModel ToEarthModel(double dip)
    {
        List<AnisotropicLayer> layers = Layers(dip);
        return new(layers[0].Resistivity, [.. layers.Skip(1).Select(layer => Body.Layer(layer.Top, layer.Resistivity))]);
    }

    /// <summary>Isotropic layers as thick as these, each with one of its resistivities.</summary>
    public FabricColumn Twin(CorrectionTarget target, double dip)
    {
        List<AnisotropicLayer> layers = Layers(dip);
        double[] logResistivities = [.. layers.Select(layer => Math.Log(CorrectionCurve.Part(layer.Resistivity, target)))];
        return Of(logResistivities, [.. layers.SkipLast(1).Select(layer => Math.Log(layer.Thickness))], new double[Count], 0);
    }
}
