namespace ResInv.Core.Hydro;

/// <summary>How the Monte Carlo draws a value between its bounds.</summary>
public enum Distribution
{
    /// <summary>Most likely at the best value, and falling linearly to each bound.</summary>
    Triangular,

    /// <summary>Equally likely anywhere.</summary>
    Uniform,

    /// <summary>Equally likely in each decade.</summary>
    LogUniform,
}

/// <summary>A best value and the range in which the true one lies. A plain number converts to one without a range.</summary>
/// <param name="Value">The best value.</param>
/// <param name="Min">The least plausible value.</param>
/// <param name="Max">The greatest plausible value.</param>
/// <param name="Distribution">How values between them are drawn.</param>
public readonly record struct RangedValue(double Value, double Min, double Max, Distribution Distribution = Distribution.Triangular)
{
    internal bool HasRange => Max > Min;

    /// <summary>A value that is known exactly.</summary>
    public static implicit operator RangedValue(double value) => new(value, value, value);

    /// <summary>A uniform range, whose middle is the best value.</summary>
    public static RangedValue Between(double min, double max) => new((min + max) / 2, min, max, Distribution.Uniform);

    /// <summary>The value below which a share of the draws lies.</summary>
    internal double Quantile(double share) =>
        Distribution switch
        {
            Distribution.Uniform => Min + (share * (Max - Min)),
            Distribution.LogUniform => Min * Math.Pow(Max / Min, share),
            _ when share * (Max - Min) < Value - Min => Min + Math.Sqrt(share * (Max - Min) * (Value - Min)),
            _ => Max - Math.Sqrt((1 - share) * (Max - Min) * (Max - Value)),
        };

    /// <summary>Where a value lies: −1 at the minimum, 0 at the best value and 1 at the maximum.</summary>
    internal double Position(double value) =>
        value > Value && Max > Value ? (value - Value) / (Max - Value)
        : value < Value && Min < Value ? (value - Value) / (Value - Min)
        : 0;

    /// <summary>The product of two quantities that are not negative.</summary>
    internal RangedValue Times(RangedValue other) =>
        new(
            Value * other.Value,
            Min * other.Min,
            Max * other.Max,
            !other.HasRange ? Distribution
                : !HasRange ? other.Distribution
                : Distribution.Triangular
        );

    internal RangedValue Reciprocal(double numerator) => new(numerator / Value, numerator / Max, numerator / Min, Distribution);
}
