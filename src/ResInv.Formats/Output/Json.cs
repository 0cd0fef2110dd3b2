using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ResInv.Formats.Output;

/// <summary>
/// Writes and reads the values of a <see cref="JsonMap"/>. A number that is not finite becomes null. Writing does
/// without System.Text.Json, whose start-up would be a noticeable share of a line's inversion.
/// </summary>
internal static class Json
{
    /// <summary>The text is safe inside an HTML script element.</summary>
    public static string Write(object? value, bool indented = true)
    {
        var text = new StringBuilder();
        Append(text, value, indented ? 0 : -1);
        return text.ToString();
    }

    public static void Save(string path, JsonMap map) => File.WriteAllText(path, Write(map) + "\n");

    /// <summary>Reads an object. Numbers come back as doubles, and sequences as lists.</summary>
    /// <exception cref="JsonException">The text is not a JSON object.</exception>
    public static JsonMap Parse(string text)
    {
        using var document = JsonDocument.Parse(text);
        return Convert(document.RootElement) as JsonMap ?? throw new JsonException("The text is not a JSON object.");
    }

    /// <summary>An enum's member in snake case.</summary>
    public static string Name(Enum member)
    {
        var name = new StringBuilder();
        foreach (char c in member.ToString())
        {
            name.Append(char.IsUpper(c) && name.Length > 0 ? "_" : "").Append(char.ToLowerInvariant(c));
        }

        return name.ToString();
    }

    private static object? Convert(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().Aggregate(new JsonMap(), (map, member) =>
        {
            map[member.Name] = Convert(member.Value);
            return map;
        }),
        JsonValueKind.Array => element.EnumerateArray().Select(Convert).ToList(),
        JsonValueKind.String => element.GetString(),
        JsonValueKind.Number => element.GetDouble(),
        JsonValueKind.Null => null,
        _ => element.GetBoolean(),
    };

    // A negative depth means no white space.
    private static void Append(StringBuilder text, object? value, int depth)
    {
        int inner = depth < 0 ? depth : depth + 1;
        bool any = false, broken = false;
        switch (value)
        {
            case null:
            case double d when !double.IsFinite(d):
            case float f when !float.IsFinite(f):
                text.Append("null");
                break;
            case string s:
                Quote(text, s);
                break;
            case bool b:
                text.Append(b ? "true" : "false");
                break;
            case Enum member:
                Quote(text, Name(member));
                break;
            case double or float or int or long or uint or ulong or short or byte or decimal:
                text.Append(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture));
                break;
            case JsonMap map:
                text.Append('{');
                foreach ((string key, object? item) in map)
                {
                    Break(text.Append(any ? "," : ""), inner);
                    Quote(text, key);
                    Append(text.Append(depth < 0 ? ":" : ": "), item, inner);
                    any = true;
                }

                Break(text, any ? depth : -1).Append('}');
                break;
            case IEnumerable items:
                text.Append('[');
                foreach (object? item in items)
                {
                    broken |= item is IEnumerable;
                    text.Append(!any ? "" : broken || depth < 0 ? "," : ", ");
                    Append(Break(text, broken ? inner : -1), item, inner);
                    any = true;
                }

                Break(text, broken ? depth : -1).Append(']');
                break;
            default:
                throw new ArgumentException($"A {value.GetType()} has no JSON form.", nameof(value));
        }
    }

    private static StringBuilder Break(StringBuilder text, int depth) => depth < 0 ? text : text.Append('\n').Append(' ', 2 * depth);

    private static void Quote(StringBuilder text, string value)
    {
        text.Append('"');
        for (int i = 0; i < value.Length; i++)
        {
            char c = value[i];
            bool broken = char.IsSurrogate(c) && !char.IsSurrogatePair(value, i) && !(i > 0 && char.IsSurrogatePair(value, i - 1));
            _ = c switch
            {
                '"' or '\\' => text.Append('\\').Append(c),
                < ' ' or '<' or '\u2028' or '\u2029' => text.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture)),
                _ => text.Append(broken ? '\uFFFD' : c),
            };
        }

        text.Append('"');
    }
}
