using ResInv.Compute.Dense;

namespace ResInv.Core.Ensembles;

/// <summary>The earths that a structure allows: traits = mean + Σ modes · unknowns, for independent normal unknowns.</summary>
internal sealed class EarthFamily
{
    /// <summary>Boundaries undulate over about this share of the depth that the readings see.</summary>
    private const double ReliefLength = 0.5;

    /// <summary>The most modes of a boundary's relief, which bounds the work on long lines and large areas.</summary>
    private const int MostReliefModes = 80;

    /// <summary>Picks err together by this share of their uncertainty, as when one person logs every hole.</summary>
    private const double SharedPickError = 0.7;

    /// <summary>A transition is known to about this factor's logarithm, once the structure says that it is gradual.</summary>
    private const double TransitionDeviation = 0.4;

    /// <summary>
    /// A pick in gradual weathering need not lie halfway through it, and porosity that falls steadily makes ln ρ rise late.
    /// </summary>
    private static readonly Belief Lag = new(0.1, 0.2);

    /// <summary>
    /// The readings are far from linear in a boundary's depth, so a change of its logarithm by this counts as one of 1 in ln ρ.
    /// </summary>
    private const double DepthUnit = 0.35;

    /// <summary>A block's ln ρ against its surroundings: a factor of three either way is usual.</summary>
    private static readonly Belief BlockContrast = new(0, 1.2);

    private readonly Columns _columns;
    private readonly PlanWaves _waves;
    private readonly DenseMatrix _mean,
        _uniform;
    private readonly List<Term> _terms = [];

    public EarthFamily(Structure structure, Columns columns, PlanWaves waves, Term[] texture)
    {
        (Structure, Index, _columns, _waves) = (structure, new Traits(structure), columns, waves);
        _mean = DenseMatrix.Zeros(columns.Count, Index.Count);
        _uniform = waves.Modes([(waves.All[0], 1)]);
        Uniform("level", Traits.Level, structure.Level, Doubt.Resolution);
        for (int b = 0; b < structure.Boundaries.Count; b++)
        {
            AddBoundary(b);
        }

        for (int z = 0; z < structure.Zones.Count; z++)
        {
            AddZone(z);
        }

        for (int b = 0; b < structure.Blocks.Count; b++)
        {
            Uniform(structure.Blocks[b].Name, Index.FirstBlock + b, BlockContrast, Doubt.Resolution);
        }

        foreach (Term term in texture)
        {
            Add(term with { Trait = Index.FirstTexture + term.Trait, Deviation = term.Deviation * structure.Texture });
        }
    }

    public Structure Structure { get; }

    public Traits Index { get; }

    public IReadOnlyList<Term> Terms => _terms;

    public int Unknowns { get; private set; }

    public static string ReliefOf(string boundary) => $"{boundary} relief";

    public Earth Realise(ReadOnlySpan<double> unknowns)
    {
        DenseMatrix traits = _mean.Copy();
        foreach (Term term in _terms)
        {
            ReadOnlySpan<double> own = unknowns.Slice(term.First, term.Count);
            for (int c = 0; c < _columns.Count; c++)
            {
                ReadOnlySpan<double> modes = term.Modes.Row(c);
                double sum = 0;
                for (int m = 0; m < modes.Length; m++)
                {
                    sum += modes[m] * own[m];
                }

                traits[c, term.Trait] += sum;
            }
        }

        return new Earth(Structure, traits);
    }

    /// <summary>The greatest change of a trait between two earths. Each counts in units that matter about as much as 1 in ln ρ.</summary>
    public double Distance(Earth from, Earth to)
    {
        double[] units = [.. Enumerable.Repeat(1.0, Index.Count)];
        for (int b = 0; b < Structure.Boundaries.Count; b++)
        {
            units[Traits.OfBoundary(b).LogDepth] = DepthUnit;
        }

        for (int z = 0; z < Structure.Zones.Count; z++)
        {
            units[Index.OfZone(z).Offset] = _columns.Spacing;
        }

        return _columns.Surveyed.Max(c =>
            Enumerable.Range(0, Index.Count).Max(t => Math.Abs(to.Traits[c, t] - from.Traits[c, t]) / units[t])
        );
    }

    /// <summary>Another family's unknowns, for the parts that this one shares with it. The others are as expected.</summary>
    public double[] Adopt(EarthFamily other, double[] unknowns)
    {
        double[] adopted = new double[Unknowns];
        foreach (Term term in _terms)
        {
            if (other._terms.Find(twin => twin.Name == term.Name && twin.Count == term.Count) is { } twin)
            {
                Array.Copy(unknowns, twin.First, adopted, term.First, term.Count);
                adopted[term.First] += twin.Mean - term.Mean;
            }
        }

        // A new boundary is put in below the earth so far, which stays as it was above it.
        adopted[0] += StepsOnlyIn(other, this, unknowns) - StepsOnlyIn(this, other, adopted);
        return adopted;
    }

    private static double StepsOnlyIn(EarthFamily family, EarthFamily lacking, double[] unknowns) =>
        family
            .Structure.Boundaries.Where(boundary => lacking.Structure.IndexOf(boundary.Name) < 0)
            .Sum(boundary =>
                boundary.Step.Mean
                + (family._terms.Find(term => term.Name == $"{boundary.Name} step") is { } step ? unknowns[step.First] : 0)
            );

