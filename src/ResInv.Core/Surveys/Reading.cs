namespace ResInv.Core.Surveys;

/// <summary>
/// One measurement. Electrodes are indices into <see cref="Survey.Electrodes"/>, or <see cref="Remote"/>. An unknown value is NaN.
/// </summary>
/// <param name="A">The electrode where current enters.</param>
/// <param name="B">The electrode where current leaves.</param>
/// <param name="M">The positive potential electrode.</param>
/// <param name="N">The negative potential electrode.</param>
public readonly record struct Reading(int A, int B, int M, int N)
{
    /// <summary>Stands for an electrode at infinity.</summary>
    public const int Remote = -1;

    /// <summary>(V_M − V_N) / I in ohms, with its sign.</summary>
    public double Resistance { get; init; } = double.NaN;

    /// <summary>The standard error, as a fraction of the resistance.</summary>
    public double RelativeError
    {
        get;
        init => (field, ErrorIsAssumed) = (value, false);
    } = double.NaN;

    /// <summary>Whether <see cref="RelativeError"/> only stands in for an unknown error, which an inversion then estimates.</summary>
    internal bool ErrorIsAssumed { get; init; }

    /// <summary>The instrument's spread between stacks, as a fraction. It serves as a filter, and understates the true error.</summary>
    public double StackingError { get; init; } = double.NaN;

    /// <summary>The apparent resistivity that the file states, in Ω·m, for the geometry typed into the instrument.</summary>
    public double ReportedResistivity { get; init; } = double.NaN;

    /// <summary>The induced polarisation; null if none was measured. Exchanging two electrodes leaves it as it is.</summary>
    public IpValue? Ip { get; init; }

    /// <summary>The reading's line in its file, from 1; 0 if it has none.</summary>
    public int Line { get; init; }

    /// <summary>One standard deviation of the logarithm of its correction for anisotropy; 0 if it has none, or that is unknown.</summary>
    internal double CorrectionDeviation { get; init; }

    /// <summary>Which of <see cref="Survey.Files"/> holds it, where there are several.</summary>
    internal int FileIndex { get; init; }

    /// <summary>The electrode of a role: 0 to 3 for A, B, M and N.</summary>
    internal int this[int role] =>
        role switch
        {
            0 => A,
            1 => B,
            2 => M,
            _ => N,
        };

    /// <summary>Whether there is a current and a potential electrode on the ground, and no electrode serves twice.</summary>
    internal bool IsQuadrupole => A != B && M != N && (A == Remote || (A != M && A != N)) && (B == Remote || (B != M && B != N));

    /// <summary>
    /// Completes a magnitude with its phase angle in mrad, which is negative for a lag. Half a turn is a negative resistance.
    /// </summary>
    internal Reading WithImpedancePhase(double angle, IpTiming timing)
    {
        const double HalfTurn = 1000 * Math.PI;
        bool reversed = Math.Abs(angle) > HalfTurn / 2;
        double lag = reversed ? Math.CopySign(HalfTurn, angle) - angle : -angle;
        return this with
        {
            Resistance = reversed ? -Resistance : Resistance,
            Ip = IpValue.Of(Surveys.IpKind.Phase, lag, double.NaN, timing),
        };
    }

    /// <summary>The same reading with the electrode of a role at infinity.</summary>
    internal Reading WithRemote(int role) =>
        this with
        {
            A = role == 0 ? Remote : A,
            B = role == 1 ? Remote : B,
            M = role == 2 ? Remote : M,
            N = role == 3 ? Remote : N,
        };
}
