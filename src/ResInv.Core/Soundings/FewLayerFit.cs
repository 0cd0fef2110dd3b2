namespace ResInv.Core.Soundings;

/// <summary>
/// Fits a few layers, free in thickness and resistivity. The misfit has local minima, so each count is tried from many starts.
/// </summary>
internal sealed class FewLayerFit(SoundingMisfit misfit, double[] smooth)
{
    private const int MostChosen = 7;

    // The standard deviation of ln ρ about the curve's mean, in the prior that picks among equivalent models
    private const double PriorSpread = 2;

    /// <summary>
    /// The best model with a given count of layers, or else with the count that the Bayesian information criterion prefers.
    /// </summary>
    public double[] Run(int? layers)
    {
        int readings = misfit.Readings.Count,
            spacings = misfit.Readings.Select(r => (r.HalfAb, r.HalfMn)).Distinct().Count();
        int most = layers
            ?? Math.Clamp((spacings - misfit.JumpCount - 1) / 2, Math.Min(2, (spacings - misfit.JumpCount + 1) / 2), MostChosen);
        LayeredEarth simplest = misfit.Known?.Start(misfit.Earth(smooth)) ?? new LayeredEarth([Math.Exp(misfit.MeanLog)], []);
        double[] model = Polish(misfit.Model(simplest, smooth), 1e-9, 50),
            chosen = model;
        for (int count = simplest.Count + 1; count <= most && (layers is not null || count <= misfit.LayersOf(chosen) + 2); count++)
        {
            double[][] trials = [.. Splits(model).Append(Blocked(count)).Select(start => Polish(start, 1e-3, 25)).OrderBy(Score).Take(2)];
            model = trials.Select(trial => Polish(trial, 1e-7, 200)).MinBy(Score)!;
            chosen = layers is not null || Criterion(model) < Criterion(chosen) ? model : chosen;
        }

        return chosen;

        // −2 ln L + p ln n, with the errors scaled up where the data scatter more than they say
        double Criterion(double[] candidate)
        {
            double sum = misfit.SumOfSquares(candidate);
            return (sum <= readings ? sum : readings * (1 + Math.Log(sum / readings))) + (candidate.Length * Math.Log(readings));
        }
    }

    private double Score(double[] model) =>
        (misfit.Readings.Count * Math.Log(misfit.SumOfSquares(model) + 1e-12))
        + model.Take(misfit.LayersOf(model)).Sum(log => Math.Pow((log - misfit.MeanLog) / PriorSpread, 2));

    // Along a valley of equivalence noise drives a layer to a film of absurd resistivity. A weak prior stops that;
    // its weight is the misfit per reading, so it leaves exact data unbiased.
    private double[] Polish(double[] model, double tolerance, int iterations)
    {
        int layers = misfit.LayersOf(model);
        (double[] lower, double[] upper) = misfit.Bounds(layers);
        for (
            double weight = Weight(), before = double.PositiveInfinity;
            weight < 0.8 * before && before > 1e-7;
            (before, weight) = (weight, Weight())
        )
        {
            model = LeastSquares.Minimise(at => WithPrior(at, weight), model, lower, upper, tolerance, iterations);
        }

        return model;

        double Weight() => Math.Sqrt(misfit.SumOfSquares(model) / misfit.Readings.Count) / PriorSpread;

        Linearisation WithPrior(double[] at, double weight)
        {
            Linearisation system = misfit.Linearise(at);
            for (int i = 0; i < layers; i++)
            {
                double[] row = new double[at.Length];
                row[i] = weight;
                system.Add(weight * (at[i] - misfit.MeanLog), row);
            }

            return system;
        }
    }

    // Each layer cut in two, with either part the more resistive
    private IEnumerable<double[]> Splits(double[] model)
    {
        LayeredEarth earth = misfit.Earth(model);
        for (int i = 0; i < earth.Count; i++)
        {
            double[] rho = earth.Resistivities,
                h = earth.Thicknesses;
            double[] cut =
                i < h.Length
                    ? [.. h[..i], h[i] / 3, 2 * h[i] / 3, .. h[(i + 1)..]]
                    : [.. h, Math.Sqrt(Math.Max(earth.Top(i), misfit.Shortest / 3) * misfit.Longest / 2)];
            yield return misfit.Model(new LayeredEarth([.. rho[..i], rho[i] * 1.5, rho[i] / 1.5, .. rho[(i + 1)..]], cut), model);
            yield return misfit.Model(new LayeredEarth([.. rho[..i], rho[i] / 1.5, rho[i] * 1.5, .. rho[(i + 1)..]], cut), model);
        }
    }

    // The smooth model with its most alike neighbours merged (Ward's rule) until few are left
    private double[] Blocked(int layers)
    {
        LayeredEarth earth = misfit.Earth(smooth);
        List<(double Log, int Members, double Thickness)> blocks =
        [
            .. Enumerable.Range(0, earth.Count).Select(i => (smooth[i], 1, earth.Thicknesses.ElementAtOrDefault(i))),
        ];
        while (blocks.Count > layers)
        {
            int i = Enumerable
                .Range(0, blocks.Count - 1)
                .MinBy(k => Math.Pow(blocks[k].Log - blocks[k + 1].Log, 2) / ((1.0 / blocks[k].Members) + (1.0 / blocks[k + 1].Members)));
            int members = blocks[i].Members + blocks[i + 1].Members;
            blocks[i] = (
                ((blocks[i].Log * blocks[i].Members) + (blocks[i + 1].Log * blocks[i + 1].Members)) / members,
                members,
                blocks[i].Thickness + blocks[i + 1].Thickness
            );
            blocks.RemoveAt(i + 1);
        }

        return misfit.Model(
            new LayeredEarth([.. blocks.Select(b => Math.Exp(b.Log))], [.. blocks.SkipLast(1).Select(b => b.Thickness)]),
            smooth
        );
    }
}
