using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

/// <summary>One number or several.</summary>
internal sealed class ValuesKind(string valueName) : Kind<IReadOnlyList<double>>(valueName)
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        new NumbersKind(ValueName).Parse(words, refuse);

    internal override object Read(TomlTable table, string key) =>
        table.IsArray(key) ? table.Numbers(key)! : (double[])[table.Number(key)!.Value];

    internal override string? Complaint(object value) =>
        value is IReadOnlyList<double> { Count: > 0 } numbers && numbers.All(double.IsFinite)
            ? null
            : "needs at least one number, and finite ones.";
}

/// <summary>A printed scale, as 1:500 or as 500.</summary>
internal sealed class PrintScaleKind() : Kind<double>("1:N")
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        TypedNumber.Parse(words[0] is ['1', ':' or '/', .. string rest] ? rest : words[0], _ =>
            refuse($"is written as 1:500, not '{words[0]}'.")
        );

    internal override object Read(TomlTable table, string key) =>
        table.IsText(key) ? Parse([table.Text(key)!], complaint => table.Error(key, complaint)) : table.Number(key)!.Value;

    internal override string? Complaint(object value) => TypedNumber.Outside((double)value, 1, 1e6);
}

/// <summary>Paths on the map, each as x, y, x, y and so on. The flag is repeated for each.</summary>
internal sealed class PathsKind() : Kind<IReadOnlyList<IReadOnlyList<double>>>("X,Y,X,Y,...")
{
    public override int Words => int.MaxValue;

    /// <summary>What is wrong with one path; null if nothing is.</summary>
    public static string? Fault(IReadOnlyList<double> path) =>
        path.Count < 4 || path.Count % 2 == 1 || !path.All(value => Math.Abs(value) < 1e9)
            ? "takes the x and y of two or more corners, such as 0,0,40,15."
        : Enumerable.Range(2, path.Count - 2).All(n => path[n] == path[n % 2]) ? "has no length."
        : null;

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        words.Select(word => (IReadOnlyList<double>)new NumbersKind(ValueName).Parse([word], refuse)).ToArray();

    internal override object Read(TomlTable table, string key) => new IReadOnlyList<double>[] { table.Numbers(key)! };

    internal override string? Complaint(object value) =>
        ((IReadOnlyList<IReadOnlyList<double>>)value).Select(Fault).FirstOrDefault(fault => fault is not null);
}
