using System.Globalization;
using ResInv.Core.Hydro;
using ResInv.Formats.Hydro;
using ResInv.Formats.Projects;
using ResInv.Formats.Results;
using ResInv.Formats.Text;
using ResInv.Formats.Toml;

namespace ResInv.Workflows.Settings;

internal sealed class FileKind(string valueName) : Kind<string>(valueName)
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) => words[0];

    internal override object Read(TomlTable table, string key) => table.Path(key, mustExist: false)!;

    internal override IEnumerable<string> FilesOf(object value) => [(string)value];

    internal override object Fingerprint(object value) => true;
}

internal sealed class FilesKind(string valueName) : Kind<IReadOnlyList<string>>(valueName)
{
    public override int Words => int.MaxValue;

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) => FilePattern.ExpandAll(words);

    internal override object Read(TomlTable table, string key) => table.Paths(key)!;

    internal override IEnumerable<string> FilesOf(object value) => (IReadOnlyList<string>)value;

    internal override object Fingerprint(object value) => ((IReadOnlyList<string>)value).Count;
}

/// <summary>A site file, which is read at once, with the tables and logs that it names.</summary>
internal class SiteKind() : Kind<Site>("SITE.toml")
{
    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) => SiteFile.Read(words[0]);

    internal override object Read(TomlTable table, string key) => SiteFile.Read(table.Path(key)!);

    internal override IEnumerable<string> FilesOf(object value) => ((Site)value).Inputs;

    internal sealed override IEnumerable<string> GuardedFilesOf(object value) => ((Site)value).Inputs;

    internal override object Fingerprint(object value) => true;
}

/// <summary>A resistivity, an earth model's file or an earlier result.</summary>
internal sealed class EarthKind() : Kind<string>("OHM_M|TOML|DIR")
{
    /// <summary>From below a metal ore to above dry ice and rock salt.</summary>
    private const double LeastOhmMetres = 1e-6,
        MostOhmMetres = 1e10;

    internal override object Parse(IReadOnlyList<string> words, Func<string, Exception> refuse) =>
        Numbers.IsNumber(words[0]) ? Text(TypedNumber.Parse(words[0], refuse)) : words[0];

    internal override object Read(TomlTable table, string key) =>
        table.IsText(key) ? Path.GetFullPath(table.Path(key)!) : Text(table.Number(key)!.Value);

    internal override string? Complaint(object value) =>
        Uniform(value) is { } ohmMetres ? TypedNumber.Outside(ohmMetres, LeastOhmMetres, MostOhmMetres) : null;

    internal override IEnumerable<string> FilesOf(object value) =>
        Uniform(value) is not null ? []
        : Directory.Exists((string)value) ? [Path.Combine((string)value, ResultFolder.ResultFile)]
        : [(string)value];

    internal override object Fingerprint(object value) => Uniform(value) is null ? true : value;

    private static string Text(double ohmMetres) => ohmMetres.ToString("R", CultureInfo.InvariantCulture);

    private static double? Uniform(object value) =>
        double.TryParse((string)value, CultureInfo.InvariantCulture, out double ohmMetres) ? ohmMetres : null;
}
