using ResInv.Core.Surveys;

namespace ResInv.Core.Anisotropy;

/// <summary>
/// Isotropic ground with one long body in it: a cover, the rock, and under the cover a body with two sloping sides and a floor.
/// It is a channel, a dyke or a ridge, and with one side far away a step or a contact.
/// </summary>
internal sealed class LongBody
{
    /// <summary>
    /// The unknowns: logarithms of the rock's resistivity, of the cover's and the body's over it, of the cover's thickness and of
    /// the floor's depth; where the sides reach the surface; how far they move inwards per unit of depth; the strike in radians.
    /// Lengths are in units of <see cref="Radius"/>.
    /// </summary>
    public const int Rock = 0,
        Cover = 1,
        Fill = 2,
        Thickness = 3,
        Floor = 4,
        Left = 5,
        Right = 6,
        Slope = 7,
        Strike = 8;

    private static readonly double[] Uniform = SectionSolver.Solve(Conductivity(new double[Strike + 1]));

    private readonly Survey _survey;
    private readonly (double X, double Y) _centre;

    // The section does not depend on the strike, nor the pairs on the section.
    private readonly List<(double[] Shape, double[] Table)> _solved = [];
    private readonly Dictionary<double, List<Term>> _terms = [];

    public LongBody(Survey survey)
    {
        Electrode[] used =
        [
            .. survey.Readings.SelectMany(r => (int[])[r.A, r.B, r.M, r.N]).Where(e => e >= 0).Select(e => survey.Electrodes[e]),
        ];
        (_survey, _centre) = (survey, ((used.Min(e => e.X) + used.Max(e => e.X)) / 2, (used.Min(e => e.Y) + used.Max(e => e.Y)) / 2));
        Radius = used.Max(e => double.Hypot(e.X - _centre.X, e.Y - _centre.Y));
    }

    /// <summary>The electrodes' greatest distance from their centre, in metres.</summary>
    public double Radius { get; }

    /// <summary>The readings' resistances in ohms.</summary>
    public double[] Resistances(double[] x)
    {
        double[] table = Section(x),
            resistances = new double[_survey.Readings.Count];
        foreach (Term term in Terms(x[Strike]))
        {
            resistances[term.Reading] += Math.Exp(x[Rock]) * term.Scale * term.Potential(table);
        }

        return resistances;
    }

    // A cell that a boundary crosses takes a share of each side, so that the readings change smoothly with the unknowns.
    private static double[,] Conductivity(double[] x)
    {
        (double[] across, double[] down) = (SectionSolver.Across, SectionSolver.Down);
        double[,] sigma = new double[across.Length - 1, down.Length - 1];
        double cover = Math.Exp(-x[Cover]),
            thickness = Math.Exp(x[Thickness]),
            floor = thickness + Math.Exp(x[Floor]);
        for (int k = 0; k < down.Length - 1; k++)
        {
            double height = down[k + 1] - down[k];
            double covered = Math.Clamp((thickness - down[k]) / height, 0, 1),
                filled = Math.Clamp((floor - down[k]) / height, 0, 1) - covered;
            double inwards = x[Slope] * (down[k] + (height / 2)),
                blur = x[Slope] * height;
            for (int i = 0; i < across.Length - 1; i++)
            {
                double middle = (across[i] + across[i + 1]) / 2,
                    width = double.Hypot(across[i + 1] - across[i], blur);
                double inside = Math.Max(0, Beyond((middle - x[Left] - inwards) / width) - Beyond((middle - x[Right] + inwards) / width));
                sigma[i, k] = (covered * cover) + (filled * Math.Exp(-inside * x[Fill])) + (1 - covered - filled);
            }
        }

        return sigma;

        static double Beyond(double widths) => (1 + double.SinPi(Math.Clamp(widths / 1.5, -0.5, 0.5))) / 2;
    }

    private double[] Section(double[] x)
    {
        double[] shape = x[Cover..Strike];
        if (_solved.Find(known => known.Shape.SequenceEqual(shape)).Table is not { } table)
        {
            // Enough to hold all the points of one Jacobian
            _solved.RemoveRange(0, _solved.Count > Strike ? 1 : 0);
            _solved.Add((shape, table = SectionSolver.Solve(Conductivity(x))));
        }

        return table;
    }

    // Each pair is scaled so that uniform ground comes out exactly, which removes most of the grid's error.
    private List<Term> Terms(double strike)
    {
        if (_terms.TryGetValue(strike, out List<Term>? terms))
        {
            return terms;
        }

        var frame = new Frame(_centre.X, _centre.Y, Math.Cos(strike), -Math.Sin(strike));
        _terms[strike] = terms = [];
        for (int d = 0; d < _survey.Readings.Count; d++)
        {
            foreach ((int source, int at, int sign) in SurfaceReadings.Pairs(_survey.Readings[d]))
            {
                (Electrode from, Electrode to) = (_survey.Electrodes[source], _survey.Electrodes[at]);
                ((double U, double V) p, (double U, double V) q) = (frame.ToLocal(from.X, from.Y), frame.ToLocal(to.X, to.Y));
                Func<double[], double> potential = SectionSolver.Between(p.U / Radius, q.U / Radius, (p.V - q.V) / Radius);
                terms.Add(new Term(d, sign / (2 * Math.PI * from.DistanceTo(to)) / potential(Uniform), potential));
            }
        }

        return terms;
    }

    private sealed record Term(int Reading, double Scale, Func<double[], double> Potential);
}
