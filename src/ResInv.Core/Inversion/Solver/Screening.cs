namespace ResInv.Core.Inversion;

/// <summary>
/// Finds the readings that no sensible earth fits. One that stands out is first only doubted: it still pulls on the model,
/// but no harder than an ordinary reading (Huber's weights). The many readings of a real body then pull the model to it
/// together, and are believed again; a wrong reading pulls alone. Those still doubted at the end are set aside.
/// </summary>
/// <param name="norm">Holds the readings' shares.</param>
/// <param name="errors">The stated relative errors.</param>
/// <param name="mostShare">The cap on the share of the readings set aside.</param>
internal sealed class Screening(DataNorm norm, double[] errors, double mostShare)
{
    /// <summary>The share of a reading set aside: too small to matter, yet its row of the Jacobian still predicts it.</summary>
    private const double AsideShare = 1e-8;

    /// <summary>Normal noise passes this many deviations once in 16,000 readings.</summary>
    private const double Deviations = 4;

    /// <summary>A smaller miss can come from the grid or from ground beside the line, however small the stated error.</summary>
    private const double LeastMiss = 0.1;

    /// <summary>A doubted reading pulls like one that misses by this many deviations.</summary>
    private const double DoubtedPull = 1.5;

    /// <summary>
    /// Readings are judged at this λ per unit of variance, where neighbouring cells differ by about half.
    /// A smoother earth would miss good readings too, and a rougher one would absorb wrong ones.
    /// </summary>
    private const double SensibleLambda = 3;

    /// <summary>
    /// No reading is doubted until one misses by this many deviations, or by this much in ln ρa. Real noise has long tails,
    /// and a survey with nothing worse in it keeps every reading.
    /// </summary>
    private const double GlaringDeviations = 8,
        GlaringMiss = 0.3;

    /// <summary>An early step misses the strongest anomalies by up to this many times the misfit that it aims at.</summary>
    private const double EarlyMiss = 1.5;

    /// <summary>A doubted reading that still misses by this many deviations, although it has pulled, stops pulling.</summary>
    private const double HopelessDeviations = 10;

    /// <summary>But only from the step that aims within this many deviations of a fit, which is the last but one.</summary>
    private const double NearDeviations = 4;

    /// <summary>New shares that change the misfit by less than this fraction wait for the next step.</summary>
    private const double SmallChange = 0.1;

    public int Cap => (int)(mostShare * errors.Length);

    /// <summary>Whether the time for doubting is over.</summary>
    public bool IsClosed { get; set; }

    /// <summary>Whether some reading is neither believed nor set aside.</summary>
    public bool HasDoubts => Array.Exists(norm.Shares, share => share is < 1 and > AsideShare);

    /// <summary>Judges every reading by what a step predicts for it.</summary>
    /// <param name="step">Solved with the present shares.</param>
    /// <param name="lambda">The step's λ.</param>
    /// <param name="aim">The χ² that the step aims at. Nothing stands out before it passes that by far.</param>
    /// <returns>New shares, or null if none changes; and whether they differ enough to solve the step again.</returns>
    public (double[]? Shares, bool Urgent) Judge(LinearStep step, double lambda, double aim)
    {
        if (Cap == 0 || IsClosed)
        {
            return (null, false);
        }

        // The step's own residuals cost nothing, and usually show that there is no case.
        double[] residuals = step.ResidualsAt(lambda);
        double scatter = Scatter(residuals),
            early = EarlyMiss * Math.Sqrt(aim),
            sensible = SensibleLambda * scatter * scatter;
        bool allBelieved = step.Readings == errors.Length;
        if (allBelieved && lambda > sensible && !AnyGlares(residuals, early))
        {
            return (null, false);
        }

        residuals = step.ResidualsAt(sensible);
        if (allBelieved && !AnyGlares(residuals, early))
        {
            return (null, false);
        }

        scatter = Scatter(residuals);
        double[] shares = FullShares();
        foreach (int d in StandingOut(residuals, Math.Max(scatter, early)))
        {
            bool hopeless =
                !norm.Believes(d) && Size(residuals, d) > HopelessDeviations * scatter && Math.Sqrt(aim) < NearDeviations * scatter;
            shares[d] = hopeless ? AsideShare : DoubtedPull * scatter / Size(residuals, d);
        }

        double change = 0;
        for (int d = 0; d < shares.Length; d++)
        {
            change += Math.Abs(shares[d] - (norm.Believes(d) ? 1 : norm.Shares[d])) * Math.Pow(Size(residuals, d), 2);
        }

        return (shares, change > SmallChange * shares.Length * Math.Max(aim, scatter * scatter));
    }

    /// <summary>Sets aside the doubted readings that the model still misses, and believes the others.</summary>
    public void Close(double[] residuals)
    {
        double[] shares = FullShares();
        foreach (int d in StandingOut(residuals, Scatter(residuals)))
        {
            shares[d] = norm.Believes(d) ? 1 : AsideShare;
        }

        (norm.Shares, IsClosed) = (shares, true);
    }

    /// <summary>Believes again the readings set aside that the model has come to explain without them.</summary>
    public void Readmit(double[] residuals)
    {
        double scatter = Scatter(residuals);
        for (int d = 0; d < norm.Shares.Length; d++)
        {
            norm.Shares[d] = StandsOut(residuals, d, scatter) ? norm.Shares[d] : 1;
        }
    }

    private double[] FullShares()
    {
        double[] shares = new double[errors.Length];
        Array.Fill(shares, 1);
        return shares;
    }

    // The bulk's deviation in units of the errors in force. An estimate of those may be inflated by the very readings sought,
    // so where they are assumed it can be as small as the assumption.
    private double Scatter(double[] residuals) => Math.Max(Noise.RobustScale(norm.Believed(residuals)), Math.Min(1, 1 / norm.NoiseScale));

    private double Size(double[] residuals, int d) => Math.Abs(residuals[d]) / norm.ErrorScale(d);

    private bool StandsOut(double[] residuals, int d, double scatter) =>
        Size(residuals, d) > Deviations * (norm.IsAssumed(d) ? scatter : Math.Max(1, scatter))
        && Math.Abs(residuals[d]) * errors[d] > LeastMiss;

    private bool AnyGlares(double[] residuals, double early)
    {
        double scatter = Scatter(residuals);
        return StandingOut(residuals, Math.Max(scatter, early))
            .Exists(d => Size(residuals, d) > GlaringDeviations * scatter || Math.Abs(residuals[d]) * errors[d] > GlaringMiss);
    }

    // The furthest first, up to the cap
    private List<int> StandingOut(double[] residuals, double scatter)
    {
        List<int> found = [];
        for (int d = 0; d < residuals.Length; d++)
        {
            if (StandsOut(residuals, d, scatter))
            {
                found.Add(d);
            }
        }

        if (found.Count > Cap)
        {
            found.Sort((p, q) => Size(residuals, q).CompareTo(Size(residuals, p)));
            found.RemoveRange(Cap, found.Count - Cap);
        }

        return found;
    }
}
