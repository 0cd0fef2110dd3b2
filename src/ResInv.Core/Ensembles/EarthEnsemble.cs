namespace ResInv.Core.Ensembles;

/// <summary>Equally likely earths, each of which fits a survey's readings and what is known of the site.</summary>
/// <param name="Columns">Where their profiles stand.</param>
/// <param name="Fits">The structures that were tried.</param>
/// <param name="Members">The earths.</param>
internal sealed record EarthEnsemble(Columns Columns, IReadOnlyList<WeighedFit> Fits, IReadOnlyList<Member> Members)
{
    public StructureFit Best => Fits.MaxBy(fit => fit.Probability)!.Fit;

    /// <summary>The members' earths, in order.</summary>
    public IReadOnlyList<Earth> Earths { get; } = [.. Members.Select(member => member.Earth)];

    /// <summary>The members' mean χ², by the readings' stated errors.</summary>
    public double Chi2 => Members.Average(member => member.Chi2 * Math.Pow(member.Fit.Scales.Noise, 2));

    /// <summary>The probability of the structures of some kind.</summary>
    public double ProbabilityOf(Func<StructureFit, bool> kind) => Fits.Where(fit => kind(fit.Fit)).Sum(fit => fit.Probability);

    /// <summary>A boundary's depths in metres, by earth and then by column; null unless every earth has it.</summary>
    public double[][]? DepthsOf(string boundary) =>
        Earths.All(earth => earth.Structure.IndexOf(boundary) >= 0)
            ? [.. Earths.Select(earth => earth.DepthsOf(boundary, Columns)!)]
            : null;

    /// <summary>
    /// The mean and the variance of ln ρ at each of some places, which are in the user's coordinates and metres below the ground.
    /// </summary>
    public (double Mean, double Variance)[] LogResistivities(IReadOnlyList<(double X, double Y, double Depth)> places)
    {
        int[] columns = [.. places.Select(place => Columns.At(place.X, place.Y))];
        double[] sums = new double[places.Count],
            squares = new double[places.Count];
        foreach (Earth earth in Earths)
        {
            var profile = new Profile(earth.Structure, Columns);
            for (int p = 0; p < places.Count; p++)
            {
                double value = (p > 0 && columns[p] == columns[p - 1] ? profile : profile.Load(earth, columns[p])).LogResistivity(
                    places[p].Depth
                );
                (sums[p], squares[p]) = (sums[p] + value, squares[p] + (value * value));
            }
        }

        return
        [
            .. sums.Zip(squares, (sum, square) =>
                (sum / Earths.Count, Math.Max(0, (square / Earths.Count) - Math.Pow(sum / Earths.Count, 2)))
            ),
        ];
    }
}
