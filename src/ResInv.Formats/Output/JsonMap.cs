using System.Collections;

namespace ResInv.Formats.Output;

/// <summary>
/// A JSON object whose keys keep their order. A value is null, a string, a bool, a number, an enum (written in snake
/// case), another map, or a sequence of these.
/// </summary>
/// <example><code>new JsonMap { ["chi2"] = 1.02, ["sides"] = sides.Select(s => new JsonMap { ["side_m"] = s.Side }) }.ToString()</code></example>
internal sealed class JsonMap : IEnumerable<KeyValuePair<string, object?>>
{
    private readonly Dictionary<string, object?> _values = [];
    private readonly List<string> _keys = [];

    public int Count => _keys.Count;

    /// <summary>A missing key reads as null.</summary>
    public object? this[string key]
    {
        get => _values.TryGetValue(key, out object? value) ? value : null;
        set
        {
            if (!_values.ContainsKey(key))
            {
                _keys.Add(key);
            }

            _values[key] = value;
        }
    }

    /// <summary>Copies in another map's keys, and returns this map.</summary>
    public JsonMap With(JsonMap? other)
    {
        foreach (string key in other?._keys ?? [])
        {
            this[key] = other![key];
        }

        return this;
    }

    /// <summary>NaN if the key holds no number.</summary>
    public double Number(string key) =>
        this[key] switch
        {
            double d => d,
            int i => i,
            long l => l,
            float f => f,
            _ => double.NaN,
        };

    /// <summary>Empty if the key holds no text.</summary>
    public string Text(string key) =>
        this[key] switch
        {
            string text => text,
            Enum member => Json.Name(member),
            _ => "",
        };

    /// <summary>Empty if the key holds no map.</summary>
    public JsonMap Map(string key) => this[key] as JsonMap ?? [];

    /// <summary>The items of a sequence that are of one type.</summary>
    public List<T> List<T>(string key) => this[key] is IEnumerable items and not string ? [.. items.OfType<T>()] : [];

    /// <summary>The indented JSON text.</summary>
    public override string ToString() => Json.Write(this);

    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator()
    {
        foreach (string key in _keys)
        {
            yield return new(key, _values[key]);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
