using System.CommandLine;
using System.Globalization;
using ResInv.Core;

namespace ResInv.Cli.Flags;

/// <summary>Options whose value is numbers with commas between them.</summary>
internal static class NumberList
{
    public static double[]? Read(ParseResult parsed, Option<string?> option) => parsed.GetValue(option) is not { } text ? null : Array.ConvertAll(text.Split(','), part =>
        double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number
        : throw new InvalidInputException($"{option.Name} takes numbers with commas between them, as {option.HelpName}, not '{text}'."));

    public static (double, double)? Pair(ParseResult parsed, Option<string?> option) => Read(parsed, option) switch
    {
        null => null,
        [double first, double second] => (first, second),
        _ => throw new InvalidInputException($"{option.Name} takes two numbers, as {option.HelpName}."),
    };
}
