using ScottPlot;
using ScottPlot.Colormaps;

namespace ResInv.Reports.Figures;

/// <summary>The colours of a figure, from low values to high.</summary>
public enum ColourMap
{
    /// <summary>Purple to yellow. It is even to the eye, prints in grey and suits colour-blind readers.</summary>
    Viridis,

    /// <summary>The 17 colours that RES2DINV draws, from dark blue to purple.</summary>
    Res2dinv,

    /// <summary>Blue through yellow to red.</summary>
    Spectral,

    /// <summary>A smooth rainbow.</summary>
    Turbo,

    /// <summary>Blue through magenta to yellow.</summary>
    Plasma,

    /// <summary>Blue through white to red, for changes.</summary>
    Balance,

    /// <summary>Dark to light grey.</summary>
    Grey,
}

internal static class ColourMaps
{
    /// <summary>With so many levels, each of RES2DINV's colours has one band.</summary>
    public const int Res2dinvLevels = 16;

    public static IColormap Of(ColourMap map) =>
        map switch
        {
            ColourMap.Res2dinv => new Ramp(
                "000080 0000AA 0000D3 0000FF 0080FF 00FFFF 00C080 00FF00 008000 80C000 FFFF00 BF8000 FF8000 FF0000 D30000 840040 600060"
            ),

            // ColorBrewer's Spectral (Cynthia Brewer), reversed so that conductive ground is blue.
            ColourMap.Spectral => new Ramp("5E4FA2 3288BD 66C2A5 ABDDA4 E6F598 FFFFBF FEE08B FDAE61 F46D43 D53E4F 9E0142"),
            ColourMap.Turbo => new Turbo(),
            ColourMap.Plasma => new Plasma(),
            ColourMap.Balance => new Balance(),
            ColourMap.Grey => new Ramp("303030 E8E8E8"),
            _ => new Viridis(),
        };

    public static IColormap Backwards(IColormap map) => new Mirror(map);

    /// <summary>Linear between evenly spaced colours.</summary>
    private sealed class Ramp(string colours) : IColormap
    {
        private readonly Color[] _stops = Array.ConvertAll(colours.Split(' '), Color.FromHex);

        public string Name => "Ramp";

        public Color GetColor(double position)
        {
            double place = Math.Clamp(position, 0, 1) * (_stops.Length - 1);
            int n = Math.Min((int)place, _stops.Length - 2);
            (Color low, Color high) = (_stops[n], _stops[n + 1]);
            return new Color(Mix(low.R, high.R), Mix(low.G, high.G), Mix(low.B, high.B));

            byte Mix(byte from, byte to) => (byte)Math.Round(double.Lerp(from, to, place - n));
        }
    }

    private sealed class Mirror(IColormap map) : IColormap
    {
        public string Name => map.Name;

        public Color GetColor(double position) => map.GetColor(1 - position);
    }
}