    private void AddBoundary(int index)
    {
        Boundary boundary = Structure.Boundaries[index];
        (int logDepth, int step, int logTransition, int lag) = Traits.OfBoundary(index);
        double offset = Profile.DepthOffset(_columns);
        double[] reach = Array.ConvertAll(boundary.Depths, depth => Math.Max(depth + offset, offset / 2));
        for (int c = 0; c < _columns.Count; c++)
        {
            _mean[c, logDepth] = Math.Log(reach[c]);
        }

        DenseMatrix field = _waves.Field(ReliefLength * _columns.SeenDepth, MostReliefModes);
        (int Column, double Deviation)[] picks = [.. Picked(boundary).Select(pick => (pick.Column, pick.Uncertainty / reach[pick.Column]))];
        double shift =
            picks.Length == 0 ? boundary.Shift : double.Hypot(boundary.Shift, SharedPickError * picks.Average(pick => pick.Deviation));
        Add(new Term($"{boundary.Name} shift", logDepth, _uniform, shift, Doubt.Geometry));

        string relief = ReliefOf(boundary.Name);
        DenseMatrix pinned = picks.Length == 0 ? field : Pinned(field, boundary.Relief, picks);
        Add(new Term($"{relief}, {picks.Length} picks", logDepth, pinned, boundary.Relief, Doubt.Geometry) { Scale = relief });
        Uniform($"{boundary.Name} step", step, boundary.Step, Doubt.Resolution);
        Add(
            new Term($"{boundary.Name} patches", step, field, boundary.StepVariation, Doubt.Resolution)
            {
                Scale = $"{boundary.Name} patches",
            }
        );
        if (boundary.Transition > 0)
        {
            var transition = new Belief(Math.Log(boundary.Transition), TransitionDeviation);
            Uniform($"{boundary.Name} transition of {boundary.Transition}", logTransition, transition, Doubt.Resolution);
            Uniform($"{boundary.Name} lag", lag, Lag, Doubt.Resolution);
        }
    }

    /// <summary>The columns that hold picks, each once. A pick far from every column tells of none.</summary>
    private IEnumerable<(int Column, double Uncertainty)> Picked(Boundary boundary) =>
        boundary
            .Picks.SelectMany(pick =>
                _columns.Near(pick.X, pick.Y, ReliefLength * _columns.SeenDepth).Select(column => (Column: column, pick.Uncertainty))
            )
            .DistinctBy(pick => pick.Column);

    /// <summary>A field's modes, given that it vanishes at the picks to within their deviations: Φ U⁻¹, for UᵀU = I + AᵀA.</summary>
    private static DenseMatrix Pinned(DenseMatrix field, double deviation, (int Column, double Deviation)[] picks)
    {
        DenseMatrix atPicks = DenseMatrix.Zeros(picks.Length, field.Columns);
        for (int p = 0; p < picks.Length; p++)
        {
            for (int m = 0; m < field.Columns; m++)
            {
                atPicks[p, m] = field[picks[p].Column, m] * deviation / picks[p].Deviation;
            }
        }

        DenseMatrix modes = field.Transposed.Copy();
        new DenseCholesky(atPicks.Gram(), 1, [.. Enumerable.Repeat(1.0, field.Columns)]).SolveLower(modes);
        return modes.Transposed.Copy();
    }

    private void AddZone(int index)
    {
        FractureZone zone = Structure.Zones[index];
        (int offset, int logHalfWidth, int drift, int level, int kept, int logTop, int logBottom) = Index.OfZone(index);
        (double sin, double cos) = Math.SinCos(zone.Normal);
        DenseMatrix along = DenseMatrix.Zeros(_columns.Count, 1);
        for (int c = 0; c < _columns.Count; c++)
        {
            (double u, double v) = (_columns.Places[c].U - zone.U, _columns.Places[c].V - zone.V);
            (_mean[c, offset], along[c, 0]) = ((u * cos) + (v * sin), (v * cos) - (u * sin));
        }

        // It could have lain anywhere, so its place costs it that much evidence.
        double extent = _mean.ColumnAt(offset).Max() - _mean.ColumnAt(offset).Min();
        Add(new Term($"{zone.Name} place", offset, _uniform, extent / 3, Doubt.Geometry));
        Add(new Term($"{zone.Name} strike", offset, along, _columns.Is3D ? 0.5 : 0, Doubt.Geometry));

        // One to five spacings wide, within about 25° of the vertical, and reaching about as deep as the readings see, or deeper
        Uniform($"{zone.Name} width", logHalfWidth, new Belief(Math.Log(1.1 * _columns.Spacing), 0.5), Doubt.Geometry);
        Uniform($"{zone.Name} dip", drift, new Belief(0, 0.4), Doubt.Geometry);
        Uniform($"{zone.Name} top", logTop, new Belief(Math.Log(zone.Top), 0.5), Doubt.Geometry);
        Uniform($"{zone.Name} bottom", logBottom, new Belief(Math.Log(1.8 * _columns.SeenDepth), 0.5), Doubt.Geometry);
        Uniform($"{zone.Name} level", level, new Belief(zone.LogResistivity, 0.7), Doubt.Resolution);
        Uniform($"{zone.Name} kept", kept, new Belief(0.25, 0.2), Doubt.Resolution);
    }

    private void Uniform(string name, int trait, Belief belief, Doubt doubt)
    {
        for (int c = 0; c < _columns.Count; c++)
        {
            _mean[c, trait] = belief.Mean;
        }

        Add(new Term(name, trait, _uniform, belief.Deviation, doubt) { Mean = belief.Mean });
    }

    private void Add(Term term)
    {
        if (term.Deviation > 0)
        {
            _terms.Add(term with { First = Unknowns });
            Unknowns += term.Count;
        }
    }
}
