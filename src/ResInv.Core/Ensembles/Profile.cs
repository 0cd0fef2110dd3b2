using System.Runtime.CompilerServices;

namespace ResInv.Core.Ensembles;

/// <summary>
/// ln ρ against depth in one column of an earth. It is reused from column to column, so one thread owns it. Depths are metres.
/// </summary>
internal sealed class Profile
{
    /// <summary>A logistic curve rises from 10 % to 90 % over this many of its scale lengths.</summary>
    private const double LogisticLengths = 4.4;

    /// <summary>Beyond this many scale lengths a logistic curve counts as flat.</summary>
    private const double LogisticReach = 14;

    /// <summary>The zone's ln ρ and its host's merge over about this much.</summary>
    private const double Merging = 0.25;

    /// <summary>The two-point Gauss rule samples an interval this share of its length either side of its middle.</summary>
    private const double GaussOffset = 0.28867513459481287;

    /// <summary>
    /// The grid shares a cell's conductance between its top and its bottom, and the full resistance of a base would cut the bottom off.
    /// So ln ρ across such a cell exceeds that along it by less than this, which fits exact two-layer earths best at contrasts of 4 to 500.
    /// </summary>
    private const double MostAcrossBase = 0.8;

    private readonly Structure _structure;
    private readonly Columns _columns;
    private readonly Traits _index;
    private readonly Profile? _background;
    private readonly double[] _traits,
        _depths,
        _centres,
        _lengths,
        _cuts;
    private readonly (double HalfWidth, double Top, double Bottom)[] _zones;
    private int _column = -1;

    public Profile(Structure structure, Columns columns)
    {
        (_structure, _columns, _index) = (structure, columns, new Traits(structure));
        _background = structure.Background is { } earth ? new Profile(earth.Structure, columns) : null;
        _traits = new double[_index.Count];
        (_depths, _lengths) = (new double[structure.Boundaries.Count], new double[structure.Boundaries.Count]);
        _centres = new double[_depths.Length];
        _cuts = new double[_depths.Length + (_background?._cuts.Length ?? 0)];
        _zones = new (double, double, double)[structure.Zones.Count];
    }

    /// <summary>The profile of the earth that this one changes, in the same column.</summary>
    public Profile? Background => _background;

    /// <summary>The depths of all boundaries, ascending.</summary>
    public ReadOnlySpan<double> Cuts => _cuts;

    /// <summary>Boundaries are placed in ln(depth + this), which lets one reach the ground and pinch its layer out.</summary>
    public static double DepthOffset(Columns columns) => columns.Spacing / 4;

    /// <summary>The depth at which a fracture zone's place is given.</summary>
    public static double ZoneDepth(Columns columns) => columns.SeenDepth / 2;

    /// <summary>The texture's cosines at a depth. They stretch with depth, as the readings' resolution does.</summary>
    public static void TextureShapes(Columns columns, double depth, Span<double> shapes)
    {
        double stretched = Math.Log(1 + (depth / columns.Spacing)) / Math.Log(1 + (columns.Depth / columns.Spacing));
        (shapes[0], shapes[1]) = (1, Math.Cos(Math.PI * Math.Min(1, stretched)));
        for (int order = 2; order < shapes.Length; order++)
        {
            shapes[order] = (2 * shapes[1] * shapes[order - 1]) - shapes[order - 2];
        }
    }

    public double DepthOf(int boundary) => _depths[boundary];

    public Profile Load(Earth earth, int column) => Load(earth.Traits.Row(column), column);

    public Profile Load(ReadOnlySpan<double> traits, int column)
    {
        traits.CopyTo(_traits);
        _background?.Load(_structure.Background!, column);
        _column = column;
        double offset = DepthOffset(_columns);
        for (int b = 0; b < _depths.Length; b++)
        {
            (int logDepth, _, int logTransition, int lag) = Traits.OfBoundary(b);
            double reach = Math.Exp(_traits[logDepth]);
            _cuts[b] = _depths[b] = reach - offset;
            _lengths[b] = _structure.Boundaries[b].Transition > 0 ? reach * Math.Exp(_traits[logTransition]) / LogisticLengths : 0;
            _centres[b] = _depths[b] + (_traits[lag] * LogisticLengths * _lengths[b]);
        }

        for (int z = 0; z < _zones.Length; z++)
        {
            (_, int logHalfWidth, _, _, _, int logTop, int logBottom) = _index.OfZone(z);
            _zones[z] = (Math.Exp(_traits[logHalfWidth]), Math.Exp(_traits[logTop]), Math.Exp(_traits[logBottom]));
        }

        _background?._cuts.CopyTo(_cuts, _depths.Length);
        _cuts.AsSpan().Sort();
        return this;
    }

