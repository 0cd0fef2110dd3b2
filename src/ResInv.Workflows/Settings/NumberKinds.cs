using System.Globalization;
using ResInv.Core;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

/// <summary>A typed number, which is read as those in files are.</summary>
internal static class TypedNumber
{
    public static double Parse(string text, Func<string, Exception> refuse) =>
        Numbers.TryParse(text, DecimalMarks.None, out double value) ? value
        : Numbers.IsNumber(text)
            ? throw refuse($"is '{text}', where the comma could be a decimal mark or group thousands. Write {Readings(text)}.")
        : throw refuse($"takes a number, not '{text}'.");

    /// <summary>Commas part the numbers, unless semicolons do, which leaves the comma free as a decimal mark.</summary>
    public static double[] ParseList(string text, Func<string, Exception> refuse) =>
        Array.ConvertAll(text.Split(text.Contains(';', StringComparison.Ordinal) ? ';' : ','), part => Parse(part, refuse));

    public static string Show(double value) =>
        value
            .ToString("G12", CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace("E-0", "e-", StringComparison.Ordinal)
            .Replace('E', 'e');

    public static string? Outside(double value, double least, double most) =>
        value >= least && value <= most ? null
        : value <= 0 && least > 0 && most < int.MaxValue ? $"must be positive, from {Show(least)} to {Show(most)}, not {Show(value)}."
        : most is int.MaxValue or double.PositiveInfinity ? $"must be at least {Show(least)}, not {Show(value)}."
        : $"must be from {Show(least)} to {Show(most)}, not {Show(value)}.";

    private static string Readings(string text) => $"{text.Replace(',', '.')} or {text.Replace(",", "", StringComparison.Ordinal)}";
}

internal sealed class NumberKind(string valueName, double least, double most) : Kind<double>(valueName)
{
    public bool IsFraction { get; init; }

    private bool IsLimit { get; init; }

    /// <summary>For a limit, which "inf" switches off.</summary>
    public NumberKind OrInfinite() => new(ValueName, least, most) { IsFraction = IsFraction, IsLimit = true };

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        IsLimit && words[0].ToUpperInvariant() is "INF" or "INFINITY" ? double.PositiveInfinity : TypedNumber.Parse(words[0], refuse);

    internal override object Read(TomlTable table, string key) =>
        IsLimit && table.IsText(key) && table.Text(key) == "inf" ? double.PositiveInfinity : table.Number(key)!.Value;

    internal override string? Complaint(object value) =>
        (double)value switch
        {
            double.PositiveInfinity when IsLimit => null,
            > 1 and <= 100 and double percent when IsFraction =>
                $"is a fraction (0.03 for 3 %), but {TypedNumber.Show(percent)} looks like a per cent. "
                    + $"Write {TypedNumber.Show(percent / 100)}.",
            1 when IsFraction && !IsLimit => "is a fraction below 1, such as 0.03 for 3 %, not 1.",
            double number => TypedNumber.Outside(number, least, most),
        };

    internal override object Fingerprint(object value) => ((double)value).ToString("R", CultureInfo.InvariantCulture);
}

internal sealed class IntegerKind(string valueName, int least, int most) : Kind<int>(valueName)
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse)
    {
        double value = TypedNumber.Parse(words[0], refuse);
        return !double.IsInteger(value) ? throw refuse($"must be a whole number, not {words[0]}.")
            : TypedNumber.Outside(value, least, most) is { } complaint
                ? throw refuse(value > int.MaxValue ? $"is too large at {words[0]}." : complaint)
            : (int)value;
    }

    internal override object Read(TomlTable table, string key) => table.Integer(key, least, most)!.Value;

    internal override string? Complaint(object value) => TypedNumber.Outside((int)value, least, most);
}

internal sealed class NumbersKind(string valueName) : Kind<double[]>(valueName)
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        TypedNumber.ParseList(words[0], _ => refuse($"takes numbers with commas between them, as {ValueName}, not '{words[0]}'."));

    internal override object Read(TomlTable table, string key) => table.Numbers(key)!;
}

internal sealed class PairKind(string valueName, int wordCount) : Kind<(double, double)>(valueName)
{
    public override int Words => wordCount;

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse)
    {
        double[] numbers =
            words.Count == 1 ? TypedNumber.ParseList(words[0], _ => Unfit()) : [.. words.Select(word => TypedNumber.Parse(word, refuse))];
        return numbers is [double first, double second] ? (first, second) : throw Unfit();

        Exception Unfit() => refuse($"takes two numbers, as {ValueName}, not '{string.Join(' ', words)}'.");
    }

    internal override object Read(TomlTable table, string key)
    {
        double[] numbers = table.Numbers(key, 2)!;
        return (numbers[0], numbers[1]);
    }

    internal override object Fingerprint(object value)
    {
        (double first, double second) = ((double, double))value;
        return new[] { first, second };
    }
}

internal sealed class ElectrodesKind() : Kind<IReadOnlyList<int>>("N,N")
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        words[0]
            .Split(',')
            .SelectMany(text =>
                ExclusionFile.Electrodes(text) ?? throw refuse($"takes electrode numbers from 1, such as 10-14,31, not '{text}'.")
            )
            .ToArray();

    internal override object Read(TomlTable table, string key) =>
        (table.Find(key) as List<object> ?? [table.Find(key)!])
            .SelectMany(item =>
                (IEnumerable<int>)Parse([Convert.ToString(item, CultureInfo.InvariantCulture)!], complaint => table.Error(key, complaint))
            )
            .ToArray();

    internal override object Fingerprint(object value) => string.Join(',', (IReadOnlyList<int>)value);
}

internal sealed class MemoryKind() : Kind<long>("SIZE")
{
    /// <summary>Even a line of a dozen electrodes needs more.</summary>
    private const long LeastBytes = 1_000_000;

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse)
    {
        string text = words[0].Trim(),
            number = text.TrimEnd("KMGTIBkmgtib".ToCharArray());
        double value = Numbers.IsNumber(number) ? TypedNumber.Parse(number, refuse) : double.NaN;
        return MemorySize.Parse(value.ToString("R", CultureInfo.InvariantCulture) + text[number.Length..])
            ?? throw refuse($"takes a size with its unit, such as 4GB or 500MB, not '{text}'.");
    }

    internal override object Read(TomlTable table, string key) => Parse([table.Text(key)!], complaint => table.Error(key, complaint));

    internal override string? Complaint(object value) => (long)value < LeastBytes ? $"must be at least 1 MB, not {value} bytes." : null;
}
