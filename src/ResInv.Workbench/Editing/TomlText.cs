using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace ResInv.Workbench.Editing;

/// <summary>Values as TOML spells them.</summary>
internal static class TomlText
{
    public static string Key(string key) => key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? key : Of(key);

    public static string Of(object value) =>
        value switch
        {
            string text => $"\"{string.Concat(text.Select(Escaped))}\"",
            bool flag => flag ? "true" : "false",
            double.PositiveInfinity => Of("inf"),
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            Enum member => Of(JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString())),
            ITuple pair => Of(new[] { pair[0], pair[1] }),
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Of))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    /// <summary>The same as a user would type it into a field.</summary>
    public static string Typed(object? value) =>
        value switch
        {
            null => "",
            string text => text,
            _ => Of(value).Trim('[', ']', '"').Replace(" ", "", StringComparison.Ordinal),
        };

    private static string Escaped(char c) =>
        c is '"' or '\\' ? $"\\{c}"
        : char.IsControl(c) ? $"\\u{(int)c:X4}"
        : c.ToString();
}