    public double LogResistivity(double depth)
    {
        Span<double> shapes = stackalloc double[Traits.TextureOrders];
        TextureShapes(_columns, depth, shapes);
        return Layered(depth) + Texture(shapes);
    }

    public double Texture(ReadOnlySpan<double> shapes)
    {
        double sum = _background?.Texture(shapes) ?? 0;
        for (int order = 0; order < shapes.Length; order++)
        {
            sum += _traits[_index.FirstTexture + order] * shapes[order];
        }

        return sum;
    }

    /// <summary>
    /// ln ρ of the ground between two depths, without its texture: along the layers, which conduct in parallel, and across them,
    /// in series. So a boundary inside a cell acts at its true depth, and the grid need not follow it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Along, double Across) Mix(double top, double bottom)
    {
        double conductance = 0,
            resistance = 0,
            from = top,
            first = double.NaN,
            last = 0;
        for (int cut = 0; from < bottom; cut++)
        {
            double to = cut < _cuts.Length ? Math.Min(_cuts[cut], bottom) : bottom;
            if (to <= from)
            {
                continue;
            }

            double thickness = to - from,
                middle = (from + to) / 2;
            double upper = Layered(middle - (GaussOffset * thickness)),
                lower = Layered(middle + (GaussOffset * thickness));
            if (upper == lower && from == top && to == bottom)
            {
                return (upper, upper);
            }

            (first, last) = (from == top ? upper : first, lower);
            (upper, lower) = (Math.Exp(upper), Math.Exp(lower));
            conductance += thickness / 2 * ((1 / upper) + (1 / lower));
            resistance += thickness / 2 * (upper + lower);
            from = to;
        }

        double along = Math.Log((bottom - top) / conductance),
            excess = Math.Log(resistance / (bottom - top)) - along;
        return (along, along + (first < last ? MostAcrossBase * Math.Tanh(excess / MostAcrossBase) : excess));
    }

    /// <summary>From 0 where the distance is well below zero, to 1 where it is well above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rise(double distance, double length) =>
        distance >= LogisticReach * length ? 1
        : distance <= -LogisticReach * length ? 0
        : 1 / (1 + Math.Exp(-distance / length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Layered(double depth)
    {
        double value = _traits[Traits.Level];
        for (int b = 0; b < _depths.Length; b++)
        {
            value += _traits[Traits.OfBoundary(b).Step] * Rise(_centres[b] - depth, _lengths[b]);
        }

        for (int b = 0; b < _structure.Blocks.Count; b++)
        {
            Block block = _structure.Blocks[b];
            bool inside =
                block.Inside[_column]
                && (block.Top < 0 || depth >= _depths[block.Top])
                && (block.Bottom < 0 || depth < _depths[block.Bottom]);
            value += inside ? _traits[_index.FirstBlock + b] : 0;
        }

        for (int z = 0; z < _zones.Length; z++)
        {
            value -= Fracturing(z, depth, value);
        }

        return value + (_background?.Layered(depth) ?? 0);
    }

    /// <summary>How far a zone lowers ln ρ. It leaves alone any ground that already conducts better than it does.</summary>
    private double Fracturing(int zone, double depth, double host)
    {
        (int offset, _, int drift, int level, int kept, _, _) = _index.OfZone(zone);
        (double halfWidth, double top, double bottom) = _zones[zone];
        double across = Math.Abs(_traits[offset] - (_traits[drift] * (depth - ZoneDepth(_columns))));

        // Its sides are blurred over one column, and its top and bottom over half their depths.
        double side = _columns.Width / LogisticLengths,
            inside = Rise(halfWidth - across, side);
        if (inside == 0)
        {
            return 0;
        }

        inside -= Rise(-halfWidth - across, side);
        inside *= Rise(depth - top, top / 2 / LogisticLengths) * Rise(bottom - depth, bottom / 2 / LogisticLengths);
        double contrast = Merging * Math.Log(1 + Math.Exp((host - _traits[level]) / Merging));
        return inside * (1 - _traits[kept]) * contrast;
    }
}
