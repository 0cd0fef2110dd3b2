namespace ResInv.Core.Soundings;

/// <summary>Occam's inversion: the smoothest stack of thin, fixed layers that fits the readings to their errors.</summary>
internal static class SmoothFit
{
    private const int LayersPerDecade = 10;

    public static double[] Run(SoundingMisfit misfit)
    {
        double first = misfit.Shortest / 4,
            last = misfit.Longest / 2;
        int layers = Math.Clamp((int)(LayersPerDecade * Math.Log10(last / first)) + 2, 12, 40),
            target = misfit.Readings.Count;
        double[] depths = [0, .. Enumerable.Range(0, layers - 1).Select(i => first * Math.Pow(last / first, i / (layers - 2.0)))];
        double[] model = misfit.Model(
            new LayeredEarth(
                [.. Enumerable.Repeat(Math.Exp(misfit.MeanLog), layers)],
                [.. depths.Zip(depths.Skip(1), (top, bottom) => bottom - top)]
            )
        );
        (double[] lower, double[] upper) = misfit.Bounds(layers);
        Array.Copy(model, layers, lower, layers, layers - 1);
        Array.Copy(model, layers, upper, layers, layers - 1);

        double lambda = 10 * misfit.Errors.Sum(error => 1 / (error * error)),
            before = double.PositiveInfinity;
        for (int stage = 0; stage < 24; stage++, lambda /= 3)
        {
            model = Solve(model, lambda);
            double now = misfit.SumOfSquares(model),
                roughness = Enumerable.Range(1, layers - 1).Sum(i => Math.Pow(model[i] - model[i - 1], 2));
            if (now <= target)
            {
                return stage == 0 ? model : OnTarget(model, lambda, 3 * lambda);
            }

            // The errors are too small for these data: smoothing no longer holds the fit back, and less of it would only fit noise.
            if (stage > 3 && now > 0.9 * before && lambda * roughness < 0.25 * now)
            {
                break;
            }

            before = now;
        }

        return model;

        double[] OnTarget(double[] fitting, double fits, double misses)
        {
            for (int halving = 0; halving < 4; halving++)
            {
                double middle = Math.Sqrt(fits * misses);
                double[] trial = Solve(fitting, middle);
                (fitting, fits, misses) = misfit.SumOfSquares(trial) <= target ? (trial, middle, misses) : (fitting, fits, middle);
            }

            return fitting;
        }

        double[] Solve(double[] start, double weight) =>
            LeastSquares.Minimise(at => Penalised(at, Math.Sqrt(weight)), start, lower, upper, 3e-3, 15);

        Linearisation Penalised(double[] at, double root)
        {
            Linearisation system = misfit.Linearise(at);
            system.Rows.ForEach(row => Array.Clear(row, layers, layers - 1));
            for (int i = 1; i < layers; i++)
            {
                double[] row = new double[at.Length];
                (row[i], row[i - 1]) = (root, -root);
                system.Add(root * (at[i] - at[i - 1]), row);
            }

            return system;
        }
    }
}
