using System.Buffers;
using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ResInv.Formats.Output;

/// <summary>Writes and reads the values of a <see cref="JsonMap"/>. A number that is not finite becomes null.</summary>
internal static class Json
{
    /// <summary>The text is safe inside an HTML script element.</summary>
    public static string Write(object? value, bool indented = true)
    {
        // The relaxed encoder leaves "Ω·m" and names in any script readable, but also leaves "</script>".
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            WriteValue(writer, value);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan).Replace("<", "\\u003c", StringComparison.Ordinal);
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
    public static string Name(Enum member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString());

    private static object? Convert(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element
                .EnumerateObject()
                .Aggregate(new JsonMap(), (map, member) =>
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

    private static void WriteValue(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null:
            case double d when !double.IsFinite(d):
            case float f when !float.IsFinite(f):
                writer.WriteNullValue();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case Enum member:
                writer.WriteStringValue(Name(member));
                break;
            case double number:
                writer.WriteNumberValue(number);
                break;
            case float number:
                writer.WriteNumberValue(number);
                break;
            case int or long or uint or ulong or short or byte or decimal:
                writer.WriteNumberValue(((IConvertible)value).ToDecimal(null));
                break;
            case JsonMap map:
                writer.WriteStartObject();
                foreach ((string key, object? item) in map)
                {
                    writer.WritePropertyName(key);
                    WriteValue(writer, item);
                }

                writer.WriteEndObject();
                break;
            case IEnumerable items:
                writer.WriteStartArray();
                foreach (object? item in items)
                {
                    WriteValue(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                throw new ArgumentException($"A {value.GetType()} has no JSON form.", nameof(value));
        }
    }
}
